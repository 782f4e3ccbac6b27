//! The statistics of the summary and of the comparisons.

mod quantiles;
pub mod restarts;

use statrs::distribution::{Binomial, DiscreteCDF};
use statrs::function::factorial::ln_binomial;

/// The 97.5th percentile of the standard normal distribution.
const Z: f64 = 1.959_963_984_540_054;

/// The work of one start.
#[derive(Clone, Copy)]
pub struct Work {
    /// Its number in its case.
    pub start: u32,
    pub seconds: f64,
    pub iterations: u64,
}

/// Later digits depend on the platform's logarithm.
pub fn six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// Interpolates linearly between order statistics, as NumPy does. Reorders `values`, which must
/// not be empty.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let position = share * (values.len() - 1) as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    // This keeps an infinite value from giving NaN.
    if position.fract() == 0.0 || above == below {
        return below;
    }
    below + position.fract() * (above - below)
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
    let fair = Binomial::new(0.5, (one + other) as u64).expect("one half is a probability");
    (2.0 * fair.cdf(one.min(other) as u64)).min(1.0)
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

/// The expected values are SciPy's (`fisher_exact`, `binomtest`) and NumPy's (`quantile`).
#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(ours: f64, theirs: f64) {
        assert!((ours - theirs).abs() <= 1e-8 * theirs + 1e-16, "{ours} is not {theirs}");
    }

    #[test]
    fn fisher_matches_scipy() {
        for (one, other, p) in [
            ((3, 100), (21, 30), 2.5763770678860353e-14),
            ((94, 100), (90, 100), 0.4352503476443888),
            ((0, 100), (0, 100), 1.0),
            ((80, 100), (770, 1000), 0.5340861162762418),
            ((5, 10), (5, 10), 1.0),
            ((99, 100), (99400, 100000), 0.4525631348753381),
        ] {
            assert_close(fisher(one, other), p);
            assert_close(fisher(other, one), p);
        }
    }

    #[test]
    fn the_paired_test_is_a_fair_coins() {
        for (one, other, p) in [(0, 0, 1.0), (5, 5, 1.0), (0, 6, 1.0 / 32.0), (9, 1, 22.0 / 1024.0)]
        {
            assert_close(paired(one, other), p);
        }
    }

    #[test]
    fn wilson_matches_scipy() {
        for (successes, trials, low, high) in [
            (0, 100, 0.0, 0.03699349820698568),
            (79, 100, 0.7002003116591013, 0.858343459380847),
            (30, 30, 0.8864866068260312, 1.0),
            (1, 7, 0.02567962434474358, 0.5131278292743189),
        ] {
            assert_close(wilson(successes, trials).0, low);
            assert_close(wilson(successes, trials).1, high);
        }
    }

    #[test]
    fn quartiles_match_numpy() {
        let mut values = [9.0, 1.0, 4.0, 7.0, 2.0, 30.0];
        assert_eq!([0.25, 0.5, 0.75].map(|share| quantile(&mut values, share)), [2.5, 5.5, 8.5]);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(holm(&[0.75, 0.0625, 0.125, 0.15625]), [0.75, 0.25, 0.375, 0.375]);
        assert_eq!(holm(&[0.75, 0.75]), [1.0, 1.0]);
    }
}
