//! Keeps the card full.
//!
//! Several batches are launched at any time, so the card runs on while the host takes back one of
//! them. A case that fills the card has two batches for that reason. Smaller cases share the card.

use super::case_batch::{CaseBatch, SECONDS_OF_A_LAUNCH, Stay};
use super::gpu::Gpu;
use crate::model::{Case, Plan};
use crate::searches::account::RunRules;
use crate::searches::schedule::Schedule;
use crate::searches::turn_result::TurnResult;
use anyhow::{Context, Result};
use magic_common::turns::Deadline;
use magic_gpu::{Batch, Error};
use std::collections::VecDeque;
use std::sync::mpsc::SyncSender;
use std::time::Instant;

/// The starts on the card are saved each time that the run has doubled its age, but after these
/// seconds at the earliest, and at the latest. A crash loses the work since then.
const SHORTEST_WITHOUT_SAVING: f64 = 2.0;
const LONGEST_WITHOUT_SAVING: f64 = 60.0;

pub struct CardWorker<'a> {
    gpu: &'a Gpu,
    plan: &'a Plan,
    rules: &'a RunRules,
    deadline: Deadline,
    schedule: Schedule<'a>,
    results: SyncSender<TurnResult>,
    /// The batches that are under way, the oldest launch first.
    launched: VecDeque<Launched<'a>>,
    /// Whether a batch was refused memory, and none has been freed since.
    is_out_of_memory: bool,
}

struct Launched<'a> {
    batch: CaseBatch<'a>,
    /// The age of the run at which the batch is saved next.
    next_save: f64,
}

impl<'a> CardWorker<'a> {
    pub fn new(
        gpu: &'a Gpu,
        plan: &'a Plan,
        rules: &'a RunRules,
        deadline: Deadline,
        schedule: Schedule<'a>,
        results: SyncSender<TurnResult>,
    ) -> Self {
        let launched = VecDeque::new();
        Self { gpu, plan, rules, deadline, schedule, results, launched, is_out_of_memory: false }
    }

    /// Works until no start is open, or until the deadline.
    pub fn run(mut self) -> Result<()> {
        loop {
            while let Some(batch) = self.new_batch()? {
                let next_save = self.next_save();
                self.fill_and_launch(Launched { batch, next_save })?;
            }
            let Some(Launched { mut batch, mut next_save }) = self.launched.pop_front() else {
                return Ok(());
            };
            batch.collect()?;
            self.hand_on_those_that_left(&mut batch)?;
            let is_over = self.deadline.has_passed();
            if is_over || self.deadline.elapsed() >= next_save {
                batch.save_all()?;
                self.hand_on(batch.take_result())?;
                next_save = self.next_save();
            }
            if !is_over {
                self.fill_and_launch(Launched { batch, next_save })?;
            }
        }
    }

    fn next_save(&self) -> f64 {
        let age = self.deadline.elapsed();
        age + age.clamp(SHORTEST_WITHOUT_SAVING, LONGEST_WITHOUT_SAVING)
    }

    fn batches(&self) -> impl Iterator<Item = &CaseBatch<'a>> {
        self.launched.iter().map(|launched| &launched.batch)
    }

    /// The case of the next start, if that start may come onto the card now. `more` is a batch
    /// that is between two launches.
    fn next_case(&self, more: Option<&CaseBatch>) -> Option<&Case> {
        let next = self.schedule.peek()?;
        let must_wait = next.is_in_a_later_round
            && (self.batches().any(CaseBatch::has_a_start_in_its_first_round)
                || more.is_some_and(CaseBatch::has_a_start_in_its_first_round));
        (!must_wait && !self.deadline.has_passed()).then_some(next.case)
    }

    /// An empty batch for the next start, if that needs one and the card has room.
    fn new_batch(&mut self) -> Result<Option<CaseBatch<'a>>> {
        let Some(case) = self.next_case(None).cloned() else { return Ok(None) };
        let of_the_case = Vec::from_iter(self.batches().filter(|batch| batch.case == case));
        let is_due = match of_the_case.len() {
            0 => self.batches().map(CaseBatch::load).sum::<f64>() < 1.0,
            1 => self.schedule.count_waiting(&case) > of_the_case[0].room(),
            _ => false,
        };
        if !is_due || self.is_out_of_memory {
            return Ok(None);
        }
        let kernel = &self.gpu.kernel_of(&case).context("its kernel was not prepared")?.kernel;
        let batch = match Batch::new(kernel, self.schedule.count_waiting(&case)) {
            Err(Error::NoMemory(_)) if !self.launched.is_empty() => {
                self.is_out_of_memory = true;
                return Ok(None);
            }
            batch => batch?,
        };
        let detects_traps = self.plan.protocol.trap_detection;
        CaseBatch::new(case, batch, kernel, self.rules, detects_traps).map(Some)
    }

    /// Gives the free slots to the next starts. A batch that stays empty is freed.
    fn fill_and_launch(&mut self, Launched { mut batch, next_save }: Launched<'a>) -> Result<()> {
        let began = Instant::now();
        while batch.room() > 0 && self.next_case(Some(&batch)) == Some(&batch.case) {
            for row in self.schedule.next_share(1).into_iter().flat_map(|share| share.rows) {
                let stay = Stay {
                    until_iteration: self.schedule.end_of_turn_on_the_card(&row),
                    is_in_a_later_round: self.schedule.is_in_a_later_round(&row),
                };
                batch.admit(row, stay)?;
            }
            // By now the other launches have ended, and the card would wait for more filling.
            if began.elapsed().as_secs_f64() > SECONDS_OF_A_LAUNCH {
                break;
            }
        }
        // A checkpoint may be past the end of the turn already.
        self.hand_on_those_that_left(&mut batch)?;
        if batch.is_empty() {
            self.is_out_of_memory = false;
            return Ok(());
        }
        batch.launch()?;
        self.launched.push_back(Launched { batch, next_save });
        Ok(())
    }

    /// Those that are still open go back to the schedule.
    fn hand_on_those_that_left(&mut self, batch: &mut CaseBatch) -> Result<()> {
        let result = batch.take_result();
        for row in result.rows.iter().filter(|row| self.rules.lets_go_on(row)) {
            self.schedule.add(row.clone(), result.estimate);
        }
        self.hand_on(result)
    }

    fn hand_on(&self, result: TurnResult) -> Result<()> {
        if result.rows.is_empty() && result.work.is_empty() {
            return Ok(());
        }
        self.results.send(result).ok().context("the results are no longer taken")
    }
}
