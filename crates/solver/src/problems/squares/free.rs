//! Squares whose cells may hold any numbers.

use super::{Flaw, Fraction, Kind, Puzzle, place};
use crate::error::Error;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A square to be filled or checked with any numbers: only its sums are asked for.
///
/// ```
/// use magic_solver::FreePuzzle;
///
/// let clues = [(0, 0, 7.into()), (0, 2, 15.into()), (2, 1, 9.into())];
/// let puzzle = FreePuzzle::new(3, &[], None)?.with_clues(clues)?;
/// let found = puzzle.solve(0, || true)?.expect("not stopped");
/// assert!(found.is_unique && found.square.line_sum() == 39.into());
/// # Ok::<(), magic_solver::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FreePuzzle {
    /// It gives the lines and the pairs. Its values mean nothing here.
    pub(crate) shape: Puzzle,
    pub(crate) sum: Option<Fraction>,
    pub(crate) given: BTreeMap<usize, Fraction>,
}

/// A grid whose sums have passed the exact check of [`FreePuzzle::verify`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FreeSquare {
    order: usize,
    numerators: Arc<[i64]>,
    denominator: i64,
}

impl FreeSquare {
    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The values in row order.
    pub fn cells(&self) -> impl Iterator<Item = Fraction> {
        self.numerators
            .iter()
            .map(|&numerator| Fraction::of(numerator.into(), self.denominator.into()))
    }

    /// The sum of every line.
    pub fn line_sum(&self) -> Fraction {
        Fraction::of(
            self.numerators[..self.order].iter().copied().map(i128::from).sum(),
            self.denominator.into(),
        )
    }

    /// All kinds of square to which it belongs, whether or not they were asked for.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        Kind::all_of(self.order, &self.numerators)
    }
}

impl FreePuzzle {
    /// The largest order with clues, or with a sum that is not a whole number.
    pub const MAX_ORDER: usize = 50;

    /// An empty square of all `kinds` at once; with none, it is magic. Without `sum`, any one sum
    /// will do.
    pub fn new(order: usize, kinds: &[Kind], sum: Option<Fraction>) -> Result<Self, Error> {
        Ok(Self { shape: Puzzle::new(order)?.with_kinds(kinds)?, sum, given: BTreeMap::new() })
    }

    /// Gives cells in advance, as (row, column, value), counting from 0. Values may repeat.
    pub fn with_clues(
        mut self,
        clues: impl IntoIterator<Item = (usize, usize, Fraction)>,
    ) -> Result<Self, Error> {
        let order = self.shape.order();
        let limit = Self::MAX_ORDER;
        for (row, column, value) in clues {
            if order > limit {
                return Err(Error::TooLarge(format!(
                    "order {order} is past the limit of {limit} for clues with free values"
                )));
            }
            let cell = self.shape.cell_at(row, column)?;
            if let Some(other) = self.given.insert(cell, value).filter(|&other| other != value) {
                return Err(Error::Impossible(format!(
                    "{} is given two values, {other} and {value}",
                    place(cell, order)
                )));
            }
        }
        Ok(self)
    }

    /// The least common denominator of the clues and the sum, if it is not too large.
    pub(crate) fn denominator(&self) -> Option<i64> {
        self.given
            .values()
            .copied()
            .chain(self.sum)
            .try_fold(1, |common, number| number.common_denominator(common))
    }

    /// The sum that is asked for.
    pub fn line_sum(&self) -> Option<Fraction> {
        self.sum
    }

    /// The kinds that are asked for.
    pub fn kinds(&self) -> &[Kind] {
        self.shape.kinds()
    }

    /// Checks the sums of a full grid exactly. Its values are the `numerators`, in row order, over
    /// one `denominator`. The clues are not looked at.
    ///
    /// # Panics
    /// If the denominator is not positive.
    pub fn verify(&self, numerators: &[i64], denominator: i64) -> Option<FreeSquare> {
        let is_right = self.flaws(numerators, denominator).next().is_none();
        is_right.then(|| FreeSquare {
            order: self.shape.order(),
            numerators: numerators.into(),
            denominator,
        })
    }

    /// Why [`verify`](Self::verify) refuses a grid. Unless the puzzle has a sum, the lines are
    /// measured against the one that most of them share.
    ///
    /// # Panics
    /// If the denominator is not positive.
    pub fn flaws<'a>(
        &'a self,
        numerators: &'a [i64],
        denominator: i64,
    ) -> Box<dyn Iterator<Item = Flaw> + 'a> {
        assert!(denominator > 0, "the denominator must be positive");
        let order = self.shape.order();
        if numerators.len() != order * order {
            return self.shape.flaws(numerators);
        }
        let sums: Vec<i128> = self.shape.sums_of_lines(numerators).collect();
        let fraction = move |sum| Fraction::of(sum, denominator.into());
        let expected = self.sum.unwrap_or_else(|| fraction(commonest(sums.clone())));
        let scaled = expected.in_units(denominator);
        let lines = self.shape.lines().zip(sums).filter(move |&(_, sum)| Some(sum) != scaled);
        let pair_sum =
            Fraction::of(2 * expected.numerator(), order as i128 * expected.denominator());
        let lines =
            lines.map(move |(line, sum)| Flaw::FreeSum { line, sum: fraction(sum), expected });
        Box::new(lines.chain(self.shape.wrong_pairs(numerators, denominator, pair_sum)))
    }
}

fn commonest(mut sums: Vec<i128>) -> i128 {
    sums.sort_unstable();
    sums.chunk_by(|a, b| a == b).rev().max_by_key(|equal| equal.len()).map_or(0, |equal| equal[0])
}
