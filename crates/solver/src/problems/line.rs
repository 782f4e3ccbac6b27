use std::fmt;

/// A line of a square that must reach the magic sum. Indices count from 0, messages from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// A row, from the top.
    Row(usize),
    /// A column, from the left.
    Column(usize),
    /// The diagonal from the top left.
    Diagonal,
    /// The diagonal from the top right.
    AntiDiagonal,
}

impl Line {
    /// The 2n + 2 lines: rows, columns, diagonal, anti-diagonal.
    pub(crate) fn all(order: usize) -> impl Iterator<Item = Self> {
        let straight = (0..order).map(Self::Row).chain((0..order).map(Self::Column));
        straight.chain([Self::Diagonal, Self::AntiDiagonal])
    }

    /// Its cells, as indices in row order.
    pub(crate) fn cells(self, order: usize) -> impl Iterator<Item = usize> + Clone {
        let (first, step) = match self {
            Self::Row(row) => (row * order, 1),
            Self::Column(column) => (column, order),
            Self::Diagonal => (0, order + 1),
            Self::AntiDiagonal => (order - 1, order - 1),
        };
        (0..order).map(move |i| first + i * step)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => write!(f, "row {}", row + 1),
            Self::Column(column) => write!(f, "column {}", column + 1),
            Self::Diagonal => write!(f, "the diagonal"),
            Self::AntiDiagonal => write!(f, "the anti-diagonal"),
        }
    }
}

/// A quick test for whole numbers `value(row, column)`, which ends at the first wrong line.
#[inline(always)]
pub(crate) fn all_lines_sum_to(target: f64, n: usize, value: impl Fn(usize, usize) -> f64) -> bool {
    (0..n).map(|i| value(i, i)).sum::<f64>() == target
        && (0..n).map(|i| value(i, n - 1 - i)).sum::<f64>() == target
        && (0..n).all(|row| (0..n).map(|i| value(row, i)).sum::<f64>() == target)
        && (0..n).all(|column| (0..n).map(|i| value(i, column)).sum::<f64>() == target)
}
