//! Which start runs next, and for how long.
//!
//! Cells take their turn by rising cost. Without a budget each start runs to its end. Under one,
//! every costly start is first begun, unless there are too many; then the starts of a cell advance in turns, the one with the
//! least work first, and a cell that outlasts its estimate gives way to the next.

use super::cost::Cost;
use crate::experiment::model::seeds::CellSeeds;
use crate::experiment::model::{Cell, Plan, Record, Starts};
use crate::experiment::store::Wanted;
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
const BATCH: f64 = 0.005;
/// The round that begins every start is left out if it would take more of the budget than this.
const SHARE_OF_OPENING: f64 = 0.25;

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

/// A start that has not begun gets its row only when its turn comes.
enum Waiting {
    Begun(Box<Record>),
    NotBegun(Starts),
}

pub struct Schedule<'a> {
    plan: &'a Plan,
    has_opening_round: bool,
    waiting: BTreeMap<Priority, (Waiting, Cost)>,
}

impl<'a> Schedule<'a> {
    /// `wanted` is sorted by cell.
    pub fn new(plan: &'a Plan, wanted: &[Wanted]) -> Result<Self> {
        let groups = Vec::from_iter(wanted.chunk_by(|a, b| a.cell.is_in_the_group_of(b.cell)));
        let costs = groups.iter().map(|group| Cost::of(group[0].cell, plan.protocol.limits));
        let costs: Vec<Cost> = costs.collect::<Result<_>>()?;
        let cells = || {
            groups
                .iter()
                .zip(&costs)
                .flat_map(|(group, &cost)| group.iter().map(move |cell| (cell, cost)))
        };
        let opening: f64 = cells()
            .map(|(cell, cost)| cell.count_not_begun() as f64 * cost.seconds_to_begin())
            .sum();
        let has_opening_round = plan.budget.is_some_and(|budget| {
            opening < (SHARE_OF_OPENING * budget * plan.threads as f64).max(1.0)
        });
        let mut schedule = Self { plan, has_opening_round, waiting: BTreeMap::new() };
        for (wanted, cost) in cells() {
            for &row in &wanted.begun {
                schedule.add(row.clone(), cost);
            }
            for &starts in &wanted.not_begun {
                let priority = schedule.priority(wanted.cell.clone(), starts.first, None, cost);
                schedule.waiting.insert(priority, (Waiting::NotBegun(starts), cost));
            }
        }
        Ok(schedule)
    }

    pub fn add(&mut self, row: Record, cost: Cost) {
        let priority = self.priority(row.cell.clone(), row.start, spent(&row), cost);
        self.waiting.insert(priority, (Waiting::Begun(Box::new(row)), cost));
    }

    fn is_opening(&self, spent: Option<f64>, cost: Cost) -> bool {
        self.has_opening_round && spent.is_none() && cost.seconds_to_decide > CHEAP
    }

    /// `spent` is `None` for a start that has not begun.
    fn priority(&self, cell: Cell, start: u32, spent: Option<f64>, cost: Cost) -> Priority {
        let counted = spent.filter(|_| self.plan.budget.is_some()).unwrap_or(0.0);
        let expected = if self.is_opening(spent, cost) {
            CHEAP
        } else {
            cost.seconds_to_decide.max(10.0 * counted)
        };
        Priority {
            expected: Duration::from_secs_f64(expected),
            cell,
            spent: Duration::from_secs_f64(counted),
            start,
        }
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

    /// The work of one turn. It is empty if nothing waits. Tiny starts go together, also those of
    /// different cells, since handing out a turn costs more than they do.
    pub fn next_turn(&mut self) -> Vec<Share> {
        let mut shares = Vec::new();
        let mut room = BATCH;
        while let Some((_, (waiting, cost))) = self.waiting.first_key_value() {
            let each = cost.seconds_to_decide + cost.seconds_to_begin();
            let fitting =
                if let Waiting::NotBegun(_) = waiting { (room / each) as usize } else { 0 };
            if fitting == 0 && !shares.is_empty() {
                break;
            }
            let Some(share) = self.next_share(fitting.max(1)) else { break };
            room = if fitting == 0 { 0.0 } else { room - each * share.rows.len() as f64 };
            shares.push(share);
        }
        shares
    }

    /// At most `most` starts of the cell that is next.
    fn next_share(&mut self, most: usize) -> Option<Share> {
        let (priority, (waiting, cost)) = self.waiting.pop_first()?;
        let rows = match waiting {
            Waiting::Begun(row) => vec![*row],
            Waiting::NotBegun(starts) => {
                let seeds = CellSeeds::of(self.plan.protocol.seed, &priority.cell);
                let row =
                    |start| Record::not_begun(priority.cell.clone(), start, seeds.of_start(start));
                let rows = starts.iter().take(most).map(row).collect();
                let rest = starts.skip(most);
                if !rest.is_empty() {
                    self.waiting.insert(
                        Priority { start: rest.first, ..priority },
                        (Waiting::NotBegun(rest), cost),
                    );
                }
                rows
            }
        };
        let opening = self.is_opening(spent(&rows[0]), cost);
        let seconds = match self.plan.budget {
            None => LONGEST_TURN / rows.len() as f64,
            Some(_) if opening => 0.0,
            Some(budget) => self.turn(cost, rows[0].seconds, budget),
        };
        Some(Share { rows, cost, seconds, opening })
    }
}

/// The seconds of a start, unless it has not begun.
fn spent(row: &Record) -> Option<f64> {
    (row.iterations > 0).then_some(row.seconds)
}

#[cfg(test)]
mod tests;
