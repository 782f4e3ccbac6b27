//! Seeded resampling of a ratio of sums.

use super::quantile;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const REPLICATES: usize = 1000;
/// More pairs are summed in blocks. Blocks of independent pairs are independent too.
const MOST_BLOCKS: usize = 250;

/// Lists of one length are resampled alike, so the replicates of two methods form pairs.
pub fn ratios_of_sums(pairs: &[[f64; 2]]) -> Vec<f64> {
    let add = |sum: [f64; 2], pair: &[f64; 2]| [sum[0] + pair[0], sum[1] + pair[1]];
    let blocks = pairs.chunks(pairs.len().div_ceil(MOST_BLOCKS).max(1));
    let blocks = Vec::from_iter(blocks.map(|block| block.iter().fold([0.0; 2], add)));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut pick =
        || &blocks[((u64::from(random.next_u32()) * blocks.len() as u64) >> 32) as usize];
    let replicate = |_| {
        let [above, below] = blocks.iter().fold([0.0; 2], |sum, _| add(sum, pick()));
        above / below.max(1.0)
    };
    (0..REPLICATES).map(replicate).collect()
}

/// The middle 95 %.
pub fn interval(mut replicates: Vec<f64>) -> [f64; 2] {
    [0.025, 0.975].map(|share| quantile(&mut replicates, share))
}
