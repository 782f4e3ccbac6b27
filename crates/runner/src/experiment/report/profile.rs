//! How the starts of a group were run, and the units in which their work is measured.

use crate::experiment::model::Cell;
use crate::experiment::statistics::Work;
use crate::experiment::store::Manifest;
use magic_solver::{Kernel, catalogue};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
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
    pub fn name(self) -> &'static str {
        match self {
            Self::Fused => "fused",
            Self::General => "general",
            Self::Python => "python",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub engine: Engine,
    pub projections_per_iteration: Option<f64>,
}

impl Profile {
    pub fn of(cell: Cell, manifest: Option<&Manifest>) -> Self {
        if cell.runs_in_python() {
            let projections_per_iteration =
                manifest.and_then(|manifest| manifest.projections_per_iteration(cell));
            return Self { engine: Engine::Python, projections_per_iteration };
        }
        let Ok(problem) = cell.pose() else { return Self::default() };
        let [usually, always] = [Kernel::Auto, Kernel::Reference]
            .map(|kernel| catalogue::is_fused(&*problem, cell.method, kernel));
        let engine = match manifest.map(|manifest| manifest.settings.reference_kernel) {
            _ if always => Engine::Fused,
            Some(false) if usually => Engine::Fused,
            None if usually => Engine::Unknown,
            _ => Engine::General,
        };
        let calls =
            catalogue::projections_per_iteration(cell.method, problem.set_count(cell.method));
        Self { engine, projections_per_iteration: calls.map(f64::from) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Iterations,
    Projections,
    Seconds,
}

impl Measure {
    /// Those in which methods can be compared.
    pub const FAIR: [Self; 2] = [Self::Projections, Self::Seconds];

    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Iterations => "iterations",
            Self::Projections => "projections",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Seconds => "CPU time (s)",
            Self::Iterations => "Iterations",
            Self::Projections => "Projections",
        }
    }

    /// What turns seconds or iterations into this measure. `None` for a method that makes no projections.
    pub fn factor(self, profile: Profile) -> Option<f64> {
        if self == Self::Projections { profile.projections_per_iteration } else { Some(1.0) }
    }

    pub fn of(self, work: &Work, profile: Profile) -> f64 {
        match self {
            Self::Seconds => work.seconds,
            _ => work.iterations.max(1) as f64 * self.factor(profile).unwrap_or(1.0),
        }
    }
}
