//! Projection methods for magic squares, after Aragón Artacho and Segura Martínez,
//! *Finding magic squares with the Douglas–Rachford algorithm* (arXiv:1902.08478).
//!
//! The crate is mathematics only: it has no files, threads, clocks or printing.
//!
//! A [`Search`] is one random start on a [`Puzzle`]. It advances on request and says where it
//! stands:
//!
//! ```
//! use magic_solver::{Algorithm, Puzzle, Search, Status};
//!
//! let mut search = Search::new(&Puzzle::new(3)?, Algorithm::default(), 5)?;
//! assert_eq!(search.advance(1000), Status::Solved);
//! assert_eq!(search.iterations(), 14);
//! assert_eq!(search.square().unwrap().cells(), [4, 9, 2, 3, 5, 7, 8, 1, 6]);
//! # Ok::<(), magic_solver::Error>(())
//! ```
//!
//! To find or complete a square, call [`solve`]; to check one, [`Puzzle::verify`]. [`ExactSearch`]
//! counts and lists squares, and [`FreePuzzle`] allows any numbers.
//!
//! For a feasibility problem of your own, implement [`Problem`] and run a [`ProblemSearch`]. Or
//! hand its [`sets`] to one of the [`methods`] yourself.

mod aligned;
mod elimination;
mod engines;
mod error;
mod exact;
mod kernel;
pub mod methods;
mod named;
mod portfolio;
mod problems;
mod search;
pub mod sets;
mod start;
mod vectors;

pub use error::Error;
pub use exact::ExactSearch;
pub use kernel::Kernel;
pub use methods::{Method, Parameter};
pub use portfolio::{Completion, Entrant, Race, solve};
pub use problems::squares::{Flaw, Fraction, FreePuzzle, FreeSquare, Kind, Line, Puzzle, Square};
pub use problems::sudoku::Sudoku;
pub use problems::{Formulation, Problem, Solution, SudokuFormulation};
pub use search::{Algorithm, ProblemSearch, Search, Status, SudokuSearch};

/// What only the program `magic-dr` needs, such as the table of problems. It is not covered by the
/// promise of compatibility, and may change in any release.
#[doc(hidden)]
pub mod catalogue {
    pub use crate::engines::{Calls, calls_of_the_sets, check_runs_on_any_sets, is_fused};
    pub use crate::problems::{BuiltProblem, Definition, Files, Hooks, Instance, PROBLEMS};
    pub use crate::search::{BatchedSearch, Stretch};
    pub use crate::start::random_point;
}
