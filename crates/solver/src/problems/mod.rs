//! What is to be solved, which sets express it, and the exact checks of an answer.

mod formulation;
mod line;
mod model;
mod puzzle;
mod square;

pub use formulation::Formulation;
pub use line::Line;
pub(crate) use line::all_lines_sum_to;
pub(crate) use model::{Model, pillar_height};
pub use puzzle::Puzzle;
pub use square::{Flaw, Square};
