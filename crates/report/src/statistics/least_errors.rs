//! No start is solved: which method gets closest within equal work?
//! `docs/tolerance.md` explains the rule.

use super::instances::{CLEAR_LEAD, FEWEST_INSTANCES, NEGLIGIBLE_SHARE, clearness};
use super::start::{Ending, Start};
use super::verdict::{Drawback, Side, Verdict};

/// Errors within this factor count as the same, or rounding would rank methods with one floor.
const SAME_ERROR: f64 = 1.01;

/// A start with its sampled errors.
#[derive(Clone)]
pub struct Descent {
    pub start: Start,
    /// Their work rises.
    pub samples: Vec<ErrorSample>,
}

#[derive(Clone, Copy)]
pub struct ErrorSample {
    pub work: f64,
    pub error: f64,
}

impl Descent {
    pub fn least_within(&self, limit: f64) -> f64 {
        let within = self.samples.iter().take_while(|sample| sample.work <= limit);
        within.map(|sample| sample.error).fold(f64::INFINITY, f64::min)
    }

    /// The benefit of the doubt: the first sample from the limit on counts too, and a start that
    /// was stopped short of the limit might have reached 0.
    fn at_best(&self, limit: f64) -> f64 {
        if self.start.is_stopped() && self.start.work < limit {
            return 0.0;
        }
        let following = self.samples.iter().find(|sample| sample.work >= limit);
        self.least_within(following.map_or(f64::INFINITY, |sample| sample.work))
    }

    fn times(&self, factor: f64) -> Self {
        let scaled = |sample: &ErrorSample| ErrorSample { work: factor * sample.work, ..*sample };
        Self { start: self.start.times(factor), samples: self.samples.iter().map(scaled).collect() }
    }
}

/// The least work at which one of these starts has met a limit.
pub fn equal_work<'a>(descents: impl Iterator<Item = &'a Descent>) -> f64 {
    let limited = descents.filter(|descent| descent.start.ending == Ending::AtALimit);
    limited.map(|descent| descent.start.work).fold(f64::INFINITY, f64::min)
}

/// For each instance, the descents of two methods from the same seeds.
pub struct PairedDescents(pub Vec<Vec<[Descent; 2]>>);

impl PairedDescents {
    pub fn times(&self, factors: [f64; 2]) -> Self {
        let scaled = |[a, b]: &[Descent; 2]| [a.times(factors[0]), b.times(factors[1])];
        Self(self.0.iter().map(|pairs| pairs.iter().map(scaled).collect()).collect())
    }

    /// A method wins if it more often reaches the lower error.
    pub fn verdict(&self) -> Verdict {
        if self.0.len() < FEWEST_INSTANCES {
            Verdict::TooLittleWasRun
        } else {
            self.by_a_lead_of(CLEAR_LEAD)
        }
    }

    /// Copies of one run leave nothing to chance, so any lead is clear.
    pub fn verdict_on_one_run(&self) -> Verdict {
        self.by_a_lead_of(0.0)
    }

    fn by_a_lead_of(&self, clear_lead: f64) -> Verdict {
        let pairs = || self.0.iter().flatten();
        let limit = equal_work(pairs().flatten());
        for leader in Side::BOTH {
            let errors = |pair: &[Descent; 2]| {
                let [ours, theirs] = leader.first(pair.each_ref());
                [ours.least_within(limit), theirs.at_best(limit)]
            };
            let score = |[ours, theirs]: [f64; 2]| {
                f64::from(SAME_ERROR * ours < theirs) - f64::from(SAME_ERROR * theirs < ours)
            };
            let scores = self.0.iter().map(|pairs| pairs.iter().map(errors).map(score).sum());
            if clearness(scores) <= clear_lead {
                continue;
            }
            let known = || pairs().map(errors).filter(|[_, theirs]| *theirs > 0.0);
            let [ours, theirs] = [0, 1].map(|side| known().map(|errors| errors[side]).sum::<f64>());
            return if ours <= theirs {
                Verdict::Wins(leader)
            } else {
                Verdict::TradeOff { leader, but: Drawback::IsFurtherInAll }
            };
        }
        let is_open = |side: usize| {
            let open = pairs().filter(|pair| pair[side].start.ending == Ending::Open).count();
            open as f64 > NEGLIGIBLE_SHARE * pairs().count() as f64
        };
        if is_open(0) || is_open(1) { Verdict::TooLittleWasRun } else { Verdict::CannotBeToldApart }
    }
}
