//! The methods beside each other. `docs/comparing.md` explains the figures.

mod method_starts;
mod pairs;
mod ranking;
mod ratio;
mod result;
mod sample;
mod sentences;
mod table;

pub use pairs::Pair;
pub use result::{InstanceCost, MethodResult, MethodRow};
pub use sample::InstanceKey;
pub use table::{html, latex, text};

use super::profile::Measure;
use super::summary::{GroupSummary, Summary};
use crate::experiment::model::{Device, MethodName, Subject, Tolerance};
use method_starts::MethodStarts;
use pairs::{Ratios, Side};
use ranking::Ranking;
use ratio::Judge;
use sample::{BegunInstance, Sample};
use std::collections::{BTreeMap, BTreeSet};

pub struct MethodComparison {
    pub rows: Vec<Row>,
    pub pairs: Vec<Pair>,
    has_several_cpus: bool,
}

/// The methods that ran at one order, on one file, or on all files of a problem.
pub struct Row {
    /// What they ran on, or the first of the files.
    pub subject: Subject,
    pub is_over_all_files: bool,
    pub results: Vec<MethodResult>,
    name: String,
}

/// The groups of one row, by their method.
type Groups<'a> = BTreeMap<&'a MethodName, Vec<&'a GroupSummary>>;

impl MethodComparison {
    /// If no baseline is given, each row takes its first method, which is `dr` where that ran.
    pub fn of(summary: &Summary, baseline: Option<&MethodName>) -> Self {
        let mut rows = BTreeMap::<Subject, Groups>::new();
        let mut on_files = BTreeMap::<_, Groups>::new();
        for group in &summary.groups {
            let case = group.group.subject();
            if case.file.is_some() {
                let of_series =
                    on_files.entry((case.problem.clone(), case.formulation)).or_default();
                of_series.entry(&group.group.method).or_default().push(group);
            }
            rows.entry(case).or_default().insert(&group.group.method, vec![group]);
        }
        let has_several_cpus = summary.cpus() > 1;
        let mut comparison = Self { rows: Vec::new(), pairs: Vec::new(), has_several_cpus };
        for groups in rows.values() {
            comparison.add_row(summary, groups, baseline);
        }
        for groups in on_files.values().filter(|groups| count_files(groups) > 1) {
            comparison.add_row(summary, groups, baseline);
        }
        Pair::judge(&mut comparison.pairs);
        comparison
    }

    fn add_row(&mut self, summary: &Summary, groups: &Groups, baseline: Option<&MethodName>) {
        let is_over_all_files = count_files(groups) > 1;
        let methods =
            Vec::from_iter(groups.values().map(|groups| MethodStarts::of(summary, groups)));
        let begun = methods
            .iter()
            .map(|starts| Vec::from_iter(starts.groups.iter().flat_map(BegunInstance::all_of)));
        let begun = Vec::from_iter(begun);
        let is_pooled = summary.is_pooled();
        let samples = begun.iter().map(|all| Sample { instances: all.iter().collect(), is_pooled });
        let samples = Vec::from_iter(samples);
        let device =
            Device::of_all(groups.values().flatten().flat_map(|group| group.tally.device()));
        let has_several_clocks = self.has_several_cpus || device != Device::Cpu;
        let ranking = |measure| Ranking::of(&samples, Judge { measure, has_several_clocks });
        let by_projections = ranking(Measure::Projections);
        let by_seconds = ranking(Measure::Seconds);

        let mut iterations = ranking(Measure::Iterations).unranked();
        let mut projections = by_projections.ranked();
        let mut seconds = by_seconds.ranked();
        let mut results = Vec::new();
        for (index, (starts, sample)) in methods.iter().zip(&samples).enumerate() {
            let profile = starts.profile();
            let cap = sample.cap().filter(|_| !profile.is_random);
            results.push(MethodResult {
                group: starts.group().clone(),
                place: starts.place(is_over_all_files),
                profile,
                device: starts.groups[0].summary.tally.device(),
                counts: starts.counts(sample.instances.len()),
                cap: cap.map(|cap| (cap, sample.largest_cutoff())),
                iterations: iterations[index].take(),
                projections: projections[index].take(),
                seconds: seconds[index].take(),
            });
        }
        let name = row_name(groups, &results);

        let is_baseline = |result: &MethodResult| {
            baseline.is_none_or(|baseline| *baseline == result.group.method)
        };
        if let Some(baseline) = results.iter().position(is_baseline) {
            let side = |index: usize| Side { starts: &methods[index], result: &results[index] };
            for method in (0..results.len()).filter(|&method| method != baseline) {
                let ratios = Ratios {
                    projections: by_projections.ratio(method, baseline),
                    seconds: by_seconds.ratio(method, baseline),
                };
                self.pairs.push(Pair::of(&name, side(method), side(baseline), ratios));
            }
        }
        self.rows.push(Row {
            subject: results[0].group.subject(),
            is_over_all_files,
            results,
            name,
        });
    }

    /// Whether several methods ran on the same order or file.
    pub fn has_several_methods(&self) -> bool {
        self.rows.iter().any(|row| row.results.len() > 1)
    }

    pub fn method_rows(&self) -> impl Iterator<Item = MethodRow> {
        self.rows.iter().flat_map(|row| &row.results).map(MethodResult::row)
    }
}

fn count_files(groups: &Groups) -> usize {
    BTreeSet::from_iter(groups.values().flatten().filter_map(|group| group.group.file.as_ref()))
        .len()
}

fn row_name(groups: &Groups, results: &[MethodResult]) -> String {
    let largest = groups.values().flatten().max_by_key(|group| group.tally.starts());
    let place = match count_files(groups) {
        0 | 1 => largest.map(|group| group.name.clone()).unwrap_or_default(),
        files if groups.values().flatten().any(|group| group.is_a_sample) => {
            format!("over a sample of all {files} files")
        }
        files => format!("over all {files} files"),
    };
    let tolerances = results.iter().filter_map(|result| result.profile.tolerance);
    let tolerance =
        tolerances.reduce(Tolerance::spanning).map(|span| format!(", tolerance {span}"));
    format!("{} {place}{}", results[0].group.subject().kind(), tolerance.unwrap_or_default())
}
