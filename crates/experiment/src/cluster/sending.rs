//! Sends the jobs of a round, each at most once whatever call fails.

use super::jobs::Round;
use super::ledger::{Intent, Ledger, Sent, Settings};
use super::slurm::{Failure, Job, JobId, Queue, Retries, State};
use anyhow::{Context, Result, anyhow, bail};
use magic_common::terminal::console::print;
use magic_common::terminal::words::{counted, joined};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Instant, SystemTime};

/// Sends the array, and sees to it that a report job follows every array. Report jobs wait for each
/// other, so that two never work on the folder at once.
pub fn send_round(
    ledger: &mut Ledger,
    due: BTreeMap<u32, Sent>,
    queue: &Queue,
    out: &Path,
    retries: &mut Retries,
) -> Result<()> {
    std::fs::create_dir_all(out.join("logs")).context("cannot create the folder for logs")?;
    let tasks = Vec::from_iter(due.keys().copied());
    let shards = ledger.settings.shards;
    let mut sent = Vec::new();
    if !tasks.is_empty() {
        let id = send(ledger, Some((shards, due)), out, retries, |round| round.array(&tasks))
            .map_err(|error| with_advice(error, &ledger.settings, false))?;
        sent.push(format!("{} of {shards} as job {}", counted(tasks.len(), "shard"), id.number));
        ledger.settings.sbatch.forget_first_round();
    }
    let awaited = ledger.jobs.reports.iter().any(|id| queue.state(id, None) == Some(State::Queued));
    if !sent.is_empty() || !awaited && !ledger.jobs.arrays.is_empty() {
        let after = Vec::from_iter(ledger.jobs.ids().map(|id| id.number));
        let id = send(ledger, None, out, retries, |round| round.report(&after))
            .map_err(|error| with_advice(error, &ledger.settings, true))
            .with_context(|| {
                format!("the array is queued as job {}, but no report job", after[0])
            })?;
        sent.push(format!("the report as job {}", id.number));
        ledger.save(out)?;
        print(&format!("Submitted {}.\n", joined(sent, ", and ")))?;
    }
    Ok(())
}

/// Stores the intent first, and looks for its name before it sends again.
fn send(
    ledger: &mut Ledger,
    array: Option<(u32, BTreeMap<u32, Sent>)>,
    out: &Path,
    retries: &mut Retries,
    job: impl Fn(&Round) -> Result<Job>,
) -> Result<JobId> {
    let name = unique_name(ledger, array.as_ref().map(|(_, due)| due), out);
    let settings = &ledger.settings;
    let cluster = ledger.jobs.ids().next_back().and_then(|id| id.cluster.clone());
    let asked = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"]
        .into_iter()
        .find_map(|name| settings.environment.get(name));
    let clusters = match cluster.as_deref().or(settings.sbatch.clusters()).or(asked) {
        Some(names) => names.split(',').map(|name| Some(name.into())).collect(),
        None => vec![None],
    };
    let job = job(&Round { settings, out, cluster, name: Some(&name) })?;
    let intent = ledger.jobs.intents.len();
    ledger.jobs.intents.push(Intent {
        name,
        clusters,
        time: SystemTime::now(),
        array,
        ids: Vec::new(),
    });
    ledger.save(out)?;
    for attempt in 0.. {
        let began = Instant::now();
        match job.submit() {
            Ok(Some(id)) => {
                ledger.accept(intent, id.clone());
                // After a failed call, a second job of this name may yet turn up.
                ledger.jobs.intents.truncate(intent + usize::from(attempt > 0));
                return Ok(id);
            }
            Ok(None) if !ledger.look_for(intent, retries)? => {
                bail!("sbatch gave no job number, and queued no job")
            }
            Ok(None) => break,
            Err(failure) => {
                let paused = retries.pause_after(failure, began);
                match (ledger.look_for(intent, retries), paused) {
                    (Ok(true), _) => break,
                    (_, Err(failure)) => return Err(failure.into()),
                    (found, Ok(())) => found.map(drop)?,
                }
            }
        }
    }
    Ok(ledger.jobs.intents[intent].ids[0].clone())
}

/// Such as `magic-dr-2-1f0c9a3e`: the round, and a hash of the folder and the time.
fn unique_name(ledger: &Ledger, due: Option<&BTreeMap<u32, Sent>>, out: &Path) -> String {
    let settings = &ledger.settings;
    let given = settings.sbatch.name.as_deref().or(settings.environment.get("SBATCH_JOB_NAME"));
    // `squeue` takes a list of names with commas.
    let stem = given.unwrap_or("magic-dr").replace(|c: char| c == ',' || c.is_whitespace(), "-");
    let round = due.unwrap_or(&ledger.sent).values().map(|sent| sent.times).max().unwrap_or(1);
    let hash = crc32fast::hash(
        format!("{out:?} {:?} {}", SystemTime::now(), std::process::id()).as_bytes(),
    );
    format!("{stem}-{}{round}-{hash:08x}", if due.is_some() { "" } else { "report-" })
}

fn with_advice(error: anyhow::Error, settings: &Settings, is_report: bool) -> anyhow::Error {
    let Some(Failure { message, is_transient }) = error.downcast_ref() else { return error };
    let shards = settings.shards;
    let names_the_queue = message.contains("SubmitJob");
    // Slurm says these words of any policy, and may name the policy before them.
    let may_be_the_queue = message.contains("job submit limit") && !message.contains("QOSMin");
    let may_lack_a_gpu = settings.request.gpu || message.contains("MinGRES");
    let advice = if *is_transient {
        "Slurm is too busy; nothing is lost, and `submit` goes on later".into()
    } else if message.contains("Invalid job array specification") {
        format!(
            "--shards {shards} may exceed this cluster's MaxArraySize, which `scontrol show \
             config` gives. Ask for fewer --shards than that, and give each more CPUs with \
             --threads"
        )
    } else if is_report && may_lack_a_gpu && !names_the_queue {
        "The report job asks for no GPU, and many sites reject that on a GPU partition. Submit \
         again with --report-options '--partition NAME' for a partition without GPUs, or with \
         --report-options '--gres=gpu:1'"
            .into()
    } else if names_the_queue || may_be_the_queue {
        format!(
            "This may be a limit on queued jobs, such as MaxSubmitJobs. Each task counts, so the \
             first round needs {} places, and a later one {}, since a report job sends it. \
             Nothing is lost: submit again when other jobs have ended, or with fewer --shards",
            shards + 1,
            shards + 2
        )
    } else if is_report {
        "The report job does not share the array's resources. If this site requires an option, \
         such as --mem, submit again with it in --report-options"
            .into()
    } else {
        return error;
    };
    anyhow!("{message}\n{advice}")
}
