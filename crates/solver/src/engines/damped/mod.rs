//! The damped method, which is not in the paper. `docs/finding-squares.md` explains its rule.
//!
//! There are two sets: A, all line sums at once, and B, the permutations. With a = P_A(x) and
//! b = P_B(2a − x), an iteration is x ← x + b − a + δ(a − x), and b is tested for a solution.
//! The whole state is b and one multiplier z per line: with w the multipliers of b − P_A(b),
//!
//! ```text
//! z ← (1 − δ) z + w,    then rank the cells by value − Σ (z + w) over their lines.
//! ```
//!
//! Given cells and their values are dropped from both sets.

mod control;
mod pairing;
mod permutation;
mod ranking;

use super::engine::Engine;
use crate::problems::squares::{Puzzle, Remainder};
use crate::sets::InverseGram;
use crate::start::random_point;
use control::{Control, Decision};
use pairing::Pairing;
use permutation::Permutation;
use ranking::Ranking;

/// In an associative square, B holds only the permutations with the right opposite cells.
pub(crate) fn damped(puzzle: &Puzzle, seed: u64) -> Box<dyn Engine> {
    if puzzle.is_paired() {
        Box::new(Damped::new(&puzzle.with_opposites(), seed, |_, remainder| {
            Pairing::new(remainder)
        }))
    } else {
        Box::new(Damped::new(puzzle, seed, Permutation::new))
    }
}

struct Damped<R> {
    puzzle: Puzzle,
    seed: u64,
    restarts: u64,
    gram: InverseGram,
    permutation: R,
    control: Control,
    z: Vec<f64>,
    w: Vec<f64>,
    pull: Vec<f64>,
    /// The passes that it has made over all lines. They measure its work.
    passes: u64,
}

impl<R: Ranking> Damped<R> {
    fn new(puzzle: &Puzzle, seed: u64, ranking: fn(&Puzzle, Remainder) -> R) -> Self {
        let remainder = Remainder::of(puzzle);
        let lines = remainder.lines.len();
        let gram = InverseGram::new(lines, &remainder.lines_of_cells());
        let permutation = ranking(puzzle, remainder);
        let mut method = Self {
            puzzle: puzzle.clone(),
            seed,
            restarts: 0,
            passes: (lines * lines + 500) as u64,
            gram,
            control: Control::new(puzzle.order(), permutation.len(), seed),
            z: vec![0.0; lines],
            w: vec![0.0; lines],
            pull: vec![0.0; lines + permutation.groups()],
            permutation,
        };
        method.draw_start();
        method
    }

    fn draw_start(&mut self) {
        let seed = self.seed.wrapping_add(self.restarts << 32);
        self.permutation.rank_by(&random_point(seed, self.permutation.len()));
        self.z.fill(0.0);
        self.gram.multiply(self.permutation.errors(), &mut self.w);
    }

    /// Returns whether b is worth checking: every line sum is right, or it is a new start.
    fn step(&mut self) -> bool {
        let decay = 1.0 - self.control.damping();
        for ((z, pull), w) in self.z.iter_mut().zip(&mut self.pull).zip(&self.w) {
            *z = decay * *z + w;
            *pull = *z + w;
        }
        self.passes += 8;
        let moved = self.permutation.rerank(&mut self.pull);
        let errors = self.permutation.errors();
        if moved && errors.iter().all(|&error| error == 0.0) {
            return true;
        }
        if moved {
            self.passes += 20 + self.gram.multiply(errors, &mut self.w) as u64;
        }
        if self.control.observe(moved.then_some(errors)) == Decision::Restart {
            self.restarts += 1;
            self.draw_start();
            return true;
        }
        false
    }
}

impl<R: Ranking> Engine for Damped<R> {
    fn run(&mut self, limit: u64) -> Option<u64> {
        (1..=limit).find(|_| self.step())
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        for (cell, value) in self.puzzle.given().chain(self.permutation.entries()) {
            cells[cell] = value;
        }
        true
    }

    fn shadow(&self) -> Vec<f64> {
        let mut cells = vec![0; self.puzzle.order().pow(2)];
        self.candidate(&mut cells);
        cells.into_iter().map(|value| value as f64).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        None
    }

    fn work(&self) -> u64 {
        self.passes * (self.z.len() as u64 + 16) / 6 + self.permutation.work()
    }

    fn save(&self) -> Vec<f64> {
        let mut state = vec![self.restarts as f64];
        state.extend(&self.z);
        state.extend(self.permutation.ranks());
        state.extend(self.control.save());
        state
    }

    fn load(&mut self, state: &[f64]) -> bool {
        let (z, rest) = state[1..].split_at(self.z.len());
        let (ranks, control) = rest.split_at(self.permutation.len());
        self.restarts = state[0] as u64;
        self.z.copy_from_slice(z);
        self.permutation.rank_by(ranks);
        self.gram.multiply(self.permutation.errors(), &mut self.w);
        self.control.load(control);
        true
    }
}

#[cfg(test)]
mod tests;
