//! Merges result folders and renders them again, as `report` does.

use super::report::Report;
use super::run::Outcome;
use super::store::{Folder, Results, merge};
use crate::terminal::console::remark;
use crate::terminal::words::{counted, joined, runs};
use anyhow::Result;
use std::path::{Path, PathBuf};

pub fn report(inputs: &[PathBuf], out: &Path) -> Result<Outcome> {
    let mut sources = merge::sources(inputs);
    let is_out = |source: &PathBuf| merge::is_same(source, out);
    // An unreadable input must not leave a new, empty folder behind.
    let early = out.exists().then(|| Folder::open(out)).transpose()?;
    if Results::exist_in(out) && !sources.iter().any(is_out) {
        remark!("{} holds results already; they are merged in.", out.display());
        sources.insert(0, out.into());
    }
    let in_place = sources.iter().all(is_out);
    let merged = merge::read(&sources, in_place)?;
    for (count, missing) in merged.missing_shards() {
        let noun = if missing.len() == 1 { "shard" } else { "shards" };
        let shown = if in_place { "left out" } else { "shown as open" };
        let names = if missing.len() > 20 {
            format!("{} of {count}", runs(&missing, "–", ", "))
        } else {
            joined(missing.iter().map(|index| format!("{index}/{count}")), ", ")
        };
        remark!("Missing {noun} {names}: those starts are {shown}.");
    }
    for name in &merged.bare {
        remark!("There is no manifest.json for {name}, so its seed, limits and CPU are unknown.");
    }
    let results = merged.results;
    let cpus = results.manifest.as_ref().map(|manifest| manifest.distinct(|run| run.cpu.clone()));
    if let Some(cpus) = cpus.filter(|cpus| cpus.len() > 1) {
        remark!("The times come from different CPUs: {}.", cpus.join("; "));
    }
    let mut folder = early.map_or_else(|| Folder::open(out), Ok)?;
    if !in_place {
        folder.save(&results)?;
    }
    let report = Report::of(&results);
    report.write(out)?;
    let rows = counted(results.rows().count(), "row");
    let closing =
        format!("Read {rows}, and checked every solution again. Results are in {}.", out.display());
    Ok(Outcome { report, closing })
}
