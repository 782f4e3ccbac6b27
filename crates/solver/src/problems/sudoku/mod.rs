//! Sudoku, in three formulations.

mod cells;
mod grid;
mod rank;

pub use grid::Sudoku;

use super::{Definition, Files, Problem, SudokuFormulation};
use crate::error::Error;
use cells::CellProblem;
use rank::RankProblem;
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    names: &["sudoku"],
    spell: |name| (name == "sudoku").then(|| name.into()),
    formulations: [&["binary"], &["integer", "rank"]],
    noun: |_| "Sudoku solution".into(),
    files: Some(Files::Sudoku),
    pose: |_, formulation, instance| {
        let side = instance.order;
        if ![4, 9, 16, 25].contains(&side) {
            return Err(Error::Invalid(format!("a Sudoku has side 4, 9, 16 or 25, not {side}")));
        }
        let mut cells = vec![0; side * side];
        for &(cell, digit) in &instance.clues {
            let outside = || Error::Invalid("a clue is outside the Sudoku".into());
            *cells.get_mut(cell).ok_or_else(outside)? = digit.try_into().unwrap_or(u8::MAX);
        }
        pose(Sudoku::new(cells)?, formulation.parse()?)
    },
};

pub(crate) fn pose(
    sudoku: Sudoku,
    formulation: SudokuFormulation,
) -> Result<Arc<dyn Problem>, Error> {
    Ok(match formulation {
        SudokuFormulation::Rank => Arc::new(RankProblem::new(sudoku)?),
        _ => Arc::new(CellProblem { sudoku, is_binary: formulation == SudokuFormulation::Binary }),
    })
}
