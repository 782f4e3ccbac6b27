//! Rough costs, which decide the order of the work and never a result.

use crate::experiment::model::{Cell, Limits};

/// An iteration in Python takes at least about this long.
const SECONDS_IN_PYTHON: f64 = 20e-6;
/// For a plugin's problem, of which nothing is known.
const TYPICAL_ITERATIONS: f64 = 2e4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds_per_iteration: f64,
    /// The time in which a start is typically decided.
    pub seconds_to_decide: f64,
}

impl Cost {
    /// The time in which a start is set up and makes its first few iterations.
    pub fn seconds_to_begin(self) -> f64 {
        5e-6 + 20.0 * self.seconds_per_iteration
    }

    pub fn of(cell: &Cell, limits: Limits) -> anyhow::Result<Self> {
        let method = cell.method.built_in();
        let problem = cell.build()?;
        let dimension = problem.as_ref().map_or(cell.order.saturating_pow(2), |it| it.dimension());
        let overhead = if cell.runs_in_python() { SECONDS_IN_PYTHON } else { 50e-9 };
        let seconds_per_iteration = overhead + 1.5e-9 * dimension as f64;
        let typical = problem.zip(method).map(|(it, method)| it.hooks().typical_iterations(method));
        let iterations =
            typical.unwrap_or(TYPICAL_ITERATIONS).min(limits.max_iterations.of(cell) as f64);
        let seconds_to_decide = (iterations * seconds_per_iteration).min(limits.time_limit_seconds);
        Ok(Self { seconds_per_iteration, seconds_to_decide })
    }
}
