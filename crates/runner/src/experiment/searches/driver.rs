//! Gives starts their turns: the one loop that has the limits, the clock, the warm-up and the
//! checkpoints. A start is in memory only during its turn. Between turns it is a checkpoint, so
//! memory does not grow with the number of open starts.

use super::estimate::TimeEstimate;
use super::in_process::InProcess;
use super::in_worker::{InWorker, WorkerPool};
use super::running_start::{Allowance, Halt, Progress, RunningStart, TurnNeeds};
use super::schedule::Share;
use crate::experiment::model::{Case, Limits, Plan, Record, Status, WorkDone, stored_seconds};
use crate::experiment::store::Durability;
use crate::experiment::store::checkpoint::{self, Checkpoints};
use crate::terminal::console::remark;
use crate::turns::{Deadline, in_batches};
use anyhow::Result;

/// A turn this long is worth waiting for the disk.
const SECONDS_WORTH_SYNCING: f64 = 1.0;
/// Each turn repeats the set-up, so it lasts at least this many times as long as a long set-up.
const SET_UPS_PER_TURN: f64 = 8.0;
/// Each turn replays a start that cannot be saved. So under a budget it lasts at least this many
/// seconds, and this many times as long as the turn before.
const SHORTEST_REPLAY: f64 = 2.0;
const GROWTH_OF_REPLAYS: f64 = 4.0;

/// What a turn did with the starts of one case.
pub struct Advanced {
    pub case: Case,
    pub rows: Vec<Record>,
    pub estimate: TimeEstimate,
    pub durability: Durability,
    pub work: WorkDone,
    /// The first fault of the user's code. Its start is not among the rows.
    pub fault: Option<anyhow::Error>,
    /// The cause and the place of the first start that has failed.
    pub failure: Option<String>,
}

pub struct Driver {
    pub plan: Plan,
    /// The folder's limits, which decide a status. The plan's may be lower.
    pub limits: Limits,
    pub checkpoints: Checkpoints,
    /// Whether checkpoints from an earlier run may exist.
    pub resuming: bool,
    pub workers: WorkerPool,
}

/// One turn, while it is under way.
struct Turn<'a> {
    driver: &'a Driver,
    deadline: &'a Deadline,
    start: &'a mut dyn RunningStart,
    /// The seconds that each start may run.
    seconds: f64,
    is_opening: bool,
    advanced: Advanced,
}

/// What must be added to the stopwatch of a start, and taken from it, to give the start's seconds.
#[derive(Clone, Copy, Default)]
struct Clock {
    /// The seconds of its earlier turns.
    earlier: f64,
    /// A start that goes on from a checkpoint has paid for its set-up before.
    set_up_again: f64,
}

impl Driver {
    pub fn take_turn(&self, shares: Vec<Share>, deadline: &Deadline) -> Result<Vec<Advanced>> {
        shares.into_iter().map(|share| self.run_share(share, deadline)).collect()
    }

    fn run_share(&self, share: Share, deadline: &Deadline) -> Result<Advanced> {
        let Share { rows, estimate, seconds, opening } = share;
        let case = rows[0].case.clone();
        let mut start: Box<dyn RunningStart> = match (case.build()?, case.method.built_in()) {
            (Some(problem), Some(method)) => {
                Box::new(InProcess::new(&self.plan, &case, estimate, problem, method))
            }
            (problem, _) => {
                Box::new(InWorker::new(&self.plan, &case, problem, &self.workers, deadline))
            }
        };
        let advanced = Advanced {
            case: case.clone(),
            rows: Vec::with_capacity(rows.len()),
            estimate,
            durability: Durability::Cached,
            work: WorkDone::default(),
            fault: None,
            failure: None,
        };
        let mut turn = Turn {
            driver: self,
            deadline,
            start: &mut *start,
            seconds,
            is_opening: opening,
            advanced,
        };
        for row in rows.into_iter().take_while(|_| !deadline.has_passed()) {
            turn.take(row)?;
        }
        Ok(turn.advanced)
    }

    fn discard_checkpoint(&self, row: &Record, damage: impl std::fmt::Display) {
        let path = self.checkpoints.path(row);
        remark!(
            "The checkpoint {} is damaged ({damage}); that start is replayed from its seed.",
            path.display()
        );
        self.checkpoints.remove(row);
    }
}

impl Turn<'_> {
    /// Only a checkpoint that cannot be written is an error.
    fn take(&mut self, mut row: Record) -> Result<()> {
        let mut ran = self.run(&mut row);
        if let Err(Halt::Lost(_)) = ran {
            ran = self.run(&mut row);
        }
        match ran {
            Ok(Some(snapshot)) => {
                let durability = self.advanced.durability;
                self.deadline.save(|| self.driver.checkpoints.save(&row, &snapshot, durability))?;
            }
            Ok(None) | Err(Halt::Deadline | Halt::OutOfTime | Halt::BadSnapshot(_)) => {}
            Err(Halt::Fault(fault) | Halt::Lost(fault)) => {
                self.advanced.fault.get_or_insert(fault.context(row.place()));
                return Ok(());
            }
        }
        self.advanced.rows.push(row);
        Ok(())
    }

    /// Runs one start for its turn, and updates its row. Gives the snapshot to save, if any.
    fn run(&mut self, row: &mut Record) -> Result<Option<Vec<u8>>, Halt> {
        self.warm_up(row)?;
        let time_limit = self.driver.plan.protocol.limits.time_limit_seconds;
        let mut clock = Clock::default();
        let ran = self.begin(row, &mut clock).and_then(|begun| self.advance(row, begun, clock));
        self.advanced.work += self.start.work();
        let is_running = match ran {
            Err(Halt::OutOfTime) => {
                let seconds = clock.earlier + self.start.seconds() - clock.set_up_again;
                row.seconds = stored_seconds(seconds.max(time_limit));
                row.status = self.driver.limits.status(row);
                false
            }
            ran => ran?,
        };
        if row.seconds - clock.earlier >= SECONDS_WORTH_SYNCING {
            self.advanced.durability = Durability::Synced;
        }
        let TurnNeeds { can_be_saved, has_a_long_set_up, .. } = self.start.needs();
        let is_worth_saving = can_be_saved && (has_a_long_set_up || !self.is_opening);
        if is_running && is_worth_saving && checkpoint::is_needed(row) {
            return self.start.snapshot();
        }
        Ok(None)
    }

    /// Runs a short start that is not recorded. So no start pays for what a thread or a process
    /// does only once, such as loading or compiling code.
    fn warm_up(&mut self, row: &Record) -> Result<(), Halt> {
        let Some(iterations) = self.start.prepare()? else { return Ok(()) };
        let time_limit = self.driver.plan.protocol.limits.time_limit_seconds;
        let begun = self.start.begin(!row.start_seed, None, Allowance::WarmUp { time_limit });
        match begun.and_then(|_| self.start.advance(iterations)) {
            Ok(_) => Ok(()),
            Err(Halt::Deadline) => Err(Halt::Deadline),
            // A recorded start will meet the same fault, and report it.
            Err(_) => self.start.prepare().map(drop),
        }
    }

    /// Goes on from the checkpoint of the start, or else begins it from its seed.
    fn begin(&mut self, row: &Record, clock: &mut Clock) -> Result<Progress, Halt> {
        let Driver { plan, checkpoints, resuming, .. } = self.driver;
        let time_limit = plan.protocol.limits.time_limit_seconds;
        let may_be_saved = self.start.needs().can_be_saved && (*resuming || row.iterations > 0);
        let checkpoint = if may_be_saved { checkpoints.load(row) } else { Ok(None) };
        match checkpoint {
            Ok(None) => {}
            Err(damage) => self.driver.discard_checkpoint(row, damage),
            Ok(Some(saved)) => {
                clock.earlier = saved.seconds;
                let allowance = Allowance::Seconds(time_limit - saved.seconds);
                match self.start.begin(row.start_seed, Some(&saved.snapshot), allowance) {
                    Err(Halt::BadSnapshot(damage)) => self.driver.discard_checkpoint(row, damage),
                    begun => {
                        clock.set_up_again = self.start.seconds();
                        return begun;
                    }
                }
            }
        }
        *clock = Clock::default();
        self.start.begin(row.start_seed, None, Allowance::Seconds(time_limit))
    }

    /// Advances the start until it ends, or its turn does. Returns whether it is still running.
    fn advance(&mut self, row: &mut Record, begun: Progress, clock: Clock) -> Result<bool, Halt> {
        if begun.status != Status::Open {
            self.settle(row, begun, clock.earlier + self.start.seconds() - clock.set_up_again);
            return Ok(false);
        }
        let asked = self.driver.plan.protocol.limits;
        let max_iterations = asked.max_iterations.of(&row.case);
        let allowed = self.length_of_turn(row).min(asked.time_limit_seconds - clock.earlier);
        let first = allowed.clamp(1e-5, 1e-4) / self.advanced.estimate.seconds_per_iteration;
        let mut iterations = begun.iterations;
        let mut outcome = Ok(true);
        row.iterations = iterations;
        row.errors = begun.errors;
        in_batches(first.ceil() as u64, allowed, |batch| {
            let batch = batch.min(max_iterations.saturating_sub(iterations));
            let progress = match self.start.advance(batch) {
                Ok(progress) => progress,
                Err(halt) => {
                    outcome = Err(halt);
                    return false;
                }
            };
            let ran = self.start.seconds() - clock.set_up_again;
            let is_running = progress.status == Status::Open;
            iterations = progress.iterations;
            outcome = Ok(is_running);
            self.settle(row, progress, clock.earlier + ran);
            is_running
                && iterations < max_iterations
                && ran < allowed
                && !self.deadline.has_passed()
        });
        outcome
    }

    /// The seconds for which a start may run in this turn. The start must just have been set up.
    fn length_of_turn(&self, row: &Record) -> f64 {
        let needs = self.start.needs();
        if !needs.can_be_saved {
            let replay = SHORTEST_REPLAY.max(GROWTH_OF_REPLAYS * row.seconds);
            return self.driver.plan.budget.map_or(f64::INFINITY, |_| replay);
        }
        let set_up = if needs.has_a_long_set_up { self.start.seconds() } else { 0.0 };
        self.seconds.max(needs.shortest_turn).max(SET_UPS_PER_TURN * set_up)
    }

    /// Writes the progress into the row. A start that ends after its time limit has not met it.
    fn settle(&mut self, row: &mut Record, progress: Progress, seconds: f64) {
        let limits = self.driver.limits;
        row.iterations = progress.iterations;
        row.seconds = stored_seconds(seconds);
        row.status = match progress.status {
            Status::Open => limits.status(row),
            _ if row.seconds > limits.time_limit_seconds => Status::TimeLimit,
            ending => ending,
        };
        if let Some(cause) = progress.failure.filter(|_| row.status == Status::Failed) {
            self.advanced.failure.get_or_insert_with(|| format!("{cause} ({})", row.place()));
        }
        row.errors = progress.errors;
        row.solution = progress.solution.filter(|_| row.status == Status::Solved);
    }
}
