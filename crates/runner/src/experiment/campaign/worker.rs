//! Gives starts their turns. A start is in memory only during its turn; between turns it is a
//! checkpoint, so memory does not grow with the number of open starts.

use super::cost::Cost;
use super::schedule::Share;
use super::stopwatch::Stopwatch;
use crate::experiment::model::{Limits, Plan, Record, Status, stored_seconds};
use crate::experiment::store::Durability;
use crate::experiment::store::checkpoint::{self, Checkpoints};
use crate::terminal::console::remark;
use crate::turns::{Deadline, in_batches};
use anyhow::Result;
use magic_solver::{Problem, ProblemSearch, Status::Running};
use std::sync::Arc;

/// A turn this long is worth waiting for the disk.
const SECONDS_WORTH_SYNCING: f64 = 1.0;

/// The rows that a turn advanced.
pub struct Advanced {
    pub rows: Vec<Record>,
    pub cost: Cost,
    pub durability: Durability,
}

pub struct Worker {
    pub plan: Plan,
    /// The folder's limits, which decide a status. The plan's may be lower.
    pub limits: Limits,
    pub checkpoints: Checkpoints,
    /// Whether checkpoints from an earlier run may exist.
    pub resuming: bool,
}

impl Worker {
    pub fn take_turn(&self, mut share: Share, deadline: &Deadline) -> Result<Advanced> {
        let (mut rows, mut durability) = (std::mem::take(&mut share.rows), Durability::Cached);
        let problem = rows[0].cell.pose()?;
        for row in rows.iter_mut().take_while(|_| !deadline.has_passed()) {
            let (search, ran) = self.advance(row, &problem, &share, deadline)?;
            if ran >= SECONDS_WORTH_SYNCING {
                durability = Durability::Synced;
            }
            if !share.opening && checkpoint::is_needed(row) && search.status() == Running {
                self.checkpoints.save(row, &search.snapshot(), durability)?;
            }
        }
        Ok(Advanced { rows, cost: share.cost, durability })
    }

    /// Runs one start for about the seconds of `share`, and updates its row. Returns the time it ran.
    fn advance(
        &self,
        row: &mut Record,
        problem: &Arc<dyn Problem>,
        share: &Share,
        deadline: &Deadline,
    ) -> Result<(ProblemSearch, f64)> {
        let resumed =
            if self.resuming || row.iterations > 0 { self.resume(row, problem)? } else { None };
        let clock = Stopwatch::start();
        let (mut search, earlier) = match resumed {
            Some(resumed) => resumed,
            None => (self.begin(row, problem)?, 0.0),
        };
        let asked = self.plan.protocol.limits;
        let (allowed, mut ran) = (share.seconds.min(asked.time_limit_seconds - earlier), 0.0);
        let first = (allowed.clamp(1e-5, 1e-4) / share.cost.seconds_per_iteration).ceil() as u64;
        in_batches(first, allowed, |batch| {
            let left = asked.max_iterations.of(row.cell).saturating_sub(search.iterations());
            let is_running = search.advance(batch.min(left)) == Running;
            ran = clock.seconds();
            is_running && left > batch && ran < allowed && !deadline.has_passed()
        });
        (row.iterations, row.seconds) = (search.iterations(), stored_seconds(earlier + ran));
        row.status = match search.status() {
            Running => self.limits.status(row),
            _ if row.seconds > self.limits.time_limit_seconds => Status::TimeLimit,
            magic_solver::Status::Solved => Status::Solved,
            _ => Status::Trapped,
        };
        row.solution = search.solution().filter(|_| row.status == Status::Solved).cloned();
        Ok((search, ran))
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
        let damage = match self.checkpoints.load(row) {
            Ok(None) => return Ok(None),
            Ok(Some(saved)) => match self.begin(row, problem)?.restore(&saved.snapshot) {
                Ok(search) => return Ok(Some((search, saved.seconds))),
                Err(error) => error.into(),
            },
            Err(error) => error,
        };
        let path = self.checkpoints.path(row);
        remark!(
            "The checkpoint {} is damaged ({damage}); that start is replayed from its seed.",
            path.display()
        );
        self.checkpoints.remove(row);
        Ok(None)
    }
}
