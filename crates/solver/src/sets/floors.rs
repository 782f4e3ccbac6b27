use super::Projection;
use super::ranking::ordered;
use crate::aligned::Aligned;
use crate::vectors::widest;
use fearless_simd::prelude::*;

/// A threshold that needs more passes than this, or that meets a tie, is found by selection.
const MOST_PASSES: usize = 24;
const MOST_LANES: usize = 8;

/// The zero-one cubes with a given number of ones on each floor.
///
/// The projection sets the largest entries of a floor to 1 and the rest to 0. Of two equal
/// entries, the later cell counts as the larger.
#[derive(Clone)]
pub struct Floors {
    ones: Vec<f64>,
    /// For each floor, a number that separates the entries that become 1 from the others. That of
    /// the last call is the first guess.
    thresholds: Vec<f64>,
    /// The entries of as many floors as a vector has lanes, cell by cell.
    block: Aligned,
    keys: Vec<(i64, usize)>,
}

impl Floors {
    /// `ones` has one count per floor, each from 1 to `cells`.
    pub fn new(cells: usize, ones: Vec<usize>) -> Self {
        Self {
            thresholds: vec![0.5; ones.len()],
            ones: ones.into_iter().map(|ones| ones as f64).collect(),
            block: Aligned::filled(0.0, cells * MOST_LANES),
            keys: vec![(0, 0); cells],
        }
    }

    #[inline(always)]
    fn project_on<S: Simd>(&mut self, simd: S, point: &mut [f64]) {
        let lanes = S::f64s::LEN;
        let depth = self.ones.len();
        let Some(last) = depth.checked_sub(lanes) else {
            for floor in 0..depth {
                self.select(point, floor);
            }
            return;
        };
        // The last block steps back, and repeats some floors.
        let blocks = (0..depth).step_by(lanes).map(|first| first.min(last));
        for first in blocks {
            for (entries, cell) in self.block.chunks_exact_mut(lanes).zip(point.chunks_exact(depth))
            {
                entries.copy_from_slice(&cell[first..][..lanes]);
            }
            let are_right = self.repair(simd, first);
            for lane in (0..lanes).filter(|lane| are_right >> lane & 1 == 0) {
                self.select(point, first + lane);
            }
        }

        let zero = S::f64s::splat(simd, 0.0);
        let one = S::f64s::splat(simd, 1.0);
        for cell in point.chunks_exact_mut(depth) {
            // It is read before the block that overlaps it is written.
            let top = S::f64s::from_slice(simd, &cell[last..]);
            for (entries, thresholds) in
                cell.chunks_exact_mut(lanes).zip(self.thresholds.chunks_exact(lanes))
            {
                let is_above = S::f64s::from_slice(simd, entries)
                    .simd_gt(S::f64s::from_slice(simd, thresholds));
                is_above.select(one, zero).store_slice(entries);
            }
            let is_above = top.simd_gt(S::f64s::from_slice(simd, &self.thresholds[last..]));
            is_above.select(one, zero).store_slice(&mut cell[last..]);
        }
    }

    /// Moves the thresholds of the block past one entry at a time. The result has a bit for each
    /// floor whose threshold came to be right.
    #[inline(always)]
    fn repair<S: Simd>(&mut self, simd: S, first: usize) -> u64 {
        let lanes = S::f64s::LEN;
        let ones = S::f64s::from_slice(simd, &self.ones[first..][..lanes]);
        let mut threshold = S::f64s::from_slice(simd, &self.thresholds[first..][..lanes]);
        let mut are_right = 0;
        for _ in 0..MOST_PASSES {
            let mut count = S::f64s::splat(simd, 0.0);
            let mut below = S::f64s::splat(simd, f64::NEG_INFINITY);
            let mut above = S::f64s::splat(simd, f64::INFINITY);
            for entries in self.block[..self.keys.len() * lanes].chunks_exact(lanes) {
                let x = S::f64s::from_slice(simd, entries);
                let is_above = x.simd_gt(threshold);
                count = is_above.select(count + 1.0, count);
                below = is_above.select(below, below.max(x));
                above = is_above.select(above.min(x), above);
            }
            let middle = below * 0.5 + above * 0.5;
            let between = (below.simd_le(middle) & middle.simd_lt(above)).select(middle, below);
            let just_below = below - (below.abs() * f64::EPSILON + f64::MIN_POSITIVE);
            let is_right = count.simd_eq(ones);
            threshold = is_right.select(between, count.simd_gt(ones).select(above, just_below));
            are_right = is_right.to_bitmask();
            if is_right.all_true() {
                break;
            }
        }
        threshold.store_slice(&mut self.thresholds[first..][..lanes]);
        are_right
    }

    /// Projects one floor.
    fn select(&mut self, point: &mut [f64], floor: usize) {
        let depth = self.ones.len();
        let zeros = self.keys.len() - self.ones[floor] as usize;
        for (key, at) in self.keys.iter_mut().zip((floor..).step_by(depth)) {
            *key = (ordered(point[at]), at);
        }
        self.keys.select_nth_unstable(zeros);
        for (rank, &(_, at)) in self.keys.iter().enumerate() {
            point[at] = f64::from(rank >= zeros);
        }
        self.thresholds[floor] = 0.5;
    }
}

impl Projection for Floors {
    fn project(&mut self, point: &mut [f64]) {
        let entries = if self.ones.len() < MOST_LANES { 0 } else { point.len() };
        widest!(entries, simd => self.project_on(simd, point))
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        let depth = self.ones.len();
        (0..depth).map(|floor| (floor..dimension).step_by(depth).collect()).collect()
    }
}
