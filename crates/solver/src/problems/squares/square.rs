use super::{Flaw, Fraction, Kind, Line, Puzzle};
use crate::problems::Solution;
use std::fmt;
use std::sync::Arc;

/// A square that has passed the exact check of [`Puzzle::verify`]. Nothing else can make one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Square {
    order: usize,
    /// Shared, so that a clone of a large square is cheap.
    cells: Arc<[i64]>,
}

impl Square {
    /// Takes the solution of a square's problem.
    pub(crate) fn of(solution: &Solution) -> Self {
        Self { order: solution.0.len().isqrt(), cells: solution.0.clone() }
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The values in row order.
    pub fn cells(&self) -> &[i64] {
        &self.cells
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[i64]> {
        self.cells.chunks(self.order)
    }

    /// All kinds of square to which it belongs, whether or not they were asked for.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        Kind::all_of(self.order, &self.cells)
    }
}

/// Rows of aligned numbers, with no final line break.
impl fmt::Display for Square {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.cells.iter().map(|value| value.to_string().len()).max().unwrap_or(1);
        for (cell, value) in self.cells.iter().enumerate() {
            let gap = match (cell, cell % self.order) {
                (0, _) => "",
                (_, 0) => "\n",
                _ => " ",
            };
            write!(f, "{gap}{value:>width$}")?;
        }
        Ok(())
    }
}

impl Puzzle {
    /// Checks `cells`, in row order, exactly: every line, every value and every clue.
    pub fn verify(&self, cells: &[i64]) -> Result<Square, Vec<Flaw>> {
        self.accept(cells).ok_or_else(|| self.flaws(cells).collect())
    }

    /// The flaws that [`verify`](Self::verify) lists, one at a time: a large grid can have
    /// millions.
    pub fn flaws<'a>(&'a self, cells: &'a [i64]) -> Box<dyn Iterator<Item = Flaw> + 'a> {
        let expected = self.order().pow(2);
        if cells.len() != expected {
            return Box::new([Flaw::Size { cells: cells.len(), expected }].into_iter());
        }
        let value =
            |index| if self.has_usual_values() { index as i64 + 1 } else { self.values()[index] };
        let counts = miscounted(sorted(cells).into_iter(), (0..expected).map(value));
        Box::new(self.wrong_sums(cells).chain(counts).chain(self.wrong_clues(cells)))
    }

    /// The check of [`verify`](Self::verify), without the cost of listing the flaws.
    pub fn accept(&self, cells: &[i64]) -> Option<Square> {
        self.is_solved_by(cells).then(|| Square { order: self.order(), cells: cells.into() })
    }

    pub(super) fn is_solved_by(&self, cells: &[i64]) -> bool {
        cells.len() == self.order().pow(2)
            && self.wrong_sums(cells).chain(self.wrong_clues(cells)).next().is_none()
            && self.has_the_values(cells)
    }

    fn has_the_values(&self, cells: &[i64]) -> bool {
        if !self.has_usual_values() {
            return sorted(cells) == self.values();
        }
        let mut seen = vec![0u64; cells.len().div_ceil(64)];
        for &value in cells {
            let index = (value as usize).wrapping_sub(1);
            if !(1..=cells.len() as i64).contains(&value)
                || seen[index / 64] >> (index % 64) & 1 == 1
            {
                return false;
            }
            seen[index / 64] |= 1 << (index % 64);
        }
        true
    }

    /// A quick test for the iterates of a search, of which nearly all fail at the first line.
    pub(super) fn first_lines_hold(&self, cells: &[i64]) -> bool {
        self.lines()
            .take(64)
            .all(|line| line.sum(self.order(), cells) == i128::from(self.line_sum()))
    }

    /// The columns are added up row by row, which is several times as fast in a large square.
    pub(super) fn sums_of_lines(&self, cells: &[i64]) -> impl Iterator<Item = i128> {
        let mut columns = vec![0; self.order()];
        for row in cells.chunks_exact(self.order()) {
            for (sum, &value) in columns.iter_mut().zip(row) {
                *sum += i128::from(value);
            }
        }
        self.lines().map(move |line| match line {
            Line::Column(column) => columns[column],
            line => line.sum(self.order(), cells),
        })
    }

    fn wrong_sums(&self, cells: &[i64]) -> impl Iterator<Item = Flaw> {
        let expected = self.line_sum();
        let lines = self.lines().zip(self.sums_of_lines(cells));
        let lines = lines.filter_map(move |(line, sum)| {
            (sum != i128::from(expected)).then_some(Flaw::Sum { line, sum, expected })
        });
        let pair_sum = if self.is_paired() { self.pair_sum() } else { 0 };
        lines.chain(self.wrong_pairs(cells, 1, pair_sum.into()))
    }

    /// The cells are counted in units of 1 / `denominator`.
    pub(super) fn wrong_pairs(
        &self,
        cells: &[i64],
        denominator: i64,
        expected: Fraction,
    ) -> impl Iterator<Item = Flaw> {
        let scaled = expected.in_units(denominator);
        self.pairs().filter_map(move |[cell, opposite]| {
            let (row, column) = (cell / self.order(), cell % self.order());
            let sum = i128::from(cells[cell]) + i128::from(cells[opposite]);
            (Some(sum) != scaled).then(|| Flaw::Pair {
                row,
                column,
                sum: Fraction::of(sum, denominator.into()),
                expected,
            })
        })
    }

    fn wrong_clues(&self, cells: &[i64]) -> impl Iterator<Item = Flaw> {
        self.given().filter(|&(cell, clue)| cells[cell] != clue).map(|(cell, expected)| {
            let (row, column) = (cell / self.order(), cell % self.order());
            Flaw::Clue { row, column, value: cells[cell], expected }
        })
    }
}

fn sorted(cells: &[i64]) -> Vec<i64> {
    let mut sorted = cells.to_vec();
    sorted.sort_unstable();
    sorted
}

/// The values that stand more or less often in `cells` than in `values`. Both lists ascend.
fn miscounted(
    cells: impl Iterator<Item = i64>,
    values: impl Iterator<Item = i64>,
) -> impl Iterator<Item = Flaw> {
    let mut cells = cells.peekable();
    let mut values = values.peekable();
    std::iter::from_fn(move || {
        loop {
            let value = *[cells.peek(), values.peek()].into_iter().flatten().min()?;
            let count = std::iter::from_fn(|| cells.next_if_eq(&value)).count();
            let expected = std::iter::from_fn(|| values.next_if_eq(&value)).count();
            if count != expected {
                return Some(Flaw::Count { value, count, expected });
            }
        }
    })
}
