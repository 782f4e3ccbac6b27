//! The tails of the binomial distribution, at any count.
//!
//! `statrs` takes them from a continued fraction that it ends too early for large counts. Here the
//! terms are added, from the largest one outwards, which takes about √n steps.

use statrs::function::factorial::ln_binomial;

/// The chance of at most `most` successes in `trials`, each of which has the chance `p`.
pub fn at_most(most: u64, trials: u64, p: f64) -> f64 {
    if most >= trials || p <= 0.0 {
        return 1.0;
    } else if p >= 1.0 {
        return 0.0;
    }
    if most as f64 <= trials as f64 * p {
        lower_tail(most, trials, p)
    } else {
        1.0 - lower_tail(trials - most - 1, trials, 1.0 - p)
    }
}

/// The chance of at least `least` successes.
pub fn at_least(least: u64, trials: u64, p: f64) -> f64 {
    trials.checked_sub(least).map_or(0.0, |failures| at_most(failures, trials, 1.0 - p))
}

/// `most` is not above the mean, so the terms fall from there.
fn lower_tail(most: u64, trials: u64, p: f64) -> f64 {
    let ln_last_term =
        ln_binomial(trials, most) + most as f64 * p.ln() + (trials - most) as f64 * (-p).ln_1p();
    let mut term = 1.0;
    let mut sum = 1.0;
    for count in (1..=most).rev() {
        term *= count as f64 * (1.0 - p) / ((trials - count + 1) as f64 * p);
        sum += term;
        if term < 1e-17 * sum {
            break;
        }
    }
    sum * ln_last_term.exp()
}

/// The least number of heads in `tosses` of a fair coin that has at least `share` at or below it.
pub fn quantile_of_heads(share: f64, tosses: u64) -> u64 {
    let mut below = 0;
    let mut above = tosses;
    while below < above {
        let middle = below.midpoint(above);
        if at_most(middle, tosses, 0.5) >= share {
            above = middle;
        } else {
            below = middle + 1;
        }
    }
    below
}

/// The expected values are SciPy's.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_match_scipy_at_every_size() {
        for (most, trials, p, expected) in [
            (0, 6, 0.5, 1.562500000e-02),
            (3, 10, 0.1, 9.872048016e-01),
            (40, 1_000, 0.07, 4.238957840e-05),
            (2_499_000, 5_000_000, 0.5, 1.856663029e-01),
            (2_490_000, 5_000_000, 0.5, 1.879443106e-19),
            (300_400, 1_000_000, 0.3, 8.089400591e-01),
            (9_999_999, 20_000_000, 0.5, 4.999107938e-01),
            (99_990_000, 200_000_000, 0.5, 7.865998165e-02),
        ] {
            let ours = at_most(most, trials, p);
            assert!((ours / expected - 1.0).abs() < 1e-6, "{most} of {trials}: {ours}");
        }
        assert_eq!(
            [at_least(0, 5, 0.3), at_least(6, 5, 0.3), at_least(1, 5, 0.0)],
            [1.0, 0.0, 0.0]
        );
    }

    #[test]
    fn quantiles_match_scipy() {
        let tosses = [5, 6, 20, 100, 5_000_000];
        assert_eq!(tosses.map(|tosses| quantile_of_heads(0.025, tosses)), [0, 1, 6, 40, 2497809]);
    }
}
