//! The state as a list of floats, which is the form of every engine's snapshot.
//!
//! Seven counts come first. A float cannot hold 64 bits, so each is split into a high and a low
//! half. The values of the cells follow, with ½ added to mark a cell that is held.

use super::{Exchange, Stage};
use crate::problems::squares::Puzzle;

const HELD: f64 = 0.5;
/// No real search counts so far, and below it no arithmetic on a count overflows.
const MAX_COUNT: u64 = 1 << 48;

fn split(count: u64) -> [f64; 2] {
    [(count >> 32) as u32, count as u32].map(f64::from)
}

fn join([high, low]: [f64; 2]) -> u64 {
    u64::from(high as u32) << 32 | u64::from(low as u32)
}

impl Exchange {
    pub(super) fn state(&self) -> Vec<f64> {
        let Self { counter, fillings, stage, transposed, failures, record, since_record, .. } =
            *self;
        let counts =
            [counter, fillings, stage as u64, transposed.into(), failures, record, since_record];
        let mark = |cell| if self.board.is_free(cell) { 0.0 } else { HELD };
        let cells = self.board.cells.iter().enumerate().map(|(at, &value)| value as f64 + mark(at));
        counts.into_iter().flat_map(split).chain(cells).collect()
    }

    /// Returns `None` if the numbers are not a valid state.
    pub(super) fn set_state(&mut self, state: &[f64]) -> Option<()> {
        let (counts, cells) = state.split_first_chunk::<14>()?;
        let [counter, bounded @ ..] = counts.as_chunks().0.first_chunk::<7>()?.map(join);
        if bounded.iter().any(|&count| count >= MAX_COUNT)
            || cells.iter().any(|value| value.abs() > Puzzle::MAX_VALUE as f64 + 1.0)
        {
            return None;
        }
        let [fillings, stage, transposed, failures, record, since_record] = bounded;
        self.stage = *[Stage::Holding, Stage::First, Stage::Second].get(stage as usize)?;
        self.counter = counter;
        self.fillings = fillings;
        self.transposed = transposed == 1;
        self.failures = failures;
        self.record = record;
        self.since_record = since_record;
        let held = (0..cells.len()).filter(|&cell| cells[cell].fract() != 0.0);
        self.board.set(cells.iter().map(|value| value.floor() as i64).collect(), held);
        Some(())
    }
}
