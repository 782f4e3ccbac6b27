//! The words around a table that compares the methods.

use super::entry::{ABSENT, Criterion, Entry, NEVER, NO_ESTIMATE};
use super::section::Section;
use crate::comparison::cost::{FEWEST_SOLUTIONS, Rule};
use crate::comparison::standing::Rank;
use crate::facets::caption;
use crate::profile::Measure;
use crate::summary::note_on_repeats;
use magic_common::terminal::words::{counted, joined, listed};
use magic_experiment::model::{Device, Engine};
use std::collections::{BTreeMap, BTreeSet};

/// How a table shows the best methods.
#[derive(Clone, Copy, PartialEq)]
pub enum Marking {
    Symbols,
    Bold,
}

impl Section<'_> {
    /// What the entries are, in lower case. `work` is such as `projections`.
    pub fn content(&self, work: &str, criterion: Criterion) -> String {
        let are_random = self.results().all(|result| result.profile.is_random);
        let sample = match self.common_starts {
            Some(starts) if are_random => format!(" on {}", counted(starts, "random problem")),
            Some(starts) => format!(" of {}", counted(starts, "start")),
            None => " of a start".into(),
        };
        let Criterion::Cost(measure) = criterion else {
            return format!("the median least error{sample}, none of which is solved");
        };
        let entry = |rule| match (rule, self.common_starts) {
            (Rule::Restarts, Some(starts)) => {
                format!(
                    "the {work} for a solution with restarts, from {}",
                    counted(starts, "start")
                )
            }
            (Rule::Restarts, None) => format!("the {work} for a solution with restarts"),
            (Rule::Median, _) if !are_random => {
                format!("the median {work} of a start over the instances")
            }
            (Rule::Median | Rule::MedianOfStarts, _) => format!("the median {work}{sample}"),
            (Rule::OneRun, _) => format!("the {work} of the one run from a fixed start"),
        };
        let rules = BTreeSet::from_iter(self.rows.iter().map(|row| row.rule_in(measure)));
        if let [only] = Vec::from_iter(&rules)[..] {
            return entry(*only);
        }
        let with_its_rows = |rule| match rule {
            Rule::Restarts | Rule::MedianOfStarts => format!("on one instance, {}", entry(rule)),
            Rule::Median => format!("on many instances, {}", entry(rule)),
            Rule::OneRun => format!("where the start is fixed, {}", entry(rule)),
        };
        joined(rules.into_iter().map(with_its_rows), "; ")
    }

    /// The first sentence of a caption, after what all rows have in common.
    pub fn heading(&self, content: &str) -> String {
        caption([&self.of_rows, &self.of_methods], content) + "."
    }

    /// The same for a table that has the intervals beside its entries.
    pub fn heading_with_intervals(&self, work: &str, criterion: Criterion) -> String {
        let is_timed = criterion == Criterion::Cost(Measure::Seconds);
        let has_intervals = is_timed || self.rows.iter().any(|row| !row.has_a_fixed_start);
        let intervals = if has_intervals { ", and the 95 % interval" } else { "" };
        self.heading(&(self.content(work, criterion) + intervals))
    }

    fn entries(&self, criteria: &[Criterion]) -> Vec<Entry> {
        let of_one =
            |&criterion| self.results().map(move |result| Entry::of(result, criterion, None));
        criteria.iter().flat_map(of_one).collect()
    }

    /// A sentence for each mark of the best methods that a table of these criteria shows.
    pub fn ranks(&self, criteria: &[Criterion], marking: Marking) -> Vec<String> {
        let entries = self.entries(criteria);
        let [has_a_winner, has_a_tie] =
            [Rank::Winner, Rank::Tied].map(|rank| entries.iter().any(|entry| entry.rank == rank));
        let best = if criteria == [Criterion::LeastError] { "closest" } else { "cheapest" };
        let among = if entries.iter().any(|entry| entry.value == ABSENT) {
            " that has such a cost"
        } else {
            ""
        };
        let winner = has_a_winner.then(|| (Rank::Winner, format!("the {best} method{among}")));
        let tie = has_a_tie
            .then(|| (Rank::Tied, format!("the {best} methods that cannot be told apart")));
        let marked = winner.into_iter().chain(tie);
        match marking {
            Marking::Symbols => {
                marked.map(|(rank, what)| format!("{} marks {what}.", rank.symbol())).collect()
            }
            Marking::Bold if has_a_winner || has_a_tie => {
                vec![format!("Bold marks {}.", joined(marked.map(|(_, what)| what), ", or "))]
            }
            Marking::Bold => Vec::new(),
        }
    }

    /// A sentence for each kind of entry that is not a number.
    pub fn signs(&self, values: &[String]) -> Vec<String> {
        let has_value = |text| values.iter().any(|value| value.starts_with(text));
        let mut marks = Vec::new();
        if has_value(">") {
            marks.push("The sign > marks a lower bound.".into());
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

    /// Which engines made the times. A page and the terminal show that beside each time.
    pub fn engines(&self) -> String {
        let mut engines = BTreeMap::<Engine, BTreeSet<&String>>::new();
        for result in self.results() {
            engines.entry(result.profile.engine).or_default().insert(&result.label);
        }
        let uses = engines.iter().map(|(engine, labels)| {
            format!("{} for {}", engine.name(), listed(&Vec::from_iter(labels)))
        });
        match Vec::from_iter(engines.keys())[..] {
            [Engine::Python] => "All ran in Python.".into(),
            [Engine::Unknown] => "The engines are unknown.".into(),
            [engine] => format!("All ran on the {} engine.", engine.name()),
            _ => format!("The engine is {}.", joined(uses, "; ")),
        }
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

    /// What else limits the claims of a table of these criteria.
    pub fn notes(&self, criteria: &[Criterion]) -> Vec<String> {
        let mut sentences = Vec::new();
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
        sentences
    }

    /// All that a table with symbols needs to be understood.
    pub fn legend(&self, criteria: &[Criterion]) -> String {
        let values = Vec::from_iter(self.entries(criteria).into_iter().map(|entry| entry.value));
        [self.ranks(criteria, Marking::Symbols), self.signs(&values), self.notes(criteria)]
            .concat()
            .join(" ")
    }
}
