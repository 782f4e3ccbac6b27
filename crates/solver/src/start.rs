use rand::distr::Open01;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The starting point of a seed: entries in ]0, 1[, drawn in the order (row, column, floor).
pub fn random_point(seed: u64, dimension: usize) -> Vec<f64> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..dimension).map(|_| generator.sample(Open01)).collect()
}
