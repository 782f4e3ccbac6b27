//! The rows of the comparison that share a table.

use super::entry::Criterion;
use crate::comparison::{ComparisonRow, MethodComparison, MethodResult, Rule};
use crate::facets::Facets;
use crate::profile::Measure;
use magic_experiment::model::{Device, MethodName};
use std::collections::BTreeSet;

/// The rows that go by costs, or those that go by errors.
pub struct Section<'a> {
    pub comparison: &'a MethodComparison,
    pub criteria: Vec<Criterion>,
    pub rows: Vec<&'a ComparisonRow>,
    /// The methods that ran in any of the rows. They are sorted.
    pub methods: Vec<&'a MethodName>,
    pub of_rows: Facets,
    pub of_methods: Facets,
    /// The number of starts, if all results share it and no row sums up a file.
    pub common_starts: Option<usize>,
}

impl<'a> Section<'a> {
    pub fn all_of(comparison: &'a MethodComparison) -> Vec<Self> {
        let (by_costs, by_errors): (Vec<_>, Vec<_>) =
            comparison.rows.iter().partition(|row| row.equal_work.is_none());
        let costs = comparison.view.measures().into_iter().map(Criterion::Cost).collect();
        let sections = [(by_costs, costs), (by_errors, vec![Criterion::LeastError])];
        let sections = sections.into_iter().filter(|(rows, _)| !rows.is_empty());
        sections.map(|(rows, criteria)| Self::of(comparison, rows, criteria)).collect()
    }

    fn of(
        comparison: &'a MethodComparison,
        rows: Vec<&'a ComparisonRow>,
        criteria: Vec<Criterion>,
    ) -> Self {
        let results = rows.iter().flat_map(|row| &row.results);
        let counts = BTreeSet::from_iter(results.clone().map(|result| result.counts.starts));
        let has_a_file =
            rows.iter().any(|row| row.rule == Rule::Median && row.subject.file.is_some());
        let common_starts = counts.first().copied().filter(|_| counts.len() == 1 && !has_a_file);
        let methods = Vec::from_iter(BTreeSet::from_iter(results.map(|result| &result.method)));
        let labels = Vec::from_iter(methods.iter().map(|&method| &comparison.labels[method]));
        let of_rows = Facets::of(&Vec::from_iter(rows.iter().map(|row| row.facets.clone())));
        Self {
            comparison,
            criteria,
            rows,
            methods,
            of_rows,
            of_methods: Facets::of_methods(&labels),
            common_starts,
        }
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
}
