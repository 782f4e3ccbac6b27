//! What begins a campaign, carries it on, and waits for it.

use super::jobs::Round;
use super::ledger::{Ending, Jobs, Ledger, Settings};
use super::round::{Publish, advance, open_shards};
use super::slurm::{self, Queue, Retries, State};
use super::stage::Stage;
use crate::model::Shard;
use crate::store::{Folder, merge};
use anyhow::{Result, ensure};
use magic_common::terminal::console::{print, remark};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

/// How long `submit` and the report job wait for each other to leave the folder. It is longer than
/// the time for which either repeats its calls of Slurm.
const WAIT_FOR_THE_FOLDER: Duration = Duration::from_secs(120);
/// The pauses between looks at the queue grow by a quarter, to spare a busy controller.
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// `--wait` has no time limit, so it outlasts about an hour of failures.
const PATIENCE_OF_WAITING: f64 = 40.0;

/// Prints the scripts that [`submit`] would send if no job were queued.
pub fn print_scripts(settings: &Settings, out: &Path) -> Result<()> {
    let mut results = merge::read_whole(out)?;
    results.extend(&settings.request.protocol, out)?;
    let tasks = Vec::from_iter(open_shards(settings, &results));
    if tasks.is_empty() {
        remark!("Nothing is left to submit for {}.", out.display());
        return Ok(());
    }
    let round = Round { settings, out, cluster: None, name: None };
    print(&format!("{}\n{}", round.array(&tasks)?, round.report(&["ARRAY_JOB_ID"])?))
}

/// Begins a campaign, or widens the one that is under way. Returns false if it has waited for the
/// campaign, and the campaign has done less than was asked.
pub fn submit(mut settings: Settings, out: &Path, publish: Publish) -> Result<bool> {
    slurm::check_installed()?;
    // The tasks use the folder's copies, which cannot change under them.
    settings.request.paths.clear();
    // Locks may not reach the node of a report job, so Slurm says whether one is at work.
    let is_reporting = |jobs: &Jobs, queue: &Queue| {
        jobs.reports
            .iter()
            .any(|id| matches!(queue.state(id, None), Some(State::Running | State::Suspended)))
    };
    let has_left = wait_while(out, WAIT_FOR_THE_FOLDER, 1.0, is_reporting)?;
    ensure!(has_left, "a report job is at work in {}; try again when it ends", out.display());
    let mut folder = Folder::open(out)?;
    let retries = &mut Retries::new(1.0);
    let waits = settings.sbatch.wait
        || settings
            .environment
            .get("SBATCH_WAIT")
            .is_some_and(|value| !["no", "0"].contains(&value));
    let mut jobs = Jobs::default();
    let mut sent = BTreeMap::new();
    let mut queue = Queue::default();
    if let Some(mut earlier) = Ledger::read(out)? {
        queue = earlier.ask_slurm(retries)?;
        jobs = earlier.jobs;
        jobs.forget_ended(&queue);
        if jobs.ids().next().is_some() {
            let asked = &mut settings.request.protocol;
            let earlier_asked = earlier.settings.request.protocol;
            asked.extend(&earlier_asked, "this command", "the queued jobs")?;
            if *asked == earlier_asked && settings.shards == earlier.settings.shards {
                let busy = jobs.states(&queue);
                sent = earlier.sent;
                sent.retain(|&index, _| {
                    busy.contains_key(&Shard { index, count: settings.shards })
                });
            }
        }
    }
    let mut ledger = Ledger { settings, sent, jobs, ending: None };
    let advanced = advance(&mut ledger, &queue, &mut folder, retries, publish);
    // A command that was refused before it sent anything must not replace the campaign's settings.
    if ledger.jobs.intents.is_empty() {
        advanced?
    } else {
        noting_why(advanced, &mut ledger, out)?
    }
    drop(folder);
    if waits { wait(out) } else { Ok(true) }
}

/// The work of the report job: merges and renders the folder, and sends the next round. Returns
/// false if the folder has no campaign.
pub fn carry_on(out: &Path, publish: Publish) -> Result<bool> {
    let began = Instant::now();
    let mut folder = loop {
        match Folder::open_if_free(out)? {
            Some(folder) => break folder,
            None if began.elapsed() > WAIT_FOR_THE_FOLDER => break Folder::open(out)?,
            None => std::thread::sleep(FIRST_PAUSE),
        }
    };
    let Some(mut ledger) = Ledger::read(out)? else { return Ok(false) };
    let retries = &mut Retries::new(1.0);
    let advanced = ledger.ask_slurm(retries).and_then(|queue| {
        for (shard, state) in ledger.jobs.states(&queue) {
            if state == State::Cancelled && shard.count == ledger.settings.shards {
                ledger.sent.entry(shard.index).or_default().cancelled = true;
            }
        }
        ledger.jobs.forget_ended(&queue);
        advance(&mut ledger, &queue, &mut folder, retries, publish)
    });
    noting_why(advanced, &mut ledger, out).map(|()| true)
}

/// Stores an error for `status`.
fn noting_why(outcome: Result<()>, ledger: &mut Ledger, out: &Path) -> Result<()> {
    outcome.inspect_err(|error| {
        ledger.ending =
            Some(Ending { reason: format!("The error was: {error:#}"), is_as_asked: false });
        let _ = ledger.save(out);
    })
}

fn wait(out: &Path) -> Result<bool> {
    let is_live =
        |jobs: &Jobs, queue: &Queue| jobs.has_live_report(queue) || jobs.has_live_array(queue);
    wait_while(out, Duration::MAX, PATIENCE_OF_WAITING, is_live)?;
    let (Some(mut ledger), mut results) = (Ledger::read(out)?, merge::read_whole(out)?) else {
        remark!("The campaign's jobs.json is gone.");
        return Ok(false);
    };
    results.reconcile()?;
    let queue = ledger.ask_slurm(&mut Retries::new(PATIENCE_OF_WAITING))?;
    match Stage::of(&ledger, &queue, &results, out) {
        Stage::Done => Ok(true),
        // Another `submit` has continued it meanwhile.
        Stage::UnderWay => wait(out),
        Stage::Stopped { message, is_as_asked } => {
            remark!("{message}");
            Ok(is_as_asked)
        }
    }
}

/// Returns whether the condition has ended within that time.
fn wait_while(
    out: &Path,
    longest: Duration,
    patience: f64,
    condition: impl Fn(&Jobs, &Queue) -> bool,
) -> Result<bool> {
    let began = Instant::now();
    let mut pause = FIRST_PAUSE;
    while began.elapsed() < longest {
        let Some(mut ledger) = Ledger::read(out)? else { return Ok(true) };
        let reports = ledger.jobs.reports.clone();
        let queue = ledger.ask_slurm(&mut Retries::new(patience))?;
        // A report job that has just ended may have sent another.
        if !condition(&ledger.jobs, &queue)
            && Ledger::read(out)?.is_none_or(|now| now.jobs.reports == reports)
        {
            return Ok(true);
        }
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.25).min(LONGEST_PAUSE);
    }
    Ok(false)
}
