//! The methods of one row in one measure. Every mark, sentence and row of pairs.csv that says which
//! method costs less comes from here.

use super::cost::{Cost, Quantity, Rule};
use super::sample::Sample;
use super::standing::Standing;
use crate::profile::Measure;
use crate::statistics::instances::GeometricMean;
use crate::statistics::restarts::Restarts;
use crate::statistics::{Interval, Side, Start, Verdict, one_run};
use magic_experiment::model::Device;
use std::collections::{BTreeMap, BTreeSet};

/// The methods are known by their indices in `samples`.
pub struct Ranking<'a> {
    samples: &'a [Sample<'a>],
    rule: Rule,
    measure: Measure,
    clocks: Clocks,
    /// The methods whose work can be counted in this measure.
    entrants: Vec<usize>,
    restarts: Vec<Option<Restarts>>,
    /// A method has none if it is no entrant, or has not begun.
    pub costs: Vec<Option<Cost>>,
    verdicts: BTreeMap<[usize; 2], Verdict>,
}

/// The cost of one method over that of another.
#[derive(Clone, Copy, Default)]
pub struct Ratio {
    pub quantity: Quantity,
    /// The instances that both methods have begun.
    pub instances: usize,
}

/// Whether the times of a row can be compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Clocks {
    Alike,
    /// They come from different CPUs, or from a GPU.
    Different,
    /// They may miss the work of child processes.
    Incomplete,
}

impl Clocks {
    pub fn of(samples: &[Sample], has_several_cpus: bool) -> Self {
        let device = Device::of_all(samples.iter().flat_map(Sample::device));
        if samples.iter().any(|sample| sample.profile().has_uncounted_children) {
            Self::Incomplete
        } else if has_several_cpus || device != Device::Cpu {
            Self::Different
        } else {
            Self::Alike
        }
    }

    /// What remains of a verdict in this measure. See [`Verdict::in_time`] for `with_factors`.
    pub fn allow_for(
        self,
        measure: Measure,
        verdict: Verdict,
        with_factors: impl FnOnce([f64; 2]) -> Verdict,
    ) -> Verdict {
        match measure {
            Measure::Seconds if self == Self::Alike => verdict.in_time(with_factors),
            Measure::Seconds => Verdict::CannotBeToldApart,
            _ => verdict,
        }
    }
}

impl<'a> Ranking<'a> {
    pub fn of(samples: &'a [Sample<'a>], rule: Rule, measure: Measure, clocks: Clocks) -> Self {
        let mut ranking = Self {
            samples,
            rule,
            measure,
            clocks,
            entrants: Vec::new(),
            restarts: Vec::new(),
            costs: Vec::new(),
            verdicts: BTreeMap::new(),
        };
        for (method, sample) in samples.iter().enumerate() {
            let is_an_entrant = measure.applies_to(sample.profile());
            ranking.entrants.extend(is_an_entrant.then_some(method));
            let (cost, restarts) = match rule {
                _ if !is_an_entrant || sample.instances.is_empty() => (None, None),
                Rule::Restarts => {
                    let restarts = sample.restarts(measure);
                    (Some(Cost::with_restarts(sample, &restarts, measure)), Some(restarts))
                }
                _ => (Some(Cost::on_many_instances(sample, measure)), None),
            };
            let run = sample.one_run(measure).filter(|_| is_an_entrant);
            ranking.costs.push(run.map(|run| Cost::of_one_run(sample, run)).or(cost));
            ranking.restarts.push(restarts);
        }
        ranking
    }

    pub fn verdict(&mut self, [first, second]: [usize; 2]) -> Verdict {
        if first > second {
            return self.verdict([second, first]).reversed();
        }
        if let Some(&known) = self.verdicts.get(&[first, second]) {
            return known;
        }
        let verdict = self.judge(first, second);
        self.verdicts.insert([first, second], verdict);
        verdict
    }

    /// The one run of each method, if both have a fixed start.
    fn runs(&self, methods: [usize; 2]) -> Option<[Start; 2]> {
        let [first, second] = methods.map(|method| self.samples[method].one_run(self.measure));
        Some([first?, second?])
    }

    fn judge(&self, first: usize, second: usize) -> Verdict {
        if self.costs[first].is_none() || self.costs[second].is_none() {
            return Verdict::TooLittleWasRun;
        }
        if let Some(runs) = self.runs([first, second]) {
            return one_run::verdict(runs);
        }
        if let (Some(a), Some(b)) = (&self.restarts[first], &self.restarts[second]) {
            let with_factors = |[x, y]: [f64; 2]| Restarts::verdict([&a.times(x), &b.times(y)]);
            return self.clocks.allow_for(self.measure, Restarts::verdict([a, b]), with_factors);
        }
        let paired = self.samples[first].paired_with(&self.samples[second], self.measure);
        let is_unfinished =
            [first, second].iter().any(|&one| self.samples[one].counts().is_unfinished());
        match paired.verdict() {
            // The pairs leave out the starts that have not begun.
            Verdict::CannotBeToldApart if is_unfinished => Verdict::TooLittleWasRun,
            verdict => self
                .clocks
                .allow_for(self.measure, verdict, |factors| paired.times(factors).verdict()),
        }
    }

    pub fn ratio(&self, [first, second]: [usize; 2]) -> Ratio {
        if self.costs[first].is_none() || self.costs[second].is_none() {
            return Ratio::default();
        }
        if let Some([a, b]) = self.runs([first, second]) {
            let value = (a.is_solved() && b.is_solved()).then_some(a.work / b.work);
            let bounds = Interval {
                low: a.least_need() / b.most_need(),
                high: a.most_need() / b.least_need(),
            };
            let quantity = Quantity::of(value, value.is_none().then_some(bounds));
            return Ratio { quantity, instances: 1 };
        }
        if let (Some(a), Some(b)) = (&self.restarts[first], &self.restarts[second]) {
            let value = a.best.zip(b.best).map(|(a, b)| a.cost / b.cost);
            return Ratio { quantity: Quantity::of(value, Some(a.ratio_to(b))), instances: 1 };
        }
        let paired = self.samples[first].paired_with(&self.samples[second], self.measure);
        if paired.0.is_empty() {
            return Ratio::default();
        }
        let mean = GeometricMean::of(&paired.0, |[a, b]| a.work / b.work);
        let mut quantity = Quantity::of(Some(mean.value), mean.interval);
        if !paired.solves_all(Side::First) {
            quantity = Quantity { value: None, high: None, ..quantity };
        }
        if !paired.solves_all(Side::Second) {
            quantity = Quantity { value: None, low: None, ..quantity };
        }
        Ratio { quantity, instances: paired.0.len() }
    }

    /// The lower it is, the cheaper the method seems.
    fn seeming_cost(&self, method: usize) -> [f64; 3] {
        let Some(cost) = &self.costs[method] else { return [f64::INFINITY; 3] };
        let [shown, per_solution] =
            [cost.shown.value, cost.per_solution.value].map(|value| value.unwrap_or(f64::MAX));
        let counts = self.samples[method].counts();
        let unsolved = 1.0 - counts.solved as f64 / counts.begun as f64;
        match self.rule {
            Rule::Restarts => [shown, per_solution, unsolved],
            _ => [shown, unsolved, per_solution],
        }
    }

    /// `None` without two methods to compare.
    pub fn standing(&mut self) -> Option<Standing> {
        let entrants = self.entrants.clone();
        if entrants.len() < 2 {
            return None;
        }
        // Positive floats order as their bits do.
        let order = |&method: &usize| self.seeming_cost(method).map(f64::to_bits);
        let best = entrants.iter().copied().min_by_key(order)?;
        let with = |test: fn(Quantity) -> bool| {
            let passes = |&method: &usize| self.costs[method].iter().any(|cost| test(cost.shown));
            BTreeSet::from_iter(entrants.iter().copied().filter(passes))
        };
        let unbounded = with(Quantity::is_a_lower_bound);
        let without_an_estimate = match self.rule {
            Rule::Restarts => with(|cost| cost.value.is_none()),
            _ => BTreeSet::new(),
        };
        let standing = Standing::among(&entrants, best, self.measure, |pair| self.verdict(pair));
        Some(Standing { without_an_estimate, unbounded, ..standing })
    }
}
