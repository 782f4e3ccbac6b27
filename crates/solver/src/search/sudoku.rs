use super::start::{ProblemSearch, Status};
use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::sudoku::{self, Sudoku};
use crate::problems::{Formulation, SudokuFormulation};

/// One random start on a [`Sudoku`]. It is solved when its rounded point passes
/// [`Sudoku::is_solved_by`].
pub struct SudokuSearch {
    search: ProblemSearch,
    digits: Option<Vec<u8>>,
}

impl SudokuSearch {
    /// Draws the start of `seed`, for Douglas–Rachford.
    pub fn new(sudoku: &Sudoku, formulation: Formulation, seed: u64) -> Self {
        let search = Self::with_method(sudoku, formulation.into(), Method::DouglasRachford, seed);
        search.expect("this method takes any sets, and these formulations any side")
    }

    /// Draws the start of `seed`, for any method that works on sets. The rank formulation has two
    /// sets, so there `dr` and `relaxed-L` need no product space.
    pub fn with_method(
        sudoku: &Sudoku,
        formulation: SudokuFormulation,
        method: Method,
        seed: u64,
    ) -> Result<Self, Error> {
        let problem = sudoku::build(sudoku.clone(), formulation)?;
        let search = ProblemSearch::begin(&problem, method, Kernel::Auto, seed)?;
        Ok(Self { search: search.detect_traps(false).without_first_test(), digits: None })
    }

    /// Makes up to `iterations` more iterations, fewer if the puzzle is solved.
    pub fn advance(&mut self, iterations: u64) -> Status {
        let status = self.search.advance(iterations);
        let cells = self.search.solution().map(|solution| solution.cells());
        self.digits = cells.map(|cells| cells.iter().map(|&digit| digit as u8).collect());
        status
    }

    /// The updates made so far.
    pub fn iterations(&self) -> u64 {
        self.search.iterations()
    }

    /// The digits in row order, once solved.
    pub fn solution(&self) -> Option<&[u8]> {
        self.digits.as_deref()
    }
}
