//! The policy of the experiment: gives the open starts of a plan their turns, and stores what they find.

mod cost;
mod driver;
mod in_process;
mod in_worker;
mod running_start;
mod schedule;

pub use cost::Cost;

use super::model::{Cell, Limits, Plan, Record, Status, WorkDone};
use super::report::Report;
use super::store::checkpoint::{self, Checkpoints};
use super::store::{Durability, Folder, Results, Wanted};
use crate::terminal::{console::remark, progress::Progress, words::paragraph};
use crate::turns::{Deadline, Policy, Turn, Workers};
use anyhow::Result;
use driver::{Advanced, Driver};
use in_worker::WorkerPool;
use schedule::Schedule;
use std::sync::Arc;
use std::time::{Duration, Instant};

const FIRST_REFRESH: Duration = Duration::from_secs(10);
const REFRESH: Duration = Duration::from_secs(30);
/// A refresh takes some microseconds for each cell, and should stay near 1 % of the run.
const REFRESH_PER_CELL: Duration = Duration::from_millis(1);

/// The other starts go on for so long, which decides the short ones.
const AFTER_A_FAULT: Duration = Duration::from_secs(2);

struct Campaign<'a> {
    schedule: Schedule<'a>,
    driver: Arc<Driver>,
    folder: &'a mut Folder,
    results: &'a mut Results,
    wanted: usize,
    decided: usize,
    next_refresh: Instant,
    deadline: Deadline,
    /// Whether the manifest lacks work that a report could not do without, and when it may be saved.
    is_manifest_due: bool,
    next_manifest: Instant,
    troubles: Troubles,
}

/// What went wrong in the users' code.
#[derive(Default)]
pub struct Troubles {
    /// The first fault, which also ends the run.
    pub fault: Option<anyhow::Error>,
    /// The starts that have failed, and the cause of the first.
    pub failed: usize,
    pub first_failure: Option<String>,
}

/// Searches until nothing that the plan wants is open, or until the deadline. `limits` are the folder's.
pub fn run(
    plan: &Plan,
    limits: Limits,
    deadline: Deadline,
    folder: &mut Folder,
    results: &mut Results,
) -> Result<Troubles> {
    let checkpoints = Checkpoints::of(folder.path());
    let wanted =
        Vec::from_iter(results.wanted_by(&plan.protocol).filter(|wanted| wanted.len() > 0));
    let schedule = Schedule::new(plan, &wanted)?;
    let wanted = wanted.iter().map(Wanted::len).sum();
    let resuming = !checkpoints.is_empty();
    let driver = Arc::new(Driver {
        plan: plan.clone(),
        limits,
        checkpoints,
        resuming,
        workers: WorkerPool::new(plan),
    });
    let next_refresh =
        Instant::now() + FIRST_REFRESH.max(REFRESH_PER_CELL * plan.protocol.cells.len() as u32);
    let mut workers = Workers::new(plan.threads.min(wanted), deadline.clone());
    workers.progress.set(0.0, format!("0 of {wanted} starts decided"));
    let mut campaign = Campaign {
        schedule,
        driver,
        folder,
        results,
        wanted,
        decided: 0,
        next_refresh,
        deadline,
        is_manifest_due: false,
        next_manifest: Instant::now(),
        troubles: Troubles::default(),
    };
    let ran = workers.run(&mut campaign);
    campaign.driver.workers.end_idle_workers();
    ran.map(|()| campaign.troubles)
}

impl Policy for Campaign<'_> {
    type Output = Result<Vec<Advanced>>;
    const TURNS_PER_THREAD: usize = 2;

    fn next_turn(&mut self) -> Option<Turn<Self::Output>> {
        let shares = Some(self.schedule.next_turn()).filter(|shares| !shares.is_empty())?;
        let driver = self.driver.clone();
        Some(Box::new(move |deadline| driver.take_turn(shares, deadline)))
    }

    fn take(&mut self, output: Self::Output, progress: &mut Progress) -> Result<()> {
        let mut turn = output?;
        for advanced in &mut turn {
            self.note_troubles(advanced)?;
            self.update_manifest(&advanced.cell, advanced.work, &advanced.rows)?;
            self.decided += advanced.rows.iter().filter(|row| row.status != Status::Open).count();
        }
        let Self { decided, wanted, .. } = *self;
        if let Some(Advanced { cell, .. }) = turn.last() {
            let message = format!("{decided} of {wanted} starts decided; at {cell}");
            progress.set(decided as f64 / wanted as f64, message);
        }
        self.store(turn)?;
        if Instant::now() >= self.next_refresh {
            self.refresh();
        }
        Ok(())
    }
}

impl Campaign<'_> {
    fn note_troubles(&mut self, advanced: &mut Advanced) -> Result<()> {
        let troubles = &mut self.troubles;
        troubles.failed += advanced.rows.iter().filter(|row| row.status == Status::Failed).count();
        troubles.first_failure = troubles.first_failure.take().or(advanced.failure.take());
        if troubles.fault.is_none() && advanced.fault.is_some() {
            troubles.fault = advanced.fault.take();
            let deadline = self.deadline.clone();
            std::thread::Builder::new().spawn(move || {
                std::thread::sleep(AFTER_A_FAULT);
                deadline.interrupt();
            })?;
        }
        Ok(())
    }

    /// Stores the rows of a turn, and gives the starts that are still open back to the schedule.
    fn store(&mut self, turn: Vec<Advanced>) -> Result<()> {
        let is_long = turn.iter().any(|advanced| advanced.durability == Durability::Synced);
        // A short turn that leaves a start open is in its checkpoint, and reaches the records later.
        let rows = turn.iter().flat_map(|advanced| &advanced.rows);
        let worth_storing = rows.filter(|row| row.status != Status::Open || is_long);
        self.folder
            .append(worth_storing, if is_long { Durability::Synced } else { Durability::Cached })?;
        let Driver { plan, checkpoints, .. } = &*self.driver;
        let any_checkpoints = !checkpoints.is_empty();
        for Advanced { rows, cost, .. } in turn {
            for row in rows {
                if any_checkpoints && !checkpoint::is_needed(&row) {
                    checkpoints.remove(&row);
                }
                if row.status == Status::Open && plan.protocol.limits.status(&row) == Status::Open {
                    self.schedule.add(row.clone(), cost);
                }
                self.results.update(row)?;
            }
        }
        Ok(())
    }

    /// What the rows of a plugin need reaches the disk before they do, since the run may be killed.
    fn update_manifest(&mut self, cell: &Cell, work: WorkDone, rows: &[Record]) -> Result<()> {
        if let Some(run) = self.results.last_run().filter(|_| !work.is_empty()) {
            self.is_manifest_due |= cell.runs_in_python() && !run.has_work_on(cell);
            run.add_work(cell, work);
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
        Report::of(self.results).write_or_remark(self.folder.path());
        self.next_refresh = Instant::now() + REFRESH.max(100 * began.elapsed());
    }
}
