//! One start of any method on any problem, and its fronts for squares and for Sudoku.

mod algorithm;
mod batched;
mod motion;
mod square;
mod start;
mod sudoku;
mod trap;

pub use algorithm::Algorithm;
pub use batched::{BatchedSearch, Stretch};
pub use square::Search;
pub use start::{ProblemSearch, Status};
pub use sudoku::SudokuSearch;
