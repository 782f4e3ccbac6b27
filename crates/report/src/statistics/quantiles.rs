//! Quantiles in the tails of the gamma, F and Student distributions.
//!
//! A comparison needs up to a million of them, with shapes from below 1 to 10¹¹. So they are found
//! by a few Newton steps on the distribution functions of `statrs`, and not by its bisection.

use statrs::function::beta::{beta_reg, ln_beta};
use statrs::function::erf::erfc_inv;
use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};

/// From this shape on, the formula of Wilson and Hilferty is right to six digits.
const LARGE_SHAPE: f64 = 1e4;
/// More degrees of freedom change no quantile in its fourth digit, and would add rounding errors.
const MOST_DEGREES: f64 = 1e10;

/// The value of a gamma variable that has the probability `tail` below it.
pub fn gamma_lower(shape: f64, tail: f64) -> f64 {
    let guess = wilson_hilferty(shape, -normal_upper(tail));
    if shape >= LARGE_SHAPE {
        return guess;
    }
    let ln_norm = ln_gamma(shape);
    // This bound lies below the quantile, and is close to it where the shape is small.
    let bound = ((tail.ln() + ln_norm + shape.ln()) / shape).exp();
    let slope = |x: f64| (shape * x.ln() - x - ln_norm).exp();
    solve(tail, guess.max(bound), |x| gamma_lr(shape, x), slope)
}

/// The value of a gamma variable that has the probability `tail` above it.
pub fn gamma_upper(shape: f64, tail: f64) -> f64 {
    let guess = wilson_hilferty(shape, normal_upper(tail));
    if shape >= LARGE_SHAPE {
        return guess;
    }
    let slope = |x: f64| -(shape * x.ln() - x - ln_gamma(shape)).exp();
    solve(tail, guess, |x| gamma_ur(shape, x), slope)
}

/// The value of an F variable that has the probability `tail` above it.
pub fn f_upper(numerator_degrees: f64, denominator_degrees: f64, tail: f64) -> f64 {
    let a = numerator_degrees.min(MOST_DEGREES) / 2.0;
    let b = denominator_degrees.min(MOST_DEGREES) / 2.0;
    let guess = (0.5 * normal_upper(tail) * (1.0 / a + 1.0 / b).sqrt()).exp();
    let above = |x: f64| beta_reg(b, a, b / (b + a * x));
    let slope = |x: f64| {
        let odds = a * x / b;
        -(-a * odds.recip().ln_1p() - b * odds.ln_1p() - ln_beta(a, b)).exp()
    };
    solve(tail, guess, above, slope)
}

/// The value of Student's t that has the probability `tail` above it.
pub fn student_upper(degrees: f64, tail: f64) -> f64 {
    f_upper(1.0, degrees, 2.0 * tail).sqrt()
}

fn normal_upper(tail: f64) -> f64 {
    std::f64::consts::SQRT_2 * erfc_inv(2.0 * tail)
}

/// The cube root of a gamma variable is nearly normal.
fn wilson_hilferty(shape: f64, normal_quantile: f64) -> f64 {
    let variance = 1.0 / (9.0 * shape);
    shape * (1.0 - variance + normal_quantile * variance.sqrt()).powi(3)
}

/// Solves `probability(x) = tail`. `slope` is the derivative of `probability` with respect to ln x.
///
/// The logarithm of each tail here is concave in ln x, so Newton's method converges in those terms.
fn solve(
    tail: f64,
    guess: f64,
    probability: impl Fn(f64) -> f64,
    slope: impl Fn(f64) -> f64,
) -> f64 {
    let mut x = guess;
    for _ in 0..30 {
        let reached = probability(x);
        let step = (tail / reached).ln() * reached / slope(x);
        x *= step.exp();
        if (reached / tail - 1.0).abs() < 1e-3 {
            break;
        }
    }
    x
}

/// The expected values are SciPy's.
#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(ours: f64, theirs: f64) {
        assert!((ours / theirs - 1.0).abs() < 2e-5, "{ours} is not {theirs}");
    }

    #[test]
    fn gamma_quantiles_match_scipy_at_every_size() {
        for (shape, lower, upper) in [
            (0.8, 9.149_830e-6, 4.129_879),
            (7.5, 1.204_094, 15.288_957),
            (3000.0, 2_800.564_9, 3_128.888_0),
            (2e4, 19_478.324, 20_330.465),
            (1e10, 9_999_628_102.6, 10_000_232_636.3),
        ] {
            assert_close(gamma_lower(shape, 1e-4), lower);
            assert_close(gamma_upper(shape, 0.01), upper);
        }
    }

    #[test]
    fn f_quantiles_match_scipy_at_every_size() {
        for (numerator, denominator, upper) in [
            (1.0, 1.0, 4_052.180_7),
            (3.6, 1.6, 261.793_81),
            (1.0, 5000.0, 6.639_965),
            (40.0, 2e9, 1.592_268_5),
            (2e9, 4.0, 13.463_051),
            (1e7, 3e8, 1.001_057_9),
        ] {
            assert_close(f_upper(numerator, denominator, 0.01), upper);
        }
    }
}
