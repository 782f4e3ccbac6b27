//! One start, as a value that advances on request. Limits and clocks stay outside.

mod algorithm;
mod engine;
mod snapshot;
mod sudoku;
mod trap;

pub use algorithm::{Algorithm, Method};
pub(crate) use engine::Engine;
pub use sudoku::SudokuSearch;
pub(crate) use trap::fingerprint;

use crate::damped::Damped;
use crate::methods::{Alternating, CyclicDouglasRachford, DouglasRachford, Iteration};
use crate::start::random_point;
use crate::{Error, Kernel, Puzzle, Square, kernels};
use engine::Literal;
use trap::TrapDetector;

/// Where a search stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Neither solved nor trapped so far.
    Running,
    /// It has found a square.
    Solved,
    /// It keeps returning to the same few discrete projections.
    Trapped,
}

/// One random start of an algorithm on a puzzle.
///
/// The outcome depends on the puzzle, the algorithm and the seed alone: neither on the vector
/// path nor on how the iterations are split among calls of [`advance`](Self::advance).
pub struct Search {
    puzzle: Puzzle,
    engine: Box<dyn Engine>,
    traps: Option<TrapDetector>,
    iterations: u64,
    status: Status,
    candidate: Vec<i64>,
    square: Option<Square>,
}

impl Search {
    /// Draws the start of `seed` and tests it.
    pub fn new(puzzle: &Puzzle, algorithm: Algorithm, seed: u64) -> Result<Self, Error> {
        let (model, kernel) = algorithm.prepare(puzzle)?;
        let start = || random_point(seed, model.dimension());
        let cells = puzzle.values().len();
        let literal =
            |method: Box<dyn Iteration>| Box::new(Literal::new(model.clone(), method, cells));
        let engine: Box<dyn Engine> = match algorithm.method {
            Method::DouglasRachford if puzzle.is_standard() && kernel != Kernel::Reference => {
                kernels::fused(kernel, algorithm.formulation, puzzle.order(), &start())
            }
            Method::DouglasRachford => {
                literal(Box::new(DouglasRachford::new(model.sets(), &start())))
            }
            Method::Damped => Box::new(Damped::new(puzzle, seed)),
            Method::Cyclic => literal(Box::new(CyclicDouglasRachford::new(model.sets(), &start()))),
            Method::Alternating => literal(Box::new(Alternating::new(model.sets(), &start()))),
        };
        let mut search = Self {
            puzzle: puzzle.clone(),
            engine,
            traps: (algorithm.detect_traps && algorithm.method != Method::Damped)
                .then(TrapDetector::default),
            iterations: 0,
            status: Status::Running,
            candidate: vec![0; cells],
            square: None,
        };
        search.test_candidate();
        Ok(search)
    }

    /// Makes up to `iterations` more iterations, fewer if the search ends.
    pub fn advance(&mut self, iterations: u64) -> Status {
        let end = self.iterations.saturating_add(iterations);
        while self.status == Status::Running && self.iterations < end {
            let sample = match self.traps {
                Some(_) => TrapDetector::next_sample_after(self.iterations),
                None => u64::MAX,
            };
            let limit = end.min(sample) - self.iterations;
            let promising = self.engine.run(limit);
            self.iterations += promising.unwrap_or(limit);
            if promising.is_some() {
                self.test_candidate();
            }
            if self.iterations == sample && self.status == Status::Running {
                self.test_for_trap();
            }
        }
        self.status
    }

    /// Where the search stands.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The updates made so far.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The square, once solved.
    pub fn square(&self) -> Option<&Square> {
        self.square.as_ref()
    }

    fn test_candidate(&mut self) {
        let rounded = self.engine.candidate(&mut self.candidate);
        self.square = rounded.then(|| self.puzzle.accept(&self.candidate)).flatten();
        if self.square.is_some() {
            self.status = Status::Solved;
        }
    }

    fn test_for_trap(&mut self) {
        if let (Some(traps), Some(fingerprint)) = (&mut self.traps, self.engine.fingerprint())
            && traps.is_trapped(self.iterations, fingerprint)
        {
            self.status = Status::Trapped;
        }
    }
}
