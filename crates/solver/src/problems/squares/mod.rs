//! Squares of every kind, with their values and clues, and the exact checks of an answer.

mod clues;
mod flaw;
mod fraction;
mod free;
mod kinds;
mod line;
mod problem;
mod puzzle;
mod remainder;
mod square;

pub(crate) use clues::listed;
pub use flaw::Flaw;
pub use fraction::Fraction;
pub use free::{FreePuzzle, FreeSquare};
pub use kinds::Kind;
pub use line::Line;
pub(crate) use line::{Family, place};
pub(crate) use problem::{DEFINITION, SquareProblem, pillar_height};
pub use puzzle::Puzzle;
pub(crate) use puzzle::Spacing;
pub(crate) use remainder::{OpenLine, Remainder};
pub use square::Square;
