//! The answer in words: which method won where, and why none did elsewhere.

use super::MethodComparison;
use super::cost::Rule;
use super::pairs::trade_off;
use super::result::MethodResult;
use super::row::{ComparisonRow, Scope};
use crate::profile::Measure;
use crate::statistics::Verdict;
use crate::statistics::instances::FEWEST_INSTANCES;
use magic_common::terminal::options::option;
use magic_common::terminal::words::{counted, listed, some_of};
use magic_experiment::model::places;
use std::collections::BTreeMap;

/// With more different ties, the sentence no longer names their methods.
const MOST_TIES: usize = 3;

/// The findings of one topic share a sentence. The sentences come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Winner(Rule),
    /// It beats every method that can be ranked.
    Leader,
    Tie,
    TradeOff,
    TooLittle(Remedy),
    NotBegun,
}

/// What to do where too little was run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remedy {
    FinishTheRun,
    MoreIterations,
    MoreTime,
    MoreStarts,
}

/// One thing that a row shows. The place is put after the clause.
struct Finding {
    topic: Topic,
    clause: String,
}

impl Remedy {
    fn for_all(results: &[&MethodResult], rule: Rule, can_be_continued: bool) -> Self {
        let total = |of: fn(&MethodResult) -> usize| results.iter().copied().map(of).sum::<usize>();
        let open = total(|result| result.counts.open);
        let out_of_time = total(|result| result.counts.at_the_time_limit);
        let out_of_iterations = total(|result| result.counts.at_the_iteration_limit);
        if open > 0 && can_be_continued {
            Self::FinishTheRun
        } else if rule.is_a_median() && results[0].counts.instances < FEWEST_INSTANCES {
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
    fn sentence(self, clauses: Vec<String>) -> String {
        let clauses = some_of(clauses, "; ");
        match self {
            Self::Winner(Rule::Restarts) => format!("For one solution, {clauses}."),
            Self::Winner(Rule::Median) => format!("On most instances, {clauses}."),
            Self::Winner(Rule::MedianOfStarts) => format!("On most starts, {clauses}."),
            Self::Leader => format!("Of the methods that can be ranked, {clauses}."),
            Self::Tie => {
                format!("There is a tie: {clauses}. More starts may separate the methods.")
            }
            Self::TradeOff => format!("There is a trade-off: {clauses}."),
            Self::TooLittle(remedy) => {
                format!("Too little was run: {clauses}. {}.", remedy.in_words())
            }
            Self::NotBegun => format!("The run is not finished: {clauses}."),
        }
    }
}

fn names(results: &[&MethodResult]) -> String {
    listed(&Vec::from_iter(results.iter().map(|result| &result.label)))
}

/// By default, a method without projections has lost in time. It has not if they were chosen.
fn findings(row: &ComparisonRow, can_be_continued: bool, is_by_choice: bool) -> Vec<Finding> {
    let Some(standing) = &row.standing else { return Vec::new() };
    let mut findings = Vec::new();
    let mut find = |topic, clause| findings.push(Finding { topic, clause });
    let too_little = |results: &[&MethodResult]| {
        Topic::TooLittle(Remedy::for_all(results, row.rule, can_be_continued))
    };
    let all = Vec::from_iter(&row.results);
    if all.iter().all(|result| result.counts.begun == 0) {
        find(Topic::NotBegun, "no start has begun".into());
        return findings;
    } else if all.iter().all(|result| result.counts.solved == 0) {
        find(too_little(&all), "no method found a solution".into());
        return findings;
    }

    let best = all[standing.best];
    let with = |verdict| Vec::from_iter(standing.with(verdict).map(|method| all[method]));
    let tied = with(Verdict::CannotBeToldApart);
    let unranked = with(Verdict::TooLittleWasRun);
    let beaten = standing.beaten().count();
    let is_timed = standing.measure == Measure::Seconds;
    let least = if is_timed {
        "the least time".into()
    } else {
        format!("the fewest {}", standing.measure.name())
    };
    let is_beside_all = standing.others.len() + 1 == all.len() || !is_by_choice;
    if standing.has_a_winner() && is_beside_all {
        find(Topic::Winner(row.rule), format!("{} needs {least}", best.label));
    } else if beaten > 0 && beaten + unranked.len() == standing.others.len() {
        find(Topic::Leader, format!("{} needs {least}", best.label));
    }
    if !tied.is_empty() {
        let mut tied = [&[best], &tied[..]].concat();
        tied.sort_by_key(|result| &result.method);
        let lead = if beaten > 0 { " are the cheapest, and" } else { "" };
        let by = if is_timed { " by their times" } else { "" };
        find(Topic::Tie, format!("{}{lead} cannot be told apart{by}", names(&tied)));
    }
    for &(method, verdict) in &standing.others {
        if let Verdict::TradeOff { leader, but } = verdict {
            let [leader, other] = leader.first([&best.label, &all[method].label]);
            find(Topic::TradeOff, trade_off(leader, other, but));
        }
    }
    let (not_begun, stopped): (Vec<_>, Vec<_>) =
        unranked.into_iter().partition(|result| result.counts.begun == 0);
    if !stopped.is_empty() {
        let clause = format!("{} cannot be ranked beside {}", names(&stopped), best.label);
        find(too_little(&[&[best], &stopped[..]].concat()), clause);
    }
    if !not_begun.is_empty() {
        find(Topic::NotBegun, format!("no start of {} has begun", names(&not_begun)));
    }
    findings
}

/// `at integer orders 4–6 and for sudoku binary on top95.txt`
fn places_in_words(rows: &[&ComparisonRow]) -> String {
    let (over_all, single): (Vec<&ComparisonRow>, Vec<&ComparisonRow>) =
        rows.iter().partition(|row| row.is_over_all_files());
    let mut parts =
        Vec::from_iter(over_all.iter().map(|row| format!("for {} over all files", row.kind)));
    let is_whole = |row: &ComparisonRow| row.scope == Scope::Whole;
    let are_alike = |a: &&ComparisonRow, b: &&ComparisonRow| {
        a.kind == b.kind
            && a.subject.file.is_some() == b.subject.file.is_some()
            && is_whole(a) == is_whole(b)
    };
    for rows in single.chunk_by(are_alike) {
        let preposition = if rows[0].subject.file.is_some() { "for" } else { "at" };
        let places = if is_whole(rows[0]) {
            places(rows.iter().map(|row| row.subject.clone()))
        } else {
            format!("on {}", listed(&Vec::from_iter(rows.iter().map(|row| row.instance_name()))))
        };
        parts.push(format!("{preposition} {} {places}", rows[0].kind));
    }
    listed(&parts)
}

impl MethodComparison {
    /// One sentence or two for each topic that has a finding.
    pub fn sentences(&self) -> Vec<String> {
        let mut topics = BTreeMap::<Topic, BTreeMap<String, Vec<&ComparisonRow>>>::new();
        let mut open = 0;
        for row in self.rows.iter().filter(|row| row.results.len() > 1) {
            for Finding { topic, clause } in
                findings(row, !self.is_pooled, self.view.measure.is_some())
            {
                topics.entry(topic).or_default().entry(clause).or_default().push(row);
            }
            if !row.is_over_all_files() {
                open += row.results.iter().map(|result| result.counts.open).sum::<usize>();
            }
        }
        if let Some(ties) = topics.get_mut(&Topic::Tie).filter(|ties| ties.len() > MOST_TIES) {
            let mut rows = Vec::from_iter(std::mem::take(ties).into_values().flatten());
            rows.sort_by_key(|row| &row.subject);
            ties.insert("the cheapest methods cannot be told apart".into(), rows);
        }
        let mut sentences = Vec::new();
        if open > 0 {
            let verb = if open == 1 { "is" } else { "are" };
            let open = counted(open, "start");
            sentences.push(format!("These results may change, since {open} {verb} still open."));
        }
        for (topic, findings) in topics {
            let mut findings = Vec::from_iter(findings);
            // A finding over all files says the most, so it comes first.
            findings.sort_by_key(|(_, rows)| {
                (!rows.iter().any(|row| row.is_over_all_files()), &rows[0].subject)
            });
            let placed = |(clause, rows): &(String, Vec<&ComparisonRow>)| {
                let comma = if topic == Topic::TradeOff { "," } else { "" };
                format!("{clause}{comma} {}", places_in_words(rows))
            };
            sentences.push(topic.sentence(findings.iter().map(placed).collect()));
        }
        sentences
    }
}
