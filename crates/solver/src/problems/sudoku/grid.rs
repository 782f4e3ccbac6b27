use crate::error::Error;
use crate::problems::squares::place;

/// A Sudoku of side 4, 9, 16 or 25 whose clues do not clash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sudoku {
    box_side: usize,
    clues: Vec<u8>,
}

pub(super) const UNITS: [&str; 3] = ["row", "column", "box"];

impl Sudoku {
    /// Takes the cells in row order, with 0 for a blank.
    pub fn new(clues: Vec<u8>) -> Result<Self, Error> {
        let Some(box_side) = (2..=5usize).find(|side| side.pow(4) == clues.len()) else {
            let cells = clues.len();
            return Err(Error::Invalid(format!(
                "a Sudoku has 16, 81, 256 or 625 cells, not {cells}"
            )));
        };
        let sudoku = Self { box_side, clues };
        let side = sudoku.side();
        let place = |cell| place(cell, side);
        if let Some(cell) = sudoku.clues.iter().position(|&clue| usize::from(clue) > side) {
            return Err(Error::Invalid(format!(
                "{} holds {}; the digits are 1 to {side}",
                place(cell),
                sudoku.clues[cell]
            )));
        }
        if let Some((unit, first, second)) = sudoku.clash(&sudoku.clues) {
            return Err(Error::Impossible(format!(
                "contradictory clues: {} is given twice in one {unit}, at {} and at {}",
                sudoku.clues[first],
                place(first),
                place(second)
            )));
        }
        Ok(sudoku)
    }

    /// The number of rows.
    pub fn side(&self) -> usize {
        self.box_side * self.box_side
    }

    /// Checks exactly that `cells` obey the rules and keep the clues.
    pub fn is_solved_by(&self, cells: &[u8]) -> bool {
        self.accepts(cells)
    }

    pub(super) fn accepts<T: Copy + Into<i64>>(&self, cells: &[T]) -> bool {
        let fits = |(&cell, &clue): (&T, &u8)| {
            (1..=self.side() as i64).contains(&cell.into())
                && (clue == 0 || i64::from(clue) == cell.into())
        };
        cells.len() == self.clues.len()
            && cells.iter().zip(&self.clues).all(fits)
            && self.clash(cells).is_none()
    }

    pub(super) fn clues(&self) -> &[u8] {
        &self.clues
    }

    pub(super) fn share_a_unit(&self, a: usize, b: usize) -> bool {
        let [a, b] = [a, b].map(|cell| [cell / self.side(), cell % self.side()]);
        a[0] == b[0] || a[1] == b[1] || a.map(|i| i / self.box_side) == b.map(|i| i / self.box_side)
    }

    /// A kind of unit, and two of its cells that hold one digit.
    fn clash<T: Copy + Into<i64>>(&self, cells: &[T]) -> Option<(&'static str, usize, usize)> {
        for (kind, name) in UNITS.into_iter().enumerate() {
            for unit in self.units(kind) {
                let mut seen_at = [None; 26];
                for cell in unit.filter(|&cell| cells[cell].into() != 0) {
                    if let Some(first) = seen_at[cells[cell].into() as usize].replace(cell) {
                        return Some((name, first, cell));
                    }
                }
            }
        }
        None
    }

    /// The cells of each row (kind 0), column (1) or box (2).
    pub(super) fn units(
        &self,
        kind: usize,
    ) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let b = self.box_side;
        let side = self.side();
        (0..side).map(move |unit| {
            (0..side).map(move |i| match kind {
                0 => unit * side + i,
                1 => i * side + unit,
                _ => (unit / b * b + i / b) * side + unit % b * b + i % b,
            })
        })
    }
}
