//! The kinds of sentence that the comparison ends with, and their advice.

use super::cost::Rule;
use super::result::MethodResult;
use super::row::ComparisonRow;
use super::sample::Counts;
use crate::statistics::instances::FEWEST_INSTANCES;
use magic_common::terminal::options::{Mention, option};
use magic_common::terminal::words::some_of;

/// The findings of one topic share a sentence. The sentences come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Winner(Rule),
    /// It beats every method that can be ranked.
    Leader,
    Tie,
    TheSame,
    RestsOnRestarts,
    TradeOff,
    TooLittle(Remedy),
    NotBegun,
    FixedStart,
    /// No start is solved, and it gets closest.
    Closest,
}

/// What to do where too little was run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    FinishTheRun,
    MoreIterations,
    MoreTime,
    MoreStarts,
    /// No start has met a limit, so their errors cannot be compared.
    EqualWork,
    /// The errors have stopped falling.
    Nothing,
}

impl Remedy {
    pub fn for_all(results: &[&MethodResult], row: &ComparisonRow, can_be_continued: bool) -> Self {
        let (stalled, falling): (Vec<_>, Vec<_>) =
            results.iter().map(|result| result.counts).partition(|counts| counts.has_stalled());
        let total = |of: fn(&Counts) -> usize| falling.iter().map(of).sum::<usize>();
        let open = total(|counts| counts.open);
        let out_of_time = total(|counts| counts.at_the_time_limit);
        let out_of_iterations = total(|counts| counts.at_the_iteration_limit);
        let needs_instances = row.rule.is_a_median() || row.equal_work.is_some();
        let counts = results[0].counts;
        let instances = if row.rule == Rule::Restarts { counts.starts } else { counts.instances };
        let has_no_limit = row.equal_work.is_some_and(|work| work.amount().is_none());
        if has_no_limit && (open > 0 || !stalled.is_empty()) {
            Self::EqualWork
        } else if open > 0 && can_be_continued {
            Self::FinishTheRun
        } else if needs_instances && !row.has_a_fixed_start && instances < FEWEST_INSTANCES {
            Self::MoreStarts
        } else if out_of_time > out_of_iterations {
            Self::MoreTime
        } else if out_of_iterations + open > 0 {
            Self::MoreIterations
        } else if !stalled.is_empty() {
            Self::Nothing
        } else {
            Self::MoreStarts
        }
    }

    fn in_words(self) -> String {
        match self {
            Self::FinishTheRun => "Finish the run".into(),
            Self::MoreIterations => format!("Raise {}", option("max_iterations")),
            Self::MoreTime => format!("Raise {}", option("time_limit")),
            Self::MoreStarts => format!("Raise {}", option("starts")),
            Self::EqualWork => format!(
                "To give the methods equal work, use a new folder and a {} that all starts reach",
                option("max_iterations")
            ),
            Self::Nothing => {
                "The error has stopped falling, so more work is unlikely to help".into()
            }
        }
    }
}

impl Topic {
    pub fn sentence(self, clauses: Vec<String>) -> String {
        let clauses = some_of(clauses, "; ");
        match self {
            Self::Winner(Rule::Restarts) => format!("For one solution, {clauses}."),
            Self::Winner(Rule::Median) => format!("On most instances, {clauses}."),
            Self::Winner(Rule::MedianOfStarts) => format!("On most starts, {clauses}."),
            Self::Winner(Rule::OneRun) => format!("For this start, {clauses}."),
            Self::TheSame => format!("For this start, {clauses}."),
            Self::FixedStart => format!(
                "The start is fixed: {clauses}. Its counts are exact, and a verdict holds for that \
                 start only. To draw a new problem for each start, give it random=True."
            ),
            Self::Closest => format!("No start is solved. Within equal work, {clauses}."),
            Self::Leader => format!("Of the methods that can be ranked, {clauses}."),
            Self::Tie => {
                format!("There is a tie: {clauses}. More starts may separate the methods.")
            }
            Self::RestsOnRestarts => format!(
                "This rests on restarts: {clauses}. To compare the starts as they ran, give {}.",
                Mention::Off("restarts")
            ),
            Self::TradeOff => format!("There is a trade-off: {clauses}."),
            Self::TooLittle(remedy) => {
                format!("Too little was run: {clauses}. {}.", remedy.in_words())
            }
            Self::NotBegun => format!("The run is not finished: {clauses}."),
        }
    }
}
