//! The errors of a start on a problem with a tolerance.

use crate::experiment::statistics::six_digits;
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

    /// The number of samples of a start that has made so many iterations.
    pub fn samples_within(iterations: u64) -> usize {
        sampled_iterations().take_while(|&sampled| sampled <= iterations).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_four_samples_for_each_doubling() {
        let first = Vec::from_iter(sampled_iterations().take(14));
        assert_eq!(first, [0, 1, 2, 3, 4, 5, 6, 8, 9, 11, 13, 16, 19, 22]);
        assert_eq!(Errors::samples_within(1 << 40) - Errors::samples_within(1 << 30), 40);
    }
}
