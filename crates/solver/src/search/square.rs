use super::algorithm::Algorithm;
use super::start::{ProblemSearch, Status};
use crate::error::Error;
use crate::problems::BuiltProblem;
use crate::problems::squares::{Puzzle, Square, SquareProblem};

/// One random start of an algorithm on a puzzle: a [`ProblemSearch`] that gives a [`Square`].
pub struct Search {
    search: ProblemSearch,
    square: Option<Square>,
}

impl Search {
    /// Draws the start of `seed` and tests it.
    pub fn new(puzzle: &Puzzle, algorithm: Algorithm, seed: u64) -> Result<Self, Error> {
        let problem = BuiltProblem::with_hooks(SquareProblem::new(puzzle, algorithm.formulation)?);
        let search = ProblemSearch::begin(&problem, algorithm.method, algorithm.kernel, seed)?;
        Ok(Self::of(search.detect_traps(algorithm.detect_traps)))
    }

    fn of(search: ProblemSearch) -> Self {
        Self { square: search.solution().map(Square::of), search }
    }

    /// Makes up to `iterations` more iterations, fewer if the search ends.
    pub fn advance(&mut self, iterations: u64) -> Status {
        self.search.advance(iterations);
        self.square = self.search.solution().map(Square::of);
        self.status()
    }

    /// Where the search stands.
    pub fn status(&self) -> Status {
        self.search.status()
    }

    /// The updates made so far.
    pub fn iterations(&self) -> u64 {
        self.search.iterations()
    }

    /// The square, once solved.
    pub fn square(&self) -> Option<&Square> {
        self.square.as_ref()
    }

    /// The point that is rounded and tested: the cells in row order, and in the binary formulation
    /// the floors of each cell, lowest first.
    pub fn shadow(&self) -> Vec<f64> {
        self.search.shadow()
    }

    /// See [`ProblemSearch::snapshot`].
    pub fn snapshot(&self) -> Vec<u8> {
        self.search.snapshot()
    }

    /// See [`ProblemSearch::restore`].
    pub fn restore(self, snapshot: &[u8]) -> Result<Self, Error> {
        self.search.restore(snapshot).map(Self::of)
    }

    pub(crate) fn work(&self) -> u64 {
        self.search.work()
    }
}
