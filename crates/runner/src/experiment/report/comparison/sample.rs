//! The starts of one method that have begun, instance by instance.

use super::method_starts::GroupPart;
use crate::experiment::model::{Status, Subject};
use crate::experiment::report::profile::{Measure, Profile};
use crate::experiment::statistics::Work;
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

/// What tells an instance from the others, whatever the method.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct InstanceKey {
    pub subject: Subject,
    pub index: Option<u32>,
    /// Where each start draws its own problem, each is an instance.
    pub start: Option<u32>,
}

/// An instance of which a start has begun.
pub struct BegunInstance {
    pub key: InstanceKey,
    /// Sorted by their iterations.
    starts: Vec<Start>,
    /// The first iteration at which a start stopped undecided, and that start's status.
    first_stop: Option<(u64, Status)>,
    profile: Profile,
    price_in_seconds: Price,
}

/// Begun instances of one method, sorted by their keys.
pub struct Sample<'a> {
    pub instances: Vec<&'a BegunInstance>,
    pub is_pooled: bool,
}

impl BegunInstance {
    /// The begun instances of a group.
    pub fn all_of(group: &GroupPart) -> Vec<Self> {
        let mut instances = Vec::new();
        let profile = group.summary.profile;
        for part in &group.instances {
            let key =
                |start| InstanceKey { subject: part.case.subject(), index: part.case.index, start };
            let mut begun = Vec::from_iter(part.tally.begun());
            if profile.is_random {
                begun.sort_by_key(|(_, work)| work.start);
                for start in begun {
                    instances.push(Self::of(key(Some(start.1.start)), &[start], profile));
                }
            } else if !begun.is_empty() {
                instances.push(Self::of(key(None), &begun, profile));
            }
        }
        let price = Price::in_seconds(instances.iter().flat_map(|instance| &instance.starts));
        for instance in &mut instances {
            instance.price_in_seconds = price;
        }
        instances
    }

    fn of(key: InstanceKey, begun: &[(Status, &Work)], profile: Profile) -> Self {
        let start = |&(status, work): &(Status, &Work)| Start {
            iterations: work.iterations,
            seconds: work.seconds,
            is_solved: status == Status::Solved,
        };
        let mut starts = Vec::from_iter(begun.iter().map(start));
        starts.sort_by_key(|start| start.iterations);
        let stopped = begun.iter().filter(|(status, _)| !status.is_final());
        let first_stop = stopped.map(|&(status, work)| (work.iterations, status)).min();
        Self { key, starts, first_stop, profile, price_in_seconds: Price::ITERATIONS }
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
            other.instances.binary_search_by(|other| other.key.cmp(&instance.key)).is_ok()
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
        // A start that is an instance of its own is never cut off.
        let is_random = self.instances.iter().all(|instance| instance.key.start.is_some());
        let first_stop = self.first_stop().filter(|_| !is_random);
        first_stop.map_or_else(|| self.last_end(), |(iterations, _)| iterations)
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
