//! A campaign: deals what is open into shard folders and sends them to Slurm, round after round.

use super::jobs::Round;
use super::ledger::{Array, Jobs, Ledger, Sent, Settings};
use super::slurm::{self, Queue, State};
use crate::experiment::model::{Protocol, Record, Shard, Status};
use crate::experiment::report::Report;
use crate::experiment::store::checkpoint::Checkpoints;
use crate::experiment::store::{Folder, Manifest, Results, merge};
use crate::terminal::console::{print, remark};
use crate::terminal::words::{counted, joined, runs};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How often `submit` and the report job look whether the other has left the folder, and how long.
const PAUSE: Duration = Duration::from_secs(2);
const PAUSES: usize = 90;

/// Prints the scripts that [`submit`] would send if no job were queued.
pub fn print_scripts(settings: &Settings, out: &Path) -> Result<()> {
    let mut results = merge::read_whole(out)?;
    results.extend(&settings.request.protocol, out)?;
    let tasks = Vec::from_iter(open_shards(settings, &results));
    if tasks.is_empty() {
        remark!("Nothing is left to submit for {}.", out.display());
        return Ok(());
    }
    let round = Round { settings, out, cluster: None };
    print(&format!("{}\n{}", round.array(&tasks)?, round.report(&["ARRAY_JOB_ID"])?))
}

/// Begins a campaign, or widens the one that is under way.
pub fn submit(mut settings: Settings, out: &Path) -> Result<()> {
    slurm::check_installed()?;
    // Locks may not reach the node of a report job, so Slurm says whether one is at work.
    let reporting = |jobs: &Jobs, queue: &Queue| {
        jobs.reports.iter().any(|id| queue.state(id, None) == Some(State::Running))
    };
    let report_has_left = wait_while(out, PAUSES, reporting)?;
    ensure!(
        report_has_left,
        "a report job is at work in {}; try again when it ends",
        out.display()
    );
    let (folder, wait) = (Folder::open(out)?, settings.sbatch.wait);
    let (mut jobs, mut sent, mut queue) = (Jobs::default(), BTreeMap::new(), Queue::default());
    if let Some(earlier) = Ledger::read(out)? {
        (queue, jobs) = (earlier.jobs.ask_slurm()?, earlier.jobs);
        jobs.forget_ended(&queue);
        if jobs.ids().next().is_some() {
            let (asked, earlier_asked) =
                (&mut settings.request.protocol, earlier.settings.request.protocol);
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
    advance(Ledger { settings, sent, jobs }, &queue, folder)?;
    if wait {
        wait_while(out, usize::MAX, |jobs, queue| {
            jobs.reports
                .iter()
                .any(|id| queue.state(id, None).is_some_and(|s| s != State::Cancelled))
        })?;
    }
    Ok(())
}

/// The work of the report job: merges and renders the folder, and sends the next round. False if
/// the folder has no campaign.
pub fn carry_on(out: &Path) -> Result<bool> {
    let mut attempts = (0..PAUSES).map(|attempt| {
        std::thread::sleep(PAUSE * u32::from(attempt > 0));
        Folder::open_if_free(out).transpose()
    });
    let folder = attempts.find_map(|folder| folder).unwrap_or_else(|| Folder::open(out))?;
    let Some(mut ledger) = Ledger::read(out)? else { return Ok(false) };
    let queue = ledger.jobs.ask_slurm()?;
    for (shard, state) in ledger.jobs.states(&queue) {
        if state == State::Cancelled && shard.count == ledger.settings.shards {
            ledger.sent.entry(shard.index).or_default().cancelled = true;
        }
    }
    ledger.jobs.forget_ended(&queue);
    advance(ledger, &queue, folder).map(|()| true)
}

/// Returns whether the condition has ended within that many pauses.
fn wait_while(
    out: &Path,
    pauses: usize,
    condition: impl Fn(&Jobs, &Queue) -> bool,
) -> Result<bool> {
    for _ in 0..pauses {
        let Some(Ledger { jobs, .. }) = Ledger::read(out)? else { return Ok(true) };
        // A report job that has just ended may have sent another.
        let unchanged = |now: Ledger| now.jobs.reports == jobs.reports;
        if !condition(&jobs, &jobs.ask_slurm()?) && Ledger::read(out)?.is_none_or(unchanged) {
            return Ok(true);
        }
        std::thread::sleep(PAUSE);
    }
    Ok(false)
}

fn open_shards(settings: &Settings, results: &Results) -> BTreeSet<u32> {
    let wanted = results.wanted_by(&settings.request.protocol);
    wanted.map(|row| Shard::owning(row.cell, row.start, settings.shards).index).collect()
}

/// Merges and renders the folder, and sends the shards that are due.
fn advance(ledger: Ledger, queue: &Queue, mut folder: Folder) -> Result<()> {
    let out = &folder.path().to_owned();
    let mut results = folder.read()?;
    let protocol = results.extend(&ledger.settings.request.protocol, out)?;
    folder.save(&results)?;
    let report = Report::of(&results);
    report.write_or_remark(out);
    let open = open_shards(&ledger.settings, &results);
    if open.is_empty() {
        print(&report.for_terminal())?;
        remark!("Nothing is left to submit for {}.", out.display());
        return ledger.save(out);
    }

    let (count, busy) = (ledger.settings.shards, ledger.jobs.states(queue));
    let dealt_otherwise = busy.keys().any(|shard| shard.count != count);
    let mut dealt = BTreeMap::<Shard, Vec<&Record>>::new();
    results.rows().for_each(|row| {
        dealt.entry(Shard::owning(row.cell, row.start, count)).or_default().push(row)
    });
    let (mut due, mut held_back) = (BTreeMap::new(), BTreeMap::<_, Vec<usize>>::new());
    let sources = merge::sources(std::slice::from_ref(out));
    for (shard, rows) in dealt.into_iter().filter(|(shard, _)| open.contains(&shard.index)) {
        let (before, progress) = (ledger.sent.get(&shard.index).copied(), progress(&rows));
        let reason = match before {
            _ if dealt_otherwise || busy.contains_key(&shard) => {
                "tasks are queued or running. The report job sends what they leave open, new starts too"
            }
            Some(sent) if sent.cancelled => "the task was cancelled. `submit` sends it again",
            Some(sent) if sent.progress == progress => "the last task made no progress. See logs/",
            Some(sent) if sent.times >= ledger.settings.rounds => {
                "--rounds is used up. `submit` goes on"
            }
            _ if !prepare(out, Protocol { shard, ..protocol.clone() }, rows, &sources)? => {
                "another process is running there"
            }
            _ => {
                let times = before.map_or(0, |sent| sent.times) + 1;
                due.insert(shard.index, Sent { times, progress, cancelled: false });
                continue;
            }
        };
        held_back.entry(reason).or_default().push(shard.index as usize);
    }
    for (reason, shards) in held_back {
        let noun = if shards.len() == 1 { "Shard" } else { "Shards" };
        remark!("{noun} {} of {count} not sent now: {reason}.", runs(&shards, "–", ", "));
    }
    send(ledger, due, queue, out)
}

/// A number that changes with every iteration that is stored, and with every decision.
fn progress(rows: &[&Record]) -> u64 {
    let work = rows
        .iter()
        .map(|row| row.iterations.wrapping_add(u64::from(row.status != Status::Open) << 48));
    work.fold(0, u64::wrapping_add)
}

/// Gives a shard's folder the rows and checkpoints known so far. False if it is locked.
fn prepare(
    out: &Path,
    settings: Protocol,
    rows: Vec<&Record>,
    sources: &[PathBuf],
) -> Result<bool> {
    let (path, count) = (merge::shard_folder(out, settings.shard), settings.shard.count);
    let Some(mut folder) = Folder::open_if_free(&path)? else { return Ok(false) };
    let mut results = folder.read()?;
    let manifest = results.manifest.get_or_insert_with(|| Manifest::new(settings.clone()));
    manifest.settings = settings;
    rows.into_iter().try_for_each(|row| results.insert(row.clone()))?;
    results.reconcile()?;
    let mut others = sources.to_vec();
    others.retain(|source| merge::shard_at(source).is_none_or(|shard| shard.count != count));
    Checkpoints::of(&path).adopt(&others, &results)?;
    folder.save(&results).map(|()| true)
}

/// Sends the array, and sees to it that a report job follows every array. Report jobs wait for each
/// other, so that two never work on the folder at once.
fn send(mut ledger: Ledger, due: BTreeMap<u32, Sent>, queue: &Queue, out: &Path) -> Result<()> {
    std::fs::create_dir_all(out.join("logs")).context("cannot create the folder for logs")?;
    let cluster = |jobs: &Jobs| jobs.ids().next_back().and_then(|id| id.cluster.clone());
    let (tasks, shards) = (Vec::from_iter(due.keys().copied()), ledger.settings.shards);
    let mut sent = Vec::new();
    if !tasks.is_empty() {
        let round = Round { settings: &ledger.settings, out, cluster: cluster(&ledger.jobs) };
        let id = round.array(&tasks)?.submit()?;
        sent.push(format!("{} of {shards} as job {}", counted(tasks.len(), "shard"), id.number));
        ledger.sent.extend(due);
        ledger.jobs.arrays.push(Array { id, shards, tasks });
        ledger.settings.sbatch.forget_first_round();
    }
    ledger.save(out)?;
    let awaited = ledger.jobs.reports.iter().any(|id| queue.state(id, None) == Some(State::Queued));
    if !sent.is_empty() || !awaited && !ledger.jobs.arrays.is_empty() {
        let after = Vec::from_iter(ledger.jobs.ids().map(|id| id.number));
        let round = Round { settings: &ledger.settings, out, cluster: cluster(&ledger.jobs) };
        let id = round.report(&after)?.submit().with_context(|| {
            format!(
                "the array is queued as job {}, but no report job; `submit` again adds one",
                after[0]
            )
        })?;
        sent.push(format!("the report as job {}", id.number));
        ledger.jobs.reports.push(id);
        ledger.save(out)?;
        print(&format!("Submitted {}.\n", joined(sent, ", and ")))?;
    }
    Ok(())
}
