//! The cost of one method in one row and one measure. Every table, figure and CSV file reads it.

use super::sample::{InstanceKey, Sample};
use crate::csv_files::finite;
use crate::profile::Measure;
use crate::statistics::instances::{GeometricMean, Median, Need};
use crate::statistics::restarts::Restarts;
use crate::statistics::{Interval, Start};
use magic_experiment::model::Status;

/// With fewer solutions within the cut-off, an estimate may be wrong tenfold, and is not shown.
pub const FEWEST_SOLUTIONS: usize = 5;

/// The question that a row answers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// One instance: what does a solution cost with restarts?
    Restarts,
    /// Many instances: which method needs less work on most of them?
    Median,
    /// One instance without restarts: each start counts as an instance of its own.
    MedianOfStarts,
    /// One instance with a fixed start: the counts are exact.
    OneRun,
}

impl Rule {
    pub fn is_a_median(self) -> bool {
        matches!(self, Self::Median | Self::MedianOfStarts)
    }
}

/// A number and its 95 % interval, as far as the starts give them.
#[derive(Clone, Copy, Default)]
pub struct Quantity {
    pub value: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

pub struct Cost {
    /// What the tables and figures show.
    pub shown: Quantity,
    /// What the columns `*_per_solution` hold, and the name of that kind of interval.
    pub per_solution: Quantity,
    pub kind_of_interval: &'static str,
    /// Whether it is the count of one run, which has no interval.
    pub is_exact: bool,
    pub cutoff: Option<Cutoff>,
    /// For the performance profile.
    pub of_instances: Vec<(InstanceKey, Need)>,
}

#[derive(Clone, Copy)]
pub struct Cutoff {
    pub iterations: u64,
    pub solutions: usize,
    /// Whether starts were stopped before it, so that the estimate may be too high.
    pub is_cut_short: bool,
}

impl Quantity {
    /// An end of 0 or infinity says nothing, and is left out.
    pub fn of(value: Option<f64>, interval: Option<Interval>) -> Self {
        let known = |end: f64| (end > 0.0 && end.is_finite()).then_some(end);
        Self {
            value,
            low: interval.and_then(|interval| known(interval.low)),
            high: interval.and_then(|interval| known(interval.high)),
        }
    }

    /// From the recorded whole numbers to the unit of the measure.
    fn in_units_of(self, measure: Measure) -> Self {
        let [value, low, high] = [self.value, self.low, self.high]
            .map(|number| number.map(|number| number / measure.records_per_unit()));
        Self { value, low, high }
    }

    pub fn for_csv(self) -> Self {
        let [value, low, high] =
            [self.value, self.low, self.high].map(|number| number.and_then(finite));
        Self { value, low, high }
    }

    /// The least and the greatest of the numbers that it has.
    pub fn known_span(self) -> Option<[f64; 2]> {
        let low = self.low.or(self.value)?;
        Some([low, self.high.or(self.value).unwrap_or(low)])
    }

    /// Whether it has no upper limit.
    pub fn is_a_lower_bound(self) -> bool {
        self.value.or(self.high).is_none()
    }
}

impl Cost {
    pub fn with_restarts(sample: &Sample, restarts: &Restarts, measure: Measure) -> Self {
        let interval = restarts.interval();
        let solutions = restarts.best.map_or(0, |best| best.solutions);
        let value = restarts.best.map(|best| best.cost);
        let shown = if solutions >= FEWEST_SOLUTIONS { value } else { None };
        let need = match shown {
            Some(value) => Need { least: value, most: value },
            None => Need { least: interval.low, most: interval.high },
        };
        let iterations = match restarts.best {
            Some(best) if measure == Measure::Iterations => Some(best.cutoff as u64),
            Some(best) => {
                let solved = sample.begun().filter(|(status, _)| *status == Status::Solved);
                let within = solved.filter(|(_, work)| measure.recorded(work) <= best.cutoff);
                within.map(|(_, work)| work.iterations).max()
            }
            None => sample.begun().map(|(_, work)| work.iterations).max(),
        };
        let is_cut_short = restarts.is_cut_short();
        Self {
            shown: Quantity::of(shown, Some(interval)).in_units_of(measure),
            per_solution: Quantity::of(value, Some(interval)).in_units_of(measure),
            kind_of_interval: if value.is_some() { "gamma" } else { "lower bound" },
            is_exact: false,
            cutoff: iterations.map(|iterations| Cutoff { iterations, solutions, is_cut_short }),
            of_instances: vec![(sample.instances[0].key.clone(), need)],
        }
    }

    pub fn of_one_run(sample: &Sample, run: Start) -> Self {
        let need = Need { least: run.least_need(), most: run.most_need() };
        let shown = Quantity::of(need.value(), Some(Interval { low: need.least, high: need.most }));
        Self {
            shown,
            per_solution: if run.is_solved() { Quantity::of(shown.value, None) } else { shown },
            kind_of_interval: if run.is_solved() { "exact" } else { "lower bound" },
            is_exact: true,
            cutoff: None,
            of_instances: sample.instances.iter().map(|one| (one.key.clone(), need)).collect(),
        }
    }

    pub fn on_many_instances(sample: &Sample, measure: Measure) -> Self {
        let starts = sample.starts(measure);
        let Median { of_instances, middle, interval } = Median::of(&starts);
        let mut shown = Quantity::of(middle.value(), interval);
        if shown.value.is_none() && interval.is_none() {
            shown = Quantity::of(None, Some(Interval { low: middle.least, high: f64::INFINITY }));
        }
        let mean = GeometricMean::of(&starts, |start| start.work);
        let mut per_solution = Quantity::of(Some(mean.value), mean.interval);
        let are_all_solved = starts.iter().flatten().all(|start| start.is_solved());
        if !are_all_solved {
            per_solution.high = None;
        }
        let keys = sample.instances.iter().map(|instance| instance.key.clone());
        Self {
            shown: shown.in_units_of(measure),
            per_solution: per_solution.in_units_of(measure),
            kind_of_interval: if are_all_solved { "student" } else { "lower bound" },
            is_exact: false,
            cutoff: None,
            of_instances: keys.zip(of_instances).collect(),
        }
    }
}
