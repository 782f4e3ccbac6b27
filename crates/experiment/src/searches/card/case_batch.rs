//! The starts of one case that are on the card together, each with its account.

use super::gpu::{begin, problem_of};
use crate::model::{Case, Device, Engine, Record, Status, WorkDone};
use crate::searches::account::{RunRules, StartAccount};
use crate::searches::estimate::TimeEstimate;
use crate::searches::running_start::Progress;
use crate::searches::turn_result::TurnResult;
use crate::store::{Durability, checkpoint};
use anyhow::Result;
use magic_gpu::{Batch, Kernel};
use magic_solver::catalogue::{BatchedSearch, BuiltProblem, Calls, calls_of_the_sets};
use magic_solver::{Method, ProblemSearch};

/// A start runs for about this long in one launch. Ctrl-C must wait for the launches under way,
/// and Windows ends one after two seconds.
pub const SECONDS_OF_A_LAUNCH: f64 = 0.05;

pub struct CaseBatch<'a> {
    pub case: Case,
    problem: BuiltProblem,
    calls: Option<Calls>,
    rules: &'a RunRules,
    detects_traps: bool,
    batch: Batch,
    starts_at_once: usize,
    /// The start in each slot of the batch.
    slots: Vec<Option<Resident<'a>>>,
    free_slots: Vec<usize>,
    /// What has happened since it was last taken.
    result: TurnResult,
}

/// How long a start stays on the card, unless it ends.
#[derive(Clone, Copy)]
pub struct Stay {
    pub until_iteration: u64,
    pub is_in_a_later_round: bool,
}

struct Resident<'a> {
    account: StartAccount<'a>,
    search: BatchedSearch,
    stay: Stay,
    /// The seconds for which it has run since it came onto the card.
    seconds: f64,
}

impl Resident<'_> {
    fn settle(&mut self, calls: Option<Calls>) {
        let search = &self.search;
        let progress = Progress::of(search.status(), search.iterations(), search.solution(), calls);
        self.account.settle(progress, self.seconds);
    }

    fn stays(&self) -> bool {
        self.account.may_go_on() && self.search.iterations() < self.stay.until_iteration
    }

    fn needs_a_checkpoint(&self) -> bool {
        self.search.status() == magic_solver::Status::Running
            && checkpoint::is_needed(&self.account.row)
    }
}

impl<'a> CaseBatch<'a> {
    pub fn new(
        case: Case,
        batch: Batch,
        kernel: &Kernel,
        rules: &'a RunRules,
        detects_traps: bool,
    ) -> Result<Self> {
        let problem = problem_of(&case)?;
        Ok(Self {
            calls: calls_of_the_sets(&problem, Method::DouglasRachford),
            result: TurnResult::none_of(&case, TimeEstimate::of(&case, rules.pauses_at)?),
            slots: (0..batch.slots()).map(|_| None).collect(),
            free_slots: (0..batch.slots()).rev().collect(),
            starts_at_once: kernel.starts_at_once,
            case,
            problem,
            rules,
            detects_traps,
            batch,
        })
    }

    /// The number of free slots.
    pub fn room(&self) -> usize {
        self.free_slots.len()
    }

    pub fn is_empty(&self) -> bool {
        self.free_slots.len() == self.slots.len()
    }

    /// The share of the card that its starts take.
    pub fn load(&self) -> f64 {
        (self.slots.len() - self.free_slots.len()) as f64 / self.starts_at_once as f64
    }

    pub fn has_a_start_in_its_first_round(&self) -> bool {
        self.slots.iter().flatten().any(|resident| !resident.stay.is_in_a_later_round)
    }

    /// Brings a start onto the card, from its checkpoint or its seed. The batch must have room.
    pub fn admit(&mut self, row: Record, stay: Stay) -> Result<()> {
        let mut account = StartAccount::open(self.rules, row, Device::Gpu);
        let search = self.restored(&mut account).unwrap_or_else(|| {
            self.result.work += WorkDone::at_fixed_rates(Engine::Fused, self.calls, 1, 0);
            self.begun(&account.row)
        });
        let search = BatchedSearch::new(search);
        let mut resident = Resident { account, search, stay, seconds: 0.0 };
        resident.settle(self.calls);
        if !resident.stays() {
            self.result.add(resident.account);
            return Ok(());
        }
        let slot = self.free_slots.pop().expect("the batch has room");
        self.batch.put(slot, &resident.search)?;
        self.slots[slot] = Some(resident);
        Ok(())
    }

    fn begun(&self, row: &Record) -> ProblemSearch {
        begin(&self.problem, row.start_seed.into()).detect_traps(self.detects_traps)
    }

    fn restored(&self, account: &mut StartAccount) -> Option<ProblemSearch> {
        let snapshot = account.load_checkpoint()?;
        let restored = self.begun(&account.row).restore(&snapshot);
        restored.map_err(|damage| account.discard_checkpoint(damage)).ok()
    }

    /// Launches all its starts, and does not wait for them.
    pub fn launch(&mut self) -> Result<()> {
        for (slot, resident) in self.slots.iter().enumerate() {
            let Some(Resident { account, search, stay, seconds }) = resident else { continue };
            let iterations =
                account.last_iteration().min(stay.until_iteration) - search.iterations();
            let seconds = SECONDS_OF_A_LAUNCH.min(account.seconds_allowed() - seconds);
            self.batch.assign(slot, search, iterations, seconds);
        }
        Ok(self.batch.launch()?)
    }

    /// Waits for the launch, and updates the accounts. A start that ends or pauses leaves its slot.
    pub fn collect(&mut self) -> Result<()> {
        self.batch.wait()?;
        for slot in 0..self.slots.len() {
            let Some(resident) = &mut self.slots[slot] else { continue };
            let before = resident.search.iterations();
            resident.seconds += self.batch.take_back(slot, &mut resident.search)?;
            resident.settle(self.calls);
            let made = resident.search.iterations() - before;
            self.result.work += WorkDone::at_fixed_rates(Engine::Fused, self.calls, 0, made);
            if !resident.stays() {
                self.save(slot)?;
                self.slots[slot] = None;
                self.free_slots.push(slot);
            }
        }
        Ok(())
    }

    /// Saves the start in a slot, and hands on its row.
    fn save(&mut self, slot: usize) -> Result<()> {
        let Some(resident) = &mut self.slots[slot] else { return Ok(()) };
        if resident.needs_a_checkpoint() {
            let snapshot = self.batch.snapshot(slot, &mut resident.search)?;
            // To sync each of thousands would stall the card. A power cut costs only a replay.
            resident.account.save_checkpoint(&snapshot, Durability::Cached)?;
        }
        self.result.rows.push(resident.account.row.clone());
        Ok(())
    }

    /// Saves the starts that stay on the card.
    pub fn save_all(&mut self) -> Result<()> {
        (0..self.slots.len()).try_for_each(|slot| self.save(slot))
    }

    /// The rows and the work since this was last called.
    pub fn take_result(&mut self) -> TurnResult {
        let none = TurnResult::none_of(&self.case, self.result.estimate);
        let mut result = std::mem::replace(&mut self.result, none);
        // The row of an open start must be stored, since it names the device of the checkpoint.
        if result.rows.iter().any(|row| row.status == Status::Open) {
            result.durability = Durability::Synced;
        }
        result
    }
}
