//! `report`.

use super::Exit;
use crate::console::{print, remark};
use crate::report;
use crate::store::{Folder, Results, merge};
use crate::words::{counted, joined, runs};
use anyhow::Result;
use std::path::{Path, PathBuf};

const DEFAULT_OUT: &str = "results/merged";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  magic-dr report results/latest
  magic-dr report part-1 part-2 --out results/whole
  magic-dr report from-a-spreadsheet.csv --out results/restored")]
pub struct Options {
    /// Result folders or records files. The shards that `submit` made are read with their folder
    #[arg(required = true, value_name = "DIR")]
    inputs: Vec<PathBuf>,

    /// Where to write; results already there are merged in [default: the one folder given, or else
    /// results/merged]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(Options { inputs, out }: &Options) -> Result<Exit> {
    let out = match (out, &inputs[..]) {
        (Some(out), _) => out,
        (None, [only]) if only.is_dir() => only,
        _ => Path::new(DEFAULT_OUT),
    };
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
    let results = merged.results;
    match results.manifest.as_ref().map(|manifest| manifest.distinct(|run| run.cpu.clone())) {
        Some(cpus) if cpus.len() > 1 => {
            remark!("The times come from different CPUs: {}.", cpus.join("; "))
        }
        Some(_) => {}
        None => {
            remark!("There is no manifest.json, so the seed, the limits and the CPU are unknown.")
        }
    }
    let mut folder = early.map_or_else(|| Folder::open(out), Ok)?;
    if !in_place {
        folder.save(&results)?;
    }
    print(&report::for_terminal(&report::render(&results, out)?))?;
    let rows = counted(results.rows().count(), "row");
    remark!("Read {rows}, and checked every square again. Results are in {}.", out.display());
    Ok(Exit::Done)
}
