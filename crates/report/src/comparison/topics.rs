//! The kinds of sentence that the comparison ends with, and their advice.

use super::cost::Rule;
use super::result::MethodResult;
use super::row::ComparisonRow;
use crate::profile::Measure;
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
}

/// What to do where too little was run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    FinishTheRun,
    MoreIterations,
    MoreTime,
    MoreStarts,
}

impl Remedy {
    pub fn for_all(results: &[&MethodResult], row: &ComparisonRow, can_be_continued: bool) -> Self {
        let total = |of: fn(&MethodResult) -> usize| results.iter().copied().map(of).sum::<usize>();
        let open = total(|result| result.counts.open);
        let out_of_time = total(|result| result.counts.at_the_time_limit);
        let out_of_iterations = total(|result| result.counts.at_the_iteration_limit);
        if open > 0 && can_be_continued {
            Self::FinishTheRun
        } else if row.rule_in(Measure::Iterations).is_a_median()
            && results[0].counts.instances < FEWEST_INSTANCES
        {
            Self::MoreStarts
        } else if out_of_time > out_of_iterations {
            Self::MoreTime
        } else if out_of_iterations + open > 0 {
            Self::MoreIterations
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
