//! The methods beside each other. `docs/comparing.md` explains the figures.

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
use super::summary::{CellSummary, Summary};
use super::table::row_name;
use crate::experiment::model::{Cell, MethodName, Status, Tolerance};
use ranking::Ranking;
use ratio::Judge;
use result::Counts;
use sample::{BegunInstance, Sample};
use std::collections::BTreeMap;

pub struct MethodComparison {
    pub rows: Vec<Row>,
    pub pairs: Vec<Pair>,
    has_several_cpus: bool,
}

/// The methods that ran at one order or on one file.
pub struct Row {
    /// What they ran on. Its method is the default one.
    pub cell: Cell,
    pub results: Vec<MethodResult>,
}

impl Row {
    fn name(&self) -> String {
        let tolerances = self.results.iter().filter_map(|result| result.profile.tolerance);
        let tolerance =
            tolerances.reduce(Tolerance::spanning).map(|it| format!(", tolerance {it}"));
        format!("{} {}{}", self.cell.series(), row_name(&self.cell), tolerance.unwrap_or_default())
    }
}

impl MethodComparison {
    /// Without a baseline, it is the first method of each row, and so `dr` where that ran.
    pub fn of(summary: &Summary, baseline: Option<&MethodName>) -> Self {
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for group in &summary.groups {
            rows.entry(group.cell.without_method()).or_default().push(group);
        }
        let has_several_cpus = summary.cpus() > 1;
        let mut comparison = Self { rows: Vec::new(), pairs: Vec::new(), has_several_cpus };
        for groups in rows.values() {
            comparison.add_row(summary, groups, baseline);
        }
        Pair::judge(&mut comparison.pairs);
        comparison
    }

    /// `groups` differ in their method alone.
    fn add_row(
        &mut self,
        summary: &Summary,
        groups: &[&CellSummary],
        baseline: Option<&MethodName>,
    ) {
        let begun =
            Vec::from_iter(groups.iter().map(|group| BegunInstance::all_of(summary, group)));
        let is_pooled = summary.is_pooled();
        let samples = begun.iter().map(|all| Sample { instances: all.iter().collect(), is_pooled });
        let samples = Vec::from_iter(samples);
        let ranking = |measure| {
            Ranking::of(&samples, Judge { measure, has_several_cpus: self.has_several_cpus })
        };
        let by_projections = ranking(Measure::Projections);
        let by_seconds = ranking(Measure::Seconds);

        let mut iterations = ranking(Measure::Iterations).unranked();
        let mut projections = by_projections.ranked();
        let mut seconds = by_seconds.ranked();
        let mut results = Vec::new();
        for (index, (group, sample)) in groups.iter().zip(&samples).enumerate() {
            results.push(MethodResult {
                cell: group.cell.clone(),
                profile: group.profile,
                counts: Counts {
                    starts: group.starts(),
                    solved: group.solved(),
                    open: group.open(),
                    failed: group.with(Status::Failed).len(),
                    begun: sample.instances.iter().map(|instance| instance.begun()).sum(),
                    instances: summary.instances(group),
                    instances_begun: sample.instances.len(),
                },
                cap: sample
                    .cap()
                    .filter(|_| !group.profile.is_random)
                    .map(|cap| (cap, sample.largest_cutoff())),
                iterations: iterations[index].take(),
                projections: projections[index].take(),
                seconds: seconds[index].take(),
            });
        }
        self.rows.push(Row { cell: groups[0].cell.without_method(), results });

        let is_baseline = |group: &&CellSummary| baseline.is_none_or(|it| *it == group.cell.method);
        let Some(baseline) = groups.iter().position(is_baseline) else { return };
        for method in (0..groups.len()).filter(|&method| method != baseline) {
            let ratios = pairs::Ratios {
                projections: by_projections.ratio(method, baseline),
                seconds: by_seconds.ratio(method, baseline),
            };
            self.pairs.push(Pair::of(summary, groups[method], groups[baseline], ratios));
        }
    }

    /// Whether several methods ran on the same order or file.
    pub fn has_rivals(&self) -> bool {
        self.rows.iter().any(|row| row.results.len() > 1)
    }

    pub fn method_rows(&self) -> impl Iterator<Item = MethodRow> {
        self.rows.iter().flat_map(|row| &row.results).map(MethodResult::row)
    }
}
