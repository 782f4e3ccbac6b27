//! Which start runs next, and for how long.
//!
//! Cells take their turn by rising cost. Without a budget each start runs to its end. Under one,
//! every costly start is first begun; then the starts of a cell advance in turns, the one with the
//! least work first, and a cell that outlasts its estimate gives way to the next.

use super::cost::Cost;
use crate::experiment::model::{Cell, Plan, Record};
use anyhow::Result;
use std::collections::BTreeMap;
use std::time::Duration;

/// The longest turn, and so the most work that a crash can cost a thread.
const LONGEST_TURN: f64 = 30.0;
/// Below this, saving and loading a start weigh on a turn.
const SHORT_TURN: f64 = 0.05;
/// However tight the budget, a turn is long enough to decide a cheap start without a checkpoint.
const SHORTEST_TURN: f64 = 0.01;
/// Cells that cost less go before the round that begins every other start.
const CHEAP: f64 = 0.01;
/// Starts that take microseconds are handed out in batches of about this many seconds.
const BATCH: f64 = 0.002;

/// Starts of one cell, and the seconds that each may run now.
pub struct Share {
    pub rows: Vec<Record>,
    pub cost: Cost,
    pub seconds: f64,
    /// It only begins the start, with too little work to be worth a checkpoint.
    pub opening: bool,
}

/// The least goes first; the fields decide in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// The time that a start of this cell is now expected to take.
    expected: Duration,
    cell: Cell,
    /// Counted under a budget only, so that the starts of a cell advance evenly.
    spent: Duration,
    start: u32,
}

pub struct Schedule<'a> {
    plan: &'a Plan,
    waiting: BTreeMap<Priority, Share>,
}

impl<'a> Schedule<'a> {
    /// `rows` are sorted by cell.
    pub fn new(plan: &'a Plan, rows: impl Iterator<Item = Record>) -> Result<Self> {
        let (mut schedule, mut rows) = (Self { plan, waiting: BTreeMap::new() }, rows.peekable());
        while let Some(cell) = rows.peek().map(|row| row.cell.clone()) {
            let cost = Cost::of(&cell, plan.protocol.limits)?;
            let size = (BATCH / cost.seconds_to_decide).min(500.0) as usize;
            let unbegun = |row: &Record| row.cell == cell && row.iterations == 0;
            while let Some(first) = rows.next_if(|row| row.cell == cell) {
                let others = if unbegun(&first) { size } else { 0 };
                let batch = std::iter::from_fn(|| rows.next_if(unbegun)).take(others);
                schedule.add(std::iter::once(first).chain(batch).collect(), cost);
            }
        }
        Ok(schedule)
    }

    pub fn add(&mut self, rows: Vec<Record>, cost: Cost) {
        let Record { cell, start, seconds: spent, iterations, .. } = rows[0].clone();
        let expected = cost.seconds_to_decide;
        let opening = self.plan.budget.is_some() && iterations == 0 && expected > CHEAP;
        let (expected, spent, seconds) = match self.plan.budget {
            None => (expected, 0.0, LONGEST_TURN / rows.len() as f64),
            Some(_) if opening => (CHEAP, 0.0, 0.0),
            Some(budget) => (expected.max(10.0 * spent), spent, self.turn(cost, spent, budget)),
        };
        let [expected, spent] = [expected, spent].map(Duration::from_secs_f64);
        let share = Share { rows, cost, seconds, opening };
        self.waiting.insert(Priority { expected, cell, spent, start }, share);
    }

    /// The seconds of a turn under a budget. They grow with the start's work, from a length that
    /// lets every start of the cell have several turns.
    fn turn(&self, cost: Cost, spent: f64, budget: f64) -> f64 {
        let Plan { protocol, threads, .. } = self.plan;
        let starts = protocol.cells[0].starts.div_ceil(protocol.shard.count);
        let share = budget * *threads as f64 / f64::from(starts);
        let first = (share / 8.0).min(SHORT_TURN + 500.0 * cost.seconds_per_iteration);
        (spent / 8.0).max(first).clamp(SHORTEST_TURN, LONGEST_TURN)
    }

    pub fn next(&mut self) -> Option<Share> {
        self.waiting.pop_first().map(|(_, share)| share)
    }
}

#[cfg(test)]
mod tests;
