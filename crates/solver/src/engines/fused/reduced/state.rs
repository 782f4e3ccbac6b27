//! The integer state, and its relation to the iterate of the literal method.

use crate::engines::general::General;
use crate::methods::{Iteration, ReducedDouglasRachford};
use crate::problems::{BuiltProblem, squares::SquareProblem};

pub(super) const LANES: usize = 64;
/// Room for the 2n + 2 lines of order 8, in whole vectors.
pub(super) const LINES: usize = 24;
/// Within these bounds, no byte overflows before the next check: d moves by at most 1 per
/// iteration, and u by less than 1.
const MAX_DIFFERENCE: i8 = 16;
const MAX_SHIFT: f64 = 2.0;

pub(super) type Floor = [i8; LANES];

/// For each floor, the whole parts of its reflections for the floors and for the pillars.
#[cfg(target_arch = "x86_64")]
pub(super) type Work = [[Floor; 2]; LANES];

#[repr(C, align(64))]
pub(super) struct State {
    /// d and −F of each floor. Spare lanes hold zeros.
    pub(super) floors: [[Floor; 2]; LANES],
    /// What the first pass of the AVX2 sweep leaves for the others.
    #[cfg(target_arch = "x86_64")]
    pub(super) work: Work,
    /// G, and the ones of F in each cell.
    pub(super) heights: Floor,
    pub(super) counts: Floor,
    /// u: what the projection onto all sums added to each entry of a cell.
    pub(super) shifts: [f64; LANES],
    /// Twice the error of each line in (F + G)/2.
    pub(super) errors: [f64; LINES],
}

pub(super) fn literal(problem: &SquareProblem, iterate: &[f64]) -> General {
    let mut method = ReducedDouglasRachford::new(
        problem.affine_and_discrete_sets(),
        &iterate[..iterate.len() / 2],
    );
    method.set_iterate(iterate);
    General::new(BuiltProblem::with_hooks(problem.clone()), Box::new(method))
}

impl State {
    /// The start is not an integer state, so the literal method makes its projections.
    pub(super) fn after_start(problem: &SquareProblem, start: &[f64]) -> Self {
        let method = ReducedDouglasRachford::new(problem.affine_and_discrete_sets(), start);
        let projections = Vec::from_iter(method.projections());
        let m = start.len().isqrt();
        let mut state = Self {
            floors: [[[0; LANES]; 2]; LANES],
            #[cfg(target_arch = "x86_64")]
            work: [[[0; LANES]; 2]; LANES],
            heights: [0; LANES],
            counts: [0; LANES],
            shifts: [0.0; LANES],
            errors: [0.0; LINES],
        };
        for cell in 0..m {
            let [p, f, g] = [0, 1, 2].map(|set| &projections[set][cell * m..][..m]);
            state.shifts[cell] = p[0] - start[cell * m];
            state.heights[cell] = g.iter().sum::<f64>() as i8;
            state.counts[cell] = f.iter().sum::<f64>() as i8;
            for ([_, ones], &one) in state.floors.iter_mut().zip(f) {
                ones[cell] = -one as i8;
            }
        }
        state
    }

    #[inline(always)]
    pub(super) fn fits(&self, m: usize) -> bool {
        let bytes = self.floors[..m].as_flattened().as_flattened();
        let largest = bytes.iter().fold(0, |most, d| d.unsigned_abs().max(most));
        largest <= MAX_DIFFERENCE as u8
            && self.shifts.iter().fold(true, |all, u| all & (u.abs() <= MAX_SHIFT))
    }

    /// The literal method at the next iterate: its mean is (F + G)/2 − u.
    #[cold]
    pub(super) fn next_literal(&self, problem: &SquareProblem) -> General {
        let m = problem.puzzle().values().len();
        let copy = |sign: f64| {
            (0..m * m).map(move |entry| {
                let (cell, floor) = (entry / m, entry % m);
                let f = -f64::from(self.floors[floor][1][cell]);
                let g = f64::from((floor as i8) < self.heights[cell]);
                let difference = f64::from(self.floors[floor][0][cell]) + f - g;
                (f + g + sign * difference) / 2.0 - self.shifts[cell]
            })
        };
        literal(problem, &Vec::from_iter(copy(1.0).chain(copy(-1.0))))
    }

    /// Sets `errors`. Returns whether the heights alone have the right sums.
    #[inline(always)]
    pub(super) fn sum_lines<const N: usize>(&mut self) -> bool {
        // F + G in the low half of a word, and G in the high half.
        let cells: [i32; LANES] = std::array::from_fn(|cell| {
            i32::from(self.counts[cell]) + i32::from(self.heights[cell]) * 0x1_0001
        });
        let target = (N * (N * N + 1) / 2) as i32;
        let mut sums = [0; LINES];
        for line in 0..N {
            sums[line] = (0..N).map(|i| cells[line * N + i]).sum();
            sums[N + line] = (0..N).map(|i| cells[i * N + line]).sum();
        }
        sums[2 * N] = (0..N).map(|i| cells[i * N + i]).sum();
        sums[2 * N + 1] = (0..N).map(|i| cells[i * N + N - 1 - i]).sum();
        self.errors = sums.map(|sum| f64::from(2 * target - (sum & 0xFFFF)));
        sums[..2 * N + 2].iter().fold(true, |all, &sum| all & (sum >> 16 == target))
    }

    pub(super) fn save(&self, m: usize) -> impl Iterator<Item = f64> {
        let floors = self.floors[..m].as_flattened().iter().chain([&self.heights]);
        self.shifts[..m]
            .iter()
            .copied()
            .chain(floors.flat_map(move |floor| &floor[..m]).map(|&byte| byte.into()))
    }

    /// Returns false if the numbers are not a valid state.
    pub(super) fn load<const N: usize>(&mut self, saved: &[f64]) -> bool {
        let m = N * N;
        let (shifts, bytes) = saved.split_at(m);
        self.shifts[..m].copy_from_slice(shifts);
        let floors = self.floors[..m].as_flattened_mut().iter_mut().chain([&mut self.heights]);
        for (byte, &value) in floors.flat_map(|floor| &mut floor[..m]).zip(bytes) {
            *byte = value as i8;
        }
        self.counts = std::array::from_fn(|cell| {
            self.floors.iter().filter(|[_, ones]| ones[cell] != 0).count() as i8
        });
        self.sum_lines::<N>();
        self.floors.iter().flat_map(|[_, ones]| ones).all(|one| (-1..=0).contains(one))
            && self.heights[..m].iter().all(|&height| (1..=m as i8).contains(&height))
    }
}

/// Reads each height h from its best sum. Modulo 64, that sum is h times the odd fraction f, and
/// the inverse of f is f(2 − f²).
#[inline(always)]
pub(super) fn heights_of(m: usize, best: &[i32; LANES], fractions: &[u16; LANES]) -> [i8; LANES] {
    let mut heights = [0; LANES];
    for cell in 0..LANES {
        let f = fractions[cell];
        let height =
            (best[cell] as u16).wrapping_mul(f).wrapping_mul(2u16.wrapping_sub(f.wrapping_mul(f)));
        heights[cell] = if cell < m { (height.wrapping_sub(1) % 64 + 1) as i8 } else { 0 };
    }
    heights
}
