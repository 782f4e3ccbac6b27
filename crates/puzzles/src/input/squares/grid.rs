//! The entries of one square.

use super::rules::FileRules;
use crate::input::entry::{Entry, advice_on_blanks};
use crate::input::frame::Table;
use crate::input::source::{Omission, Source};
use anyhow::Result;
use magic_common::number::may_separate_thousands;
use magic_solver::Fraction;
use std::collections::BTreeSet;

/// No entry is read as this number.
pub const BLANK: i64 = i64::MIN;

/// What a file says about one square.
#[derive(Debug)]
pub struct Grid {
    pub order: usize,
    /// Where it begins in its file.
    pub offset: usize,
    /// In row order, in units of 1 / `denominator`.
    pub cells: Vec<i64>,
    pub denominator: i64,
    /// Whether a fraction was written with decimals.
    pub has_decimals: bool,
    /// A cell and a second value that a list of clues gives it.
    pub(super) clash: Option<(usize, i64)>,
    pub rules: Option<FileRules>,
    /// The line sum, if a margin, a title or a closing line states it.
    pub sum: Option<i64>,
    /// Whether it was drawn as a grid, where 0 may stand for a blank.
    pub drawn: bool,
}

impl Grid {
    pub fn new(order: usize, cells: Vec<i64>) -> Self {
        Self {
            order,
            offset: 0,
            cells,
            denominator: 1,
            has_decimals: false,
            clash: None,
            rules: None,
            sum: None,
            drawn: false,
        }
    }

    pub(super) fn of(source: Source, table: &Table, blanks: bool) -> Result<Self> {
        let count = table.rows.len() * table.columns.len();
        let mut grid = Self {
            offset: source.offset(table.rows[0].text),
            sum: table.sum,
            drawn: true,
            ..Self::new(count.isqrt(), Vec::with_capacity(count))
        };
        let mut letters = BTreeSet::new();
        let mut has_plain_number = false;
        // A field such as `1.000`, whose point may separate thousands.
        let mut grouped = None;
        for field in table.fields() {
            if let (Ok(whole @ 1..), 1) = (field.parse(), grid.denominator) {
                grid.cells.push(whole);
                has_plain_number = true;
                continue;
            } else if field.ends_with(".000") && may_separate_thousands(field, '.') {
                grouped = Some(field);
            }
            let cell = match Entry::read(source, field)? {
                Entry::Number(number) => grid.in_units(source, field, number)?,
                _ if !blanks => {
                    let message = format!("this cell is blank; {}", advice_on_blanks());
                    return Err(source.error(field, message));
                }
                Entry::Letter(letter) if !letters.insert(letter) => {
                    source.note(Omission::RepeatedLetter, field);
                    BLANK
                }
                _ => BLANK,
            };
            grid.cells.push(cell);
        }
        match grouped.filter(|_| has_plain_number) {
            Some(field) => Err(source.error(
                field,
                format!("beside plain numbers, {field} is ambiguous: write no thousands separator"),
            )),
            None => Ok(grid),
        }
    }

    pub(super) fn in_units(
        &mut self,
        source: Source,
        field: &str,
        number: Fraction,
    ) -> Result<i64> {
        self.has_decimals |= number.denominator() > 1 && field.contains(['.', ',']);
        self.refine_for(number).ok_or_else(|| {
            source.error(field, "on one denominator, the numbers are past the limit of 18 digits")
        })
    }

    /// Gives `number` in the units of the cells, which become finer if they must. `None` on
    /// overflow.
    pub fn refine_for(&mut self, number: Fraction) -> Option<i64> {
        let finer = number.common_denominator(self.denominator)?;
        let factor = finer / std::mem::replace(&mut self.denominator, finer);
        if factor > 1 {
            let clash = self.clash.as_mut().map(|(_, value)| value);
            for value in self.cells.iter_mut().chain(clash).filter(|value| **value != BLANK) {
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
