//! The cost of a solution to someone who restarts. `docs/comparing.md` explains the rule.

mod instance;
mod price;

pub use instance::{Estimate, Instance};
pub use price::{Price, Start};

use super::quantiles::{f_upper, gamma_lower, gamma_upper, student_upper};
use statrs::distribution::{Binomial, DiscreteCDF};

/// The cut-off has the least upper bound at this level, so a few lucky starts do not decide it.
const CHOICE: f64 = 1e-4;
/// Each tail of a 95 % interval. It is below 2.5 %, to pay for the choice of the cut-off.
const TAIL: f64 = 0.01;
/// The tail of the bound that holds without a solution, where no cut-off is chosen.
const TAIL_WITHOUT_SOLUTION: f64 = 0.025;

#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The cost of one method on some instances. An order without a file is one instance.
pub struct Cost<'a> {
    instances: Vec<Instance<'a>>,
    /// The candidates: the powers of √2, and the largest usable cut-off.
    cutoffs: Vec<u64>,
    /// The index of the first candidate that leaves a solution, or else of the last.
    first: usize,
    /// The index of the chosen candidate.
    best: usize,
    /// The estimate of each instance at the chosen cut-off.
    pub estimates: Vec<Estimate>,
}

impl<'a> Cost<'a> {
    /// There must be an instance. Work past the iteration `largest` is left out.
    pub fn of(instances: Vec<Instance<'a>>, largest: u64) -> Self {
        let cutoffs = candidates(largest.max(1));
        let first_solution = instances.iter().filter_map(Instance::first_solution).min();
        let first = index_of(&cutoffs, first_solution.unwrap_or(u64::MAX));
        let best = choose(&instances, &cutoffs, first);
        let mut cost = Self { instances, cutoffs, first, best, estimates: Vec::new() };
        cost.estimates = cost.estimates_at(best);
        cost
    }

    fn estimates_at(&self, index: usize) -> Vec<Estimate> {
        let at_index = |instance: &Instance| instance.estimates(&self.cutoffs, index).next();
        self.instances.iter().filter_map(at_index).collect()
    }

    pub fn cutoff(&self) -> u64 {
        self.cutoffs[self.best]
    }

    /// The instances without a solution within the largest usable cut-off.
    pub fn unsolved(&self) -> usize {
        self.estimates.iter().filter(|estimate| !estimate.is_solved()).count()
    }

    pub fn has_a_solution(&self) -> bool {
        self.unsolved() < self.estimates.len()
    }

    /// Whether an instance counts as unsolved only because its solutions lie past every usable
    /// cut-off. Its cost may then be below the work that it is charged.
    pub fn hides_solutions(&self) -> bool {
        let largest = self.cutoffs[self.cutoffs.len() - 1];
        self.instances.iter().filter_map(Instance::first_solution).any(|first| first > largest)
    }

    /// The geometric mean of the instances' costs.
    pub fn value(&self) -> f64 {
        mean(&self.logarithms()).exp()
    }

    fn logarithms(&self) -> Vec<f64> {
        self.estimates.iter().map(|estimate| estimate.cost.ln()).collect()
    }

    /// The 95 % interval of [`value`](Self::value). It needs a solution.
    pub fn interval(&self) -> Interval {
        let [Estimate { cost, effective_count: k }] = self.estimates[..] else {
            return student(&self.logarithms());
        };
        Interval {
            low: cost * k / gamma_upper(k + 1.0, TAIL),
            high: cost * k / gamma_lower(k, TAIL),
        }
    }

    /// The lower bound that holds if there is no solution at all.
    pub fn bound_without_solution(&self) -> f64 {
        let count = self.estimates.len() as f64;
        let mean_work = self.estimates.iter().map(|estimate| estimate.cost).sum::<f64>() / count;
        // The data bound the geometric mean by the second term, which is rarely the smaller one.
        mean_work.min(count * self.value()) / -TAIL_WITHOUT_SOLUTION.ln()
    }

    /// Whether a higher limit may cost less. That is so if it could add a tenth to the solutions,
    /// and the second half of this limit gave clearly more solutions for its work.
    pub fn is_falling(&self) -> bool {
        let largest = self.cutoffs[self.cutoffs.len() - 1];
        let [mut solved, mut solved_late, mut stopped] = [0u64; 3];
        let [mut work, mut late_work] = [0.0; 2];
        for start in self.instances.iter().flat_map(|instance| instance.starts) {
            let end = start.iterations.min(largest);
            work += end as f64;
            late_work += end.saturating_sub(largest / 2) as f64;
            if start.is_solved && start.iterations <= largest {
                solved += 1;
                solved_late += u64::from(end > largest / 2);
            } else if end == largest {
                stopped += 1;
            }
        }
        if 10 * stopped < solved || solved_late == 0 {
            return false;
        }
        Binomial::new(late_work / work, solved).is_ok_and(|late| late.sf(solved_late - 1) < TAIL)
    }

    /// The lower end of the 95 % interval of this cost over `other`. Both have the same instances
    /// and a solution. This method gets its own cut-off or the other's, whichever is kinder to it.
    pub fn least_ratio(&self, other: &Self) -> f64 {
        let at_theirs = self.estimates_at(index_of(&self.cutoffs, other.cutoff()).max(self.first));
        let with_own_cutoff = least_ratio(&self.estimates, &other.estimates);
        with_own_cutoff.min(least_ratio(&at_theirs, &other.estimates))
    }

    /// Whether the data show that this method costs more than `other`, by more than `factor`.
    pub fn exceeds(&self, other: &Self, factor: f64) -> bool {
        self.has_a_solution()
            && other.has_a_solution()
            && other.unsolved() <= self.unsolved()
            && self.least_ratio(other) > factor
            && !self.is_falling()
    }
}

fn candidates(largest: u64) -> Vec<u64> {
    let powers = (0..128).map(|power| (1u128 << power).isqrt() as u64);
    let mut cutoffs = Vec::from_iter(powers.take_while(|&cutoff| cutoff < largest));
    cutoffs.push(largest);
    cutoffs.dedup();
    cutoffs
}

/// The index of the first cut-off that is not below `iterations`, or else of the last.
fn index_of(cutoffs: &[u64], iterations: u64) -> usize {
    cutoffs.partition_point(|&cutoff| cutoff < iterations).min(cutoffs.len() - 1)
}

/// The index of the cut-off, from `first` on, at which the product of the upper bounds is least.
fn choose(instances: &[Instance], cutoffs: &[u64], first: usize) -> usize {
    let mut totals = vec![0.0; cutoffs.len() - first];
    // A quantile is costly, and one count often follows itself.
    let mut count = 0.0;
    let mut margin = 1.0;
    for instance in instances {
        let solved = instance.estimates(cutoffs, first).take_while(|estimate| estimate.is_solved());
        for (total, estimate) in totals.iter_mut().zip(solved) {
            if estimate.effective_count != count {
                count = estimate.effective_count;
                margin = count / gamma_lower(count, CHOICE);
            }
            *total += (estimate.cost * margin).ln();
        }
    }
    let least = totals.iter().enumerate().min_by(|a, b| a.1.total_cmp(b.1));
    first + least.map_or(0, |(index, _)| index)
}

fn least_ratio(above: &[Estimate], below: &[Estimate]) -> f64 {
    if let ([above], [below]) = (above, below) {
        let j = above.effective_count;
        let k = below.effective_count;
        return above.cost / below.cost * j / (j + 1.0) / f_upper(2.0 * j + 2.0, 2.0 * k, TAIL);
    }
    let ratios = above.iter().zip(below).map(|(above, below)| (above.cost / below.cost).ln());
    student(&Vec::from_iter(ratios)).low
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The interval of a geometric mean, from two or more logarithms.
fn student(logarithms: &[f64]) -> Interval {
    let count = logarithms.len() as f64;
    let centre = mean(logarithms);
    let squares: f64 = logarithms.iter().map(|value| (value - centre).powi(2)).sum();
    let radius = student_upper(count - 1.0, TAIL) * (squares / (count - 1.0) / count).sqrt();
    Interval { low: (centre - radius).exp(), high: (centre + radius).exp() }
}

#[cfg(test)]
mod simulations;
#[cfg(test)]
mod tests;
