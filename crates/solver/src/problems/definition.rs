use super::BuiltProblem;
use super::squares::Kind;
use crate::error::Error;

/// An entry of the table of problems.
pub struct Definition {
    /// Its names, for messages.
    pub names: &'static [&'static str],
    /// The usual spelling of a name in lower case, if it is a name of this problem.
    pub spell: fn(&str) -> Option<String>,
    /// The formulations that run if none is named.
    pub usual_formulations: &'static [&'static str],
    /// The formulations that run only if they are named.
    pub other_formulations: &'static [&'static str],
    /// What a solution of the problem with this name is called, such as `magic square`.
    pub noun: fn(&str) -> String,
    /// What a file of instances holds, for the problem with this name. `None` if it takes no files.
    pub files: fn(&str) -> Option<Files>,
    /// Builds the problem, from a name that `spell` gave, a formulation and an instance.
    pub build: Build,
}

/// The kinds of puzzle that the program reads.
#[derive(Clone, PartialEq)]
pub enum Files {
    /// Partial squares of these kinds.
    Squares(Vec<Kind>),
    /// Sudoku.
    Sudoku,
}

type Build = fn(&str, &str, &Instance) -> Result<BuiltProblem, Error>;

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
