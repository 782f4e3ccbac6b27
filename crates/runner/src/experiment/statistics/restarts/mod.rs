//! The cost of a solution to someone who restarts. `docs/comparing.md` explains it.

mod cutoffs;

pub use cutoffs::{Price, Start};

use super::bootstrap;
use cutoffs::FOLDS;
use statrs::function::gamma::gamma_lr;

/// Resampling needs this many solutions, or instances.
const ENOUGH: usize = 10;

/// Where an interval comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    Bootstrap,
    /// Few solutions.
    Poisson,
    /// No solution, or none for some instance.
    LowerBound,
}

pub struct Cost {
    /// Chosen on all starts.
    pub cutoff: u64,
    pub per_solution: Option<f64>,
    /// Of 95 %. The upper end of a lower bound is infinite.
    pub interval: [f64; 2],
    pub basis: Basis,
    /// Infinite for one that is unsolved.
    pub of_instances: Vec<f64>,
    /// Empty unless the interval is theirs alone.
    replicates: Vec<f64>,
}

impl Cost {
    /// Takes the starts of each instance, by their numbers. A cell is one instance.
    pub fn of(instances: &[Vec<Start>], price: Price) -> Self {
        let cutoffs = cutoffs::best(instances, price);
        let charge = |start: &Start| price.charge(start, cutoffs[start.fold()]);
        let total = |starts: &Vec<Start>| {
            starts.iter().map(charge).fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
        };
        let totals = Vec::from_iter(instances.iter().map(total));
        let solved: usize = totals.iter().map(|total| total[1] as usize).sum();
        // An unsolved instance costs at least its work so far.
        let costs =
            Vec::from_iter(totals.iter().map(|[work, solved]| [work / solved.max(1.0), 1.0]));
        let mean = costs.iter().map(|cost| cost[0]).sum::<f64>() / costs.len() as f64;

        let mut replicates = match instances {
            _ if solved == 0 => Vec::new(),
            [_] if solved < ENOUGH => Vec::new(),
            [starts] => bootstrap::ratios_of_sums(&Vec::from_iter(starts.iter().map(charge))),
            _ => bootstrap::ratios_of_sums(&costs),
        };
        let mut interval =
            if replicates.is_empty() { [mean; 2] } else { bootstrap::interval(replicates.clone()) };
        if solved < ENOUGH || (2..ENOUGH).contains(&instances.len()) {
            let [low, high] = poisson(solved).map(|count| mean * solved.max(1) as f64 / count);
            interval = [interval[0].min(high), interval[1].max(low)];
            replicates.clear();
        }
        let mut basis = if solved < ENOUGH { Basis::Poisson } else { Basis::Bootstrap };
        if totals.iter().any(|total| total[1] == 0.0) {
            (basis, interval[1]) = (Basis::LowerBound, f64::INFINITY);
            replicates.clear();
        }
        let cost =
            |&[work, solved]: &[f64; 2]| if solved > 0.0 { work / solved } else { f64::INFINITY };
        Self {
            cutoff: cutoffs[FOLDS],
            per_solution: (solved > 0).then_some(mean),
            interval,
            basis,
            of_instances: totals.iter().map(cost).collect(),
            replicates,
        }
    }

    /// Unless it is only a bound.
    pub fn estimate(&self) -> Option<f64> {
        self.per_solution.filter(|_| self.basis != Basis::LowerBound)
    }

    /// The 95 % interval of this cost over `other`. Without paired replicates, it is the widest that
    /// the two intervals allow.
    pub fn ratio_interval(&self, other: &Self) -> [f64; 2] {
        let over = |a: f64, b: f64| if a == b { 1.0 } else { (a / b).min(f64::MAX) };
        if self.replicates.is_empty() || other.replicates.is_empty() {
            let ([low, high], [their_low, their_high]) = (self.interval, other.interval);
            return [over(low, their_high), over(high, their_low)];
        }
        let pairs = self.replicates.iter().zip(&other.replicates);
        bootstrap::interval(pairs.map(|(&a, &b)| over(a, b)).collect())
    }

    /// Frees what only `ratio_interval` needs.
    pub fn forget_replicates(&mut self) {
        self.replicates = Vec::new();
    }
}

/// The exact 95 % interval of the mean of a Poisson count.
fn poisson(count: usize) -> [f64; 2] {
    let gamma_quantile = |shape: usize, share: f64| {
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low + high) / 2.0;
            if gamma_lr(shape as f64, middle) < share { [middle, high] } else { [low, middle] }
        };
        if shape == 0 { 0.0 } else { (0..36).fold([0.0, 10.0 + 2.0 * shape as f64], halve)[1] }
    };
    [gamma_quantile(count, 0.025), gamma_quantile(count + 1, 0.975)]
}

#[cfg(test)]
mod tests;
