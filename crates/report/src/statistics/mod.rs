//! The statistics of the summary and of the comparisons.

mod binomial;
pub mod instances;
pub mod least_errors;
pub mod one_run;
mod quantiles;
pub mod restarts;
mod start;
mod verdict;

pub use magic_common::floats::{quantile, six_digits};
pub use start::{Ending, Start};
pub use verdict::{Drawback, Side, Verdict};

use statrs::function::factorial::ln_binomial;

/// The 97.5th percentile of the standard normal distribution.
const Z: f64 = 1.959_963_984_540_054;

/// Each tail of a cost's 95 % interval. It is below 2.5 %, to pay for the choice of the cut-off.
const TAIL: f64 = 0.01;

/// An end is 0 or infinite where the starts do not give it.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The work of one start.
#[derive(Clone, Copy)]
pub struct Work {
    /// Its number in its case.
    pub start: u32,
    pub seconds: f64,
    pub iterations: u64,
    pub projections: u64,
}

/// The 95 % Wilson interval of a share.
pub fn wilson(successes: usize, trials: usize) -> (f64, f64) {
    let k = successes as f64;
    let n = trials as f64;
    let centre = (k + Z * Z / 2.0) / (n + Z * Z);
    let radius = Z * (k * (n - k) / n + Z * Z / 4.0).sqrt() / (n + Z * Z);
    ((centre - radius).max(0.0), (centre + radius).min(1.0))
}

/// The two-sided p-value of Fisher's exact test on two samples, each (successes, trials): the
/// probability, given the margins, of a table no likelier than this one.
pub fn fisher((k1, n1): (usize, usize), (k2, n2): (usize, usize)) -> f64 {
    let choose = |n: usize, k: usize| ln_binomial(n as u64, k as u64);
    let total = k1 + k2;
    let chance = |k| (choose(n1, total - k) + choose(n2, k) - choose(n1 + n2, total)).exp();
    // The margin keeps rounding from splitting tables that are equally likely.
    let bound = chance(k2) * (1.0 + 1e-7);
    let tables = (total.saturating_sub(n1)..=total.min(n2)).map(chance);
    tables.filter(|&chance| chance <= bound).sum::<f64>().min(1.0)
}

/// The two-sided p-value of the exact paired (McNemar) test. It takes the numbers of pairs in
/// which one side alone succeeded.
pub fn paired(one: usize, other: usize) -> f64 {
    (2.0 * binomial::at_most(one.min(other) as u64, (one + other) as u64, 0.5)).min(1.0)
}

/// Holm's adjustment of a family of p-values, in their order.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut rising: Vec<usize> = (0..p_values.len()).collect();
    rising.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; p_values.len()];
    let mut floor = 0f64;
    for (rank, index) in rising.into_iter().enumerate() {
        floor = floor.max((p_values.len() - rank) as f64 * p_values[index]);
        adjusted[index] = floor.min(1.0);
    }
    adjusted
}

#[cfg(test)]
mod tests;
