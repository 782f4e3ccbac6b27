//! The smallest numbers that could fill the blanks. With them, the puzzle has fixed values.

use crate::error::Error;
use crate::methods::Method;
use crate::portfolio::race::Race;
use crate::problems::squares::{Fraction, FreePuzzle, Puzzle, Square};
use crate::search::{Algorithm, Search, Status};
use crate::sets::Allowed;

/// Iterations in one turn of a method.
const TURN: u64 = 500;

pub(super) struct Smallest<'a> {
    puzzle: &'a FreePuzzle,
    given: Vec<(usize, i64)>,
    allowed: Allowed,
    /// The line sum: the known one, or else the least that these numbers allow.
    pub(super) sum: i64,
    /// By how much the blanks must add up to more than the smallest numbers do.
    slack: i64,
}

impl<'a> Smallest<'a> {
    /// `None` unless the clues and the sum are whole numbers within the limit.
    pub(super) fn new(puzzle: &'a FreePuzzle, known_sum: Option<Fraction>) -> Option<Self> {
        let whole = |number: Fraction| {
            number.whole().filter(|whole| whole.abs() <= 1000 * Puzzle::MAX_VALUE)
        };
        let given: Vec<(usize, i64)> = puzzle
            .given
            .iter()
            .map(|(&cell, &value)| Some((cell, whole(value)?)))
            .collect::<Option<_>>()?;
        let order = puzzle.shape.order() as i64;
        let allowed = Allowed::new(given.iter().map(|&(_, value)| value).collect());
        let blanks = (0..order * order - given.len() as i64).map(|index| allowed.nth(index));
        let total = blanks.chain(given.iter().map(|&(_, value)| value)).sum::<i64>();
        let sum = known_sum.map_or(Some((total + order - 1).div_euclid(order)), whole)?;
        Some(Self { puzzle, given, allowed, sum, slack: sum * order - total })
    }

    /// Whether even these numbers are too large for the sum.
    pub(super) fn is_too_large(&self) -> bool {
        self.slack < 0
    }

    /// Whether no other distinct positive whole numbers have this sum.
    pub(super) fn is_tight(&self) -> bool {
        self.slack == 0
    }

    /// The slack raises the largest numbers by one each. Without clues, all may first move
    /// together.
    fn fixed(&self) -> Result<Puzzle, Error> {
        let order = self.puzzle.shape.order();
        let blanks = (order * order - self.given.len()) as i64;
        let shift = if self.given.is_empty() { self.slack.div_euclid(blanks) } else { 0 };
        let mut left = self.slack - shift * blanks;
        let mut values: Vec<i64> =
            (0..blanks).map(|index| self.allowed.nth(index + shift)).collect();
        for (value, index) in values.iter_mut().rev().zip((0..blanks).rev()) {
            let step = self.allowed.nth(index + shift + 1) - *value;
            if step > left {
                break;
            }
            *value += step;
            left -= step;
        }
        match values.last_mut() {
            Some(largest)
                if (0..=blanks).contains(&left) && !self.allowed.is_taken(*largest + left) =>
            {
                *largest += left
            }
            _ => {
                return Err(Error::Impossible(
                    "the sum is far from that of the smallest numbers".into(),
                ));
            }
        }
        values.extend(self.given.iter().map(|&(_, value)| value));
        let clues = self.given.iter().map(|&(cell, value)| (cell / order, cell % order, value));
        Puzzle::with_values(order, values)?.with_kinds(self.puzzle.shape.kinds())?.with_clues(clues)
    }

    /// A short try, in which two methods take turns.
    pub(super) fn try_briefly(&self, seed: u64, go_on: &mut dyn FnMut() -> bool) -> Option<Square> {
        let puzzle = self.fixed().ok()?;
        let begin = |method| Search::new(&puzzle, Algorithm::integer(method), seed).ok();
        let mut searches = [Method::Exchange, Method::Damped].map(begin);
        for _ in (0..1 + puzzle.blanks() / 8).take_while(|_| go_on()) {
            for search in searches.iter_mut().flatten() {
                if search.advance(TURN) == Status::Solved {
                    return search.square().cloned();
                }
            }
        }
        None
    }

    /// A race of all methods, for so many rounds. The error says that these numbers do not fit.
    pub(super) fn race(
        &self,
        seed: u64,
        rounds: u32,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Square>, Error> {
        let mut race = Race::auto_with(&self.fixed()?, seed, false)?;
        for _ in 0..rounds {
            let found = race.run_round(go_on)?;
            if found.is_some() || !go_on() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
