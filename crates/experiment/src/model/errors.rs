//! The errors of a start on a problem with a tolerance.

use magic_common::floats::six_digits;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Errors {
    /// The error at the start's last iteration.
    pub last: f64,
    /// The error at each of the sampled iterations that the start has reached, to six digits.
    /// It is empty if the records came without their errors.csv.
    pub samples: Vec<f64>,
}

/// Iteration 0, and then about four iterations for each doubling. Stored errors depend on these.
pub fn sampled_iterations() -> impl Iterator<Item = u64> {
    let quarters = |power: u32| {
        [1000, 1189, 1414, 1682].map(|share| (((share as u128) << power) / 1000) as u64)
    };
    let mut last = 0;
    let rising =
        (0..63).flat_map(quarters).filter(move |&next| std::mem::replace(&mut last, next) < next);
    std::iter::once(0).chain(rising)
}

impl Errors {
    /// Takes the error of every iteration in turn.
    pub fn add(&mut self, iteration: u64, error: f64) {
        static SAMPLED: std::sync::LazyLock<Vec<u64>> =
            std::sync::LazyLock::new(|| sampled_iterations().collect());
        self.last = error;
        if SAMPLED.get(self.samples.len()) == Some(&iteration) {
            self.samples.push(six_digits(error));
        }
    }

    /// The factor per iteration between the last sample, and the one nearest to half of its
    /// iteration.
    pub fn late_rate(&self) -> Option<f64> {
        let samples = Vec::from_iter(sampled_iterations().zip(&self.samples));
        let (&(last, late), earlier) = samples.split_last()?;
        let &(half, early) =
            earlier.iter().min_by_key(|(iteration, _)| last.abs_diff(2 * iteration))?;
        (*early > 0.0).then(|| (late / early).powf(1.0 / (last - half) as f64))
    }

    /// Whether the second half of so many iterations has brought no clearly lower error.
    pub fn has_stopped_falling(&self, iterations: u64) -> bool {
        const FEWEST_ITERATIONS: u64 = 32;
        const CLEARLY_LOWER: f64 = 0.99;
        let early_samples = Self::samples_within(iterations / 2);
        let Some((early, late)) = self.samples.split_at_checked(early_samples) else {
            return false;
        };
        // The first samples may be lower by chance, so only the doubling before counts.
        let before = early.iter().rev().take(5).copied().fold(f64::INFINITY, f64::min);
        let least = late.iter().copied().fold(self.last, f64::min);
        iterations >= FEWEST_ITERATIONS && least > CLEARLY_LOWER * before
    }

    /// The number of samples of a start that has made so many iterations.
    pub fn samples_within(iterations: u64) -> usize {
        sampled_iterations().take_while(|&sampled| sampled <= iterations).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn errors(iterations: u64, error: fn(f64) -> f64) -> Errors {
        let mut errors = Errors::default();
        for iteration in 0..=iterations {
            errors.add(iteration, error(iteration as f64));
        }
        errors
    }

    #[test]
    fn the_late_rate_leaves_out_the_beginning() {
        let rate = errors(1000, |k| 0.5f64.powf(k) + 1e-3 * 0.99f64.powf(k)).late_rate();
        assert!((rate.unwrap() - 0.99).abs() < 1e-7);
        assert_eq!(errors(0, |_| 1.0).late_rate(), None);
    }

    #[test]
    fn only_an_error_that_levels_off_has_stopped_falling() {
        assert!(errors(1000, |k| 1.0 + 0.9f64.powf(k)).has_stopped_falling(1000));
        assert!(!errors(1000, |k| (k + 1.0).powf(-0.1)).has_stopped_falling(1000));
        assert!(!errors(10, |_| 1.0).has_stopped_falling(10));
    }

    #[test]
    fn there_are_four_samples_for_each_doubling() {
        let first = Vec::from_iter(sampled_iterations().take(14));
        assert_eq!(first, [0, 1, 2, 3, 4, 5, 6, 8, 9, 11, 13, 16, 19, 22]);
        assert_eq!(Errors::samples_within(1 << 40) - Errors::samples_within(1 << 30), 40);
    }
}
