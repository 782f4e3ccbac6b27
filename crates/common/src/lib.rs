//! What the experiment, the report and the puzzles of magic-dr share. It is not a public interface.
//!
//! [`terminal`] prints, and words numbers and options. [`text`] decodes a file, and [`number`] is
//! the one parser of numbers. [`turns`] shares work among threads, and is the only part with some
//! depth: begin with its [`turns::Policy`].

#![allow(missing_docs, reason = "it is not a public interface")]

pub mod floats;
pub mod number;
pub mod terminal;
pub mod text;
pub mod turns;
