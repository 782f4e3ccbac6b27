//! Gives starts their turns. A start is in memory only during its turn; between turns it is a
//! checkpoint, so memory does not grow with the number of open starts.

use super::cost::Cost;
use super::schedule::Share;
use super::stopwatch::Stopwatch;
use crate::experiment::model::{Cell, Limits, Plan, Record, Series, Status, stored_seconds};
use crate::experiment::python::Python;
use crate::experiment::store::Durability;
use crate::experiment::store::checkpoint::{self, Checkpoint, Checkpoints};
use crate::terminal::console::remark;
use crate::turns::{Deadline, Stoppable, in_batches, unless_stopped};
use anyhow::Result;
use magic_solver::{Problem, ProblemSearch, Solution, Status::Running};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

/// A turn this long is worth waiting for the disk.
pub(super) const SECONDS_WORTH_SYNCING: f64 = 1.0;

/// From this many coordinates, a set-up is long, and an iteration may outlast a time limit.
const LARGE: usize = 70_000;
/// An iteration that ends within these seconds after the limit is finished, so that it can be saved.
const OVERRUN: f64 = 0.15;

/// The seconds of a warm-up, and the coordinates from which a start is too long to need one.
const WARM_UP: f64 = 2e-4;
const WORTH_WARMING: usize = 5000;

/// The rows that a turn advanced.
pub struct Advanced {
    pub cell: Cell,
    pub rows: Vec<Record>,
    pub cost: Cost,
    pub durability: Durability,
    /// Of a turn in Python: its iterations and its calls of the sets, and the first fault of the user's code.
    pub projections: [u64; 2],
    pub fault: Option<anyhow::Error>,
}

impl Advanced {
    pub(super) fn nothing(share: &Share) -> Self {
        Self {
            cell: share.rows[0].cell,
            rows: Vec::new(),
            cost: share.cost,
            durability: Durability::Cached,
            projections: [0; 2],
            fault: None,
        }
    }
}

pub struct Worker {
    pub plan: Plan,
    /// The folder's limits, which decide a status. The plan's may be lower.
    pub limits: Limits,
    pub checkpoints: Checkpoints,
    /// Whether checkpoints from an earlier run may exist.
    pub resuming: bool,
    /// The processes for plugins that have no turn now.
    pub pythons: Mutex<Vec<Python>>,
}

impl Worker {
    pub fn take_turn(&self, mut share: Share, deadline: &Deadline) -> Result<Advanced> {
        let nothing = Advanced::nothing(&share);
        let (mut rows, mut durability) = (std::mem::take(&mut share.rows), Durability::Cached);
        let problem = rows[0].cell.pose()?;
        self.warm_up(&rows[0], &problem, share.cost)?;
        for row in rows.iter_mut().take_while(|_| !deadline.has_passed()) {
            let Some((search, ran)) =
                self.advance_within_the_limit(row, &problem, &share, deadline)?
            else {
                continue;
            };
            if ran >= SECONDS_WORTH_SYNCING {
                durability = Durability::Synced;
            }
            let is_worth_saving = !share.opening || problem.dimension() >= LARGE;
            if is_worth_saving && checkpoint::is_needed(row) && search.status() == Running {
                deadline.save(|| self.checkpoints.save(row, &search.snapshot(), durability))?;
            }
        }
        Ok(Advanced { rows, durability, ..nothing })
    }

    /// Runs a short start that is not recorded, so that no start pays for a thread's first use of the
    /// code and the memory.
    fn warm_up(&self, row: &Record, problem: &Arc<dyn Problem>, cost: Cost) -> Result<()> {
        thread_local!(static WARM: RefCell<BTreeSet<(Series, usize)>> = RefCell::default());
        let is_new = WARM.with_borrow_mut(|warm| warm.insert((row.cell.series(), row.cell.order)));
        if is_new && problem.dimension() < WORTH_WARMING {
            let clock = Stopwatch::start();
            let mut search =
                self.begin(&Record { start_seed: !row.start_seed, ..row.clone() }, problem)?;
            search.advance(((WARM_UP - clock.seconds()) / cost.seconds_per_iteration) as u64);
        }
        Ok(())
    }

    /// `None` if the time limit came in the middle of a long iteration.
    fn advance_within_the_limit(
        &self,
        row: &mut Record,
        problem: &Arc<dyn Problem>,
        share: &Share,
        deadline: &Deadline,
    ) -> Result<Option<(ProblemSearch, f64)>> {
        if problem.dimension() < LARGE || problem.offer(row.cell.method).is_some() {
            return self.advance(row, problem, share, deadline).map(Some);
        }
        let (clock, limit) = (Stopwatch::start(), self.plan.protocol.limits.time_limit_seconds);
        // A start without a checkpoint is replayed, and its seconds count from 0 again.
        let earlier = if self.checkpoints.path(row).exists() { row.seconds } else { 0.0 };
        let must_stop = Arc::new(move || earlier + clock.seconds() > limit + OVERRUN);
        let problem: Arc<dyn Problem> = Arc::new(Stoppable { problem: problem.clone(), must_stop });
        let advanced = unless_stopped(|| self.advance(row, &problem, share, deadline));
        if advanced.is_none() {
            self.settle(row, earlier + clock.seconds(), Running, None);
        }
        advanced.transpose()
    }

    /// Runs one start for about the seconds of `share`, and updates its row. Returns the time it ran.
    fn advance(
        &self,
        row: &mut Record,
        problem: &Arc<dyn Problem>,
        share: &Share,
        deadline: &Deadline,
    ) -> Result<(ProblemSearch, f64)> {
        let set_up = (problem.dimension() >= LARGE).then(Stopwatch::start);
        let resumed =
            if self.resuming || row.iterations > 0 { self.resume(row, problem)? } else { None };
        let clock = Stopwatch::start();
        let (mut search, earlier) = match resumed {
            Some(resumed) => resumed,
            None => (self.begin(row, problem)?, 0.0),
        };
        let asked = self.plan.protocol.limits;
        // Each turn repeats the set-up, so a long one calls for a long turn.
        let least = set_up.map_or(0.0, |clock| 8.0 * clock.seconds());
        let (allowed, mut ran) =
            (share.seconds.max(least).min(asked.time_limit_seconds - earlier), 0.0);
        let first = (allowed.clamp(1e-5, 1e-4) / share.cost.seconds_per_iteration).ceil() as u64;
        in_batches(first, allowed, |batch| {
            let left = asked.max_iterations.of(row.cell).saturating_sub(search.iterations());
            let is_running = search.advance(batch.min(left)) == Running;
            (row.iterations, ran) = (search.iterations(), clock.seconds());
            is_running && left > batch && ran < allowed && !deadline.has_passed()
        });
        self.settle(row, earlier + ran, search.status(), search.solution().cloned());
        Ok((search, ran))
    }

    /// A start that ends after its time limit has not met it.
    pub(super) fn settle(
        &self,
        row: &mut Record,
        seconds: f64,
        status: magic_solver::Status,
        solution: Option<Solution>,
    ) {
        row.seconds = stored_seconds(seconds);
        row.status = match status {
            Running => self.limits.status(row),
            _ if row.seconds > self.limits.time_limit_seconds => Status::TimeLimit,
            magic_solver::Status::Solved => Status::Solved,
            _ => Status::Trapped,
        };
        row.solution = solution.filter(|_| row.status == Status::Solved);
    }

    fn begin(&self, row: &Record, problem: &Arc<dyn Problem>) -> Result<ProblemSearch> {
        let (method, seed) = (row.cell.method, row.start_seed.into());
        let search = ProblemSearch::new(problem.clone(), method, self.plan.kernel, seed)?;
        Ok(search.detect_traps(self.plan.protocol.trap_detection))
    }

    /// The search of a checkpoint and its seconds so far.
    fn resume(
        &self,
        row: &Record,
        problem: &Arc<dyn Problem>,
    ) -> Result<Option<(ProblemSearch, f64)>> {
        let Some(saved) = self.checkpoint(row) else { return Ok(None) };
        let restored = self.begin(row, problem)?.restore(&saved.snapshot);
        Ok(restored
            .inspect_err(|damage| self.discard(row, damage))
            .ok()
            .map(|search| (search, saved.seconds)))
    }

    pub(super) fn checkpoint(&self, row: &Record) -> Option<Checkpoint> {
        self.checkpoints.load(row).inspect_err(|damage| self.discard(row, damage)).ok()?
    }

    fn discard(&self, row: &Record, damage: impl std::fmt::Display) {
        let path = self.checkpoints.path(row);
        remark!(
            "The checkpoint {} is damaged ({damage}); that start is replayed from its seed.",
            path.display()
        );
        self.checkpoints.remove(row);
    }
}
