//! The CSV outputs. summary.csv has one row per cell.

use super::summary::Summary;
use crate::experiment::model::{Status, stored_seconds};

#[derive(serde::Serialize, Default)]
struct Row {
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
}

pub fn summary(summary: &Summary) -> anyhow::Result<Vec<u8>> {
    let mut cells = Vec::from_iter(summary.cells.iter().chain(&summary.repeats));
    cells.sort_by_key(|summary| &summary.cell);
    to_csv(cells.into_iter().map(|cell| {
        let (times, quartiles) = (cell.times(), cell.iteration_quartiles());
        Row {
            formulation: cell.cell.formulation.text,
            method: cell.cell.method.name().into(),
            order: cell.cell.order,
            starts: cell.starts(),
            solved: cell.solved(),
            trapped: cell.with(Status::Trapped).len(),
            time_limit: cell.with(Status::TimeLimit).len(),
            iteration_limit: cell.with(Status::IterationLimit).len(),
            open: cell.open(),
            mean_seconds: times.map(|(mean, _)| stored_seconds(mean)),
            max_seconds: times.map(|(_, max)| max),
            total_seconds: stored_seconds(cell.total_seconds()),
            total_iterations: cell.all().map(|work| u128::from(work.iterations)).sum(),
            iterations_q1: quartiles.map(|quartiles| quartiles[0]),
            iterations_median: quartiles.map(|quartiles| quartiles[1]),
            iterations_q3: quartiles.map(|quartiles| quartiles[2]),
            expected_seconds: cell.expected_seconds().map(stored_seconds),
            times_too_low: cell.times_too_low(),
            problem: cell.cell.problem.name().into(),
            instance: cell.cell.instance_name().into(),
            failed: cell.with(Status::Failed).len(),
        }
    }))
}

/// The header is written even when there is no row.
pub fn to_csv<R: serde::Serialize + Default>(
    rows: impl Iterator<Item = R>,
) -> anyhow::Result<Vec<u8>> {
    let mut rows = rows.peekable();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let empty = rows.peek().is_none();
    rows.chain(empty.then(R::default)).try_for_each(|row| writer.serialize(row))?;
    let mut csv = writer.into_inner()?;
    if empty {
        csv.truncate(csv.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    }
    Ok(csv)
}
