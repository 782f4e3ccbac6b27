//! One method on one cell or file, with its costs. It is a row of methods.csv.

use crate::experiment::model::Status;
use crate::experiment::report::profile::{Measure, Profile};
use crate::experiment::report::summary::{CellSummary, Summary};
use crate::experiment::statistics::restarts::{Basis, Cost, Price, Start};
use crate::experiment::statistics::six_digits;

pub struct Entrant {
    /// Its place among the groups of the summary.
    pub group: usize,
    begun: usize,
    /// In iterations and in seconds. `None` if no start has begun.
    costs: Option<[Cost; 2]>,
    /// For each cell of the group, whether a start has begun.
    has_begun: Vec<bool>,
    profile: Profile,
}

/// A cost, and the factor that turns it into a measure.
#[derive(Clone, Copy)]
pub struct Scaled<'a>(pub &'a Cost, pub f64);

impl Scaled<'_> {
    pub fn estimate(self) -> Option<f64> {
        Some(self.0.estimate()? * self.1)
    }

    pub fn interval(self) -> [f64; 2] {
        self.0.interval.map(|end| end * self.1)
    }

    pub fn ratio_interval(self, other: Self) -> [f64; 2] {
        self.0.ratio_interval(other.0).map(|end| end * (self.1 / other.1))
    }
}

fn begun(cell: &CellSummary) -> Vec<Start> {
    let starts = Status::ALL.into_iter().flat_map(|status| {
        let works = cell
            .with(status)
            .iter()
            .filter(move |work| status != Status::Open || work.iterations > 0);
        works.map(move |&work| Start {
            work,
            is_solved: status == Status::Solved,
            was_stopped: !status.is_final(),
        })
    });
    let mut starts = Vec::from_iter(starts);
    starts.sort_by_key(|start| start.work.start);
    starts
}

impl Entrant {
    pub fn of(summary: &Summary, group: usize) -> Self {
        let CellSummary { cell, profile, .. } = summary.groups[group];
        let mut instances = Vec::from_iter(summary.parts(cell).iter().map(begun));
        let has_begun = instances.iter().map(|starts| !starts.is_empty()).collect();
        instances.retain(|starts| !starts.is_empty());
        let prices = || [Price::Iterations, Price::in_seconds(instances.iter().flatten())];
        Self {
            group,
            begun: instances.iter().map(Vec::len).sum(),
            costs: (!instances.is_empty())
                .then(|| prices().map(|price| Cost::of(&instances, price))),
            has_begun,
            profile,
        }
    }

    pub fn cost(&self, measure: Measure) -> Option<Scaled<'_>> {
        let factor = measure.factor(self.profile)?;
        Some(Scaled(&self.costs.as_ref()?[usize::from(measure == Measure::Seconds)], factor))
    }

    /// For each cell of the group, its cost if a start has begun. That of an unsolved one is infinite.
    pub fn cost_of_instances(&self, measure: Measure) -> Vec<Option<f64>> {
        let costs = self
            .cost(measure)
            .map(|Scaled(cost, factor)| cost.of_instances.iter().map(move |one| one * factor));
        let mut costs = costs.into_iter().flatten();
        self.has_begun.iter().map(|has_begun| has_begun.then(|| costs.next())?).collect()
    }

    pub fn forget_replicates(&mut self) {
        self.costs.iter_mut().flatten().for_each(Cost::forget_replicates);
    }

    pub fn row(&self, summary: &Summary) -> MethodRow {
        let group = &summary.groups[self.group];
        let [iterations, seconds] = [0, 1].map(|unit| Some(&self.costs.as_ref()?[unit]));
        let value = |cost: Option<&Cost>| cost?.per_solution.and_then(finite);
        let end = |cost: Option<&Cost>, end: usize| finite(cost?.interval[end]);
        let basis = |cost: Option<&Cost>| match cost.map(|cost| cost.basis) {
            None => "not begun",
            Some(Basis::Bootstrap) => "bootstrap",
            Some(Basis::Poisson) => "poisson: few solutions",
            Some(Basis::LowerBound) => "lower bound",
        };
        MethodRow {
            problem: group.cell.problem.text,
            instance: group.cell.instance_name(),
            order: group.cell.order,
            formulation: group.cell.formulation.text,
            method: group.cell.method.name(),
            starts: group.starts(),
            solved: group.solved(),
            cutoff: iterations.map(|cost| cost.cutoff),
            iterations_per_solution: value(iterations),
            iterations_low: end(iterations, 0),
            iterations_high: end(iterations, 1),
            projections_per_iteration: self.profile.projections_per_iteration.and_then(finite),
            seconds_per_solution: value(seconds),
            seconds_low: end(seconds, 0),
            seconds_high: end(seconds, 1),
            engine: group.profile.engine.name(),
            iterations_interval: basis(iterations),
            seconds_interval: basis(seconds),
            seconds_cutoff: seconds.map(|cost| cost.cutoff),
            open: group.open(),
            not_begun: group.starts() - self.begun,
        }
    }
}

/// A number for a CSV file, where no bound is an empty field.
pub fn finite(value: f64) -> Option<f64> {
    (value < 1e300).then(|| six_digits(value))
}

#[derive(serde::Serialize, Default)]
pub struct MethodRow {
    problem: &'static str,
    instance: &'static str,
    order: usize,
    formulation: &'static str,
    method: &'static str,
    starts: usize,
    solved: usize,
    cutoff: Option<u64>,
    iterations_per_solution: Option<f64>,
    iterations_low: Option<f64>,
    iterations_high: Option<f64>,
    projections_per_iteration: Option<f64>,
    seconds_per_solution: Option<f64>,
    seconds_low: Option<f64>,
    seconds_high: Option<f64>,
    engine: &'static str,
    iterations_interval: &'static str,
    seconds_interval: &'static str,
    seconds_cutoff: Option<u64>,
    open: usize,
    not_begun: usize,
}
