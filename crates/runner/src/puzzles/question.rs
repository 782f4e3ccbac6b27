//! What is asked of a square: by the options, and then by its file.

use crate::input::squares::{Grid, Values};
use magic_solver::{Error, Fraction, FreePuzzle, FreeSquare, Kind, Puzzle, Square};

#[derive(Clone, Default)]
pub struct Rules {
    pub values: Option<Values>,
    pub sum: Option<Fraction>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone)]
pub enum Question {
    Fixed(Puzzle),
    Free(FreePuzzle),
}

/// A square that has passed its exact check.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Solution {
    Fixed(Square),
    Free(FreeSquare),
}

impl Rules {
    pub fn are_free(&self) -> bool {
        self.values.as_ref().map_or(self.sum.is_some(), |values| matches!(values, Values::Any))
    }

    /// The order of a square that the values fill.
    pub fn order(&self) -> Option<usize> {
        let Some(Values::Listed(values)) = &self.values else { return None };
        Some(values.len().isqrt())
    }

    /// The options win over what the file names.
    pub fn or_those_of(&self, grid: &Grid) -> Self {
        let kinds = if self.kinds.is_empty() { &grid.kinds } else { &self.kinds };
        Self {
            values: self.values.clone().or(grid.values.clone()),
            sum: self.sum,
            kinds: kinds.clone(),
        }
    }

    pub fn empty(&self, order: usize) -> Result<Question, Error> {
        let puzzle = match &self.values {
            _ if self.are_free() => {
                return FreePuzzle::new(order, &self.kinds, self.sum).map(Question::Free);
            }
            Some(Values::Listed(values)) => Puzzle::with_values(order, values.to_vec())?,
            _ => Puzzle::new(order)?,
        };
        check_sum("--sum", self.sum, puzzle.line_sum().into())?;
        puzzle.with_kinds(&self.kinds).map(Question::Fixed)
    }

    /// Also gives a remark if it is unclear what a 0 means.
    pub fn with_clues_of(&self, grid: &Grid) -> Result<(Question, Option<&'static str>), Error> {
        let margin = grid.sum.map(Fraction::from);
        if self.are_free() {
            self.sum.map_or(Ok(()), |sum| check_sum("the margin", margin, sum))?;
            return self.free_with_clues_of(grid, self.sum.or(margin));
        }
        if grid.denominator > 1 {
            return Err(Error::Invalid("fractions need `--values any`".into()));
        }
        let Question::Fixed(empty) = self.empty(grid.order)? else {
            unreachable!("the values are fixed")
        };
        check_sum("the margin", margin, empty.line_sum().into())?;
        let zero_is_blank =
            grid.drawn && (empty.has_usual_values() || !empty.values().contains(&0));
        Ok((
            Question::Fixed(
                empty
                    .with_clues(grid.clues().filter(|&(.., value)| value != 0 || !zero_is_blank))?,
            ),
            None,
        ))
    }

    fn free_with_clues_of(
        &self,
        grid: &Grid,
        sum: Option<Fraction>,
    ) -> Result<(Question, Option<&'static str>), Error> {
        let empty = FreePuzzle::new(grid.order, &self.kinds, sum)?;
        let is_full_and_right = || {
            !grid.has_blanks()
                && grid.cells.iter().any(|&value| value != 0)
                && empty.verify(&grid.cells, grid.denominator).is_some()
        };
        let zero_is_blank =
            grid.drawn && !grid.has_blanks() && grid.cells.contains(&0) && !is_full_and_right();
        let clues = grid.clues().filter(|&(.., value)| value != 0 || !zero_is_blank);
        let clues = clues.filter_map(|(row, column, value)| {
            Some((row, column, Fraction::new(value, grid.denominator)?))
        });
        let remark = "Each 0 was read as a blank, since the grid has no other. Write `.` for the blanks to give a 0.";
        Ok((Question::Free(empty.with_clues(clues)?), zero_is_blank.then_some(remark)))
    }
}

fn check_sum(source: &str, stated: Option<Fraction>, sum: Fraction) -> Result<(), Error> {
    match stated.filter(|&stated| stated != sum) {
        Some(stated) => Err(Error::Impossible(format!(
            "{source} asks for the sum {stated}, but the lines must sum to {sum}"
        ))),
        None => Ok(()),
    }
}

impl Solution {
    pub fn order(&self) -> usize {
        match self {
            Self::Fixed(square) => square.order(),
            Self::Free(square) => square.order(),
        }
    }
}
