//! How the starts of a group were run, and how often they called the sets.

use magic_common::floats::six_digits;
use magic_solver::catalogue::{BuiltProblem, Calls, is_fused};
use magic_solver::{Kernel, Method};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::AddAssign;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Fused,
    General,
    /// The method or the problem is a plugin's.
    Python,
    /// The records came without a manifest.
    #[default]
    Unknown,
}

impl Engine {
    pub fn of(problem: &BuiltProblem, method: Method, kernel: Kernel) -> Self {
        if is_fused(problem, method, kernel) { Self::Fused } else { Self::General }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fused => "fused",
            Self::General => "general",
            Self::Python => "python",
            Self::Unknown => "unknown",
        }
    }
}

/// Sums over some starts of one group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorkDone {
    pub engine: Engine,
    /// How often a start was begun from its seed.
    pub set_ups: u64,
    /// The calls of the sets in those set-ups.
    pub set_up_projections: u64,
    pub iterations: u64,
    /// The calls of the sets in those iterations.
    pub projections: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<Tolerance>,
    /// Whether child processes were alive, so that the seconds may miss their work.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_uncounted_children: bool,
}

/// The problems of one group may differ in their tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    pub least: f64,
    pub largest: f64,
}

impl Tolerance {
    pub fn of(tolerance: f64) -> Self {
        Self { least: tolerance, largest: tolerance }
    }

    pub fn spanning(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), largest: self.largest.max(other.largest) }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e}", six_digits(self.least))?;
        if self.largest > self.least {
            write!(f, " to {:e}", six_digits(self.largest))?;
        }
        Ok(())
    }
}

impl WorkDone {
    /// No work yet, on a plugin's method or problem.
    pub fn in_python() -> Self {
        Self { engine: Engine::Python, ..Self::default() }
    }

    /// The work of a built-in method, which always makes the same calls.
    pub fn at_fixed_rates(
        engine: Engine,
        calls: Option<Calls>,
        set_ups: u64,
        iterations: u64,
    ) -> Self {
        let calls = calls.unwrap_or(Calls { set_up: 0, per_iteration: 0 });
        Self {
            engine,
            set_ups,
            set_up_projections: set_ups * u64::from(calls.set_up),
            iterations,
            projections: iterations * u64::from(calls.per_iteration),
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.set_ups == 0 && self.iterations == 0
    }
}

impl AddAssign for WorkDone {
    fn add_assign(&mut self, more: Self) {
        self.tolerance =
            self.tolerance.into_iter().chain(more.tolerance).reduce(Tolerance::spanning);
        self.has_uncounted_children = self.has_uncounted_children || more.has_uncounted_children;
        self.engine = self.engine.min(more.engine);
        self.set_ups = self.set_ups.saturating_add(more.set_ups);
        self.set_up_projections = self.set_up_projections.saturating_add(more.set_up_projections);
        self.iterations = self.iterations.saturating_add(more.iterations);
        self.projections = self.projections.saturating_add(more.projections);
    }
}
