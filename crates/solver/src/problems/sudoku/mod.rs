//! Sudoku, in three formulations.

mod cells;
mod grid;
mod rank;

pub use grid::Sudoku;

use super::{BuiltProblem, Definition, Files, SudokuFormulation};
use crate::error::Error;
use cells::CellProblem;
use rank::RankProblem;

pub(super) const DEFINITION: Definition = Definition {
    names: &["sudoku"],
    spell: |name| (name == "sudoku").then(|| name.into()),
    usual_formulations: &["binary"],
    other_formulations: &["integer", "rank"],
    noun: |_| "Sudoku solution".into(),
    files: |_| Some(Files::Sudoku),
    build: |_, formulation, instance| {
        let side = instance.order;
        if ![4, 9, 16, 25].contains(&side) {
            return Err(Error::Invalid(format!("a Sudoku has side 4, 9, 16 or 25, not {side}")));
        }
        let mut cells = vec![0; side * side];
        for &(cell, digit) in &instance.clues {
            let outside = || Error::Invalid("a clue is outside the Sudoku".into());
            *cells.get_mut(cell).ok_or_else(outside)? = digit.try_into().unwrap_or(u8::MAX);
        }
        build(Sudoku::new(cells)?, formulation.parse()?)
    },
};

pub(crate) fn build(sudoku: Sudoku, formulation: SudokuFormulation) -> Result<BuiltProblem, Error> {
    Ok(match formulation {
        SudokuFormulation::Rank => BuiltProblem::with_hooks(RankProblem::new(sudoku)?),
        _ => BuiltProblem::with_hooks(CellProblem {
            sudoku,
            is_binary: formulation == SudokuFormulation::Binary,
        }),
    })
}
