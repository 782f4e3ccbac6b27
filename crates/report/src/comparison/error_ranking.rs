//! The methods of a row in which no start is solved, by the least error that they reach.

use super::cost::{Quantity, Rule};
use super::ranking::Clocks;
use super::sample::{InstanceKey, Sample, start};
use super::standing::Standing;
use crate::profile::Measure;
use crate::statistics::instances::Median;
use crate::statistics::least_errors::{Descent, ErrorSample, PairedDescents, equal_work};
use crate::statistics::{Ending, Start, Verdict, Work};
use magic_common::terminal::words::{amount, time};
use magic_experiment::model::{Errors, Status, sampled_iterations};
use std::collections::BTreeMap;

/// The descents of one method, by their instance and then by the number of their start. On one
/// instance, each start is an instance of its own.
type Descents<'a> = BTreeMap<(&'a InstanceKey, Option<u32>), BTreeMap<u32, Descent>>;

pub struct ErrorRanking<'a> {
    samples: &'a [Sample<'a>],
    descents: Vec<Descents<'a>>,
    clocks: Clocks,
    pub equal_work: EqualWork,
}

/// The work that every method of a row has had.
#[derive(Clone, Copy)]
pub struct EqualWork {
    pub measure: Measure,
    /// As it is recorded. It is infinite if no start has met a limit.
    recorded: f64,
}

impl EqualWork {
    pub fn amount(self) -> Option<f64> {
        self.recorded.is_finite().then(|| self.recorded / self.measure.records_per_unit())
    }

    /// Such as `1000 projections`.
    pub fn in_words(self) -> String {
        match (self.amount(), self.measure) {
            (None, _) => "the work that was run".into(),
            (Some(seconds), Measure::Seconds) => time(seconds),
            (Some(count), measure) => format!("{} {}", amount(count), measure.name()),
        }
    }
}

/// Only the work of a whole start is recorded. It is spread evenly over the iterations after the
/// set-up.
fn descent(one: &(Status, Work), errors: &Errors, set_up: f64, measure: Measure) -> Descent {
    let iterations = one.1.iterations;
    let whole = measure.recorded(&one.1);
    let set_up = set_up.min(whole);
    let earlier = sampled_iterations().take_while(|&iteration| iteration < iterations);
    let mut samples = Vec::new();
    for (iteration, &error) in earlier.zip(&errors.samples) {
        let work = set_up + (whole - set_up) * iteration as f64 / iterations as f64;
        samples.push(ErrorSample { work, error });
    }
    samples.push(ErrorSample { work: whole, error: errors.last });
    Descent { start: start(one, measure), samples }
}

/// `None` if a start has no sampled errors, unless it has failed before its first.
fn descents<'a>(sample: &'a Sample, rule: Rule, measure: Measure) -> Option<Descents<'a>> {
    let at_once = Errors { last: f64::INFINITY, samples: Vec::new() };
    let calls = sample.profile().mean_calls.filter(|_| measure == Measure::Projections);
    let set_up = calls.map_or(0.0, |calls| calls.set_up);
    let mut descents = Descents::new();
    for instance in &sample.instances {
        for one @ (status, work) in &instance.starts {
            let failed = (*status == Status::Failed).then_some(&at_once);
            let errors = instance.errors.get(&work.start).or(failed)?;
            let key = (&instance.key, (rule == Rule::Restarts).then_some(work.start));
            descents
                .entry(key)
                .or_default()
                .insert(work.start, descent(one, errors, set_up, measure));
        }
    }
    Some(descents)
}

impl<'a> ErrorRanking<'a> {
    /// `None` unless the starts have errors, and none is solved. If a method lacks the chosen
    /// measure, the work is counted in seconds.
    pub fn of(
        samples: &'a [Sample<'a>],
        rule: Rule,
        chosen: Measure,
        clocks: Clocks,
    ) -> Option<Self> {
        let mut instances = samples.iter().flat_map(|sample| &sample.instances);
        let has_errors = instances.any(|instance| !instance.errors.is_empty());
        if !has_errors || samples.iter().any(|sample| sample.counts().solved > 0) {
            return None;
        }
        let has_it =
            |sample: &Sample| sample.instances.is_empty() || chosen.applies_to(sample.profile());
        let measure = if samples.iter().all(has_it) { chosen } else { Measure::Seconds };
        let descents: Vec<_> =
            samples.iter().map(|sample| descents(sample, rule, measure)).collect::<Option<_>>()?;
        let all = descents.iter().flat_map(BTreeMap::values).flat_map(BTreeMap::values);
        let equal_work = EqualWork { measure, recorded: equal_work(all) };
        Some(Self { samples, descents, clocks, equal_work })
    }

    fn is_one_run(&self, method: usize) -> bool {
        self.samples[method].one_run(self.equal_work.measure).is_some()
    }

    /// The median over the instances, if a start has begun.
    pub fn least_error(&self, method: usize) -> Option<Quantity> {
        // The median of errors is found as that of the work of solved starts is.
        let as_work = |descent: &Descent| Start {
            work: descent.least_within(self.equal_work.recorded),
            ending: Ending::Solved,
        };
        let instances =
            self.descents[method].values().map(|starts| starts.values().map(as_work).collect());
        let instances = Vec::from_iter(instances);
        let Median { middle, interval, .. } =
            (!instances.is_empty()).then(|| Median::of(&instances))?;
        let interval = interval.filter(|_| !self.is_one_run(method));
        Some(Quantity::of(middle.value(), interval))
    }

    pub fn verdict(&self, [first, second]: [usize; 2]) -> Verdict {
        let mut instances = Vec::new();
        for (key, ours) in &self.descents[first] {
            let Some(theirs) = self.descents[second].get(key) else { continue };
            let pair =
                |(start, our): (_, &Descent)| Some([our.clone(), theirs.get(start)?.clone()]);
            instances.push(Vec::from_iter(ours.iter().filter_map(pair)));
        }
        instances.retain(|pairs| !pairs.is_empty());
        let paired = PairedDescents(instances);
        if self.is_one_run(first) && self.is_one_run(second) {
            return paired.verdict_on_one_run();
        }
        match paired.verdict() {
            // The pairs leave out the starts that have not begun.
            Verdict::CannotBeToldApart
                if [first, second]
                    .iter()
                    .any(|&one| self.samples[one].counts().is_unfinished()) =>
            {
                Verdict::TooLittleWasRun
            }
            verdict => self.clocks.allow_for(self.equal_work.measure, verdict, |factors| {
                paired.times(factors).verdict()
            }),
        }
    }

    /// `None` without two methods to compare.
    pub fn standing(&self) -> Option<Standing> {
        let entrants = Vec::from_iter(0..self.samples.len());
        let error = |&method: &usize| {
            let median = self.least_error(method).and_then(|error| error.value);
            // Positive floats order as their bits do.
            median.unwrap_or(f64::INFINITY).to_bits()
        };
        let best = entrants.iter().copied().min_by_key(error).filter(|_| entrants.len() > 1)?;
        Some(Standing::among(&entrants, best, self.equal_work.measure, |pair| self.verdict(pair)))
    }
}
