//! Which start runs next, and for how long.
//!
//! The cases take their turns from the cheapest to the dearest. Without a budget, each start runs
//! to its end. Under a budget, every costly start is first begun, unless there are too many. Then
//! the starts of a case advance in turns, the one with the least work first. A case that takes
//! longer than its estimate gives way to the next.
//!
//! The threads and the card each have a schedule. Under a budget, the card's has another first
//! round: every start gets the paper's estimated work.

use super::estimate::TimeEstimate;
use crate::model::{Case, Device, IterationLimit, Plan, Record, Starts};
use crate::store::Wanted;
use anyhow::Result;
use std::collections::BTreeMap;
use std::time::Duration;

/// The longest turn, and so the most work that a crash can cost a thread.
const LONGEST_TURN: f64 = 30.0;
/// In a turn that is shorter than this, saving and loading the start take a large share.
const SHORT_TURN: f64 = 0.05;
/// However tight the budget, a turn is long enough to decide a cheap start without a checkpoint.
const SHORTEST_TURN: f64 = 0.01;
/// Cases that cost less go before the round that begins every other start.
const CHEAP: f64 = 0.01;
/// Starts that take microseconds are handed out in batches of about this many seconds.
const BATCH: f64 = 0.005;
/// The round that begins every start is left out if it would take more of the budget than this.
const SHARE_OF_OPENING: f64 = 0.25;

/// Starts of one case, and the seconds that each may run now.
pub struct Share {
    pub rows: Vec<Record>,
    pub estimate: TimeEstimate,
    pub seconds: f64,
    /// Whether the turn only begins the starts, with too little work to be worth a checkpoint.
    pub opening: bool,
}

/// The start with the least priority goes first. The fields decide in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// Whether the start is on the card's schedule, and is past its first round.
    is_in_a_later_round: bool,
    /// The time that a start of this case is now expected to take.
    expected: Duration,
    case: Case,
    /// The time that the start has run. It counts only under a budget, to advance starts evenly.
    spent: Duration,
    start: u32,
}

/// A start that has not begun gets its row only when its turn comes.
enum Waiting {
    Begun(Box<Record>),
    NotBegun(Starts),
}

/// The start that goes next.
pub struct Next<'a> {
    pub case: &'a Case,
    /// Whether it must wait for the starts that lack the paper's estimated work.
    pub is_in_a_later_round: bool,
}

pub struct Schedule<'a> {
    plan: &'a Plan,
    threads: usize,
    has_opening_round: bool,
    waiting: BTreeMap<Priority, (Waiting, TimeEstimate)>,
}

impl<'a> Schedule<'a> {
    /// `wanted` has the cases of `device`.
    pub fn new(plan: &'a Plan, device: Device, wanted: &[Wanted]) -> Result<Self> {
        let first_cases =
            BTreeMap::from_iter(wanted.iter().rev().map(|it| (&it.case.group, it.case)));
        let mut estimates = BTreeMap::new();
        for (group, case) in first_cases {
            estimates.insert(group, TimeEstimate::of(case, plan.protocol.limits)?);
        }
        let cases = || wanted.iter().map(|wanted| (wanted, estimates[&wanted.case.group]));
        let opening: f64 = cases()
            .map(|(case, estimate)| case.count_not_begun() as f64 * estimate.seconds_to_begin())
            .sum();
        let threads = plan.thread_count();
        let has_opening_round = device == Device::Cpu
            && plan.budget.is_some_and(|budget| {
                opening < (SHARE_OF_OPENING * budget * threads as f64).max(1.0)
            });
        let mut schedule = Self { plan, threads, has_opening_round, waiting: BTreeMap::new() };
        for (wanted, estimate) in cases() {
            for &row in &wanted.begun {
                schedule.add(row.clone(), estimate);
            }
            for &starts in &wanted.not_begun {
                let priority = schedule.priority(wanted.case.clone(), starts.first, None, estimate);
                schedule.waiting.insert(priority, (Waiting::NotBegun(starts), estimate));
            }
        }
        Ok(schedule)
    }

    pub fn add(&mut self, row: Record, estimate: TimeEstimate) {
        let priority = Priority {
            is_in_a_later_round: self.is_in_a_later_round(&row),
            ..self.priority(row.case.clone(), row.start, spent(&row), estimate)
        };
        self.waiting.insert(priority, (Waiting::Begun(Box::new(row)), estimate));
    }

    pub fn is_in_a_later_round(&self, row: &Record) -> bool {
        self.plan.budget.is_some()
            && self.plan.device_of(&row.case) == Device::Gpu
            && row.iterations >= IterationLimit::Paper.of(&row.case)
    }

    /// The iteration at which a start leaves the card, to give others their turn.
    pub fn end_of_turn_on_the_card(&self, row: &Record) -> u64 {
        if self.plan.budget.is_none() {
            u64::MAX
        } else if self.is_in_a_later_round(row) {
            row.iterations.saturating_mul(2)
        } else {
            IterationLimit::Paper.of(&row.case)
        }
    }

    pub fn peek(&self) -> Option<Next<'_>> {
        let (priority, _) = self.waiting.first_key_value()?;
        Some(Next { case: &priority.case, is_in_a_later_round: priority.is_in_a_later_round })
    }

    /// The starts of a case that wait.
    pub fn count_waiting(&self, case: &Case) -> usize {
        let of_the_case = self.waiting.iter().filter(|(priority, _)| priority.case == *case);
        let counts = of_the_case.map(|(_, (waiting, _))| match waiting {
            Waiting::Begun(_) => 1,
            Waiting::NotBegun(starts) => starts.len(),
        });
        counts.sum()
    }

    fn is_opening(&self, spent: Option<f64>, estimate: TimeEstimate) -> bool {
        self.has_opening_round && spent.is_none() && estimate.seconds_to_decide > CHEAP
    }

    /// `spent` is `None` for a start that has not begun.
    fn priority(
        &self,
        case: Case,
        start: u32,
        spent: Option<f64>,
        estimate: TimeEstimate,
    ) -> Priority {
        let counted = spent.filter(|_| self.plan.budget.is_some()).unwrap_or(0.0);
        let expected = if self.is_opening(spent, estimate) {
            CHEAP
        } else {
            estimate.seconds_to_decide.max(10.0 * counted)
        };
        Priority {
            is_in_a_later_round: false,
            expected: Duration::from_secs_f64(expected),
            case,
            spent: Duration::from_secs_f64(counted),
            start,
        }
    }

    /// The seconds of a turn under a budget. They grow with the start's work, from a length that
    /// lets every start of the case have several turns.
    fn turn(&self, estimate: TimeEstimate, spent: f64, budget: f64) -> f64 {
        let protocol = &self.plan.protocol;
        let starts = protocol.cases[0].starts.div_ceil(protocol.shard.count);
        let share = budget * self.threads as f64 / f64::from(starts);
        let first = (share / 8.0).min(SHORT_TURN + 500.0 * estimate.seconds_per_iteration);
        (spent / 8.0).max(first).clamp(SHORTEST_TURN, LONGEST_TURN)
    }

    /// The work of one turn. It is empty if nothing waits. Tiny starts go together, also those of
    /// different cases, since handing out a turn costs more than they do.
    pub fn next_turn(&mut self) -> Vec<Share> {
        let mut shares = Vec::new();
        let mut room = BATCH;
        while let Some((_, (waiting, estimate))) = self.waiting.first_key_value() {
            let each = estimate.seconds_to_decide + estimate.seconds_to_begin();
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

    /// At most `most` starts of the case that is next.
    pub fn next_share(&mut self, most: usize) -> Option<Share> {
        let (priority, (waiting, estimate)) = self.waiting.pop_first()?;
        let rows = match waiting {
            Waiting::Begun(row) => vec![*row],
            Waiting::NotBegun(starts) => {
                let seeds = self.plan.protocol.seeds_of(&priority.case);
                let row =
                    |start| Record::not_begun(priority.case.clone(), start, seeds.of_start(start));
                let rows = starts.iter().take(most).map(row).collect();
                let rest = starts.skip(most);
                if !rest.is_empty() {
                    self.waiting.insert(
                        Priority { start: rest.first, ..priority },
                        (Waiting::NotBegun(rest), estimate),
                    );
                }
                rows
            }
        };
        let opening = self.is_opening(spent(&rows[0]), estimate);
        let seconds = match self.plan.budget {
            None => LONGEST_TURN / rows.len() as f64,
            Some(_) if opening => 0.0,
            Some(budget) => self.turn(estimate, rows[0].seconds, budget),
        };
        Some(Share { rows, estimate, seconds, opening })
    }
}

/// The seconds of a start, unless it has not begun.
fn spent(row: &Record) -> Option<f64> {
    (row.iterations > 0).then_some(row.seconds)
}

#[cfg(test)]
mod tests;
