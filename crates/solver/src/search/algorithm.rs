use crate::named::named_enum;
use crate::problems::Model;
use crate::{Error, Formulation, Kernel, Puzzle, damped};

named_enum! {
    /// An iteration rule.
    "method" Method {
        /// The paper's method: [`DouglasRachford`](crate::methods::DouglasRachford).
        #[default]
        DouglasRachford = "dr",
        /// Two-set Douglas–Rachford with self-adjusting damping and restarts: by far the fastest.
        /// Integer formulation only, up to order 500.
        Damped = "damped",
        /// [`CyclicDouglasRachford`](crate::methods::CyclicDouglasRachford).
        Cyclic = "cyclic",
        /// [`Alternating`](crate::methods::Alternating) projections.
        Alternating = "alternating",
    }
}

impl Method {
    /// Whether the method is defined for a formulation.
    pub fn supports(self, formulation: Formulation) -> bool {
        self != Self::Damped || formulation == Formulation::Integer
    }
}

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

    /// The same on another kernel.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The same with trap detection on or off.
    pub fn detect_traps(self, detect_traps: bool) -> Self {
        Self { detect_traps, ..self }
    }

    /// Gives the error that [`Search::new`](crate::Search::new) would, without drawing a start.
    pub fn check(self, puzzle: &Puzzle) -> Result<(), Error> {
        self.prepare(puzzle).map(drop)
    }

    pub(crate) fn prepare(self, puzzle: &Puzzle) -> Result<(Model, Kernel), Error> {
        let values = puzzle.values();
        if puzzle.order() == 2 && values[0] != values[3] {
            return Err(Error::Impossible(
                "no magic square of order 2 exists: its line sums force all four cells to be equal"
                    .into(),
            ));
        }
        if !self.method.supports(self.formulation) {
            return Err(Error::Invalid(format!(
                "the {} method needs the integer formulation",
                self.method
            )));
        }
        let (order, limit) = (puzzle.order(), damped::MAX_ORDER);
        if self.method == Method::Damped && order > limit {
            return Err(Error::TooLarge(format!(
                "order {order} is past the damped method's limit of {limit}"
            )));
        }
        Ok((Model::new(puzzle, self.formulation)?, self.kernel.resolve()?))
    }
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::new(Formulation::default(), Method::default())
    }
}
