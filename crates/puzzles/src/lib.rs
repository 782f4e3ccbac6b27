//! The single squares and Sudoku of magic-dr: reading, solving and checking them. It is not a
//! public interface, and it knows nothing of experiments.
//!
//! [`input`] turns a file into grids. Begin with [`question`], which says what is asked of a grid.
//! [`find`], [`exhaust`], [`free`] and [`sudoku`] search, [`verdict`] checks, and [`output`] prints.

#![allow(missing_docs, reason = "it is not a public interface")]

pub mod exhaust;
pub mod find;
pub mod free;
pub mod input;
pub mod outcome;
pub mod output;
pub mod question;
pub mod sudoku;
pub mod verdict;
