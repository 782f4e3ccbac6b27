//! A filled square, the errors of its lines, and the cells that may still move.

use super::subset::Trade;
use crate::problems::squares::{Line, Puzzle};
use rand::Rng;

pub(super) struct Board {
    pub(super) puzzle: Puzzle,
    pub(super) cells: Vec<i64>,
    /// The sum of each row, and then of each column, less the magic constant.
    pub(super) errors: Vec<i64>,
    /// The number of free cells in each line.
    pub(super) room: Vec<usize>,
    lines: Vec<Line>,
    /// For each row, and then for each column, its free places as bits.
    free: Vec<u64>,
}

impl Board {
    pub(super) fn new(puzzle: &Puzzle) -> Self {
        Self {
            puzzle: puzzle.clone(),
            cells: vec![0; puzzle.order().pow(2)],
            errors: Vec::new(),
            room: Vec::new(),
            lines: puzzle.lines().collect(),
            free: Vec::new(),
        }
    }

    pub(super) fn order(&self) -> usize {
        self.puzzle.order()
    }

    /// Puts the unused values into the blanks at random, and frees them all.
    pub(super) fn fill(&mut self, random: &mut impl Rng) {
        self.cells = Vec::new();
        let mut cells = self.puzzle.unused_values();
        shuffle(&mut cells, random);
        // From the end, the values move apart to make room for each clue.
        let mut blanks = cells.len();
        cells.resize(self.order().pow(2), 0);
        let mut end = cells.len();
        let puzzle = self.puzzle.clone();
        for (cell, value) in puzzle.given().rev() {
            let moved = end - cell - 1;
            cells.copy_within(blanks - moved..blanks, cell + 1);
            cells[cell] = value;
            blanks -= moved;
            end = cell;
        }
        self.set(cells, puzzle.given().map(|(cell, _)| cell));
    }

    pub(super) fn set(&mut self, cells: Vec<i64>, held: impl Iterator<Item = usize>) {
        let n = self.order();
        self.errors = vec![-self.puzzle.line_sum(); 2 * n];
        for (row, values) in cells.chunks_exact(n).enumerate() {
            self.errors[row] += values.iter().sum::<i64>();
            for (error, value) in self.errors[n..].iter_mut().zip(values) {
                *error += value;
            }
        }
        let word = |index: usize| u64::MAX >> (64 * (index + 1)).saturating_sub(n);
        self.free = Vec::from_iter((0..n.div_ceil(64)).map(word)).repeat(2 * n);
        self.cells = cells;
        self.room = vec![n; self.lines.len()];
        for cell in held {
            self.hold(cell);
        }
    }

    fn words(&self, line: usize) -> &[u64] {
        let count = self.order().div_ceil(64);
        &self.free[line * count..][..count]
    }

    pub(super) fn is_free(&self, cell: usize) -> bool {
        let (row, column) = (cell / self.order(), cell % self.order());
        self.words(row)[column / 64] >> (column % 64) & 1 == 1
    }

    pub(super) fn hold(&mut self, cell: usize) {
        let n = self.order();
        for (line, place) in [(cell / n, cell % n), (n + cell % n, cell / n)] {
            self.free[line * n.div_ceil(64) + place / 64] &= !(1 << (place % 64));
        }
        for line in self.puzzle.lines_through(cell) {
            self.room[line] -= 1;
        }
    }

    pub(super) fn free_cells(&self, line: usize) -> impl Iterator<Item = usize> {
        self.lines[line].cells(self.order()).filter(|&cell| self.is_free(cell))
    }

    /// The cell at a place of a row or column.
    pub(super) fn cell(&self, line: usize, place: usize) -> usize {
        let n = self.order();
        if line < n { line * n + place } else { place * n + line - n }
    }

    /// Visits the places that are free in two rows, or in two columns.
    pub(super) fn shared_places(&self, line: usize, other: usize, mut visit: impl FnMut(usize)) {
        for (index, (a, b)) in self.words(line).iter().zip(self.words(other)).enumerate() {
            let mut word = a & b;
            while word != 0 {
                visit(64 * index + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    pub(super) fn trade_of(&self, ours: usize, theirs: usize) -> Trade {
        Trade { gain: self.cells[theirs] - self.cells[ours], cells: [ours as u32, theirs as u32] }
    }

    pub(super) fn make(&mut self, Trade { gain, cells }: Trade) {
        let n = self.order() as u32;
        let [ours, theirs] = cells;
        self.cells.swap(ours as usize, theirs as usize);
        for (cell, change) in [(ours, gain), (theirs, -gain)] {
            self.errors[(cell / n) as usize] += change;
            self.errors[(n + cell % n) as usize] += change;
        }
    }

    /// The number of lines with the right sum, in the family that begins at line `family`.
    pub(super) fn right_lines(&self, family: usize) -> u64 {
        self.errors[family..][..self.order()].iter().filter(|&&error| error == 0).count() as u64
    }

    pub(super) fn error(&self, line: usize) -> i64 {
        if let Some(&error) = self.errors.get(line) {
            return error;
        }
        self.lines[line].cells(self.order()).map(|cell| self.cells[cell]).sum::<i64>()
            - self.puzzle.line_sum()
    }
}

/// Fisher and Yates' shuffle. A seed must give the same square with every version of `rand`, whose
/// own shuffle makes no such promise and takes longer.
fn shuffle(values: &mut [i64], random: &mut impl Rng) {
    for last in 1..values.len() {
        let other = (u128::from(random.next_u64()) * (last as u128 + 1)) >> 64;
        values.swap(last, other as usize);
    }
}
