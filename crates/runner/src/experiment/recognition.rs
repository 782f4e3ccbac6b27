//! Before a run: probes the plugins, and checks that they still do what they did for the folder.

use super::model::{ADVICE_ON_EDITS, Cell, Plan, Plugins, Probe, Protocol, Record, Series, Status};
use super::python::messages::{Outcome, Reply, Request};
use super::python::{NoReply, Patience, Worker};
use super::store::{Results, merge};
use crate::terminal::console::remark;
use crate::terminal::words::{paragraph, some_of};
use crate::turns::Deadline;
use anyhow::{Result, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The probes take no time from the budget until they have taken this long.
const FREE_SECONDS: f64 = 5.0;
/// So many rows of a group without a probe are replayed.
const REPLAYS: usize = 3;
/// Past the first solved row, only rows of at most this many seconds are replayed.
const CHEAP_SECONDS: f64 = 2.0;

/// Adds the probes to `plan`. `worker` has loaded the plugins that are `defined`.
pub fn examine(
    plan: &mut Plan,
    worker: Worker,
    defined: &Plugins,
    out: &Path,
    deadline: &Deadline,
) -> Result<()> {
    let deadline = deadline.after(plan.budget.unwrap_or(f64::INFINITY) + FREE_SECONDS);
    let stored = if out.is_dir() { Results::manifest_of(out)? } else { None };
    let stored = stored.map(|manifest| manifest.settings);
    // An edit must also be noticed if the cells that show it are not asked for now.
    let is_related = |cell: &Cell| {
        plan.protocol.plugins.is_used_by(cell)
            && defined.check_method(&cell.method).and(defined.check_problem(&cell.problem)).is_ok()
    };
    let related = Vec::from_iter(stored.iter().flat_map(probed_cells).filter(is_related));
    let cells = BTreeSet::from_iter(probed_cells(&plan.protocol).chain(related.iter().cloned()));

    let paths = plan.code.paths.clone();
    let patience = Patience::for_a_warm_up(plan.protocol.limits.time_limit_seconds);
    let prober = |worker| Prober {
        worker,
        defined,
        paths: &paths,
        deadline: &deadline,
        patience,
        hanging: BTreeSet::new(),
    };
    let mut first = prober(Some(worker));
    let (probes, repeats) = std::thread::scope(|scope| {
        let repeats = scope.spawn(|| prober(None).repeats(&cells));
        let probes = BTreeMap::from_iter(cells.iter().map(|cell| (cell, first.probe(cell))));
        (probes, repeats.join().unwrap_or_default())
    });
    add_probes(&mut plan.protocol.plugins, &probes, &repeats);

    if let Some(stored) = &stored {
        let mut changes = Vec::new();
        let mut unprobed = Vec::new();
        let plugins = &mut plan.protocol.plugins;
        for cell in related.iter().filter(|cell| stored.plugins.is_replayable(cell)) {
            match (stored.plugins.probes.contains_key(&cell.group_key()), &probes[cell]) {
                (true, Err(cause)) => {
                    changes.push(format!("{} now fails: {cause}", cell.group_key()))
                }
                (true, _) if !plugins.is_replayable(cell) => {
                    changes
                        .push(format!("{} is no longer determined by its seed", cell.group_key()));
                }
                (false, _) if plugins.is_replayable(cell) => unprobed.push(cell),
                _ => {}
            }
        }
        if !unprobed.is_empty() {
            let results = merge::read_whole(out)?;
            changes
                .extend(unprobed.iter().filter_map(|cell| first.replay_cheapest(cell, &results)));
        }
        if deadline.has_passed() {
            changes.clear();
            plugins.probes.retain(|group, _| stored.plugins.probes.contains_key(group));
        } else {
            supersede_old_functions(plugins, &stored.plugins);
        }
        if plan.code.accept_edits {
            plugins.accepted_edits.extend(changes.drain(..));
            plugins.accept_edits_since(&stored.plugins);
        }
        ensure!(
            changes.is_empty(),
            "a plugin is not the same in {} and in this command: {}. {ADVICE_ON_EDITS}",
            out.display(),
            some_of(changes, "; ")
        );
    }
    plan.code.without_warm_up = first.hanging;
    if deadline.has_passed() && !deadline.was_interrupted() {
        remark!("The first iterations of the plugins have used up the budget, so no start is run.");
    }
    let charged = (deadline.elapsed() - FREE_SECONDS).max(0.0);
    plan.budget = plan.budget.map(|budget| (budget - charged).max(0.0));
    Ok(())
}

/// One cell of each group that runs in Python: the first instance of its file and order.
fn probed_cells(protocol: &Protocol) -> impl Iterator<Item = Cell> {
    let cells = protocol.groups().map(|group| &group[0].cell).filter(|cell| cell.runs_in_python());
    cells.map(|cell| {
        let instances = cell.file.iter().flat_map(|file| file.to_run());
        let index =
            instances.filter(|&(_, order)| order == cell.order).map(|(index, _)| index).next();
        Cell { index, ..cell.clone() }
    })
}

fn add_probes(
    plugins: &mut Plugins,
    probes: &BTreeMap<&Cell, Result<Probe, String>>,
    repeats: &[(&Cell, Probe)],
) {
    for (cell, repeat) in repeats {
        if probes[cell].as_ref().is_ok_and(|probe| probe.first_difference(repeat).is_some()) {
            plugins.note_as_not_replayable(cell).inspect(|remark| remark!("{}", paragraph(remark)));
        }
    }
    for (cell, probe) in probes {
        if let Some(probe) = probe.as_ref().ok().filter(|_| plugins.is_replayable(cell)) {
            plugins.probes.insert(cell.group_key(), probe.clone());
        }
    }
}

/// Format version 2 hashed a function's bytecode, which cannot be compared. The replays stand in.
fn supersede_old_functions(plugins: &mut Plugins, stored: &Plugins) {
    for (name, origin) in stored.methods.iter().chain(&stored.problems) {
        let is_used = plugins.methods.contains_key(name) || plugins.problems.contains_key(name);
        if is_used && origin.is_of_version_2() && origin.file.is_none() {
            plugins.supersede(name, origin);
        }
    }
}

/// It asks one worker at a time, and starts another if that one is lost.
struct Prober<'a> {
    worker: Option<Worker>,
    defined: &'a Plugins,
    paths: &'a [PathBuf],
    deadline: &'a Deadline,
    patience: Patience,
    /// The series that have cost a worker its life. They are not tried again.
    hanging: BTreeSet<Series>,
}

impl Prober<'_> {
    /// The error is the cause in words.
    fn ask(&mut self, cell: &Cell, seed: u32, request: &Request) -> Result<Reply, String> {
        if self.deadline.has_passed() || self.hanging.contains(&cell.series()) {
            return Err("it hangs or ends its worker".into());
        }
        self.try_asking(cell, seed, request).map_err(|no_reply| {
            if !matches!(no_reply, NoReply::Error(_)) {
                self.worker = None;
                self.hanging.insert(cell.series());
            }
            format!("{:#}", no_reply.into_error())
        })
    }

    fn try_asking(&mut self, cell: &Cell, seed: u32, request: &Request) -> Result<Reply, NoReply> {
        let worker = match self.worker.take() {
            Some(worker) => worker,
            None => Worker::load(self.paths, self.deadline)?.0,
        };
        let worker = self.worker.insert(worker);
        worker.build(cell, self.defined.is_random(&cell.problem).then_some(seed), self.deadline)?;
        Ok(worker.ask(request, &[], self.deadline, self.patience)?.body)
    }

    fn probe(&mut self, cell: &Cell) -> Result<Probe, String> {
        match self.ask(cell, Probe::SEED, &Request::Probe { method: cell.method.name().into() })? {
            Reply::Probe(probe) => Ok(probe),
            _ => Err(NoReply::unexpected().into_error().to_string()),
        }
    }

    /// The second probe of one cell of each series. It differs from the first probe of another
    /// process if the code is not seeded, or if one start leaves something to the next.
    fn repeats<'c>(&mut self, cells: &'c BTreeSet<Cell>) -> Vec<(&'c Cell, Probe)> {
        let mut cells = Vec::from_iter(cells);
        cells.dedup_by_key(|cell| cell.series());
        let repeat = |cell| Some((cell, self.probe(cell).and_then(|_| self.probe(cell)).ok()?));
        cells.into_iter().filter_map(repeat).collect()
    }

    /// Replays a few rows of the group of `cell`. Says how the first that differs does so.
    fn replay_cheapest(&mut self, cell: &Cell, results: &Results) -> Option<String> {
        let rows =
            results.rows().filter(|row| row.cell.is_in_the_group_of(cell) && row.iterations > 0);
        let mut rows = Vec::from_iter(rows);
        // A solution shows far more than a start that found none.
        let is_unsolved = |row: &Record| row.status != Status::Solved;
        rows.sort_by(|a, b| {
            is_unsolved(a).cmp(&is_unsolved(b)).then(a.seconds.total_cmp(&b.seconds))
        });
        for (rank, row) in rows.into_iter().take(REPLAYS).enumerate() {
            if row.seconds > CHEAP_SECONDS && (rank > 0 || is_unsolved(row)) {
                continue;
            }
            match self.replays(row) {
                Ok(true) => {}
                Ok(false) => return Some(format!("a row ends differently now: {}", row.place())),
                Err(cause) => return Some(format!("{} now fails: {cause}", cell.group_key())),
            }
        }
        None
    }

    fn replays(&mut self, row: &Record) -> Result<bool, String> {
        let method = row.cell.method.name().into();
        let begin = Request::Begin { method, seed: row.start_seed, detect_traps: false };
        let mut reply = self.ask(&row.cell, row.start_seed, &begin)?;
        loop {
            let Reply::Progress(progress) = reply else { return Ok(false) };
            let left = row.iterations.saturating_sub(progress.iterations);
            match (progress.outcome, &row.solution) {
                (Outcome::Running, _) if left > 0 => {
                    reply = self.ask(
                        &row.cell,
                        row.start_seed,
                        &Request::Advance { iterations: left.min(100) },
                    )?;
                }
                (Outcome::Solved(cells), Some(solution)) => {
                    return Ok(left == 0 && cells == solution.cells());
                }
                (Outcome::WithinTolerance, _) => return Ok(left == 0),
                _ => return Ok(left == 0 && row.status != Status::Solved),
            }
        }
    }
}
