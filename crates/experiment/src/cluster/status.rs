//! Where a result folder stands. It takes no lock and writes nothing.

use super::ledger::Ledger;
use super::slurm::{Queue, Retries, State};
use super::stage::Stage;
use crate::model::{Shard, Status};
use crate::store::merge;
use anyhow::{Result, ensure};
use magic_common::terminal::console::remark;
use magic_common::terminal::words::{aligned, counted};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone, Copy, Default)]
struct StartCounts {
    decided: usize,
    open: usize,
}

impl StartCounts {
    fn add(&mut self, is_open: bool) {
        if is_open {
            self.open += 1;
        } else {
            self.decided += 1;
        }
    }
}

pub fn status(out: &Path) -> Result<String> {
    let mut results = merge::read_whole(out)?;
    results.reconcile()?;
    ensure!(
        results.cases().next().is_some(),
        "{} is not a result folder: it has no records",
        out.display()
    );
    if let Some(note) = results.unchecked() {
        remark!("{note}");
    }
    let mut ledger = Ledger::read(out)?;
    // Somebody is waiting for this answer.
    let queue = ledger
        .as_mut()
        .map_or(Ok(Queue::default()), |ledger| ledger.ask_slurm(&mut Retries::new(0.05)));
    let queue = queue.inspect_err(|error| remark!("{error:#}.")).ok();
    let submitted =
        || merge::sources(&[out.into()]).iter().skip(1).find_map(|path| merge::shard_at(path));
    let count =
        ledger.as_ref().map(|ledger| ledger.settings.shards).or_else(|| Some(submitted()?.count));

    let mut all = StartCounts::default();
    let mut cases = BTreeMap::new();
    let mut shards = BTreeMap::<Shard, StartCounts>::new();
    for rows in results.cases() {
        let group: &mut StartCounts = cases.entry(&rows.case.group).or_default();
        let stored = rows.stored().map(|row| (row.start, row.status == Status::Open));
        let not_begun = rows.not_begun().into_iter().flat_map(|starts| starts.iter());
        for (start, is_open) in stored.chain(not_begun.map(|start| (start, true))) {
            all.add(is_open);
            group.add(is_open);
            if let Some(count) = count {
                shards.entry(Shard::owning(rows.case, start, count)).or_default().add(is_open);
            }
        }
    }
    let line = |name: String, starts: &StartCounts| {
        vec![name, starts.decided.to_string(), starts.open.to_string()]
    };
    let rows = cases.iter().map(|(case, starts)| line(case.to_string(), starts));
    let mut text = table(&["Case", "Decided", "Open"], rows);
    if !shards.is_empty() {
        let states = queue.as_ref().map(|queue| {
            ledger.as_ref().map(|ledger| ledger.jobs.states(queue)).unwrap_or_default()
        });
        let rows = shards.iter().map(|(shard, starts)| {
            let state = match states.as_ref().map(|states| states.get(shard)) {
                Some(Some(State::Running)) => "running",
                Some(Some(State::Suspended)) => "suspended",
                Some(Some(State::Queued)) => "queued",
                _ if starts.open == 0 => "done",
                Some(Some(State::Cancelled)) => "cancelled",
                Some(None) => "not in the queue",
                None => "unknown",
            };
            [line(shard.to_string(), starts), vec![state.into()]].concat()
        });
        text += &table(&["Shard", "Decided", "Open", "State"], rows);
    }
    let StartCounts { decided, open } = all;
    text += &format!("{}: {decided} decided, {open} open.\n", counted(decided + open, "start"));
    let Some(ledger) = ledger else { return Ok(text) };
    let stage = Stage::of(&ledger, queue.as_ref().unwrap_or(&Queue::default()), &results, out);
    let sentence = match (stage, queue) {
        (Stage::Done, _) => "The campaign is done.".into(),
        (_, None) => "Whether the campaign goes on is unknown, since Slurm cannot be asked.".into(),
        (Stage::UnderWay, _) => "The campaign is under way.".into(),
        (Stage::Stopped { message, .. }, _) => message,
    };
    Ok(text + &sentence + "\n")
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let header = header.iter().map(|&title| title.into()).collect();
    let rows = aligned(std::iter::once(header).chain(rows).collect());
    rows.iter().map(|row| row.join("   ") + "\n").chain(["\n".into()]).collect()
}
