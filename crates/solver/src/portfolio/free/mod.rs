//! Chooses numbers for the blanks of a puzzle with free values. Three searches are tried in turn.
//!
//! 1. `exchange` and `damped` place the smallest numbers that are not given, raised just enough to
//!    fit the sum.
//! 2. Damped Douglas–Rachford runs between the sums and the set of all distinct positive whole
//!    numbers. The free cells of each iterate give an exact filling. If the sum is free, it is then
//!    lowered by bisection.
//! 3. All methods race on the numbers of step 1, for a second or two. If no other numbers fit the
//!    sum, this comes before step 2.
//!
//! If all three fail, the filling with the least penalty is taken: a fraction costs 8, a number
//! below 1 costs 3, and a repeat costs 1. If the clues have fractions, more fractions are preferred
//! to the other two.

mod defects;
mod distinct_search;
mod filling;
mod smallest;

use crate::error::Error;
use crate::exact::Space;
use crate::problems::squares::{Fraction, FreePuzzle, FreeSquare};
use defects::{Defects, Scorer};
use filling::{Filling, fill};
use smallest::Smallest;

/// A filled [`FreePuzzle`], and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// The filled square, which keeps the clues.
    pub square: FreeSquare,
    /// Whether the sums allow no other numbers at all.
    pub is_unique: bool,
    /// How many blanks got a fraction.
    pub fractions: usize,
    /// How many blanks got zero or a negative number.
    pub not_positive: usize,
    /// How many blanks got a number that the square holds already.
    pub repeats: usize,
    /// Whether it is proved that distinct positive whole numbers cannot fill the blanks.
    pub blemish_is_forced: bool,
}

impl FreePuzzle {
    /// Fills the blanks, with small, distinct, positive whole numbers if a search of bounded length
    /// finds such. It asks `go_on` every few milliseconds, and gives `None` after a `false`.
    pub fn solve(
        &self,
        seed: u64,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Option<Completion>, Error> {
        let mut stopped = false;
        let go_on = &mut || {
            stopped = stopped || !go_on();
            !stopped
        };
        let completion = if self.shape.order() > Self::MAX_ORDER {
            self.solve_large(seed, go_on)?
        } else {
            Some(self.solve_small(seed, go_on)?)
        };
        Ok(completion.filter(|_| !stopped))
    }

    fn solve_small(&self, seed: u64, go_on: &mut dyn FnMut() -> bool) -> Result<Completion, Error> {
        let space = Space::of(self)?;
        let scorer = Scorer::new(&space);
        let Filling { mut values, blemish_is_forced } = fill(&space, &scorer, seed, go_on);
        // Beside given tenths, more tenths are better than negative numbers or repeats.
        let apart_from_fractions =
            |values: &[Fraction]| Defects { fractions: 0, ..scorer.defects(values) }.weight();
        if apart_from_fractions(&values) > 0
            && let Some(finer) = self.fill_in_finer_units(seed, go_on)
            && apart_from_fractions(&finer) < apart_from_fractions(&values)
        {
            values = finer;
        }
        let Defects { fractions, not_positive, repeats } = scorer.defects(&values);
        let square = space.square(&values)?;
        let is_unique = space.free().next().is_none();
        Ok(Completion { square, is_unique, fractions, not_positive, repeats, blemish_is_forced })
    }

    /// Multiplies the puzzle by its denominator, fills that, and divides again.
    fn fill_in_finer_units(
        &self,
        seed: u64,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Vec<Fraction>> {
        let unit = self.denominator().filter(|&denominator| denominator > 1)?;
        let multiply = |number: Fraction| Fraction::of(number.in_units(unit).unwrap_or(0), 1);
        let divide = |number: Fraction| {
            Some(Fraction::of(number.numerator(), number.denominator().checked_mul(unit.into())?))
        };
        let given = self.given.iter().map(|(&cell, &value)| (cell, multiply(value))).collect();
        let scaled = Self { shape: self.shape.clone(), sum: self.sum.map(multiply), given };
        let space = Space::of(&scaled).ok()?;
        fill(&space, &Scorer::new(&space), seed, go_on).values.into_iter().map(divide).collect()
    }

    /// There are no clues, so a run of whole numbers with at most one gap has the right total.
    fn solve_large(
        &self,
        seed: u64,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Completion>, Error> {
        let refusal = |why: &dyn std::fmt::Display| {
            Error::TooLarge(format!(
                "past order {}, free values are a run of whole numbers, but {why}",
                Self::MAX_ORDER
            ))
        };
        let smallest =
            Smallest::new(self, self.sum).ok_or_else(|| refusal(&"no such run has this sum"))?;
        let found = smallest.race(seed, u32::MAX, go_on).map_err(|error| refusal(&error))?;
        let Some(found) = found else { return Ok(None) };
        let not_positive = found.cells().iter().filter(|&&value| value < 1).count();
        Ok(self.verify(found.cells(), 1).map(|square| Completion {
            square,
            is_unique: false,
            fractions: 0,
            not_positive,
            repeats: 0,
            blemish_is_forced: not_positive > 0,
        }))
    }
}
