//! What is asked of a square: by the options, and then by its file.

use crate::input::squares::{BLANK, FileRules, Grid, Values};
use crate::input::{Hints, ReadAs};
use magic_common::terminal::options::{option, option_with};
use magic_common::terminal::words::joined;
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

    pub fn hints(&self, read_as: Option<ReadAs>) -> Hints {
        let order = self.listed().map(|values| values.len().isqrt());
        Hints {
            read_as,
            order,
            sum: self.sum,
            has_free_values: self.are_free(),
            ..Hints::default()
        }
    }

    fn listed(&self) -> Option<&[i64]> {
        if let Some(Values::Listed(values)) = &self.values { Some(values) } else { None }
    }

    /// Adds the rules that the file of `grid` states. A rule that contradicts an option is an
    /// error. When `checking` a square, an option may ask for less than the file does.
    pub fn and_those_of(&self, grid: &Grid, checking: bool) -> anyhow::Result<Self> {
        let Some(FileRules { values, kinds, sum, is_output }) = grid.rules.clone() else {
            return Ok(self.clone());
        };
        let contradiction = |key: &str, option: String| {
            anyhow::anyhow!("the file's `{key}` contradicts {option}; leave out one of them")
        };
        let mut theirs = Self { values, sum, kinds };
        if let (Some(ours), Some(sum)) = (self.line_sum(), theirs.line_sum())
            && ours != sum
        {
            let key = if theirs.sum.is_some() { "line_sum" } else { "values" };
            let option = option(if self.sum.is_some() { "sum" } else { "values" });
            return Err(contradiction(key, format!("{option} ({sum}, not {ours})")));
        }
        let asks_for_less = checking && self.are_free();
        if self.values.is_some()
            && theirs.values.is_some()
            && !asks_for_less
            && self.sorted_values() != theirs.sorted_values()
        {
            return Err(contradiction("values", option("values").to_string()));
        }
        let are_met =
            |asked: &[Kind], by: &[Kind]| asked.iter().all(|kind| implied(by).contains(kind));
        let kinds_agree = are_met(&self.kinds, &theirs.kinds)
            && (checking || are_met(&theirs.kinds, &self.kinds));
        if !self.kinds.is_empty() && !theirs.kinds.is_empty() && !kinds_agree {
            let asked = option_with("kind", joined(&self.kinds, ","));
            return Err(contradiction("kind", asked.to_string()));
        }
        // A file that only repeats the usual sum does not thereby free the values.
        let usual = (grid.order * (grid.order.pow(2) + 1) / 2) as i64;
        if theirs.sum == Some(usual.into())
            && !self.are_free()
            && theirs.values.is_none()
            && (is_output || has_usual_values(grid))
        {
            theirs.sum = None;
        }
        let kinds = if theirs.kinds.is_empty() { self.kinds.clone() } else { theirs.kinds };
        Ok(Self {
            values: theirs.values.or(self.values.clone()),
            sum: theirs.sum.or(self.sum),
            kinds,
        })
    }

    fn sorted_values(&self) -> Option<Vec<i64>> {
        let mut values = self.listed()?.to_vec();
        values.sort_unstable();
        Some(values)
    }

    /// The sum that is stated, or that the values give.
    fn line_sum(&self) -> Option<Fraction> {
        let of_values = |values: &[i64]| {
            let total = values.iter().try_fold(0i64, |total, &value| total.checked_add(value))?;
            Fraction::new(total, values.len().isqrt() as i64)
        };
        self.sum.or_else(|| of_values(self.listed()?))
    }

    pub fn empty(&self, order: usize) -> Result<Question, Error> {
        let puzzle = match &self.values {
            _ if self.are_free() => {
                return FreePuzzle::new(order, &self.kinds, self.sum).map(Question::Free);
            }
            Some(Values::Listed(values)) => Puzzle::with_values(order, values.to_vec())?,
            _ => Puzzle::new(order)?,
        };
        check_sum(&option("sum").to_string(), self.sum, puzzle.line_sum().into())?;
        puzzle.with_kinds(&self.kinds).map(Question::Fixed)
    }

    /// Also gives a remark if it is unclear what a 0 means.
    pub fn with_clues_of(&self, grid: &Grid) -> Result<(Question, Option<&'static str>), Error> {
        let margin = grid.sum.map(Fraction::from);
        if self.are_free() {
            if let Some(sum) = self.sum {
                check_sum("the file", margin, sum)?;
            }
            return self.free_with_clues_of(grid, self.sum.or(margin));
        }
        if grid.denominator > 1 {
            let any = option_with("values", "any");
            return Err(Error::Invalid(format!("fractions need `{any}`")));
        }
        let Question::Fixed(empty) = self.empty(grid.order)? else {
            unreachable!("the values are fixed")
        };
        check_sum("the file", margin, empty.line_sum().into())?;
        let zero_is_blank =
            grid.drawn && (empty.has_usual_values() || !empty.values().contains(&0));
        let clues = grid.clues().filter(|&(.., value)| value != 0 || !zero_is_blank);
        Ok((Question::Fixed(empty.with_clues(clues)?), None))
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
        let remark = "Each 0 was read as a blank, because the grid has no other blank. \
                      To give 0 as a clue, write `.` for the blanks.";
        Ok((Question::Free(empty.with_clues(clues)?), zero_is_blank.then_some(remark)))
    }
}

/// These kinds, and those that follow from them.
fn implied(kinds: &[Kind]) -> Vec<Kind> {
    let is_magic = kinds.iter().any(|&kind| kind != Kind::SemiMagic);
    kinds.iter().copied().chain([Kind::SemiMagic]).chain(is_magic.then_some(Kind::Magic)).collect()
}

/// Whether the clues are distinct numbers from 1 to n², or 0 for a blank.
fn has_usual_values(grid: &Grid) -> bool {
    let mut is_used = vec![false; grid.cells.len() + 1];
    for &value in grid.cells.iter().filter(|&&value| value != BLANK && value != 0) {
        match is_used.get_mut(value as usize) {
            Some(is_used) if !*is_used => *is_used = true,
            _ => return false,
        }
    }
    grid.denominator == 1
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

/// The cells of the square, if each is a whole number that fits into 64 bits.
pub fn whole_cells(square: &FreeSquare) -> Option<Vec<i64>> {
    square.cells().map(|value| i64::try_from(value.in_units(1)?).ok()).collect()
}
