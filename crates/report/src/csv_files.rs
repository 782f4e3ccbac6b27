//! The CSV outputs. summary.csv has one row per case.

use super::summary::Summary;
use crate::statistics::six_digits;
use magic_experiment::model::{Status, stored_seconds};

#[derive(serde::Serialize, Default)]
struct SummaryRow {
    formulation: &'static str,
    method: String,
    order: usize,
    starts: usize,
    solved: usize,
    trapped: usize,
    time_limit: usize,
    iteration_limit: usize,
    open: usize,
    mean_seconds: Option<f64>,
    max_seconds: Option<f64>,
    total_seconds: f64,
    total_iterations: u128,
    iterations_q1: Option<f64>,
    iterations_median: Option<f64>,
    iterations_q3: Option<f64>,
    expected_seconds: Option<f64>,
    times_too_low: bool,
    problem: String,
    instance: String,
    failed: usize,
    iterations_mean: Option<f64>,
    iterations_min: Option<u64>,
    iterations_max: Option<u64>,
    late_rate: Option<f64>,
}

pub fn summary(summary: &Summary) -> anyhow::Result<Vec<u8>> {
    let mut cases = Vec::from_iter(summary.cases.iter().chain(&summary.repeats));
    cases.sort_by_key(|summary| &summary.case);
    to_csv(cases.into_iter().map(|summary| {
        let times = summary.tally.times();
        let iterations = summary.tally.iterations();
        let quartiles = iterations.as_ref().map(|iterations| iterations.quartiles);
        SummaryRow {
            formulation: summary.case.formulation.text,
            method: summary.case.method.name().into(),
            order: summary.case.order,
            starts: summary.tally.starts(),
            solved: summary.tally.solved(),
            trapped: summary.tally.with(Status::Trapped).len(),
            time_limit: summary.tally.with(Status::TimeLimit).len(),
            iteration_limit: summary.tally.with(Status::IterationLimit).len(),
            open: summary.tally.open(),
            mean_seconds: times.map(|(mean, _)| stored_seconds(mean)),
            max_seconds: times.map(|(_, max)| max),
            total_seconds: stored_seconds(summary.tally.total_seconds()),
            total_iterations: summary.tally.all().map(|work| u128::from(work.iterations)).sum(),
            iterations_q1: quartiles.map(|quartiles| quartiles[0]),
            iterations_median: quartiles.map(|quartiles| quartiles[1]),
            iterations_q3: quartiles.map(|quartiles| quartiles[2]),
            expected_seconds: summary.tally.expected_seconds().map(stored_seconds),
            times_too_low: summary.tally.times_too_low(),
            problem: summary.case.problem.name().into(),
            instance: summary.case.instance_name().into(),
            failed: summary.tally.with(Status::Failed).len(),
            iterations_mean: iterations.as_ref().map(|iterations| iterations.mean),
            iterations_min: iterations.as_ref().map(|iterations| iterations.least),
            iterations_max: iterations.as_ref().map(|iterations| iterations.greatest),
            late_rate: summary.late_rate.map(|rate| (rate * 1e9).round() / 1e9),
        }
    }))
}

/// A number for a CSV file, where no bound is an empty field.
pub fn finite(value: f64) -> Option<f64> {
    value.is_finite().then(|| six_digits(value))
}

/// The header is written even when there is no row.
pub fn to_csv<R: serde::Serialize + Default>(
    rows: impl Iterator<Item = R>,
) -> anyhow::Result<Vec<u8>> {
    let mut rows = rows.peekable();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let empty = rows.peek().is_none();
    for row in rows.chain(empty.then(R::default)) {
        writer.serialize(row)?;
    }
    let mut csv = writer.into_inner()?;
    if empty {
        csv.truncate(csv.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    }
    Ok(csv)
}
