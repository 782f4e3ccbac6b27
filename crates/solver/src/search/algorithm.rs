use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::squares::{Puzzle, SquareProblem};
use crate::problems::{Formulation, Hooks};

/// How to search. The default is the paper's method on the integer formulation, on the fastest
/// kernel, with trap detection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Algorithm {
    /// The space to search in.
    pub formulation: Formulation,
    /// The iteration rule.
    pub method: Method,
    /// The code that runs the rule.
    pub kernel: Kernel,
    /// Whether a start that meets nothing new ends as [`Trapped`](crate::Status::Trapped).
    pub detect_traps: bool,
}

impl Algorithm {
    /// The given method and formulation, on the fastest kernel, with trap detection.
    pub fn new(formulation: Formulation, method: Method) -> Self {
        Self { formulation, method, kernel: Kernel::Auto, detect_traps: true }
    }

    pub(crate) fn integer(method: Method) -> Self {
        Self::new(Formulation::Integer, method)
    }

    /// This algorithm on another kernel.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// This algorithm with trap detection on or off.
    pub fn detect_traps(self, detect_traps: bool) -> Self {
        Self { detect_traps, ..self }
    }

    /// Gives the error that [`Search::new`](crate::Search::new) would, without drawing a start.
    pub fn check(self, puzzle: &Puzzle) -> Result<(), Error> {
        self.build(puzzle).map(drop)
    }

    pub(crate) fn build(self, puzzle: &Puzzle) -> Result<SquareProblem, Error> {
        let problem = SquareProblem::new(puzzle, self.formulation)?;
        problem.check(self.method)?;
        self.kernel.resolve().map(|_| problem)
    }
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::new(Formulation::default(), Method::default())
    }
}
