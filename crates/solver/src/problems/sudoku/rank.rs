//! Sudoku as a matrix of low rank, after Aragón Artacho, Campoy and Elser (arXiv:1808.01022).
//!
//! The k digits are the corners of a simplex in k − 1 dimensions, and a point is the matrix of the
//! inner products of all cells: 1 for equal digits, and −1/(k − 1) otherwise.

use super::grid::Sudoku;
use crate::error::Error;
use crate::methods::{Iteration, Method, ReducedDouglasRachford};
use crate::problems::{Hooks, Problem};
use crate::sets::{LowRank, Sets, TwoValues};
use crate::start::random_point;

const MAX_SIDE: usize = 16;

pub(super) struct RankProblem {
    sudoku: Sudoku,
    rounding: TwoValues,
}

impl RankProblem {
    pub(super) fn new(sudoku: Sudoku) -> Result<Self, Error> {
        let side = sudoku.side();
        let clues = sudoku.clues();
        if side > MAX_SIDE {
            return Err(Error::TooLarge(format!(
                "side {side} is past the rank formulation's limit of {MAX_SIDE}"
            )));
        }
        let known = |a: usize, b: usize| {
            if a == b {
                Some(true)
            } else if clues[a] != 0 && clues[b] != 0 {
                Some(clues[a] == clues[b])
            } else {
                sudoku.share_a_unit(a, b).then_some(false)
            }
        };
        let given = (0..clues.len().pow(2)).map(|at| known(at / clues.len(), at % clues.len()));
        Ok(Self { rounding: TwoValues::new(-1.0 / (side - 1) as f64, given), sudoku })
    }
}

impl Problem for RankProblem {
    fn dimension(&self) -> usize {
        self.cells().pow(2)
    }

    fn cells(&self) -> usize {
        self.sudoku.clues().len()
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        self.sudoku.accepts(cells)
    }

    fn sets(&self) -> Sets {
        let cells = self.cells();
        let rank = self.sudoku.side() - 1;
        let rounding = Box::new(self.rounding.clone());
        match rank {
            ..=8 => vec![rounding, Box::new(LowRank::<8>::new(cells, rank))],
            _ => vec![rounding, Box::new(LowRank::<16>::new(cells, rank))],
        }
    }

    /// (U + Uᵀ)/2, with U uniform on ]−1, 1[.
    fn start(&self, seed: u64) -> Vec<f64> {
        let cells = self.sudoku.clues().len();
        let random = random_point(seed, cells * cells);
        (0..cells * cells)
            .map(|at| random[at] + random[at % cells * cells + at / cells] - 1.0)
            .collect()
    }

    /// Writes the digits, if the ones of the rounded `matrix` divide the cells into k classes.
    fn decode(&self, matrix: &[f64], digits: &mut [i64]) -> bool {
        let side = self.sudoku.side();
        let clues = self.sudoku.clues();
        let joined = |a: usize, b: usize| self.rounding.rounds_to_one(matrix, a * clues.len() + b);
        // Each class has one cell in the first row.
        let classes: Option<Vec<usize>> =
            (0..clues.len()).map(|cell| (0..side).find(|&first| joined(cell, first))).collect();
        let Some(classes) = classes else { return false };
        if !(0..clues.len()).all(|a| (0..a).all(|b| joined(a, b) == (classes[a] == classes[b]))) {
            return false;
        }
        let mut unused = (1..=side as u8).filter(|digit| !clues.contains(digit));
        let given = |class| {
            classes
                .iter()
                .zip(clues)
                .find(|&(&of, &clue)| of == class && clue != 0)
                .map(|(_, &clue)| clue)
        };
        let names: Vec<u8> =
            (0..side).map(|class| given(class).or_else(|| unused.next()).unwrap_or(0)).collect();
        for (digit, &class) in digits.iter_mut().zip(&classes) {
            *digit = names[class].into();
        }
        true
    }
}

impl Hooks for RankProblem {
    fn shape(&self) -> Option<Vec<usize>> {
        Some(vec![self.cells(); 2])
    }

    fn set_count(&self, _: Method) -> Option<usize> {
        Some(2)
    }

    /// With two sets, `dr` and `relaxed-L` need no product space.
    fn begin(
        &self,
        method: Method,
        sets: Sets,
        start: &[f64],
    ) -> Result<Box<dyn Iteration>, Error> {
        match method.relaxation() {
            Some(lambda) => Ok(Box::new(ReducedDouglasRachford::relaxed(sets, start, lambda))),
            None => method.on_sets(sets, start),
        }
    }

    fn tested<'a>(&self, method: &'a dyn Iteration) -> &'a [f64] {
        method.iterate()
    }
}
