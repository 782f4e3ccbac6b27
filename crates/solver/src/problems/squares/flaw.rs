use super::{Fraction, Line};
use std::fmt;

/// One way in which a grid fails to solve a puzzle. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Flaw {
    /// The grid has the wrong number of cells.
    Size { cells: usize, expected: usize },
    /// A line misses the magic constant.
    Sum { line: Line, sum: i128, expected: i64 },
    /// A value is missing, repeated or foreign.
    Count { value: i64, count: usize, expected: usize },
    /// A given cell holds another value.
    Clue { row: usize, column: usize, value: i64, expected: i64 },
    /// A line of a square with free values misses the sum.
    FreeSum { line: Line, sum: Fraction, expected: Fraction },
    /// A cell and its opposite miss the sum of an associative square's pairs.
    Pair { row: usize, column: usize, sum: Fraction, expected: Fraction },
}

impl Flaw {
    /// Whether this is a wrong diagonal. A square with no other flaw is *semi-magic*.
    pub fn is_diagonal(&self) -> bool {
        let (Self::Sum { line, .. } | Self::FreeSum { line, .. }) = self else { return false };
        matches!(line, Line::Diagonal | Line::AntiDiagonal)
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Size { cells, expected } => write!(f, "there are {cells} cells, not {expected}"),
            Self::Sum { line, sum, expected } => write!(f, "{line} sums to {sum}, not {expected}"),
            Self::FreeSum { line, sum, expected } => {
                write!(f, "{line} sums to {sum}, not {expected}")
            }
            Self::Pair { row, column, sum, expected } => {
                write!(
                    f,
                    "row {}, column {} and its opposite sum to {sum}, not {expected}",
                    row + 1,
                    column + 1
                )
            }
            Self::Count { value, count: 0, .. } => write!(f, "{value} is missing"),
            Self::Count { value, expected: 0, .. } => write!(f, "{value} is not among the values"),
            Self::Count { value, count, expected: 1 } => {
                write!(f, "{value} is repeated: it appears {count} times")
            }
            Self::Count { value, count, expected } => {
                write!(f, "{value} should appear {expected} times, not {count}")
            }
            Self::Clue { row, column, value, expected } => {
                let (row, column) = (row + 1, column + 1);
                write!(f, "row {row}, column {column} holds {value}, not the given {expected}")
            }
        }
    }
}
