//! The cost of one method over that of another, and the verdict. Every mark, sentence and row of
//! pairs.csv that says which method costs less comes from here.

use super::sample::Sample;
use crate::experiment::report::profile::Measure;
use crate::experiment::statistics::restarts::Cost;

/// The seconds of one machine move by up to this factor from run to run.
const NOISE_OF_SECONDS: f64 = 1.5;

/// A method's sample, and its cost in one measure.
#[derive(Clone, Copy)]
pub struct SampleCost<'a> {
    pub sample: &'a Sample<'a>,
    pub cost: &'a Cost<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    CostsMore,
    CostsLess,
    /// There is no verdict, for this reason.
    Withheld(&'static str),
}

#[derive(Clone, Copy)]
pub struct Ratio {
    /// It is known only if both costs are estimates, and not bounds.
    pub value: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub verdict: Verdict,
    /// The instances that both methods have begun.
    pub instances: usize,
    /// Whether the first method solves more of those instances, or as many at a lower cost.
    pub seems_cheaper: bool,
}

/// How the methods of one result are compared.
#[derive(Clone, Copy)]
pub struct Judge {
    pub measure: Measure,
    pub has_several_clocks: bool,
}

impl Verdict {
    pub fn words(self) -> &'static str {
        match self {
            Self::CostsMore => "costs more",
            Self::CostsLess => "costs less",
            Self::Withheld(_) => "no verdict",
        }
    }

    /// Why there is no verdict. It is empty if there is one.
    pub fn reason(self) -> &'static str {
        if let Self::Withheld(reason) = self { reason } else { "" }
    }
}

impl Ratio {
    pub fn unknown(reason: &'static str) -> Self {
        let verdict = Verdict::Withheld(reason);
        Self { value: None, low: None, high: None, verdict, instances: 0, seems_cheaper: false }
    }
}

impl Judge {
    /// The cost of `first` over that of `second`, on the instances that both have begun.
    pub fn ratio(self, first: SampleCost, second: SampleCost) -> Ratio {
        let ours = first.sample.shared_with(second.sample);
        let shared = ours.instances.len();
        if shared == first.sample.instances.len() && shared == second.sample.instances.len() {
            return self.on_the_same_instances(first, second);
        }
        let theirs = second.sample.shared_with(first.sample);
        match (ours.cost(self.measure), theirs.cost(self.measure)) {
            (Some(our_cost), Some(their_cost)) => self.on_the_same_instances(
                SampleCost { sample: &ours, cost: &our_cost },
                SampleCost { sample: &theirs, cost: &their_cost },
            ),
            _ => Ratio::unknown("no instance was begun by both methods"),
        }
    }

    fn on_the_same_instances(self, first: SampleCost, second: SampleCost) -> Ratio {
        let a = first.cost;
        let b = second.cost;
        let known = Ratio {
            instances: a.estimates.len(),
            seems_cheaper: (a.unsolved(), a.value()) < (b.unsolved(), b.value()),
            ..Ratio::unknown("a method has no solution")
        };
        if a.hides_solutions() || b.hides_solutions() {
            return Ratio {
                verdict: Verdict::Withheld("a capped cut-off hides solutions"),
                ..known
            };
        }
        if !a.has_a_solution() || !b.has_a_solution() {
            return known;
        }
        let low = a.least_ratio(b);
        let high = 1.0 / b.least_ratio(a);
        let verdict = if low > 1.0 {
            self.against(first, second).map_or(Verdict::CostsMore, Verdict::Withheld)
        } else if high < 1.0 {
            self.against(second, first).map_or(Verdict::CostsLess, Verdict::Withheld)
        } else {
            Verdict::Withheld("the interval contains 1")
        };
        Ratio {
            value: (a.unsolved() + b.unsolved() == 0).then(|| a.value() / b.value()),
            low: (b.unsolved() <= a.unsolved()).then_some(low),
            high: (a.unsolved() <= b.unsolved()).then_some(high),
            verdict,
            ..known
        }
    }

    /// What stands against a verdict for `winner`, although the interval leaves out 1.
    fn against(self, loser: SampleCost, winner: SampleCost) -> Option<&'static str> {
        let is_timed = self.measure == Measure::Seconds;
        let factor = if is_timed { NOISE_OF_SECONDS } else { 1.0 };
        if is_timed && self.has_several_clocks {
            Some("the times come from different CPUs or devices")
        } else if loser.sample.cap().is_some() {
            Some("the cut-off of the more costly method is capped")
        } else if loser.cost.exceeds(winner.cost, factor) {
            None
        } else if winner.cost.unsolved() > loser.cost.unsolved() {
            Some("the cheaper method left more instances unsolved")
        } else if loser.cost.is_falling() {
            Some("the cost of the more costly method is still falling at its limit")
        } else {
            Some("the difference may be noise of the machine")
        }
    }
}
