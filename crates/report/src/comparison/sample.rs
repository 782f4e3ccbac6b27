//! The starts that one method brings to one row of the comparison.

use crate::profile::{MeanCalls, Measure, Profile};
use crate::statistics::instances::Paired;
use crate::statistics::restarts::{Restarts, is_falling};
use crate::statistics::{Ending, Start, Work};
use crate::summary::{CaseSummary, GroupSummary};
use crate::tally::Tally;
use magic_experiment::model::{Device, Errors, File, Group, Status, Tolerance};
use std::collections::BTreeMap;

pub struct Sample<'a> {
    /// There is one, except in the row over all files.
    pub parts: Vec<Part<'a>>,
    /// The instances of which a start has begun, sorted by their keys.
    pub instances: Vec<Instance<'a>>,
}

/// The cases of one group that count in the row.
pub struct Part<'a> {
    pub summary: &'a GroupSummary,
    pub cases: Vec<&'a CaseSummary>,
    /// It holds where each start draws its own problem, and without restarts.
    pub is_each_start_an_instance: bool,
}

pub struct Instance<'a> {
    pub key: InstanceKey,
    /// Those of its case.
    pub errors: &'a BTreeMap<u32, Errors>,
    /// The starts that have begun, sorted by their numbers.
    pub starts: Vec<(Status, Work)>,
}

/// What tells an instance from the others of its row, whatever the method.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct InstanceKey {
    file: Option<File>,
    order: usize,
    index: Option<u32>,
    /// Its one start, where each start is an instance.
    start: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub starts: usize,
    pub begun: usize,
    pub solved: usize,
    pub open: usize,
    pub failed: usize,
    pub at_the_time_limit: usize,
    pub at_the_iteration_limit: usize,
    /// The stopped starts whose error no longer falls.
    pub stalled: usize,
    pub instances: usize,
    pub instances_begun: usize,
}

impl Counts {
    /// Whether more than one start in a hundred is open.
    pub fn is_unfinished(self) -> bool {
        100 * self.open > self.starts
    }

    /// Whether the error no longer falls in most of the starts that were stopped.
    pub fn has_stalled(self) -> bool {
        let open_and_begun = self.open - (self.starts - self.begun);
        2 * self.stalled > open_and_begun + self.at_the_time_limit + self.at_the_iteration_limit
    }
}

#[derive(Clone, Copy)]
struct Limit {
    unit: Measure,
    work: f64,
}

impl Limit {
    /// Whether a start has ended clearly before it.
    fn is_beyond(self, work: &Work) -> bool {
        // A start overruns a time limit by the iteration that it is in.
        let margin = if self.unit == Measure::Seconds { 2.0 } else { 1.0 };
        margin * self.unit.recorded(work) < self.work
    }
}

pub fn start(&(status, work): &(Status, Work), measure: Measure) -> Start {
    let ending = match status {
        Status::Solved => Ending::Solved,
        Status::Trapped | Status::Failed => Ending::Lost,
        Status::TimeLimit | Status::IterationLimit => Ending::AtALimit,
        Status::Open => Ending::Open,
    };
    Start::new(measure.recorded(&work), ending)
}

/// The items of two sorted lists that have the same key.
fn matched<'a, T, K: Ord + 'a>(
    ours: &'a [T],
    theirs: &'a [T],
    key: fn(&T) -> &K,
) -> impl Iterator<Item = [&'a T; 2]> {
    let mut theirs = theirs.iter().peekable();
    ours.iter().filter_map(move |our| {
        while theirs.next_if(|their| key(their) < key(our)).is_some() {}
        Some([our, theirs.next_if(|their| key(their) == key(our))?])
    })
}

impl Part<'_> {
    pub fn count_instances(&self) -> usize {
        let starts = self.cases.iter().map(|case| case.tally.starts());
        if self.is_each_start_an_instance { starts.sum() } else { self.cases.len() }
    }
}

impl<'a> Sample<'a> {
    pub fn of(parts: Vec<Part<'a>>) -> Self {
        let mut instances = Vec::new();
        for part in &parts {
            for CaseSummary { case, tally, errors, .. } in &part.cases {
                let key = |start| InstanceKey {
                    file: case.file.clone(),
                    order: case.order,
                    index: case.index,
                    start,
                };
                let mut starts =
                    Vec::from_iter(tally.begun().map(|(status, &work)| (status, work)));
                starts.sort_by_key(|(_, work)| work.start);
                if part.is_each_start_an_instance {
                    for start in starts {
                        instances.push(Instance {
                            key: key(Some(start.1.start)),
                            errors,
                            starts: vec![start],
                        });
                    }
                } else if !starts.is_empty() {
                    instances.push(Instance { key: key(None), errors, starts });
                }
            }
        }
        Self { parts, instances }
    }

    /// The first of its groups.
    pub fn group(&self) -> &'a Group {
        &self.parts[0].summary.group
    }

    fn tallies(&self) -> impl Iterator<Item = &Tally> {
        self.parts.iter().flat_map(|part| &part.cases).map(|case| &case.tally)
    }

    /// Over several groups, it has the mean of their calls of the sets.
    pub fn profile(&self) -> Profile {
        let profiles = || self.parts.iter().map(|part| part.summary.profile);
        let calls = Vec::from_iter(profiles().filter_map(|profile| profile.mean_calls));
        let mean =
            |of: fn(&MeanCalls) -> f64| calls.iter().map(of).sum::<f64>() / calls.len() as f64;
        let tolerances = profiles().filter_map(|profile| profile.tolerance);
        Profile {
            mean_calls: (!calls.is_empty()).then(|| MeanCalls {
                set_up: mean(|calls| calls.set_up),
                per_iteration: mean(|calls| calls.per_iteration),
            }),
            has_projections: profiles().all(|profile| profile.has_projections),
            has_uncounted_children: profiles().any(|profile| profile.has_uncounted_children),
            tolerance: tolerances.reduce(Tolerance::spanning),
            ..self.parts[0].summary.profile
        }
    }

    pub fn device(&self) -> Option<Device> {
        self.tallies().filter_map(Tally::device).reduce(Device::and)
    }

    pub fn counts(&self) -> Counts {
        let with = |status| self.tallies().map(|tally| tally.with(status).len()).sum();
        Counts {
            starts: self.tallies().map(Tally::starts).sum(),
            begun: self.instances.iter().map(|instance| instance.starts.len()).sum(),
            solved: with(Status::Solved),
            open: self.tallies().map(Tally::open).sum(),
            failed: with(Status::Failed),
            at_the_time_limit: with(Status::TimeLimit),
            at_the_iteration_limit: with(Status::IterationLimit),
            stalled: self.parts.iter().flat_map(|part| &part.cases).map(|case| case.stalled).sum(),
            instances: self.parts.iter().map(Part::count_instances).sum(),
            instances_begun: self.instances.len(),
        }
    }

    /// The starts that have begun.
    pub fn begun(&self) -> impl Iterator<Item = &(Status, Work)> {
        self.instances.iter().flat_map(|instance| &instance.starts)
    }

    /// The starts of each instance, as the rules take them.
    pub fn starts(&self, measure: Measure) -> Vec<Vec<Start>> {
        let of_instance =
            |instance: &Instance| instance.starts.iter().map(|one| start(one, measure)).collect();
        self.instances.iter().map(of_instance).collect()
    }

    /// Its one run, if it has one instance with a fixed start. Its seconds still vary.
    pub fn one_run(&self, measure: Measure) -> Option<Start> {
        let [part] = &self.parts[..] else { return None };
        let [case] = part.cases[..] else { return None };
        let is_exact =
            case.is_one_run && !part.summary.profile.is_random && measure != Measure::Seconds;
        self.begun().next().filter(|_| is_exact).map(|one| start(one, measure))
    }

    /// The limit that has stopped most of its starts, if any has met one.
    fn limit(&self) -> Option<Limit> {
        let Counts { at_the_time_limit, at_the_iteration_limit, .. } = self.counts();
        let (status, unit) = if at_the_time_limit > at_the_iteration_limit {
            (Status::TimeLimit, Measure::Seconds)
        } else {
            (Status::IterationLimit, Measure::Iterations)
        };
        let stopped = self.begun().filter(|(its_status, _)| *its_status == status);
        let work = stopped.map(|(_, work)| unit.recorded(work)).reduce(f64::max)?;
        Some(Limit { unit, work })
    }

    /// Its starts on one instance. One that has met a lower limit than the others counts as open.
    pub fn restarts(&self, measure: Measure) -> Restarts {
        let limit = self.limit();
        let starts = |measure| {
            let with_its_ending = |one: &(Status, Work)| {
                let start = start(one, measure);
                let is_early = limit.is_some_and(|limit| limit.is_beyond(&one.1));
                if is_early && start.is_stopped() {
                    Start { ending: Ending::Open, ..start }
                } else {
                    start
                }
            };
            Vec::from_iter(self.begun().map(with_its_ending))
        };
        let unit = limit.map_or(measure, |limit| limit.unit);
        Restarts::of(starts(measure), is_falling(&starts(unit)))
    }

    /// The starts that both methods have begun.
    pub fn paired_with(&self, other: &Self, measure: Measure) -> Paired {
        let mut instances = Vec::new();
        for [ours, theirs] in matched(&self.instances, &other.instances, |instance| &instance.key) {
            let pairs = matched(&ours.starts, &theirs.starts, |(_, work)| &work.start);
            let pairs = Vec::from_iter(pairs.map(|pair| pair.map(|one| start(one, measure))));
            if !pairs.is_empty() {
                instances.push(pairs);
            }
        }
        Paired(instances)
    }
}
