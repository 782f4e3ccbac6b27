//! The rows that share a table, and the words around it.

use super::entry::{ABSENT, Criterion, Entry, NEVER, NO_ESTIMATE};
use crate::comparison::cost::{FEWEST_SOLUTIONS, Rule};
use crate::comparison::standing::Rank;
use crate::comparison::{ComparisonRow, MethodComparison, MethodResult};
use crate::profile::Measure;
use crate::summary::note_on_repeats;
use magic_common::terminal::words::{amount, capitalised, joined, time};
use magic_experiment::model::{Device, Engine};
use std::collections::BTreeSet;

/// The rows that go by costs, or those that go by errors.
pub struct Section<'a> {
    pub comparison: &'a MethodComparison,
    pub rows: Vec<&'a ComparisonRow>,
    pub criteria: Vec<Criterion>,
}

/// The work within which the errors of a row are compared, such as `1000 projections`.
pub fn equal_work(row: &ComparisonRow) -> Option<String> {
    let work = row.equal_work?;
    Some(match (work.amount(), work.measure) {
        (None, _) => "the work that was run".into(),
        (Some(seconds), Measure::Seconds) => time(seconds),
        (Some(count), measure) => format!("{} {}", amount(count), measure.name()),
    })
}

impl<'a> Section<'a> {
    pub fn all_of(comparison: &'a MethodComparison) -> Vec<Self> {
        let (by_costs, by_errors) =
            comparison.rows.iter().partition(|row| row.equal_work.is_none());
        let costs = comparison.view.measures().into_iter().map(Criterion::Cost).collect();
        let mut sections = vec![
            Self { comparison, rows: by_costs, criteria: costs },
            Self { comparison, rows: by_errors, criteria: vec![Criterion::LeastError] },
        ];
        sections.retain(|section| !section.rows.is_empty());
        sections
    }

    pub fn results(&self) -> impl Iterator<Item = &'a MethodResult> {
        self.rows.iter().flat_map(|row| &row.results)
    }

    /// What a criterion is called, such as `projections` or `CPU time`.
    pub fn name(&self, criterion: Criterion) -> &'static str {
        match (criterion, Device::of_all(self.results().flat_map(|result| result.device))) {
            (Criterion::LeastError, _) => "least error",
            (Criterion::Cost(Measure::Seconds), Device::Both) => "time",
            (Criterion::Cost(Measure::Seconds), device) => device.time(),
            (Criterion::Cost(measure), _) => measure.name(),
        }
    }

    /// What the entries are. `work` is such as `projections`.
    pub fn heading(&self, work: &str, criterion: Criterion) -> String {
        let Criterion::Cost(measure) = criterion else {
            return "No start is solved. The median of the least error that a start reaches within \
                    the work that is stated, and the 95 % interval."
                .into();
        };
        let rules = BTreeSet::from_iter(self.rows.iter().map(|row| row.rule_in(measure)));
        let has_intervals = rules.iter().any(|&rule| rule != Rule::OneRun);
        let entry = |rule| match rule {
            Rule::Restarts => format!("the {work} for a solution with restarts"),
            Rule::Median => format!("the median {work} of a start over the instances"),
            Rule::MedianOfStarts => format!("the median {work} of a start"),
            Rule::OneRun => format!("the {work} of the one run from a fixed start"),
        };
        let entries = joined(rules.into_iter().map(entry), ", or else ");
        capitalised(&entries) + if has_intervals { ", and the 95 % interval." } else { "." }
    }

    /// A sentence for each mark that a table of these criteria shows.
    fn marks(&self, criteria: &[Criterion], symbol: fn(Rank) -> &'static str) -> Vec<String> {
        let entries = criteria
            .iter()
            .flat_map(|&criterion| self.results().map(move |result| Entry::of(result, criterion)));
        let entries = Vec::from_iter(entries);
        let has_rank = |rank| entries.iter().any(|entry| entry.rank == rank);
        let has_value = |text| entries.iter().any(|entry| entry.value.starts_with(text));
        let (beats, best) = match criteria {
            [Criterion::LeastError] => ("gets closer", "closest"),
            _ => ("costs less", "cheapest"),
        };
        let mut marks = Vec::new();
        if has_rank(Rank::Winner) {
            let which = if has_value(ABSENT) { " that has such a cost" } else { "" };
            let symbol = symbol(Rank::Winner);
            marks.push(format!("{symbol} marks a method that {beats} than every other{which}."));
        }
        if has_rank(Rank::Tied) {
            let symbol = symbol(Rank::Tied);
            marks.push(format!(
                "{symbol} marks the {best} methods where they cannot be told apart."
            ));
        }
        if has_value(">") {
            marks.push("> marks a lower bound.".into());
        }
        if has_value(NO_ESTIMATE) {
            let few = format!("fewer than {FEWEST_SOLUTIONS} solutions lie within the cut-off");
            let stopped = "too many starts were stopped early";
            let has_medians = self.rows.iter().any(|row| row.rule.is_a_median());
            let why = match (self.rows.iter().any(|row| row.rule == Rule::Restarts), has_medians) {
                (true, true) => format!("{few}, or {stopped}"),
                (true, false) => few,
                (false, _) => stopped.into(),
            };
            marks.push(format!("A question mark stands for no estimate, since {why}."));
        }
        if has_value(NEVER) {
            marks.push("“Never” means that most starts were trapped or have failed.".into());
        }
        marks
    }

    fn notes_on_times(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let devices = BTreeSet::from_iter(self.results().flat_map(|result| result.device));
        if self.comparison.has_several_cpus {
            notes.push("The times come from different CPUs, so they have no marks.".into());
        } else if devices.iter().any(|&device| device != Device::Cpu) {
            notes.push("A row with GPU time has no marks for its times.".into());
        } else {
            notes.push("Times count as different only beyond a factor of 1.5.".into());
        }
        if self.results().any(|result| result.profile.has_uncounted_children) {
            notes.push(
                "A row whose times miss the work of child processes has no marks for them.".into(),
            );
        }
        let engines = BTreeSet::from_iter(self.results().map(|result| result.profile.engine));
        if engines.contains(&Engine::Fused) && engines.len() > 1 {
            notes.push("A fused engine is written for one method, and is faster for that.".into());
        }
        if engines.contains(&Engine::Python) && engines.len() > 1 {
            notes.push("Python is slower than the compiled engines.".into());
        }
        notes
    }

    /// What a table of these criteria needs to be understood.
    pub fn legend(&self, criteria: &[Criterion], symbol: fn(Rank) -> &'static str) -> String {
        let mut sentences = self.marks(criteria, symbol);
        if criteria.contains(&Criterion::Cost(Measure::Projections)) {
            sentences.extend(self.comparison.note_on_missing());
        }
        if criteria.contains(&Criterion::Cost(Measure::Seconds)) {
            sentences.extend(self.notes_on_times());
        }
        if criteria.contains(&Criterion::Cost(Measure::Projections))
            && self.results().any(|result| result.profile.has_estimated_counts)
        {
            sentences.push(
                "Some rows of a plugin have no count of their own, so their projections are \
                 estimated from the mean of their case."
                    .into(),
            );
        }
        sentences.extend(note_on_repeats(self.rows.iter().flat_map(|row| &row.subject.file)));
        sentences.join(" ")
    }
}
