use super::Problem;
use crate::error::Error;
use std::sync::Arc;

/// An entry of the table of problems.
pub struct Definition {
    /// Its names, for messages.
    pub names: &'static [&'static str],
    /// The usual spelling of a name in lower case, if it is a name of this problem.
    pub spell: fn(&str) -> Option<String>,
    /// The formulations that run if none is named, and then the others.
    pub formulations: [&'static [&'static str]; 2],
    /// What a solution of the problem with this name is called, such as `magic square`.
    pub noun: fn(&str) -> String,
    /// What a file of its instances holds, if it has any.
    pub files: Option<Files>,
    /// Takes a name from `spell`, and one of the formulations.
    pub pose: Pose,
}

/// The kinds of puzzle that the program reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Files {
    /// Partial squares, of the kinds in the problem's name.
    Squares,
    /// Sudoku.
    Sudoku,
}

type Pose = fn(&str, &str, &Instance) -> Result<Arc<dyn Problem>, Error>;

/// What tells the puzzles of one problem apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instance {
    /// The number of rows.
    pub order: usize,
    /// The numbers to place, unless they are the usual ones.
    pub values: Option<Vec<i64>>,
    /// The index in row order, and the value, of each given cell.
    pub clues: Vec<(usize, i64)>,
}
