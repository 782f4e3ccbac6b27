//! Counts the fillings of the last levels of a plan, where nearly all the work is.
//!
//! A depth-first walk mispredicts a branch at almost every step. Here each level has a list of states, and
//! whether a state goes on only changes the length of a list.

use super::plan::Plan;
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
    /// The cells that it forces, and whether each rises with the choice, or falls.
    forced: Vec<(usize, bool)>,
}

#[derive(Clone)]
pub(super) struct Tail {
    /// The level of the plan at which it begins.
    pub(super) depth: usize,
    levels: Vec<Level>,
    lists: Vec<[State; BATCH]>,
}

impl Level {
    #[inline(always)]
    fn open(&self, state: &mut State) {
        state.untried = self.forced.iter().fold(state.unused, |bits, &(cell, rises)| {
            let sum = i64::from(state.sums[cell % MOST_CELLS]);
            bits & if rises {
                shifted(state.unused, sum)
            } else {
                shifted(state.reversed, 63 - sum)
            }
        });
    }

    /// The state after the least untried value, and whether all cells got different values.
    #[inline(always)]
    fn choose(&self, state: &mut State) -> (State, bool) {
        let value = state.untried.trailing_zeros() as i16;
        state.untried &= state.untried - 1;
        let sums: Sums =
            std::array::from_fn(|cell| state.sums[cell] + self.coefficients[cell] * value);
        let bit = |value: i16| 1u64 << (value & 63);
        let (mut taken, mut reversed, mut twice) = (bit(value), bit(!value), 0);
        for &(cell, rises) in &self.forced {
            let value = state.sums[cell % MOST_CELLS] + if rises { value } else { -value };
            twice |= taken & bit(value);
            (taken, reversed) = (taken | bit(value), reversed | bit(!value));
        }
        (
            State {
                sums,
                unused: state.unused ^ taken,
                reversed: state.reversed ^ reversed,
                untried: 0,
            },
            twice == 0,
        )
    }
}

impl Tail {
    /// The most last levels that break no symmetry, and whose formulas are simple.
    pub(super) fn of(plan: &Plan) -> Option<Self> {
        let (count, none) = (plan.levels.len(), plan.cells.len());
        let suits = |&depth: &usize| {
            let level = &plan.levels[depth];
            let forced = &plan.forced[level.forced.start..];
            count - depth + forced.len() <= MOST_CELLS
                && level.chosen.above == none
                && forced.iter().all(|one| one.divisor == 1 && one.blank.above == none)
                && level.coefficients.iter().all(|one| one.abs() <= MOST_COEFFICIENT)
                && level.coefficients[..level.forced.len()].iter().all(|one| one.abs() == 1)
        };
        let depth = (1..count)
            .rev()
            .take_while(suits)
            .last()
            .filter(|&depth| count - depth > 2 && Dense::holds(plan))?;
        let first = plan.levels[depth].forced.start;
        let level = |level: &super::plan::Level| {
            let (mut coefficients, skip) = ([0; MOST_CELLS], level.forced.start - first);
            coefficients[skip..]
                .iter_mut()
                .zip(&level.coefficients)
                .for_each(|(to, &from)| *to = from as i16);
            Level {
                coefficients,
                forced: level
                    .forced
                    .clone()
                    .map(|at| (at - first, coefficients[at - first] > 0))
                    .collect(),
            }
        };
        let levels = Vec::from_iter(plan.levels[depth..].iter().map(level));
        Some(Self { depth, lists: vec![[State::default(); BATCH]; levels.len() + 1], levels })
    }

    /// The fillings below one node, and the steps that they took.
    pub(super) fn count(&mut self, unused: u64, sums: &[i64]) -> (u64, u64) {
        let mut root = State { unused, reversed: unused.reverse_bits(), ..State::default() };
        // No choices bring a sum beyond this back among the values.
        root.sums
            .iter_mut()
            .zip(sums)
            .for_each(|(to, &sum)| *to = sum.clamp(-10_000, 10_000) as i16);
        self.levels[0].open(&mut root);
        self.lists[0][0] = root;
        descend(&self.levels, &mut self.lists, usize::from(root.untried != 0))
    }
}

/// Works off the first list, which has `length` states.
fn descend(levels: &[Level], lists: &mut [[State; BATCH]], mut length: usize) -> (u64, u64) {
    let ([level, deeper @ ..], [ours, theirs @ ..]) = (levels, lists) else {
        return (length as u64, 0);
    };
    let (mut count, mut steps) = (0, 0);
    while length > 0 {
        let (next, mut filled) = (&mut theirs[0], 0);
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
                (ours[kept % BATCH], next[filled % BATCH]) = (state, child);
                kept += usize::from(state.untried != 0);
                filled += usize::from(is_distinct & (child.untried != 0));
            }
            (steps, length) = (steps + length as u64, kept);
        });
        let below = descend(deeper, theirs, filled);
        (count, steps) = (count + below.0, steps + below.1);
    }
    (count, steps)
}
