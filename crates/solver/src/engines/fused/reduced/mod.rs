//! The reduced method on the binary formulation, on a state of small integers.
//!
//! With F and G the projections onto floors and pillars, d the difference of the two copies, and w
//! one real offset per cell, the next reflections are, doubled,
//!
//! ```text
//! 2G − d + w for the floors,    2F + d + w for the pillars,    and then d ← d + F − G.
//! ```
//!
//! A floor is one vector of bytes, with a lane per cell.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod farey;
mod largest;
mod offsets;
mod state;
mod sweep;

use super::steps::run_steps;
use crate::engines::{engine::Engine, fingerprint::fingerprint, general::General};
use crate::problems::squares::SquareProblem;
use fearless_simd::Simd;
use offsets::Offsets;
use state::State;

/// Iterations between two checks that the state still fits its bytes.
const CHECK_INTERVAL: u64 = 32;

pub(super) struct Reduced<S, const N: usize> {
    simd: S,
    problem: SquareProblem,
    state: Box<State>,
    offsets: Offsets,
    age: u64,
    /// The literal method, which takes over if the state outgrows its bytes.
    overflowed: Option<General>,
}

impl<S: Simd, const N: usize> Reduced<S, N> {
    pub(super) fn new(simd: S, problem: &SquareProblem, start: &[f64]) -> Self {
        let mut state = Box::new(State::after_start(problem, start));
        let offsets = Offsets::new(problem.puzzle());
        state.sum_lines::<N>();
        Self { simd, problem: problem.clone(), state, offsets, age: 0, overflowed: None }
    }

    /// Makes one iteration. Returns false if the heights are surely not a magic square.
    #[inline(always)]
    fn step(&mut self) -> bool {
        if self.age.is_multiple_of(CHECK_INTERVAL) && !self.state.fits(N * N) {
            self.overflowed = Some(self.state.next_literal(&self.problem));
            return true;
        }
        self.age += 1;
        let offsets = self.offsets.advance::<S, N>(self.simd, &mut self.state);
        sweep::sweep::<S, N>(self.simd, &offsets, &mut self.state);
        self.state.sum_lines::<N>()
    }
}

impl<S: Simd, const N: usize> Engine for Reduced<S, N> {
    fn run(&mut self, limit: u64) -> Option<u64> {
        match &mut self.overflowed {
            Some(literal) => literal.run(limit),
            None => run_steps(
                self.simd,
                limit,
                #[inline(always)]
                || self.step(),
            ),
        }
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        if let Some(literal) = &self.overflowed {
            return literal.candidate(cells);
        }
        for (cell, height) in cells.iter_mut().zip(self.state.heights) {
            *cell = height.into();
        }
        true
    }

    fn shadow(&self) -> Vec<f64> {
        if let Some(literal) = &self.overflowed {
            return literal.shadow();
        }
        let pillar = |&height: &i8| (0..(N * N) as i8).map(move |floor| f64::from(floor < height));
        self.state.heights[..N * N].iter().flat_map(pillar).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        match &mut self.overflowed {
            Some(literal) => literal.fingerprint(),
            None => {
                Some(fingerprint(self.state.heights[..N * N].iter().map(|&height| height.into())))
            }
        }
    }

    /// The age and the integer state; or −1, and the literal iterate padded to the same length.
    fn save(&self) -> Vec<f64> {
        let mut saved: Vec<f64> =
            std::iter::once(self.age as f64).chain(self.state.save(N * N)).collect();
        if let Some(literal) = &self.overflowed {
            let length = saved.len();
            saved = [vec![-1.0], literal.save()].concat();
            saved.resize(length, 0.0);
        }
        saved
    }

    fn load(&mut self, saved: &[f64]) -> bool {
        self.age = saved[0] as u64;
        self.overflowed =
            (saved[0] < 0.0).then(|| state::literal(&self.problem, &saved[1..][..2 * N.pow(4)]));
        self.overflowed.is_some() || self.state.load::<N>(&saved[1..])
    }
}
