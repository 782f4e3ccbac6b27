//! Merges result folders and renders them again, as `report` does.

use super::publishing::Published;
use anyhow::{Result, ensure};
use magic_common::terminal::console::remark;
use magic_common::terminal::words::{counted, joined, runs};
use magic_experiment::model::{Case, MethodName, ProblemName};
use magic_experiment::store::merge::Merged;
use magic_experiment::store::{CaseRows, Folder, Results, merge, pool};
use magic_report::{Report, View};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub struct Rendering<'a> {
    /// The cases to keep, if not all.
    pub part: Option<&'a dyn Fn(&Case) -> bool>,
    /// The methods and problems that were asked for.
    pub methods: &'a BTreeSet<MethodName>,
    pub problems: &'a BTreeSet<ProblemName>,
    pub pool: bool,
    pub accept_edits: bool,
    pub view: View,
}

impl Rendering<'_> {
    /// A part or a pool is made from other folders, and must not replace rows of its own folder.
    fn check(&self, out: &Path) -> Result<()> {
        let existing = merge::read_whole(out)?;
        let name = out.display();
        ensure!(
            self.part.is_none_or(|keep| existing.cases().all(|rows| keep(rows.case))),
            "{name} holds results outside this part; choose another --out"
        );
        ensure!(
            !self.pool || existing.settings().is_none_or(|settings| !settings.pooled.is_empty()),
            "{name} holds results that are not pooled; choose another --out"
        );
        Ok(())
    }
}

fn remark_on_what_is_missing(merged: &Merged, in_place: bool) {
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
}

pub fn report(inputs: &[PathBuf], out: &Path, how: &Rendering) -> Result<Published> {
    let mut inputs = inputs.to_vec();
    let is_out = |source: &PathBuf| merge::is_same(source, out);
    // An unreadable input must not leave a new, empty folder behind.
    let early = out.exists().then(|| Folder::open(out)).transpose()?;
    if how.pool || how.part.is_some() {
        how.check(out)?;
    }
    if Results::exist_in(out) && !inputs.iter().any(is_out) {
        remark!("{} holds results already; they are merged in.", out.display());
        inputs.insert(0, out.into());
    }
    let sources = merge::sources(&inputs);
    let in_place = sources.iter().all(is_out);
    let options = merge::Options { keep_shard: in_place, accept_edits: how.accept_edits };
    let merged = if how.pool {
        pool::read(&inputs, how.accept_edits)?
    } else {
        merge::read(&sources, options)?
    };
    remark_on_what_is_missing(&merged, in_place);
    let mut results = merged.results;
    if let Some(keep) = how.part {
        for method in how.methods {
            let is_there = results.cases().any(|rows| rows.case.method == *method);
            ensure!(is_there, "no row has the method {method}");
        }
        for problem in how.problems {
            let is_there = results.cases().any(|rows| problem.includes(&rows.case.problem));
            ensure!(is_there, "no row has the problem {problem}");
        }
        results.retain(keep);
        ensure!(results.cases().next().is_some(), "no row is in the part that was asked for");
    }
    if let Some(baseline) = &how.view.baseline {
        ensure!(
            results.cases().any(|rows| rows.case.method == *baseline),
            "--baseline: no row has the method {baseline}"
        );
    }
    let cpus = results.manifest.as_ref().map(|manifest| manifest.distinct(|run| run.cpu.clone()));
    if let Some(cpus) = cpus.filter(|cpus| cpus.len() > 1) {
        remark!("The times come from different CPUs: {}.", cpus.join("; "));
    }
    let mut folder = early.map_or_else(|| Folder::open(out), Ok)?;
    if !in_place {
        folder.save(&results)?;
    }
    let report = Report::of(&results, &how.view);
    report.write(out)?;
    let rows = counted(results.cases().map(CaseRows::len).sum(), "row");
    let checked = match results.unchecked() {
        Some(note) => format!(". {note}"),
        None => ", and checked every solution again.".into(),
    };
    let closing = format!("Read {rows}{checked} Results are in {}.", out.display());
    Ok(Published::new(report, closing, out))
}
