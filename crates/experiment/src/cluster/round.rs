//! One round of a campaign: merges the folder, splits the open starts into shards, and sends them.

use super::jobs::CLAIM;
use super::ledger::{Ending, Ledger, Sent, Settings};
use super::sending::send_round;
use super::slurm::{Queue, Retries};
use crate::model::{Protocol, Record, Shard, Status};
use crate::store::checkpoint::Checkpoints;
use crate::store::{Folder, Manifest, Results, merge};
use anyhow::Result;
use magic_common::terminal::console::remark;
use magic_common::terminal::words::{joined, runs};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const ROUNDS_USED: &str = "--rounds is used up. Run `submit` again to go on";

/// Makes the outputs of the folder. It is also told whether nothing is left to submit.
pub type Publish<'a> = &'a dyn Fn(&Results, bool) -> Result<()>;

pub fn open_shards(settings: &Settings, results: &Results) -> BTreeSet<u32> {
    let mut shards = BTreeSet::new();
    for wanted in results.wanted_by(&settings.request.protocol) {
        // The starts are dealt in turn, so that later ones go to the same shards.
        let not_begun =
            wanted.not_begun.iter().flat_map(|starts| starts.iter().take(settings.shards as usize));
        let starts = wanted.begun.iter().map(|row| row.start).chain(not_begun);
        shards.extend(starts.map(|start| Shard::owning(wanted.case, start, settings.shards).index));
    }
    shards
}

/// The outputs are rendered last, so that a report job that is cut short has sent its round.
pub fn advance(
    ledger: &mut Ledger,
    queue: &Queue,
    folder: &mut Folder,
    retries: &mut Retries,
    publish: Publish,
) -> Result<()> {
    let out = &folder.path().to_owned();
    let mut results = folder.read()?;
    let protocol = results.extend(&ledger.settings.request.protocol, out)?;
    folder.save(&results)?;
    ledger.ending = None;
    let is_done = open_shards(&ledger.settings, &results).is_empty();
    let sent = if is_done {
        Ok(())
    } else {
        deal_and_send(ledger, queue, &results, &protocol, out, retries)
    };
    let sent = sent.and(ledger.save(out));
    publish(&results, is_done)?;
    sent
}

fn deal_and_send(
    ledger: &mut Ledger,
    queue: &Queue,
    results: &Results,
    protocol: &Protocol,
    out: &Path,
    retries: &mut Retries,
) -> Result<()> {
    let open = open_shards(&ledger.settings, results);
    let count = ledger.settings.shards;
    let busy = ledger.jobs.states(queue);
    let dealt_otherwise = busy.keys().any(|shard| shard.count != count);
    let mut dealt = BTreeMap::<Shard, Vec<&Record>>::new();
    for row in results.rows() {
        dealt.entry(Shard::owning(&row.case, row.start, count)).or_default().push(row);
    }
    let mut due = BTreeMap::new();
    let mut held_back = BTreeMap::<_, Vec<usize>>::new();
    let sources = merge::sources(&[out.into()]);
    for shard in open.into_iter().map(|index| Shard { index, count }) {
        let rows = dealt.remove(&shard).unwrap_or_default();
        let before = ledger.sent.get(&shard.index).copied();
        let progress = progress(&rows);
        let reason = match before {
            _ if dealt_otherwise || busy.contains_key(&shard) => {
                "tasks are queued or running. The report job sends what they leave open, and also \
                 new starts"
            }
            Some(sent) if sent.cancelled => "the task was cancelled. `submit` sends it again",
            Some(sent) if sent.progress == progress => "the last task made no progress. See logs/",
            Some(sent) if sent.times >= ledger.settings.rounds => ROUNDS_USED,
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
    let reasons = Vec::from_iter(held_back.iter().map(|(reason, shards)| {
        let noun = if shards.len() == 1 { "Shard" } else { "Shards" };
        format!("{noun} {} of {count} not sent now: {reason}.", runs(shards, "–", ", "))
    }));
    for reason in &reasons {
        remark!("{reason}");
    }
    if due.is_empty() && ledger.jobs.arrays.is_empty() {
        let is_as_asked = held_back.keys().eq([&ROUNDS_USED]);
        ledger.ending = Some(Ending { reason: joined(reasons, "\n"), is_as_asked });
    }
    let folders = due.keys().map(|&index| merge::shard_folder(out, Shard { index, count }));
    let new = Vec::from_iter(folders.filter(|path| !sources.contains(path)));
    let sent = send_round(ledger, due, queue, out, retries);
    // A refused array leaves no thousands of folders behind. They hold only copies.
    if sent.as_ref().is_err_and(|error| error.to_string().contains("MaxArraySize")) {
        for path in new {
            let _ = std::fs::remove_dir_all(path);
        }
    }
    sent
}

/// A number that changes with every iteration that is stored, and with every decision.
fn progress(rows: &[&Record]) -> u64 {
    let work = rows
        .iter()
        .map(|row| row.iterations.wrapping_add(u64::from(row.status != Status::Open) << 48));
    work.fold(0, u64::wrapping_add)
}

/// Gives a shard's folder the rows and checkpoints known so far. Returns false if it is locked.
fn prepare(
    out: &Path,
    settings: Protocol,
    rows: Vec<&Record>,
    sources: &[PathBuf],
) -> Result<bool> {
    let path = merge::shard_folder(out, settings.shard);
    let count = settings.shard.count;
    let Some(mut folder) = Folder::open_if_free(&path)? else { return Ok(false) };
    let _ = std::fs::remove_file(path.join(CLAIM));
    let mut results = folder.read()?;
    let manifest = results.manifest.get_or_insert_with(|| Manifest::new(settings.clone()));
    manifest.settings = settings;
    for row in rows {
        results.insert(row.clone())?;
    }
    results.reconcile()?;
    let mut others = sources.to_vec();
    others.retain(|source| merge::shard_at(source).is_none_or(|shard| shard.count != count));
    Checkpoints::of(&path).adopt(&others, &results)?;
    folder.save(&results).map(|()| true)
}
