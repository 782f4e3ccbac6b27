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
    /// From this column of the first row down to the right, going on at the left edge.
    BrokenDiagonal(usize),
    /// From this column of the first row down to the left, going on at the right edge.
    BrokenAntiDiagonal(usize),
}

impl Line {
    /// Its cells, as indices in row order.
    pub(crate) fn cells(self, order: usize) -> impl Iterator<Item = usize> + Clone {
        // After `wrap` cells, the line jumps by one row.
        let (first, step, wrap, jump) = match self {
            Self::Row(row) => (row * order, 1, order, 0),
            Self::Column(column) => (column, order, order, 0),
            Self::Diagonal => (0, order + 1, order, 0),
            Self::AntiDiagonal => (order - 1, order - 1, order, 0),
            Self::BrokenDiagonal(column) => (column, order + 1, order - column, -(order as isize)),
            Self::BrokenAntiDiagonal(column) => (column, order - 1, column + 1, order as isize),
        };
        (0..order)
            .map(move |i| (first + i * step).wrapping_add_signed(if i < wrap { 0 } else { jump }))
    }

    pub(super) fn sum(self, order: usize, cells: &[i64]) -> i128 {
        self.cells(order).map(|cell| i128::from(cells[cell])).sum()
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => write!(f, "row {}", row + 1),
            Self::Column(column) => write!(f, "column {}", column + 1),
            Self::Diagonal => write!(f, "the diagonal"),
            Self::AntiDiagonal => write!(f, "the anti-diagonal"),
            Self::BrokenDiagonal(column) => {
                write!(f, "the broken diagonal from column {}", column + 1)
            }
            Self::BrokenAntiDiagonal(column) => {
                write!(f, "the broken anti-diagonal from column {}", column + 1)
            }
        }
    }
}

/// Parallel lines. They share no cell, so their sums make one set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    /// The line of an index.
    pub(super) line: fn(usize) -> Line,
    /// The index of the line through a cell, from the order, the row and the column.
    pub(super) index: fn(usize, usize, usize) -> usize,
    /// Whether it has n lines, which cover the square, or only line 0.
    pub(crate) covers: bool,
}

impl Family {
    pub(super) const ROWS: Self = Self { line: Line::Row, index: |_, row, _| row, covers: true };
    pub(super) const COLUMNS: Self =
        Self { line: Line::Column, index: |_, _, column| column, covers: true };

    pub(super) const DIAGONAL: Self = Self {
        line: |_| Line::Diagonal,
        index: |n, row, column| (n + column - row) % n,
        covers: false,
    };
    pub(super) const ANTI_DIAGONAL: Self = Self {
        line: |_| Line::AntiDiagonal,
        index: |n, row, column| (row + column + 1) % n,
        covers: false,
    };

    /// The 2n + 2 lines of a magic square.
    pub(crate) const MAGIC: &[Self] =
        &[Self::ROWS, Self::COLUMNS, Self::DIAGONAL, Self::ANTI_DIAGONAL];

    pub(crate) fn lines(self, order: usize) -> impl ExactSizeIterator<Item = Line> + Clone {
        (0..if self.covers { order } else { 1 }).map(self.line)
    }
}

/// A cell in messages, counting from 1.
pub(crate) fn place(cell: usize, side: usize) -> String {
    format!("row {}, column {}", cell / side + 1, cell % side + 1)
}
