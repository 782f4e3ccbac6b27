//! What can be proved about a puzzle, with no rounding and no guess.

mod deduction;
mod exhaustive;
mod space;

pub(crate) use deduction::Deduction;
pub use exhaustive::ExactSearch;
pub(crate) use space::Space;
