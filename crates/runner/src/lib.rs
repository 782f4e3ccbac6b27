//! magic-dr: the Douglas–Rachford experiment on magic squares, and commands for single puzzles.
//!
//! This crate is the command line, and the typed requests that Python shares. Begin with [`api`],
//! where each request calls the experiment, the report or the puzzles.
//!
//! The library exists so that another front end of the project can call the program. **It is not
//! part of the project's promise of compatibility**, and may change in any release. Use the command
//! line, or the crate `magic-solver`.

#![allow(missing_docs, reason = "it is not a public interface")]

pub mod api;
mod cli;

pub use cli::main;
