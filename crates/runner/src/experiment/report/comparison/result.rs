//! What one method achieved at one order or on one file. It is a row of methods.csv.

use super::method_starts::{Counts, Place};
use super::sample::{Cap, InstanceKey, Sample};
use crate::experiment::model::{Device, Group};
use crate::experiment::report::profile::{Measure, Profile};
use crate::experiment::statistics::restarts::Cost;
use crate::experiment::statistics::six_digits;

pub struct MethodResult {
    /// Its group of cases, or the first of them in the row over all files.
    pub group: Group,
    pub place: Place,
    pub profile: Profile,
    pub device: Option<Device>,
    pub counts: Counts,
    /// What caps its cut-offs, and at which iteration.
    pub cap: Option<(Cap, u64)>,
    /// Each is `None` if no start has begun, or if the method makes no such work.
    pub iterations: Option<MeasuredCost>,
    pub projections: Option<MeasuredCost>,
    pub seconds: Option<MeasuredCost>,
}

/// The cost of a solution in one measure.
pub struct MeasuredCost {
    pub cutoff: u64,
    pub knowledge: Knowledge,
    pub rank: Rank,
    /// The cost of each instance that has begun. A hidden solution leaves none known.
    pub of_instances: Vec<InstanceCost>,
}

/// What the starts show of a cost.
#[derive(Clone, Copy)]
pub enum Knowledge {
    Estimate {
        value: f64,
        low: f64,
        high: f64,
    },
    /// Some instance has no solution. If others have one, `charged` is the cost with all the work
    /// of the unsolved ones.
    LowerBound {
        low: f64,
        charged: Option<f64>,
    },
    /// There are solutions past every usable cut-off, so not even a bound holds.
    Capped,
}

/// The place of a method among those of its row.
#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    /// It costs less than every other method that has a solution.
    Winner,
    /// It has the least estimate, or no verdict separates it from the method that has.
    Tied,
    Unmarked,
}

#[derive(Clone)]
pub struct InstanceCost {
    pub key: InstanceKey,
    /// If the instance is not solved, this is only a lower bound.
    pub cost: f64,
    pub is_solved: bool,
}

impl MeasuredCost {
    pub fn of(sample: &Sample, cost: &Cost, rank: Rank) -> Self {
        let knowledge = if cost.hides_solutions() {
            Knowledge::Capped
        } else if !cost.has_a_solution() {
            Knowledge::LowerBound { low: cost.bound_without_solution(), charged: None }
        } else if cost.unsolved() > 0 {
            Knowledge::LowerBound { low: cost.interval().low, charged: Some(cost.value()) }
        } else {
            let interval = cost.interval();
            Knowledge::Estimate { value: cost.value(), low: interval.low, high: interval.high }
        };
        let mut of_instances = Vec::new();
        if !cost.hides_solutions() {
            for (instance, estimate) in sample.instances.iter().zip(&cost.estimates) {
                let is_solved = estimate.is_solved();
                of_instances.push(InstanceCost {
                    key: instance.key.clone(),
                    cost: estimate.cost,
                    is_solved,
                });
            }
        }
        Self { cutoff: cost.cutoff(), knowledge, rank, of_instances }
    }
}

/// The fields of one cost in methods.csv.
#[derive(Default)]
struct Fields {
    cutoff: Option<u64>,
    value: Option<f64>,
    low: Option<f64>,
    high: Option<f64>,
    interval: &'static str,
}

impl MethodResult {
    pub fn cost(&self, measure: Measure) -> Option<&MeasuredCost> {
        match measure {
            Measure::Iterations => self.iterations.as_ref(),
            Measure::Projections => self.projections.as_ref(),
            Measure::Seconds => self.seconds.as_ref(),
        }
    }

    fn fields(&self, measure: Measure) -> Fields {
        let Some(cost) = self.cost(measure) else {
            return Fields { interval: "not begun", ..Fields::default() };
        };
        let known = Fields {
            cutoff: (!self.profile.is_random).then_some(cost.cutoff),
            ..Fields::default()
        };
        match cost.knowledge {
            Knowledge::Estimate { value, low, high } => Fields {
                value: finite(value),
                low: finite(low),
                high: finite(high),
                interval: if self.counts.instances_begun > 1 { "student" } else { "gamma" },
                ..known
            },
            Knowledge::LowerBound { low, charged } => Fields {
                value: charged.and_then(finite),
                low: finite(low),
                interval: "lower bound",
                ..known
            },
            Knowledge::Capped => Fields { interval: "capped", ..known },
        }
    }

    pub fn row(&self) -> MethodRow {
        let iterations = self.fields(Measure::Iterations);
        let projections = self.fields(Measure::Projections);
        let seconds = self.fields(Measure::Seconds);
        MethodRow {
            problem: self.group.problem.name().into(),
            instance: self.place.instance.clone(),
            order: self.place.order,
            formulation: self.group.formulation.text,
            method: self.group.method.name().into(),
            starts: self.counts.starts,
            solved: self.counts.solved,
            cutoff: iterations.cutoff,
            iterations_per_solution: iterations.value,
            iterations_low: iterations.low,
            iterations_high: iterations.high,
            projections_per_iteration: self
                .profile
                .projections
                .and_then(|price| finite(price.per_iteration)),
            seconds_per_solution: seconds.value,
            seconds_low: seconds.low,
            seconds_high: seconds.high,
            engine: self.profile.engine.name(),
            iterations_interval: iterations.interval,
            seconds_interval: seconds.interval,
            seconds_cutoff: seconds.cutoff,
            open: self.counts.open,
            not_begun: self.counts.starts - self.counts.begun,
            projections_per_solution: projections.value,
            projections_low: projections.low,
            projections_high: projections.high,
            projections_cutoff: projections.cutoff,
            capped_at: self.cap.map(|(_, iterations)| iterations),
            capped_by: self.cap.map_or("", |(cap, _)| cap.name()),
            instances: self.counts.instances,
            instances_begun: self.counts.instances_begun,
            tolerance: self.profile.tolerance.map(|tolerance| tolerance.largest),
            set_up_projections: self.profile.projections.and_then(|price| finite(price.set_up)),
        }
    }
}

/// A number for a CSV file, where no bound is an empty field.
pub fn finite(value: f64) -> Option<f64> {
    value.is_finite().then(|| six_digits(value))
}

#[derive(serde::Serialize, Default)]
pub struct MethodRow {
    problem: String,
    instance: String,
    order: usize,
    formulation: &'static str,
    method: String,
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
    projections_per_solution: Option<f64>,
    projections_low: Option<f64>,
    projections_high: Option<f64>,
    projections_cutoff: Option<u64>,
    capped_at: Option<u64>,
    capped_by: &'static str,
    instances: usize,
    instances_begun: usize,
    set_up_projections: Option<f64>,
    tolerance: Option<f64>,
}
