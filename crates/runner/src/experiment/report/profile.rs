//! How the starts of a group were run, and the units in which their work is measured.

use crate::experiment::model::{Case, Device, Engine, Tolerance, WorkDone};
use crate::experiment::statistics::Work;
use crate::experiment::statistics::restarts::Price;
use crate::experiment::store::Manifest;
use crate::terminal::words::capitalised;
use magic_solver::Kernel;
use magic_solver::catalogue::calls_of_the_sets;

#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub engine: Engine,
    /// The calls of the sets. It is `None` for a method that makes none.
    pub projections: Option<Price>,
    /// It is known once a start has run on a problem that has one.
    pub tolerance: Option<Tolerance>,
    /// Whether each start draws a problem of its own.
    pub is_random: bool,
}

impl Profile {
    /// `stored` is the work that the manifest has for the group of `case`.
    pub fn of(case: &Case, stored: Option<WorkDone>, manifest: Option<&Manifest>) -> Self {
        let work = match stored {
            // Starts that have made no iteration do not show what one costs.
            Some(work) if work.iterations > 0 || case.runs_in_python() => work,
            _ => implied_work(case, manifest),
        };
        let share = |calls: u64, count: u64| calls as f64 / count.max(1) as f64;
        let set_up = share(work.set_up_projections, work.set_ups);
        let per_iteration = share(work.projections, work.iterations);
        let makes_any = set_up + per_iteration > 0.0;
        Self {
            engine: work.engine,
            projections: makes_any.then(|| Price::counted(set_up, per_iteration)),
            tolerance: work.tolerance,
            is_random: manifest
                .is_some_and(|manifest| manifest.settings.plugins.is_random(&case.problem)),
        }
    }
}

/// The work of one iteration, where none is stored: in format versions 1 and 2, in a bare records
/// file, and before a start has run.
fn implied_work(case: &Case, manifest: Option<&Manifest>) -> WorkDone {
    let (Ok(Some(problem)), Some(method)) = (case.build(), case.method.built_in()) else {
        return WorkDone { engine: Engine::Python, ..WorkDone::default() };
    };
    let usual = Engine::of(&problem, method, Kernel::Auto);
    let reference = Engine::of(&problem, method, Kernel::Reference);
    let engine = match manifest.map(|manifest| manifest.settings.reference_kernel) {
        Some(true) => reference,
        None if usual != reference => Engine::Unknown,
        _ => usual,
    };
    WorkDone::at_fixed_rates(engine, calls_of_the_sets(&problem, method), 1, 1)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Iterations,
    Projections,
    Seconds,
}

impl Measure {
    /// The measures in which methods can be compared.
    pub const FAIR: [Self; 2] = [Self::Projections, Self::Seconds];

    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Iterations => "iterations",
            Self::Projections => "projections",
        }
    }

    /// The title of an axis, for starts that ran on `device`.
    pub fn title(self, device: Device) -> String {
        match self {
            Self::Seconds => format!("{} (s)", capitalised(device.time())),
            Self::Iterations => "Iterations".into(),
            Self::Projections => "Projections".into(),
        }
    }

    pub fn applies_to(self, profile: Profile) -> bool {
        self != Self::Projections || profile.projections.is_some()
    }

    pub fn of(self, work: &Work, profile: Profile) -> f64 {
        match (self, profile.projections) {
            (Self::Seconds, _) => work.seconds,
            (Self::Projections, Some(price)) => price.up_to(work.iterations),
            _ => Price::ITERATIONS.up_to(work.iterations),
        }
    }
}
