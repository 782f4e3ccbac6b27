//! Rough estimates of time. They decide the order of the work, and never a result.

use crate::model::{Case, Limits};

/// An iteration in Python takes at least about this long.
const SECONDS_IN_PYTHON: f64 = 20e-6;
/// The iterations that are assumed for a plugin, of which nothing is known.
const TYPICAL_ITERATIONS: f64 = 2e4;

#[derive(Clone, Copy)]
pub struct TimeEstimate {
    pub seconds_per_iteration: f64,
    /// The time in which a start is typically decided.
    pub seconds_to_decide: f64,
}

impl TimeEstimate {
    /// The time in which a start is set up and makes its first few iterations.
    pub fn seconds_to_begin(self) -> f64 {
        5e-6 + 20.0 * self.seconds_per_iteration
    }

    pub fn of(case: &Case, limits: Limits) -> anyhow::Result<Self> {
        let method = case.method.built_in();
        let problem = case.build()?;
        let dimension =
            problem.as_ref().map_or(case.order.saturating_pow(2), |problem| problem.dimension());
        let overhead = if case.runs_in_python() { SECONDS_IN_PYTHON } else { 50e-9 };
        let seconds_per_iteration = overhead + 1.5e-9 * dimension as f64;
        let typical =
            problem.zip(method).map(|(problem, method)| problem.hooks().typical_iterations(method));
        let iterations =
            typical.unwrap_or(TYPICAL_ITERATIONS).min(limits.max_iterations.of(case) as f64);
        let seconds_to_decide = (iterations * seconds_per_iteration).min(limits.time_limit_seconds);
        Ok(Self { seconds_per_iteration, seconds_to_decide })
    }
}
