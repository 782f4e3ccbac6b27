//! Sudoku with one entry per cell, or one per cell and digit (section 2.3 of the paper).

use super::grid::{Sudoku, UNITS};
use crate::methods::Method;
use crate::problems::{Hooks, Problem};
use crate::sets::{Fixed, OneHot, Permutations, Sets};
use crate::vectors::{each_column_reaches_half, each_row_reaches_half};

pub(super) struct CellProblem {
    pub(super) sudoku: Sudoku,
    pub(super) is_binary: bool,
}

impl Problem for CellProblem {
    fn dimension(&self) -> usize {
        self.cells() * if self.is_binary { self.sudoku.side() } else { 1 }
    }

    fn cells(&self) -> usize {
        self.sudoku.clues().len()
    }

    /// Rows, columns, boxes, clues, and for the binary formulation one digit per cell.
    fn sets(&self) -> Sets {
        let sudoku = &self.sudoku;
        let side = sudoku.side();
        let given = sudoku.clues().iter().enumerate().filter(|&(_, &clue)| clue != 0);
        let mut sets = Sets::new();
        if !self.is_binary {
            for kind in 0..UNITS.len() {
                let units = sudoku.units(kind).map(Vec::from_iter);
                let digits = (1..=side).map(|digit| digit as f64);
                sets.push(Box::new(Permutations::new(units.collect(), digits.collect())));
            }
            sets.push(Box::new(Fixed::new(given.map(|(cell, &clue)| (cell, clue.into())))));
            return sets;
        }
        for kind in 0..UNITS.len() {
            let groups = sudoku.units(kind).flat_map(|unit| {
                (0..side).map(move |digit| unit.clone().map(move |cell| cell * side + digit))
            });
            sets.push(Box::new(OneHot::of(groups.collect())));
        }
        let raised = given.map(|(cell, &clue)| (cell * side + usize::from(clue) - 1, 1.0));
        sets.push(Box::new(Fixed::new(raised)));
        let cells = (0..self.cells()).map(|cell| cell * side..(cell + 1) * side);
        sets.push(Box::new(OneHot::of(cells.collect())));
        sets
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        for (entries, cell) in point.chunks_exact(point.len() / cells.len()).zip(cells) {
            *cell = if let [value] = entries {
                value.round_ties_even() as i64
            } else if let Some(place) = OneHot::place(entries) {
                place as i64 + 1
            } else {
                return false;
            };
        }
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        self.sudoku.accepts(cells)
    }
}

impl Hooks for CellProblem {
    fn shape(&self) -> Option<Vec<usize>> {
        Some(vec![self.sudoku.side(); if self.is_binary { 3 } else { 2 }])
    }

    fn set_count(&self, _: Method) -> Option<usize> {
        Some(UNITS.len() + 1 + usize::from(self.is_binary))
    }

    fn sets_with_affine_first(&self) -> Option<Sets> {
        let mut sets = self.sets();
        sets[..=UNITS.len()].rotate_right(1);
        Some(sets)
    }

    /// Each cell needs a digit, and each column needs each digit.
    fn may_be_solved_by(&self, point: &[f64]) -> bool {
        !self.is_binary
            || each_row_reaches_half(point, self.sudoku.side())
                && each_column_reaches_half(point, self.cells())
    }
}
