//! Counts the fillings of the last levels of a plan, where nearly all the work is.
//!
//! A depth-first walk mispredicts a branch at almost every step. Here each level has a list of
//! states, and whether a state goes on only changes the length of a list.

use super::plan::ChoicePlan;
use super::pool::{Dense, shifted};
use crate::vectors::vectorised;

/// With no more cells than this, a tail ends soon enough to need no pause.
const MOST_CELLS: usize = 16;
const MOST_COEFFICIENT: i64 = 8;
/// The states that a level hands on at a time.
const BATCH: usize = 256;

/// For each forced cell, the sum of its formula so far.
type Sums = [i16; MOST_CELLS];

#[derive(Clone, Copy, Default)]
struct State {
    sums: Sums,
    unused: u64,
    /// The same bits in reverse.
    reversed: u64,
    untried: u64,
}

#[derive(Clone)]
struct Level {
    coefficients: Sums,
    forced: Vec<ForcedCell>,
}

#[derive(Clone, Copy)]
struct ForcedCell {
    /// Its index in [`Sums`].
    cell: usize,
    /// Whether its value rises with the choice of its level. Otherwise it falls.
    rises: bool,
}

/// What the count of a subtree has found, and what that took.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) fillings: u64,
    pub(super) steps: u64,
}

#[derive(Clone)]
pub(super) struct Tail {
    /// The level of the plan at which it begins.
    pub(super) depth: usize,
    levels: Vec<Level>,
    lists: Vec<[State; BATCH]>,
}

impl Level {
    /// Finds the unused values that leave an unused value for each forced cell.
    #[inline(always)]
    fn open(&self, state: &mut State) {
        let mut untried = state.unused;
        for &ForcedCell { cell, rises } in &self.forced {
            let sum = i64::from(state.sums[cell % MOST_CELLS]);
            untried &=
                if rises { shifted(state.unused, sum) } else { shifted(state.reversed, 63 - sum) };
        }
        state.untried = untried;
    }

    /// The state after the least untried value, and whether all cells got different values.
    #[inline(always)]
    fn choose(&self, state: &mut State) -> (State, bool) {
        let value = state.untried.trailing_zeros() as i16;
        state.untried &= state.untried - 1;
        let sums: Sums =
            std::array::from_fn(|cell| state.sums[cell] + self.coefficients[cell] * value);
        let bit = |value: i16| 1u64 << (value & 63);
        let mut taken = bit(value);
        let mut reversed = bit(!value);
        let mut twice = 0;
        for &ForcedCell { cell, rises } in &self.forced {
            let value = state.sums[cell % MOST_CELLS] + if rises { value } else { -value };
            twice |= taken & bit(value);
            taken |= bit(value);
            reversed |= bit(!value);
        }
        let unused = state.unused ^ taken;
        (State { sums, unused, reversed: state.reversed ^ reversed, untried: 0 }, twice == 0)
    }
}

impl Tail {
    /// The longest run of last levels that break no symmetry, and whose formulas are simple.
    pub(super) fn of(plan: &ChoicePlan) -> Option<Self> {
        let count = plan.levels.len();
        let none = plan.cells.len();
        let suits = |&depth: &usize| {
            let level = &plan.levels[depth];
            let forced = &plan.forced[level.forced.start..];
            count - depth + forced.len() <= MOST_CELLS
                && level.chosen.above == none
                && forced.iter().all(|cell| cell.divisor == 1 && cell.blank.above == none)
                && level.coefficients.iter().all(|factor| factor.abs() <= MOST_COEFFICIENT)
                && level.coefficients[..level.forced.len()].iter().all(|factor| factor.abs() == 1)
        };
        let depth = (1..count).rev().take_while(suits).last()?;
        if count - depth <= 2 || !Dense::holds(plan) {
            return None;
        }
        let first = plan.levels[depth].forced.start;
        let level = |level: &super::plan::Level| {
            let mut coefficients = [0; MOST_CELLS];
            let skipped = level.forced.start - first;
            for (to, &from) in coefficients[skipped..].iter_mut().zip(&level.coefficients) {
                *to = from as i16;
            }
            let cells = skipped..level.forced.end - first;
            let forced = cells.map(|cell| ForcedCell { cell, rises: coefficients[cell] > 0 });
            Level { coefficients, forced: forced.collect() }
        };
        let levels = Vec::from_iter(plan.levels[depth..].iter().map(level));
        Some(Self { depth, lists: vec![[State::default(); BATCH]; levels.len() + 1], levels })
    }

    /// Counts the fillings below one node.
    pub(super) fn count(&mut self, unused: u64, sums: &[i64]) -> Tally {
        let mut root = State { unused, reversed: unused.reverse_bits(), ..State::default() };
        // No choices bring a sum beyond this back among the values.
        for (to, &sum) in root.sums.iter_mut().zip(sums) {
            *to = sum.clamp(-10_000, 10_000) as i16;
        }
        self.levels[0].open(&mut root);
        self.lists[0][0] = root;
        descend(&self.levels, &mut self.lists, usize::from(root.untried != 0))
    }
}

/// Works off the first list, which has `length` states.
fn descend(levels: &[Level], lists: &mut [[State; BATCH]], mut length: usize) -> Tally {
    let ([level, deeper @ ..], [ours, theirs @ ..]) = (levels, lists) else {
        return Tally { fillings: length as u64, steps: 0 };
    };
    let mut tally = Tally::default();
    while length > 0 {
        let next = &mut theirs[0];
        let mut filled = 0;
        // The states are taken in turn, so that no step waits for the one before.
        vectorised!(simd => while length > 0 && filled + length <= BATCH {
            let mut kept = 0;
            for at in 0..length {
                let mut state = ours[at % BATCH];
                let (mut child, is_distinct) = level.choose(&mut state);
                match deeper.first() {
                    Some(level) => level.open(&mut child),
                    None => child.untried = 1,
                }
                ours[kept % BATCH] = state;
                next[filled % BATCH] = child;
                kept += usize::from(state.untried != 0);
                filled += usize::from(is_distinct & (child.untried != 0));
            }
            tally.steps += length as u64;
            length = kept;
        });
        let below = descend(deeper, theirs, filled);
        tally.fillings += below.fillings;
        tally.steps += below.steps;
    }
    tally
}
