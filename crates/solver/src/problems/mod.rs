//! What is to be solved: the trait [`Problem`], and the table of the problems that have a name.

mod built;
mod definition;
mod formulation;
mod hooks;
mod problem;
mod queens;
pub(crate) mod squares;
pub(crate) mod sudoku;

pub use built::BuiltProblem;
pub use definition::{Definition, Files, Instance};
pub use formulation::{Formulation, SudokuFormulation};
pub use hooks::Hooks;
pub(crate) use hooks::SpecialEngine;
pub use problem::{Problem, Solution};

/// Records are sorted in this order, so a new problem goes last.
pub static PROBLEMS: &[Definition] = &[squares::DEFINITION, sudoku::DEFINITION, queens::DEFINITION];
