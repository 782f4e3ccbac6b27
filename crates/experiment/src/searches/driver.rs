//! Gives starts their turns on a thread. A start is in memory only during its turn. Between turns
//! it is a checkpoint, so memory does not grow with the number of open starts.

use super::account::{RunRules, StartAccount};
use super::in_process::InProcess;
use super::in_worker::{InWorker, WorkerPool};
use super::running_start::{Allowance, Halt, Progress, RunningStart, TurnNeeds};
use super::schedule::Share;
use super::turn_result::TurnResult;
use crate::model::{Device, Plan, Record, Status};
use crate::store::{Durability, checkpoint};
use anyhow::Result;
use magic_common::turns::{Deadline, in_batches};

/// A turn this long is worth waiting for the disk.
const SECONDS_WORTH_SYNCING: f64 = 1.0;
/// Each turn repeats the set-up, so it lasts at least this many times as long as a long set-up.
const SET_UPS_PER_TURN: f64 = 8.0;
/// Each turn replays a start that cannot be saved. So under a budget it lasts at least this many
/// seconds, and this many times as long as the turn before.
const SHORTEST_REPLAY: f64 = 2.0;
const GROWTH_OF_REPLAYS: f64 = 4.0;

pub struct Driver {
    pub plan: Plan,
    pub rules: RunRules,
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
    /// The seconds of a set-up that the present start has paid for in an earlier turn.
    set_up_again: f64,
    result: TurnResult,
}

/// What a start leaves behind after its turn.
enum Left {
    Snapshot(Vec<u8>),
    OnlyItsRow,
}

impl Driver {
    pub fn take_turn(&self, shares: Vec<Share>, deadline: &Deadline) -> Result<Vec<TurnResult>> {
        shares.into_iter().map(|share| self.run_share(share, deadline)).collect()
    }

    fn run_share(&self, share: Share, deadline: &Deadline) -> Result<TurnResult> {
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
        let mut turn = Turn {
            driver: self,
            deadline,
            start: &mut *start,
            seconds,
            is_opening: opening,
            set_up_again: 0.0,
            result: TurnResult::none_of(&case, estimate),
        };
        for row in rows.into_iter().take_while(|_| !deadline.has_passed()) {
            turn.take(row)?;
        }
        Ok(turn.result)
    }
}

impl Turn<'_> {
    /// Only a checkpoint that cannot be written is an error.
    fn take(&mut self, row: Record) -> Result<()> {
        let rules = &self.driver.rules;
        let mut account = StartAccount::open(rules, row, Device::Cpu);
        let mut ran = self.run(&mut account);
        if let Err(Halt::Lost(_)) = ran {
            account = StartAccount::open(rules, account.row, Device::Cpu);
            ran = self.run(&mut account);
        }
        match ran {
            Ok(Left::Snapshot(snapshot)) => {
                self.deadline
                    .save(|| account.save_checkpoint(&snapshot, self.result.durability))?;
            }
            Ok(Left::OnlyItsRow) | Err(Halt::Deadline | Halt::OutOfTime | Halt::BadSnapshot(_)) => {
            }
            Err(Halt::Fault(fault) | Halt::Lost(fault)) => {
                self.result.fault.get_or_insert(fault.context(account.row.place()));
                return Ok(());
            }
        }
        self.result.add(account);
        Ok(())
    }

    /// Runs one start for its turn, and updates its row.
    fn run(&mut self, account: &mut StartAccount) -> Result<Left, Halt> {
        self.warm_up(&account.row)?;
        let ran = self.begin(account).and_then(|begun| self.advance(account, begun));
        self.result.work += self.start.work();
        let is_running = match ran {
            Err(Halt::OutOfTime) => {
                account.settle_out_of_time(self.seconds_so_far());
                false
            }
            ran => ran?,
        };
        if account.seconds_of_the_turn() >= SECONDS_WORTH_SYNCING {
            self.result.durability = Durability::Synced;
        }
        let TurnNeeds { can_be_saved, has_a_long_set_up, .. } = self.start.needs();
        let is_worth_saving = can_be_saved && (has_a_long_set_up || !self.is_opening);
        if is_running && is_worth_saving && checkpoint::is_needed(&account.row) {
            return Ok(self.start.snapshot()?.map_or(Left::OnlyItsRow, Left::Snapshot));
        }
        Ok(Left::OnlyItsRow)
    }

    /// The seconds that the present start has run in this turn.
    fn seconds_so_far(&self) -> f64 {
        self.start.seconds() - self.set_up_again
    }

    /// Runs a short start that is not recorded. So no start pays for what a thread or a process
    /// does only once, such as loading or compiling code.
    fn warm_up(&mut self, row: &Record) -> Result<(), Halt> {
        let Some(iterations) = self.start.prepare()? else { return Ok(()) };
        let time_limit = self.driver.rules.pauses_at.time_limit_seconds;
        let begun = self.start.begin(!row.start_seed, None, Allowance::WarmUp { time_limit });
        match begun.and_then(|_| self.start.advance(iterations)) {
            Ok(_) => Ok(()),
            Err(Halt::Deadline) => Err(Halt::Deadline),
            // A recorded start will meet the same fault, and report it.
            Err(_) => self.start.prepare().map(drop),
        }
    }

    /// Goes on from the checkpoint of the start, or else begins it from its seed.
    fn begin(&mut self, account: &mut StartAccount) -> Result<Progress, Halt> {
        let seed = account.row.start_seed;
        self.set_up_again = 0.0;
        if self.start.needs().can_be_saved
            && let Some(snapshot) = account.load_checkpoint()
        {
            let allowance = Allowance::Seconds(account.seconds_allowed());
            match self.start.begin(seed, Some(&snapshot), allowance) {
                Err(Halt::BadSnapshot(damage)) => account.discard_checkpoint(damage),
                begun => {
                    self.set_up_again = self.start.seconds();
                    return begun;
                }
            }
        }
        self.start.begin(seed, None, Allowance::Seconds(account.seconds_allowed()))
    }

    /// Advances the start until it ends, or its turn does. Returns whether it is still running.
    fn advance(&mut self, account: &mut StartAccount, begun: Progress) -> Result<bool, Halt> {
        if begun.status != Status::Open {
            account.settle(begun, self.seconds_so_far());
            return Ok(false);
        }
        let last_iteration = account.last_iteration();
        let allowed = self.length_of_turn(&account.row).min(account.seconds_allowed());
        let first = allowed.clamp(1e-5, 1e-4) / self.result.estimate.seconds_per_iteration;
        let mut outcome = Ok(true);
        account.row.iterations = begun.iterations;
        account.row.projections = begun.projections;
        account.row.errors = begun.errors;
        in_batches(first.ceil() as u64, allowed, |batch| {
            let batch = batch.min(last_iteration.saturating_sub(account.row.iterations));
            let progress = match self.start.advance(batch) {
                Ok(progress) => progress,
                Err(halt) => {
                    outcome = Err(halt);
                    return false;
                }
            };
            let seconds = self.seconds_so_far();
            let is_running = progress.status == Status::Open;
            outcome = Ok(is_running);
            account.settle(progress, seconds);
            is_running
                && account.row.iterations < last_iteration
                && seconds < allowed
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
}
