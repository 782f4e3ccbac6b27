use crate::input::read_as::ReadAs;
use magic_solver::Fraction;

/// What the command and its options say about the grids of a file.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    pub read_as: Option<ReadAs>,
    /// The order that the values fill.
    pub order: Option<usize>,
    pub sum: Option<Fraction>,
    pub has_free_values: bool,
    /// Whether a grid may have blanks.
    pub blanks: bool,
    /// Whether a grid may have a margin of sums.
    pub margins: bool,
    /// Whether further puzzles may follow one with blanks.
    pub several: bool,
}
