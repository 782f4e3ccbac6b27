//! Squares and Sudoku as people's tools write them. `docs/input.md` gives the rules.
//!
//! The stages: [`Document`] decodes a file; `formats` recognises each part of it, and gives rows of
//! fields with their places; `frame` and `wrapped` remove labels and margins; `squares` and
//! `sudoku` read the entries. All of it streams, with a few rows of `lookahead`.

mod advice;
mod array;
mod cell_count;
mod count;
mod document;
mod entry;
mod formats;
mod frame;
mod lookahead;
mod read_as;
mod row;
mod source;
pub mod squares;
pub mod sudoku;
mod titles;
mod wrapped;
mod wrappers;

pub use array::{Array, Element};
pub use document::Document;
pub use read_as::ReadAs;

pub(crate) use frame::Hints;
