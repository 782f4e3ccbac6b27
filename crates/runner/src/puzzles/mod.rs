//! Single squares and Sudoku: the policies of their searches, the verdicts, and the output formats.

pub mod exhaust;
pub mod find;
pub mod free;
pub mod outcome;
pub mod output;
pub mod question;
pub mod sudoku;
pub mod verdict;
