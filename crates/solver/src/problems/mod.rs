//! What is to be solved, which sets express it, and the exact checks of an answer.

mod clues;
mod deduction;
mod formulation;
mod line;
mod model;
mod puzzle;
mod remainder;
mod square;
mod sudoku;

pub(crate) use deduction::Deduction;
pub use formulation::Formulation;
pub use line::Line;
pub(crate) use line::all_lines_sum_to;
pub(crate) use model::{Model, pillar_height};
pub use puzzle::Puzzle;
pub(crate) use remainder::Remainder;
pub use square::{Flaw, Square};
pub use sudoku::Sudoku;

/// A cell in messages, counting from 1.
fn place(cell: usize, side: usize) -> String {
    format!("row {}, column {}", cell / side + 1, cell % side + 1)
}
