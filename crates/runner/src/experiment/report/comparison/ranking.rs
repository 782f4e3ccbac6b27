//! The costs of the methods of one row in one measure, and their ranks.

use super::ratio::{Judge, Ratio, SampleCost, Verdict};
use super::result::{MeasuredCost, Rank};
use super::sample::Sample;
use crate::experiment::report::profile::Measure;
use crate::experiment::statistics::restarts::Cost;

/// The methods are known by their indices in `samples`.
pub struct Ranking<'a> {
    samples: &'a [Sample<'a>],
    costs: Vec<Option<Cost<'a>>>,
    judge: Judge,
}

impl<'a> Ranking<'a> {
    pub fn of(samples: &'a [Sample<'a>], judge: Judge) -> Self {
        let costs = samples.iter().map(|sample| sample.cost(judge.measure)).collect();
        Self { samples, costs, judge }
    }

    fn sample_cost(&self, method: usize) -> Option<SampleCost<'_>> {
        Some(SampleCost { sample: &self.samples[method], cost: self.costs[method].as_ref()? })
    }

    pub fn ratio(&self, method: usize, other: usize) -> Ratio {
        match (self.sample_cost(method), self.sample_cost(other)) {
            (Some(first), Some(second)) => self.judge.ratio(first, second),
            _ => Ratio::unknown("a method has not begun"),
        }
    }

    /// The cost of each method, without a rank.
    pub fn unranked(&self) -> Vec<Option<MeasuredCost>> {
        let measured = |method| {
            let SampleCost { sample, cost } = self.sample_cost(method)?;
            Some(MeasuredCost::of(sample, cost, Rank::Unmarked))
        };
        (0..self.costs.len()).map(measured).collect()
    }

    /// The cost of each method, with its rank.
    pub fn ranked(&self) -> Vec<Option<MeasuredCost>> {
        let mut costs = self.unranked();
        let leaders = self.leaders();
        let rank = if leaders.len() == 1 { Rank::Winner } else { Rank::Tied };
        for method in leaders {
            if let Some(cost) = &mut costs[method] {
                cost.rank = rank;
            }
        }
        costs
    }

    /// The method that seems cheapest, and those that no verdict separates from it. There is none
    /// unless two methods have a solution.
    fn leaders(&self) -> Vec<usize> {
        let has_solutions = |cost: &Cost| cost.has_a_solution() || cost.hides_solutions();
        let methods = 0..self.costs.len();
        let solving =
            Vec::from_iter(methods.filter(|&at| self.costs[at].iter().any(has_solutions)));
        if solving.len() < 2 {
            return Vec::new();
        }
        let mut cheapest = solving[0];
        for &method in &solving[1..] {
            if self.ratio(method, cheapest).seems_cheaper {
                cheapest = method;
            }
        }
        let mut leaders = solving.clone();
        leaders.retain(|&method| {
            method == cheapest || self.ratio(method, cheapest).verdict != Verdict::CostsMore
        });
        // Times are too noisy to call a tie, so they get marks only beside a verdict.
        if self.judge.measure == Measure::Seconds && leaders == solving {
            leaders.clear();
        }
        leaders
    }
}
