//! The rows of methods.csv.

use super::cost::{Quantity, Rule};
use super::result::MethodResult;
use super::row::ComparisonRow;
use crate::csv_files::finite;
use crate::profile::Measure;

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
    projections_median: Option<f64>,
    projections_median_low: Option<f64>,
    projections_median_high: Option<f64>,
    iterations_median: Option<f64>,
    iterations_median_low: Option<f64>,
    iterations_median_high: Option<f64>,
    seconds_median: Option<f64>,
    seconds_median_low: Option<f64>,
    seconds_median_high: Option<f64>,
    solved_within_cutoff: Option<usize>,
    least_error: Option<f64>,
    least_error_low: Option<f64>,
    least_error_high: Option<f64>,
    least_error_work: Option<f64>,
    least_error_unit: &'static str,
}

/// The fields of one measure.
#[derive(Default)]
struct Fields {
    cutoff: Option<u64>,
    per_solution: Quantity,
    interval: &'static str,
    median: Quantity,
}

impl Fields {
    fn of(result: &MethodResult, rule: Rule, measure: Measure) -> Self {
        let Some(cost) = result.cost(measure) else {
            return Self { interval: "not begun", ..Self::default() };
        };
        Self {
            cutoff: cost.cutoff.map(|cutoff| cutoff.iterations),
            per_solution: cost.per_solution.for_csv(),
            interval: cost.kind_of_interval,
            median: match rule.is_a_median() {
                false => Quantity::default(),
                true if cost.is_exact => cost.per_solution.for_csv(),
                true => cost.shown.for_csv(),
            },
        }
    }
}

impl MethodRow {
    pub(super) fn of(row: &ComparisonRow, result: &MethodResult) -> Self {
        let [iterations, projections, seconds] =
            Measure::ALL.map(|measure| Fields::of(result, row.rule, measure));
        let MethodResult { counts, profile, cap, .. } = result;
        let cutoff = result.cost(Measure::Iterations).and_then(|cost| cost.cutoff);
        let least_error = result.least_error.unwrap_or_default().for_csv();
        Self {
            problem: row.subject.problem.name().into(),
            instance: row.instance_name().into(),
            order: row.order(),
            formulation: row.subject.formulation.text,
            method: result.method.name().into(),
            starts: counts.starts,
            solved: counts.solved,
            cutoff: iterations.cutoff,
            iterations_per_solution: iterations.per_solution.value,
            iterations_low: iterations.per_solution.low,
            iterations_high: iterations.per_solution.high,
            projections_per_iteration: profile
                .mean_calls
                .and_then(|calls| finite(calls.per_iteration)),
            seconds_per_solution: seconds.per_solution.value,
            seconds_low: seconds.per_solution.low,
            seconds_high: seconds.per_solution.high,
            engine: profile.engine.name(),
            iterations_interval: iterations.interval,
            seconds_interval: seconds.interval,
            seconds_cutoff: seconds.cutoff,
            open: counts.open,
            not_begun: counts.starts - counts.begun,
            projections_per_solution: projections.per_solution.value,
            projections_low: projections.per_solution.low,
            projections_high: projections.per_solution.high,
            projections_cutoff: projections.cutoff,
            capped_at: cap.map(|cap| cap.iterations),
            capped_by: cap.map_or("", |cap| cap.cause),
            instances: counts.instances,
            instances_begun: counts.instances_begun,
            set_up_projections: profile.mean_calls.and_then(|calls| finite(calls.set_up)),
            tolerance: profile.tolerance.map(|tolerance| tolerance.largest),
            projections_median: projections.median.value,
            projections_median_low: projections.median.low,
            projections_median_high: projections.median.high,
            iterations_median: iterations.median.value,
            iterations_median_low: iterations.median.low,
            iterations_median_high: iterations.median.high,
            seconds_median: seconds.median.value,
            seconds_median_low: seconds.median.low,
            seconds_median_high: seconds.median.high,
            solved_within_cutoff: cutoff.map(|cutoff| cutoff.solutions),
            least_error: least_error.value,
            least_error_low: least_error.low,
            least_error_high: least_error.high,
            least_error_work: row.equal_work.and_then(|work| work.amount()),
            least_error_unit: row.equal_work.map_or("", |work| work.measure.name()),
        }
    }
}
