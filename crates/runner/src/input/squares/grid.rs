//! The entries of one square.

use crate::input::entry::{Entry, read_fraction};
use crate::input::frame::Table;
use crate::input::source::{Omission, Source};
use anyhow::Result;
use magic_solver::{Fraction, Kind};
use std::collections::BTreeSet;
use std::sync::Arc;

/// No entry is read as this number.
pub const BLANK: i64 = i64::MIN;

/// What a file says about one square.
#[derive(Debug)]
pub struct Grid {
    pub order: usize,
    /// In row order, in units of 1 / `denominator`.
    pub cells: Vec<i64>,
    pub denominator: i64,
    /// Whether a fraction was written with decimals.
    pub has_decimals: bool,
    /// A cell and a second value that a list of clues gives it.
    pub(super) clash: Option<(usize, i64)>,
    /// The values and the kinds, if the file names them.
    pub values: Option<Values>,
    pub kinds: Vec<Kind>,
    /// The line sum, if a margin states it.
    pub sum: Option<i64>,
    /// Whether it was drawn as a grid, where 0 may stand for a blank.
    pub drawn: bool,
}

/// The numbers that a square is to hold.
#[derive(Clone, Debug)]
pub enum Values {
    Any,
    Listed(Arc<[i64]>),
}

impl Grid {
    pub fn new(order: usize, cells: Vec<i64>) -> Self {
        Self {
            order,
            cells,
            denominator: 1,
            has_decimals: false,
            clash: None,
            values: None,
            kinds: Vec::new(),
            sum: None,
            drawn: false,
        }
    }

    pub(super) fn of(source: Source, table: &Table, blanks: bool) -> Result<Self> {
        let count = table.rows.len() * table.columns.len();
        let mut grid = Self {
            sum: table.sum,
            drawn: true,
            ..Self::new(count.isqrt(), Vec::with_capacity(count))
        };
        let mut letters = BTreeSet::new();
        for field in table.fields() {
            let cell = match grid.read(source, field)? {
                Entry::Number(value) => value,
                _ if !blanks => {
                    return Err(source.error(field, "a blank; `magic-dr complete` fills blanks"));
                }
                Entry::Letter(letter) if !letters.insert(letter) => {
                    source.note(Omission::RepeatedLetter, field);
                    BLANK
                }
                _ => BLANK,
            };
            grid.cells.push(cell);
        }
        Ok(grid)
    }

    /// Gives a number in the units of the cells, which it makes finer if it must.
    pub(super) fn read(&mut self, source: Source, field: &str) -> Result<Entry> {
        let number = match read_fraction(source, field)? {
            Some(fraction) => fraction,
            None => match Entry::read(source, field)? {
                Entry::Number(whole) if self.denominator > 1 => whole.into(),
                entry => return Ok(entry),
            },
        };
        self.has_decimals |= number.denominator() > 1 && field.contains(['.', ',']);
        let scaled = self.refine_for(number).map(Entry::Number);
        scaled.ok_or_else(|| {
            source.error(field, "on one denominator, the fractions are past the limit of 18 digits")
        })
    }

    /// `number` in the units of the cells, which it makes finer if it must. `None` if that overflows.
    pub fn refine_for(&mut self, number: Fraction) -> Option<i64> {
        let finer = number.common_denominator(self.denominator)?;
        let factor = finer / std::mem::replace(&mut self.denominator, finer);
        if factor > 1 {
            for value in self
                .cells
                .iter_mut()
                .chain(self.clash.as_mut().map(|(_, value)| value))
                .filter(|value| **value != BLANK)
            {
                *value = value.checked_mul(factor).filter(|&value| value != BLANK)?;
            }
        }
        number.in_units(finer)?.try_into().ok().filter(|&value| value != BLANK)
    }

    pub fn has_blanks(&self) -> bool {
        self.cells.contains(&BLANK)
    }

    /// Row, column and value, counting from 0.
    pub fn clues(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let given = self.cells.iter().copied().enumerate().filter(|&(_, value)| value != BLANK);
        given.chain(self.clash).map(|(cell, value)| (cell / self.order, cell % self.order, value))
    }
}
