//! The starts of one method that have begun, instance by instance.

use crate::experiment::model::{Cell, Status};
use crate::experiment::report::profile::{Measure, Profile};
use crate::experiment::report::summary::{CellSummary, Summary};
use crate::experiment::statistics::restarts::{Cost, Instance, Price, Start};

/// Why the cut-offs end before the limit of the experiment.
#[derive(Clone, Copy, PartialEq)]
pub enum Cap {
    /// A start that is still open has got no further.
    OpenStart,
    /// Some of the pooled or merged results had a lower limit than the others.
    LowerLimit,
}

impl Cap {
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenStart => "open start",
            Self::LowerLimit => "lower limit",
        }
    }
}

/// An instance of which a start has begun.
pub struct BegunInstance {
    /// Its cell, without the method.
    pub cell: Cell,
    /// Sorted by their iterations.
    starts: Vec<Start>,
    /// The first iteration at which a start stopped undecided, and that start's status.
    first_stop: Option<(u64, Status)>,
    profile: Profile,
    price_in_seconds: Price,
}

/// Begun instances of one method, sorted by their cells.
pub struct Sample<'a> {
    pub instances: Vec<&'a BegunInstance>,
    pub is_pooled: bool,
}

impl BegunInstance {
    /// The begun instances of a group.
    pub fn all_of(summary: &Summary, group: &CellSummary) -> Vec<Self> {
        let parts = summary.parts(&group.cell).iter();
        let mut instances = Vec::from_iter(parts.filter_map(|part| Self::of(part, group.profile)));
        let price = Price::in_seconds(instances.iter().flat_map(|instance| &instance.starts));
        for instance in &mut instances {
            instance.price_in_seconds = price;
        }
        instances
    }

    fn of(cell: &CellSummary, profile: Profile) -> Option<Self> {
        let mut starts = Vec::new();
        let mut first_stop = None;
        for status in Status::ALL {
            for work in cell.with(status) {
                if status == Status::Open && work.iterations == 0 {
                    continue;
                }
                let is_solved = status == Status::Solved;
                starts.push(Start {
                    iterations: work.iterations,
                    seconds: work.seconds,
                    is_solved,
                });
                let stop = (work.iterations, status);
                if !status.is_final() && first_stop.is_none_or(|first| stop < first) {
                    first_stop = Some(stop);
                }
            }
        }
        starts.sort_by_key(|start| start.iterations);
        (!starts.is_empty()).then(|| Self {
            cell: cell.cell.without_method(),
            starts,
            first_stop,
            profile,
            price_in_seconds: Price::ITERATIONS,
        })
    }

    pub fn begun(&self) -> usize {
        self.starts.len()
    }

    fn priced(&self, measure: Measure) -> Option<Instance<'_>> {
        let price = match measure {
            Measure::Iterations => Price::ITERATIONS,
            Measure::Seconds => self.price_in_seconds,
            Measure::Projections => self.profile.projections?,
        };
        Some(Instance { starts: &self.starts, price })
    }
}

impl<'a> Sample<'a> {
    /// The instances that `other` has begun too.
    pub fn shared_with(&self, other: &Self) -> Self {
        let is_shared = |instance: &&BegunInstance| {
            other.instances.binary_search_by(|other| other.cell.cmp(&instance.cell)).is_ok()
        };
        Self { instances: self.instances.iter().copied().filter(is_shared).collect(), ..*self }
    }

    fn first_stop(&self) -> Option<(u64, Status)> {
        self.instances.iter().filter_map(|instance| instance.first_stop).min()
    }

    fn last_end(&self) -> u64 {
        let last_starts = self.instances.iter().filter_map(|instance| instance.starts.last());
        last_starts.map(|start| start.iterations).max().unwrap_or(0)
    }

    /// Nothing is known of a stopped start past its last iteration, so no cut-off lies past that.
    pub fn largest_cutoff(&self) -> u64 {
        self.first_stop().map_or_else(|| self.last_end(), |(iterations, _)| iterations)
    }

    pub fn cap(&self) -> Option<Cap> {
        match self.first_stop()? {
            // In a pool, the starts that met a lower limit are open under the highest one.
            (_, Status::Open) if self.is_pooled => Some(Cap::LowerLimit),
            (_, Status::Open) => Some(Cap::OpenStart),
            (limit, Status::IterationLimit) if limit < self.last_end() => Some(Cap::LowerLimit),
            _ => None,
        }
    }

    /// `None` if no start has begun, or if the method has no work of this measure.
    pub fn cost(&self, measure: Measure) -> Option<Cost<'a>> {
        let priced = self.instances.iter().map(|instance| instance.priced(measure));
        let instances: Vec<Instance> = priced.collect::<Option<_>>()?;
        (!instances.is_empty()).then(|| Cost::of(instances, self.largest_cutoff()))
    }
}
