//! The three searches for distinct positive whole numbers, in the order in which they are tried.

use super::defects::Scorer;
use super::distinct_search::DistinctSearch;
use super::smallest::Smallest;
use crate::error::Error;
use crate::exact::Space;
use crate::problems::squares::{Fraction, Square};

/// The rounds of the race that is the last resort: a second or two.
const LAST_ROUNDS: u32 = 12;

pub(super) struct Filling {
    /// One value for each blank.
    pub(super) values: Vec<Fraction>,
    /// Whether it is proved that every filling has a fraction, a repeat or a number below 1.
    pub(super) blemish_is_forced: bool,
}

pub(super) fn fill(
    space: &Space,
    scorer: &Scorer,
    seed: u64,
    go_on: &mut dyn FnMut() -> bool,
) -> Filling {
    let known_sum = space.constant(space.blanks.len());
    let smallest = Smallest::new(space.puzzle, known_sum);
    let least_sum = smallest.as_ref().map(|smallest| smallest.sum);
    let sums_force_a_defect = scorer.unavoidable() > 0;
    let is_forced = sums_force_a_defect || smallest.as_ref().is_some_and(Smallest::is_too_large);
    let from_square = |square: Square, blemish_is_forced| {
        let values = space.blanks.iter().map(|&cell| square.cells()[cell].into()).collect();
        Filling { values, blemish_is_forced }
    };
    let among_all_numbers = |blemish_is_forced, go_on: &mut dyn FnMut() -> bool| {
        let search = DistinctSearch::new(space, scorer, seed);
        Filling { values: search.run(least_sum, blemish_is_forced, go_on), blemish_is_forced }
    };

    // 1. The smallest numbers, briefly.
    let has_a_choice = space.free().next().is_some();
    let Some(smallest) = smallest.filter(|_| has_a_choice && !sums_force_a_defect) else {
        return among_all_numbers(is_forced, go_on);
    };
    if let Some(square) = smallest.try_briefly(seed, go_on) {
        return from_square(square, is_forced);
    } else if is_forced {
        return among_all_numbers(true, go_on);
    }

    // 2. All numbers, unless only the smallest have the right sum.
    let only_the_smallest_fit = known_sum.is_some() && smallest.is_tight();
    let defective = match (!only_the_smallest_fit).then(|| among_all_numbers(false, go_on)) {
        Some(filling) if scorer.defects(&filling.values).weight() == 0 => return filling,
        defective => defective,
    };

    // 3. The smallest numbers again, at length. If they fail too, a defective filling must do.
    let is_forced = match smallest.race(seed, LAST_ROUNDS, go_on) {
        Ok(Some(square)) => return from_square(square, false),
        outcome => only_the_smallest_fit && matches!(outcome, Err(Error::Impossible(_))),
    };
    defective.unwrap_or_else(|| among_all_numbers(is_forced, go_on))
}
