//! How the starts of a group were run, and the units in which their work is measured.

use crate::statistics::Work;
use magic_common::terminal::words::capitalised;
use magic_experiment::model::{Device, Engine, Tolerance, WorkDone};
use magic_experiment::store::{CaseRows, Manifest};

#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub engine: Engine,
    /// The calls of the sets in an average start, if the manifest or the method gives them.
    pub mean_calls: Option<MeanCalls>,
    /// Whether the work of its starts can be counted in projections.
    pub has_projections: bool,
    /// Whether some of those counts are estimates, since their rows have none.
    pub has_estimated_counts: bool,
    /// It is known once a start has run on a problem that has one.
    pub tolerance: Option<Tolerance>,
    /// Whether each start draws a problem of its own.
    pub is_random: bool,
    /// Whether its seconds may miss the work of child processes.
    pub has_uncounted_children: bool,
}

#[derive(Clone, Copy)]
pub struct MeanCalls {
    pub set_up: f64,
    pub per_iteration: f64,
}

impl MeanCalls {
    pub fn up_to(self, iterations: u64) -> f64 {
        self.set_up + self.per_iteration * iterations as f64
    }
}

impl Profile {
    /// `work` is that of the group of `cases`.
    pub fn of(cases: &[CaseRows], work: WorkDone, manifest: Option<&Manifest>) -> Self {
        let case = cases[0].case;
        let share = |calls: u64, count: u64| calls as f64 / count.max(1) as f64;
        let set_up = share(work.set_up_projections, work.set_ups);
        let per_iteration = share(work.projections, work.iterations);
        let makes_any = set_up + per_iteration > 0.0;
        let rows = || cases.iter().flat_map(|rows| rows.stored());
        let lacks_counts = rows().any(|row| row.projections.is_none() && row.iterations > 0);
        // A method that iterates without calling the sets must not look as if it cost nothing.
        let counts_show_calls = rows().any(|row| row.projections > Some(0))
            || case.runs_in_python() && rows().all(|row| row.iterations == 0);
        Self {
            engine: work.engine,
            mean_calls: makes_any.then_some(MeanCalls { set_up, per_iteration }),
            has_projections: makes_any || counts_show_calls && !lacks_counts,
            has_estimated_counts: makes_any && lacks_counts && case.method.plugin().is_some(),
            tolerance: work.tolerance,
            has_uncounted_children: work.has_uncounted_children,
            is_random: manifest
                .is_some_and(|manifest| manifest.settings.plugins.is_random(&case.problem)),
        }
    }
}

/// A unit of work.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Iterations,
    Projections,
    Seconds,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Iterations, Self::Projections, Self::Seconds];

    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Iterations => "iterations",
            Self::Projections => "projections",
        }
    }

    /// The title of an axis, for starts that ran on `device`.
    pub(crate) fn title(self, device: Device) -> String {
        match self {
            Self::Seconds => format!("{} (s)", capitalised(device.time())),
            Self::Iterations => "Iterations".into(),
            Self::Projections => "Projections".into(),
        }
    }

    pub(crate) fn applies_to(self, profile: Profile) -> bool {
        self != Self::Projections || profile.has_projections
    }

    pub(crate) fn of(self, work: &Work) -> f64 {
        self.recorded(work) / self.records_per_unit()
    }

    /// The work as a whole number, as the rules of comparison take it.
    pub(crate) fn recorded(self, work: &Work) -> f64 {
        match self {
            Self::Iterations => work.iterations as f64,
            Self::Projections => work.projections as f64,
            Self::Seconds => (work.seconds * self.records_per_unit()).round(),
        }
    }

    /// Seconds are recorded in nanoseconds.
    pub(crate) fn records_per_unit(self) -> f64 {
        if self == Self::Seconds { 1e9 } else { 1.0 }
    }
}
