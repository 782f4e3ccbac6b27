//! Gives the open starts of a plan their turns, and stores what they find.

mod account;
mod card;
mod driver;
mod estimate;
mod in_process;
mod in_worker;
mod running_start;
mod schedule;
mod turn_result;

pub use card::Gpu;
pub use estimate::TimeEstimate;

use super::model::{Case, Device, Limits, Plan, Record, Series, Status, WorkDone};
use super::store::checkpoint::{self, Checkpoints};
use super::store::{Durability, Folder, Results, Run, Wanted};
use account::RunRules;
use anyhow::Result;
use card::CardWorker;
use driver::Driver;
use in_worker::WorkerPool;
use magic_common::terminal::{console::remark, progress::ProgressLine, words::paragraph};
use magic_common::turns::{Deadline, Policy, Threads, Turn};
use schedule::Schedule;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};
use turn_result::TurnResult;

const FIRST_REFRESH: Duration = Duration::from_secs(10);
const REFRESH: Duration = Duration::from_secs(30);
/// A refresh takes some microseconds for each case, and should stay near 1 % of the run.
const REFRESH_PER_CASE: Duration = Duration::from_millis(1);

/// After a fault in a user's code, the other starts go on for so long. That decides the short ones.
const AFTER_A_FAULT: Duration = Duration::from_secs(2);

/// The card waits if so many of its results are not yet stored.
const RESULTS_IN_WAITING: usize = 256;

struct Searches<'a> {
    /// The schedule of the threads.
    schedule: Schedule<'a>,
    from_the_card: Receiver<TurnResult>,
    driver: Arc<Driver>,
    folder: &'a mut Folder,
    results: &'a mut Results,
    publish: &'a dyn Fn(&Results),
    wanted: usize,
    decided: usize,
    next_refresh: Instant,
    deadline: Deadline,
    /// Whether the stored manifest lacks the work on some group, which a report would need.
    is_manifest_due: bool,
    /// The earliest time at which the manifest may be saved again.
    next_manifest: Instant,
    faults: Faults,
}

pub struct Setup<'a> {
    pub plan: &'a Plan,
    pub folders_limits: Limits,
    pub gpu: Option<&'a Gpu>,
    pub without_warm_up: &'a BTreeSet<Series>,
    pub deadline: Deadline,
    pub publish: &'a dyn Fn(&Results),
}

/// What went wrong in the users' code.
#[derive(Default)]
pub struct Faults {
    /// The first fault, which also ends the run.
    pub fault: Option<anyhow::Error>,
    /// The starts that have failed, and the cause of the first.
    pub failed: usize,
    pub first_failure: Option<String>,
}

/// Searches until no start that the plan wants is open, or until the deadline. The last run of the
/// manifest must be this one.
pub fn run(setup: Setup, folder: &mut Folder, results: &mut Results) -> Result<Faults> {
    let Setup { plan, folders_limits, gpu, without_warm_up, deadline, publish } = setup;
    let (on_the_card, on_threads): (Vec<_>, Vec<_>) = results
        .wanted_by(&plan.protocol)
        .filter(|wanted| wanted.len() > 0)
        .partition(|wanted| plan.device_of(wanted.case) == Device::Gpu);
    let schedule = Schedule::new(plan, Device::Cpu, &on_threads)?;
    let cards_schedule = Schedule::new(plan, Device::Gpu, &on_the_card)?;
    let count = |wanted: &[Wanted]| wanted.iter().map(Wanted::len).sum::<usize>();
    let wanted = count(&on_threads) + count(&on_the_card);
    let mut threads = Threads::new(plan.thread_count().min(count(&on_threads)), deadline.clone());
    threads.progress.set(0.0, format!("0 of {wanted} starts decided"));

    let rules = rules(plan, folders_limits, folder, results);
    let driver = Arc::new(Driver {
        plan: plan.clone(),
        rules,
        workers: WorkerPool::new(without_warm_up.clone()),
    });
    let (sender, from_the_card) = sync_channel(RESULTS_IN_WAITING);
    let card = gpu.map(|gpu| {
        CardWorker::new(gpu, plan, &driver.rules, deadline.clone(), cards_schedule, sender)
    });
    let searches = Searches {
        schedule,
        from_the_card,
        driver: driver.clone(),
        folder,
        results,
        publish,
        wanted,
        decided: 0,
        next_refresh: Instant::now()
            + FIRST_REFRESH.max(REFRESH_PER_CASE * plan.protocol.cases.len() as u32),
        deadline: deadline.clone(),
        is_manifest_due: false,
        next_manifest: Instant::now(),
        faults: Faults::default(),
    };
    let Some(card) = card else { return searches.run(threads) };
    std::thread::scope(|scope| {
        // If the card fails, the threads save their work as they do after Ctrl-C.
        let card = scope.spawn(|| card.run().inspect_err(|_| deadline.interrupt()));
        let faults = searches.run(threads);
        let on_the_card = card.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        faults.and_then(|faults| on_the_card.map(|()| faults))
    })
}

fn rules(plan: &Plan, folders_limits: Limits, folder: &Folder, results: &Results) -> RunRules {
    let checkpoints = Checkpoints::of(folder.path());
    let runs = results.manifest.iter().flat_map(|manifest| manifest.runs.iter().rev());
    RunRules {
        ends_at: folders_limits,
        pauses_at: plan.protocol.limits,
        is_resuming: !checkpoints.is_empty(),
        earlier_device: Device::of_all(runs.skip(1).map(Run::device)),
        checkpoints,
    }
}

impl Policy for Searches<'_> {
    type Output = Result<Vec<TurnResult>>;
    const TURNS_PER_THREAD: usize = 2;

    fn next_turn(&mut self) -> Option<Turn<Self::Output>> {
        let shares = self.schedule.next_turn();
        if shares.is_empty() {
            return None;
        }
        let driver = self.driver.clone();
        Some(Box::new(move |deadline| driver.take_turn(shares, deadline)))
    }

    fn take(&mut self, output: Self::Output, progress: &mut ProgressLine) -> Result<()> {
        self.take_all(output?, progress)
    }

    fn tick(&mut self, progress: &mut ProgressLine) -> Result<()> {
        let from_the_card = Vec::from_iter(self.from_the_card.try_iter().take(RESULTS_IN_WAITING));
        if from_the_card.is_empty() { Ok(()) } else { self.take_all(from_the_card, progress) }
    }
}

impl Searches<'_> {
    /// Stores what the threads and the card give back, until both have ended.
    fn run(mut self, mut threads: Threads) -> Result<Faults> {
        let ran = threads.run(&mut self);
        self.driver.workers.end_idle_workers();
        ran?;
        while let Ok(result) = self.from_the_card.recv() {
            self.take_all(vec![result], &mut threads.progress)?;
            self.tick(&mut threads.progress)?;
            threads.progress.draw();
        }
        Ok(self.faults)
    }

    fn take_all(&mut self, mut turn: Vec<TurnResult>, progress: &mut ProgressLine) -> Result<()> {
        for result in &mut turn {
            self.note_faults(result)?;
            self.update_manifest(&result.case, result.work, &result.rows)?;
            self.decided += result.rows.iter().filter(|row| row.status != Status::Open).count();
        }
        let Self { decided, wanted, .. } = *self;
        if let Some(TurnResult { case, .. }) = turn.last() {
            let message = format!("{decided} of {wanted} starts decided; at {case}");
            progress.set(decided as f64 / wanted as f64, message);
        }
        self.store(turn)?;
        if Instant::now() >= self.next_refresh {
            self.refresh();
        }
        Ok(())
    }

    fn note_faults(&mut self, result: &mut TurnResult) -> Result<()> {
        let faults = &mut self.faults;
        faults.failed += result.rows.iter().filter(|row| row.status == Status::Failed).count();
        faults.first_failure = faults.first_failure.take().or(result.failure.take());
        if faults.fault.is_none() && result.fault.is_some() {
            faults.fault = result.fault.take();
            let deadline = self.deadline.clone();
            std::thread::Builder::new().spawn(move || {
                std::thread::sleep(AFTER_A_FAULT);
                deadline.interrupt();
            })?;
        }
        Ok(())
    }

    /// Stores the rows of a turn, and gives the starts that are still open back to the schedule.
    fn store(&mut self, turn: Vec<TurnResult>) -> Result<()> {
        let is_long = turn.iter().any(|result| result.durability == Durability::Synced);
        // A short turn that leaves a start open is in its checkpoint, and reaches the records
        // later.
        let rows = turn.iter().flat_map(|result| &result.rows);
        let worth_storing = rows.filter(|row| row.status != Status::Open || is_long);
        self.folder
            .append(worth_storing, if is_long { Durability::Synced } else { Durability::Cached })?;
        let rules = &self.driver.rules;
        let checkpoints = &rules.checkpoints;
        let any_checkpoints = !checkpoints.is_empty();
        for TurnResult { rows, estimate, .. } in turn {
            for row in rows {
                if any_checkpoints && !checkpoint::is_needed(&row) {
                    checkpoints.remove(&row);
                }
                if rules.lets_go_on(&row) && self.driver.plan.device_of(&row.case) == Device::Cpu {
                    self.schedule.add(row.clone(), estimate);
                }
                self.results.update(row)?;
            }
        }
        Ok(())
    }

    /// Saves the manifest before a plugin's rows, because a report cannot read them without it.
    fn update_manifest(&mut self, case: &Case, work: WorkDone, rows: &[Record]) -> Result<()> {
        if let Some(run) = self.results.last_run().filter(|_| !work.is_empty()) {
            self.is_manifest_due |= case.runs_in_python() && !run.has_work_on(case);
            run.add_work(case, work);
        }
        let not_replayed = rows.iter().find_map(|row| self.results.note_if_not_replayed(row));
        if let Some(remark) = &not_replayed {
            remark!("{}", paragraph(remark));
        }
        if not_replayed.is_some() || self.is_manifest_due && Instant::now() >= self.next_manifest {
            let began = Instant::now();
            self.folder.save_manifest(self.results)?;
            self.is_manifest_due = false;
            self.next_manifest = Instant::now() + 20 * began.elapsed();
        }
        Ok(())
    }

    fn refresh(&mut self) {
        let began = Instant::now();
        // The journal has every row, so a file that is busy now can wait for the next refresh.
        self.results.touch_last_run();
        if let Err(error) = self.folder.save_as_journal(self.results) {
            remark!("The run goes on, but {error:#}.");
        }
        (self.publish)(self.results);
        self.next_refresh = Instant::now() + REFRESH.max(100 * began.elapsed());
    }
}
