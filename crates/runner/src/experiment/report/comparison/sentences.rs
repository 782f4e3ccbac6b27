//! The answer in words: which method won where, and where none did.

use super::result::{MethodResult, Rank};
use super::{MethodComparison, Row};
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::places;
use crate::terminal::words::{capitalised, counted, listed, some_of};
use std::collections::BTreeMap;

/// With more different ties, the sentence no longer names their methods.
const MOST_TIES: usize = 3;

/// What one row shows.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Finding<'a> {
    Winner {
        measure: Measure,
        method: &'a str,
    },
    Tie {
        measure: Measure,
        methods: Vec<&'a str>,
    },
    /// It stands for the ties of several rows.
    ManyTies,
    OnlySolver(&'a str),
    NoSolution,
}

impl<'a> Finding<'a> {
    fn of(row: &'a Row) -> Self {
        let solving = Vec::from_iter(row.results.iter().filter(|result| result.counts.solved > 0));
        let name = |result: &'a MethodResult| result.group.method.name();
        let measure = deciding_measure(&solving);
        let with_rank = |rank: Rank| {
            let has_it =
                |result: &&MethodResult| result.cost(measure).is_some_and(|cost| cost.rank == rank);
            Vec::from_iter(solving.iter().copied().filter(has_it).map(name))
        };
        match (&solving[..], &with_rank(Rank::Winner)[..], with_rank(Rank::Tied)) {
            ([], _, _) => Self::NoSolution,
            ([only], _, _) => Self::OnlySolver(name(only)),
            (_, &[method], _) => Self::Winner { measure, method },
            (_, _, tied) if tied.is_empty() => {
                Self::Tie { measure, methods: solving.into_iter().map(name).collect() }
            }
            (_, _, methods) => Self::Tie { measure, methods },
        }
    }

    fn clause(&self, rows: &[&Row]) -> String {
        let places = places_in_words(rows);
        match self {
            Self::Winner { measure: Measure::Seconds, method } => {
                format!("{method} needs the least CPU time {places}")
            }
            Self::Winner { method, .. } => {
                format!("{method} needs the fewest projections {places}")
            }
            Self::Tie { measure, methods } => {
                let by = if *measure == Measure::Seconds { " by CPU time" } else { "" };
                format!("{} could not be told apart{by} {places}", listed(methods))
            }
            Self::ManyTies => format!("the cheapest methods could not be told apart {places}"),
            Self::OnlySolver(method) => format!("only {method} found solutions {places}"),
            Self::NoSolution => format!("no method found a solution {places}"),
        }
    }
}

/// Projections do not depend on the machine, so they decide. But a method that makes none can only
/// be beaten in seconds, and until it is, the seconds decide.
fn deciding_measure(solving: &[&MethodResult]) -> Measure {
    let leads_in_seconds =
        |result: &&MethodResult| result.seconds.iter().any(|cost| cost.rank != Rank::Unmarked);
    let (projecting, others): (Vec<_>, Vec<_>) =
        solving.iter().copied().partition(|result| result.projections.is_some());
    let others_are_beaten =
        projecting.iter().any(leads_in_seconds) && !others.iter().any(leads_in_seconds);
    if others.is_empty() || others_are_beaten && projecting.len() > 1 {
        Measure::Projections
    } else {
        Measure::Seconds
    }
}

/// `at integer orders 4–6 and for sudoku binary on top95.txt`
fn places_in_words(rows: &[&Row]) -> String {
    let (over_all, single): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.is_over_all_files);
    let mut parts = Vec::from_iter(
        over_all.iter().map(|row| format!("for {} over all files", row.subject.kind())),
    );
    let kind = |row: &Row| (row.subject.kind(), row.subject.file.is_some());
    for rows in single.chunk_by(|a, b| kind(a) == kind(b)) {
        let preposition = if rows[0].subject.file.is_some() { "for" } else { "at" };
        let places = places(rows.iter().map(|row| row.subject.clone()));
        parts.push(format!("{preposition} {} {places}", rows[0].subject.kind()));
    }
    listed(&parts)
}

impl MethodComparison {
    /// A sentence on the winners, and one on the rows without a winner. Either may be missing.
    pub fn sentences(&self) -> Vec<String> {
        let mut findings = BTreeMap::<_, Vec<_>>::new();
        let mut open = 0;
        for row in self.rows.iter().filter(|row| row.results.len() > 1) {
            findings.entry(Finding::of(row)).or_default().push(row);
            if !row.is_over_all_files {
                open += row.results.iter().map(|result| result.counts.open).sum::<usize>();
            }
        }
        if findings.keys().filter(|finding| matches!(finding, Finding::Tie { .. })).count()
            > MOST_TIES
        {
            let (ties, rest): (BTreeMap<_, _>, _) = findings
                .into_iter()
                .partition(|(finding, _)| matches!(finding, Finding::Tie { .. }));
            let mut rows = Vec::from_iter(ties.into_values().flatten());
            rows.sort_by_key(|row| &row.subject);
            findings = rest;
            findings.insert(Finding::ManyTies, rows);
        }
        let mut wins = Vec::new();
        let mut others = Vec::new();
        let mut findings = Vec::from_iter(findings);
        findings.sort_by_key(|(_, rows)| rows.iter().all(|row| !row.is_over_all_files));
        for (finding, rows) in &findings {
            let clauses =
                if matches!(finding, Finding::Winner { .. }) { &mut wins } else { &mut others };
            clauses.push(finding.clause(rows));
        }
        let so_far = match open {
            0 => String::new(),
            _ => format!("so far, with {} still open, ", counted(open, "start")),
        };
        let mut sentences = Vec::new();
        if !wins.is_empty() {
            sentences.push(format!("{so_far}for one solution, {}.", some_of(wins, "; ")));
        }
        if !others.is_empty() {
            let opening = match sentences.len() {
                0 => format!("{so_far}there is no clear winner"),
                _ => "elsewhere there is no clear winner".into(),
            };
            sentences.push(format!("{opening}: {}.", some_of(others, "; ")));
        }
        sentences.iter().map(|sentence| capitalised(sentence)).collect()
    }
}
