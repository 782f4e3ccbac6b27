use super::Projection;
use super::ranking::ordered;
use crate::vectors::{update, vectorised};
use fearless_simd::{f64x4, prelude::*};

/// A threshold that is further off, or that meets a tie, is found by selection.
const MOST_PASSES: usize = 24;

/// The zero-one cubes with a given number of ones on each floor.
///
/// The projection sets the largest entries of a floor to 1 and the rest to 0. Of two equal
/// entries, the later cell counts as the larger.
#[derive(Clone)]
pub struct Floors {
    ones: Vec<usize>,
    /// For each floor, a number below its largest entries, and not below the others. That of the last
    /// call is the first guess.
    thresholds: Vec<f64>,
    /// The entries of four floors, cell by cell.
    four_floors: Vec<[f64; 4]>,
    keys: Vec<(i64, usize)>,
}

impl Floors {
    /// `ones` has one count per floor, each from 1 to `cells`.
    pub fn new(cells: usize, ones: Vec<usize>) -> Self {
        let thresholds = vec![0.5; ones.len()];
        Self { ones, thresholds, four_floors: vec![[0.0; 4]; cells], keys: vec![(0, 0); cells] }
    }

    /// Moves the thresholds of four floors past one entry at a time. Says which of them came to be right.
    #[inline(always)]
    fn repair<S: Simd>(&mut self, simd: S, first: usize) -> [bool; 4] {
        let (thresholds, ones) = (&mut self.thresholds[first..][..4], &self.ones[first..][..4]);
        let [none, one, lowest, highest] = [0.0, 1.0, f64::NEG_INFINITY, f64::INFINITY];
        let mut is_right = [false; 4];
        for _ in 0..MOST_PASSES {
            let (threshold, splat) = (
                f64x4::from_slice(simd, thresholds),
                #[inline(always)]
                |x| f64x4::splat(simd, x),
            );
            let (mut count, mut below, mut above) = (splat(none), splat(lowest), splat(highest));
            for &entries in &self.four_floors {
                let x = f64x4::load_array(simd, entries);
                let is_above = x.simd_gt(threshold);
                count += is_above.select(splat(one), splat(none));
                below = below.max(is_above.select(splat(lowest), x));
                above = above.min(is_above.select(x, splat(highest)));
            }
            for lane in 0..4 {
                let (excess, below, above) =
                    (count[lane] - ones[lane] as f64, below[lane], above[lane]);
                let between = Some(0.5 * below + 0.5 * above)
                    .filter(|middle| (below..above).contains(middle));
                is_right[lane] = excess == 0.0;
                thresholds[lane] = match excess {
                    0.0 => between.unwrap_or(below),
                    0.0.. => above,
                    _ => below.next_down(),
                };
            }
            if is_right == [true; 4] {
                break;
            }
        }
        is_right
    }

    /// Projects one floor.
    fn select(&mut self, point: &mut [f64], floor: usize) {
        let (depth, zeros) = (self.ones.len(), self.keys.len() - self.ones[floor]);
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
        let depth = self.ones.len();
        let Some(last) = depth.checked_sub(4) else {
            return (0..depth).for_each(|floor| self.select(point, floor));
        };
        for first in (0..depth).step_by(4).map(|first| first.min(last)) {
            for (four, cell) in self.four_floors.iter_mut().zip(point.chunks_exact(depth)) {
                four.copy_from_slice(&cell[first..][..4]);
            }
            let is_right = vectorised!(simd => self.repair(simd, first));
            (0..4)
                .filter(|&lane| !is_right[lane])
                .for_each(|lane| self.select(point, first + lane));
        }
        for cell in point.chunks_exact_mut(depth) {
            update([cell], [&self.thresholds], |[x], [threshold]| [f64::from(x > threshold)]);
        }
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        let depth = self.ones.len();
        (0..depth).map(|floor| (floor..dimension).step_by(depth).collect()).collect()
    }
}
