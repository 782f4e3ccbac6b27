//! Grids that a program gives as an array. Nothing is guessed: the shape says where each cell is.

use super::cell_count::is_square;
use super::entry::{Entry, advice_on_blanks, advice_on_fractions};
use super::read_as::ReadAs;
use super::squares::{BLANK, Grid};
use super::sudoku::{self, Place, SIDES, Written};
use anyhow::{Context, Result, anyhow, bail, ensure};
use magic_common::terminal::options::option;
use magic_common::terminal::words::joined;
use magic_solver::Fraction;
use std::collections::BTreeMap;

pub struct Array {
    pub shape: Vec<usize>,
    /// In row order. `i64::MIN` stands for a blank, and for each of the `others`.
    pub cells: Vec<i64>,
    pub others: BTreeMap<usize, Element>,
}

/// An entry that is not a whole number.
pub enum Element {
    Fraction(Fraction),
    Text(String),
}

impl Array {
    /// The side of the grids, and for each the indices of its cells.
    fn grids(
        &self,
        read_as: Option<ReadAs>,
    ) -> Result<(usize, impl ExactSizeIterator<Item = impl Iterator<Item = usize> + use<>> + use<>)>
    {
        ensure!(
            read_as != Some(ReadAs::Margin),
            "an array cannot have a margin; leave it out, and give `{}`",
            option("sum")
        );
        let (side, fits) = match (&self.shape[..], read_as) {
            (&[cells], _) | (&[.., cells], Some(ReadAs::Lines)) => {
                (cells.isqrt(), is_square(cells))
            }
            (&[rows, columns], _) => (columns, rows.is_multiple_of(columns)),
            (&[_, rows, columns], _) => (columns, rows == columns),
            _ => (0, false),
        };
        let labels = usize::from(read_as == Some(ReadAs::Labelled));
        let shape = joined(&self.shape, " × ");
        ensure!(
            fits && side > labels && !self.cells.is_empty(),
            "an array of shape {shape} is not a square"
        );
        let cells_of = move |grid: usize| {
            let row = move |row| (grid * side + row) * side;
            (labels..side).flat_map(move |at| row(at) + labels..row(at) + side)
        };
        Ok((side - labels, (0..self.cells.len() / (side * side)).map(cells_of)))
    }

    pub fn square(&self, read_as: Option<ReadAs>, fractions: bool, blanks: bool) -> Result<Grid> {
        let (order, grids) = self.grids(read_as)?;
        ensure!(grids.len() == 1, "it holds several squares; give one at a time");
        let mut grid = Grid::new(order, Vec::new());
        for (at, index) in grids.flatten().enumerate() {
            let mut cell = || match self.number(index)? {
                None if blanks => Ok(BLANK),
                None => bail!("this cell is blank; {}", advice_on_blanks()),
                Some(number) if number.denominator() > 1 && !fractions => {
                    bail!("{number:#} is not a whole number ({})", advice_on_fractions())
                }
                Some(number) => {
                    grid.refine_for(number).context("it is past the limit of 18 digits")
                }
            };
            let cell = cell().with_context(|| place(at, order))?;
            grid.cells.push(cell);
        }
        grid.drawn = true;
        Ok(grid)
    }

    /// `None` for a blank.
    fn number(&self, index: usize) -> Result<Option<Fraction>> {
        match self.others.get(&index) {
            None => Ok((self.cells[index] != BLANK).then(|| self.cells[index].into())),
            Some(Element::Fraction(number)) => Ok(Some(*number)),
            Some(Element::Text(text)) => {
                match Entry::of_a_cell(text.trim(), true).map_err(|why| anyhow!(why))? {
                    Entry::Number(number) => Ok(Some(number)),
                    _ => Ok(None),
                }
            }
        }
    }

    pub fn sudokus(&self, read_as: Option<ReadAs>) -> Result<Vec<Written>> {
        let is_too_long_for_a_row = self.shape.last() > SIDES.last();
        let (side, grids) =
            self.grids(is_too_long_for_a_row.then_some(ReadAs::Lines).or(read_as))?;
        ensure!(SIDES.contains(&side), "a Sudoku has side 4, 9, 16 or 25, not {side}");
        let mut puzzles = Vec::new();
        for (cells, number) in grids.zip(1..) {
            match self.sudoku(cells.collect(), Place::Grid(number)) {
                Ok(written) => puzzles.push(written),
                Err((at, cause)) => bail!("puzzle {number}, {}: {cause}", place(at, side)),
            }
        }
        Ok(puzzles)
    }

    fn sudoku(&self, cells: Vec<usize>, place: Place) -> Result<Written, (usize, String)> {
        let digit = |index: &usize| match self.cells[*index] {
            BLANK => (!self.others.contains_key(index)).then_some(0),
            digit => u8::try_from(digit).ok().filter(|&digit| cells.len().isqrt() >= digit.into()),
        };
        if let Some(digits) = cells.iter().map(digit).collect() {
            return Ok(Written::of_numbers(place, digits));
        }
        // What a letter stands for depends on the other symbols of its puzzle.
        let symbol = |index| match (self.others.get(index), self.cells[*index]) {
            (Some(Element::Text(text)), _) => text.trim().into(),
            (Some(Element::Fraction(number)), _) => number.to_string(),
            (None, BLANK) => String::new(),
            (None, digit) => digit.to_string(),
        };
        let symbols: Vec<String> = cells.iter().map(symbol).collect();
        sudoku::decode(&Vec::from_iter(symbols.iter().map(String::as_str)), place)
    }
}

fn place(cell: usize, side: usize) -> String {
    format!("row {}, column {}", cell / side + 1, cell % side + 1)
}
