//! Rough costs, which decide the order of the work and never a result.

use crate::experiment::model::{Cell, Limits};
use magic_solver::Problem;

/// About a nanosecond and a half for each coordinate.
pub fn seconds_per_iteration(problem: &dyn Problem) -> f64 {
    50e-9 + 1.5e-9 * problem.dimension() as f64
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds_per_iteration: f64,
    /// The time in which a start is typically decided.
    pub seconds_to_decide: f64,
}

impl Cost {
    pub fn of(cell: Cell, limits: Limits) -> anyhow::Result<Self> {
        let problem = cell.pose()?;
        let seconds_per_iteration =
            seconds_per_iteration(&*problem) + if cell.runs_in_python() { 20e-6 } else { 0.0 };
        let iterations =
            problem.typical_iterations(cell.method).min(limits.max_iterations.of(cell) as f64);
        let seconds_to_decide = (iterations * seconds_per_iteration).min(limits.time_limit_seconds);
        Ok(Self { seconds_per_iteration, seconds_to_decide })
    }
}
