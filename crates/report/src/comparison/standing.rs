//! Which method of a row is the best, and which of the others it beats.

use crate::profile::Measure;
use crate::statistics::{Side, Verdict};
use std::collections::BTreeSet;

/// The method that seems the best, and its verdict beside each of the others.
pub struct Standing {
    pub measure: Measure,
    pub best: usize,
    /// In each verdict, the best method is the first.
    pub others: Vec<(usize, Verdict)>,
    /// The methods that have too few solutions for an estimate. None is called the cheapest.
    pub without_an_estimate: BTreeSet<usize>,
    /// The methods whose cost is only a lower bound. None is marked as tied.
    pub unbounded: BTreeSet<usize>,
}

/// The place of a method among those of its row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// It beats every other method.
    Winner,
    /// It is the best, or cannot be told apart from the best.
    Tied,
    Unmarked,
}

impl Standing {
    /// `best` is the entrant that seems the best before any verdict.
    pub fn among(
        entrants: &[usize],
        mut best: usize,
        measure: Measure,
        mut verdict: impl FnMut([usize; 2]) -> Verdict,
    ) -> Self {
        // If one method beats all others, it takes the lead here, and no other takes it back.
        for &method in entrants {
            if method != best && verdict([method, best]) == Verdict::Wins(Side::First) {
                best = method;
            }
        }
        let others = entrants.iter().filter(|&&method| method != best);
        let others = others.map(|&method| (method, verdict([best, method]))).collect();
        Self {
            measure,
            best,
            others,
            without_an_estimate: BTreeSet::new(),
            unbounded: BTreeSet::new(),
        }
    }

    /// The methods that get this verdict beside the best one.
    pub fn with(&self, wanted: Verdict) -> impl Iterator<Item = usize> {
        self.others.iter().filter(move |(_, verdict)| *verdict == wanted).map(|&(method, _)| method)
    }

    /// The methods that lose to the best one.
    pub fn beaten(&self) -> impl Iterator<Item = usize> {
        self.with(Verdict::Wins(Side::First))
    }

    pub fn has_a_winner(&self) -> bool {
        self.beaten().count() == self.others.len() && self.has_an_estimate(self.best)
    }

    pub fn has_an_estimate(&self, method: usize) -> bool {
        !self.without_an_estimate.contains(&method)
    }

    /// The best method, and those that cannot be told apart from it, in their order.
    pub fn in_front(&self) -> Vec<usize> {
        let tied = self.with(Verdict::CannotBeToldApart).chain(self.with(Verdict::TheSame));
        let mut methods = Vec::from_iter(tied.chain([self.best]));
        methods.sort_unstable();
        methods
    }

    /// The rank of each of the `count` methods of the row.
    pub fn ranks(&self, count: usize) -> Vec<Rank> {
        let mut ranks = vec![Rank::Unmarked; count];
        if self.has_a_winner() {
            ranks[self.best] = Rank::Winner;
        }
        let mut tied = self.in_front();
        tied.retain(|method| self.has_an_estimate(*method) && !self.unbounded.contains(method));
        // Times are too noisy to call a tie, so they get marks only beside a verdict.
        let is_noise = self.measure == Measure::Seconds && self.beaten().next().is_none();
        if tied.len() > 1 && tied.contains(&self.best) && !is_noise {
            for method in tied {
                ranks[method] = Rank::Tied;
            }
        }
        ranks
    }
}
