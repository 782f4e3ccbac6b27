//! Before a run: probes the plugins, and checks that they still do what they did for the folder.

use super::model::{Case, Plan, Plugins, Probe, Protocol, Record, Series, Status, advice_on_edits};
use super::python::messages::{Outcome, Reply, Request};
use super::python::{NoReply, Patience, Worker};
use super::store::{Results, merge};
use anyhow::{Result, ensure};
use magic_common::terminal::console::remark;
use magic_common::terminal::words::{paragraph, some_of};
use magic_common::turns::Deadline;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The probes take no time from the budget until they have taken this long.
const FREE_SECONDS: f64 = 5.0;
/// So many rows of a group without a probe are replayed.
const REPLAYS: usize = 3;
/// Past the first solved row, only rows of at most this many seconds are replayed.
const CHEAP_SECONDS: f64 = 2.0;

pub struct Findings {
    /// The plugins of the plan, with their probes and any edits that were accepted.
    pub plugins: Plugins,
    pub probing: Probing,
}

/// What a run must know of the probes that came before it.
#[derive(Default)]
pub struct Probing {
    /// The series whose probe hung or ended its worker. A warm-up would do the same.
    pub hanging: BTreeSet<Series>,
    pub seconds: f64,
}

impl Probing {
    /// The seconds that the budget pays for.
    pub fn charged_seconds(&self) -> f64 {
        (self.seconds - FREE_SECONDS).max(0.0)
    }
}

/// `worker` has loaded the plugins that are `defined`.
pub fn examine(
    plan: &Plan,
    worker: Worker,
    defined: &Plugins,
    out: &Path,
    deadline: &Deadline,
) -> Result<Findings> {
    let deadline = deadline.after(plan.budget.unwrap_or(f64::INFINITY) + FREE_SECONDS);
    let stored = if out.is_dir() { Results::manifest_of(out)? } else { None };
    let stored = stored.map(|manifest| manifest.settings);
    // An edit must also be noticed if the cases that show it are not asked for now.
    let is_related = |case: &Case| {
        plan.protocol.plugins.is_used_by(case)
            && stored.iter().all(|stored| stored.plugins.with_none_as_text(case).is_none())
            && defined.check_method(&case.method).and(defined.check_problem(&case.problem)).is_ok()
    };
    let related = Vec::from_iter(stored.iter().flat_map(probed_cases).filter(is_related));
    let cases = BTreeSet::from_iter(probed_cases(&plan.protocol).chain(related.iter().cloned()));

    let patience = Patience::for_a_warm_up(plan.protocol.limits.time_limit_seconds);
    let prober = |worker| Prober {
        worker,
        defined,
        paths: &plan.code.paths,
        deadline: &deadline,
        patience,
        hanging: BTreeSet::new(),
    };
    let mut first = prober(Some(worker));
    let (probes, repeats) = std::thread::scope(|scope| {
        let repeats = scope.spawn(|| prober(None).repeats(&cases));
        let probes = BTreeMap::from_iter(cases.iter().map(|case| (case, first.probe(case))));
        (probes, repeats.join().unwrap_or_default())
    });
    let mut plugins = plan.protocol.plugins.clone();
    add_probes(&mut plugins, &probes, &repeats);

    if let Some(stored) = &stored {
        let mut changes = Vec::new();
        let mut unprobed = Vec::new();
        for case in related.iter().filter(|case| stored.plugins.is_replayable(case)) {
            match (stored.plugins.probes.contains_key(&case.group.key()), &probes[case]) {
                (true, Err(cause)) => {
                    changes.push(format!("{} now fails: {cause}", case.group.key()))
                }
                (true, _) if !plugins.is_replayable(case) => {
                    changes
                        .push(format!("{} is no longer determined by its seed", case.group.key()));
                }
                (false, _) if plugins.is_replayable(case) => unprobed.push(case),
                _ => {}
            }
        }
        if !unprobed.is_empty() {
            let results = merge::read_whole(out)?;
            changes
                .extend(unprobed.iter().filter_map(|case| first.replay_cheapest(case, &results)));
        }
        if deadline.has_passed() {
            changes.clear();
            plugins.probes.retain(|group, _| stored.plugins.probes.contains_key(group));
        } else {
            supersede_old_functions(&mut plugins, &stored.plugins);
        }
        if plan.code.accept_edits {
            plugins.accepted_edits.extend(changes.drain(..));
            plugins.accept_edits_since(&stored.plugins);
        }
        ensure!(
            changes.is_empty(),
            "a plugin is not the same in {} and in this command: {}. {}",
            out.display(),
            some_of(changes, "; "),
            advice_on_edits()
        );
    }
    Ok(Findings {
        plugins,
        probing: Probing { hanging: first.hanging, seconds: deadline.elapsed() },
    })
}

/// One case of each group that runs in Python: the first instance of its file and order.
fn probed_cases(protocol: &Protocol) -> impl Iterator<Item = Case> {
    let cases = protocol.groups().map(|group| &group[0].case).filter(|case| case.runs_in_python());
    cases.map(|case| {
        let instances = case.file.iter().flat_map(|file| file.to_run());
        let index =
            instances.filter(|&(_, order)| order == case.order).map(|(index, _)| index).next();
        Case { index, ..case.clone() }
    })
}

fn add_probes(
    plugins: &mut Plugins,
    probes: &BTreeMap<&Case, Result<Probe, String>>,
    repeats: &[(&Case, Probe)],
) {
    for (case, repeat) in repeats {
        let differs = |probe: &Probe| {
            probe.first_difference(repeat).or(probe.first_other_error(repeat)).is_some()
        };
        if probes[case].as_ref().is_ok_and(differs) {
            let Some(remark) = plugins.note_as_not_replayable(case) else { continue };
            remark!("{}", paragraph(&remark));
        }
    }
    for (case, probe) in probes {
        if let Some(probe) = probe.as_ref().ok().filter(|_| plugins.is_replayable(case)) {
            plugins.probes.insert(case.group.key(), probe.clone());
        }
    }
}

/// Format version 2 hashed a function's bytecode, which cannot be compared. The replays decide.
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
    /// The series that have hung or ended a worker. They are not tried again.
    hanging: BTreeSet<Series>,
}

impl Prober<'_> {
    /// The error is the cause in words.
    fn ask(&mut self, case: &Case, seed: u32, request: &Request) -> Result<Reply, String> {
        if self.deadline.has_passed() || self.hanging.contains(&case.series()) {
            return Err("it hangs or ends its worker".into());
        }
        self.try_asking(case, seed, request).map_err(|no_reply| {
            if !matches!(no_reply, NoReply::Error(_)) {
                self.worker = None;
                self.hanging.insert(case.series());
            }
            format!("{:#}", no_reply.into_error())
        })
    }

    fn try_asking(&mut self, case: &Case, seed: u32, request: &Request) -> Result<Reply, NoReply> {
        let worker = match self.worker.take() {
            Some(worker) => worker,
            None => Worker::load(self.paths, self.deadline)?.0,
        };
        let worker = self.worker.insert(worker);
        worker.build(case, self.defined.is_random(&case.problem).then_some(seed), self.deadline)?;
        Ok(worker.ask(request, &[], self.deadline, self.patience)?.body)
    }

    fn probe(&mut self, case: &Case) -> Result<Probe, String> {
        match self.ask(case, Probe::SEED, &Request::Probe { method: case.method.name().into() })? {
            Reply::Probe(probe) => Ok(probe),
            _ => Err(NoReply::unexpected().into_error().to_string()),
        }
    }

    /// The second probe of one case of each series. It differs from the first probe of another
    /// process if the code is not seeded, or if one start leaves something to the next.
    fn repeats<'c>(&mut self, cases: &'c BTreeSet<Case>) -> Vec<(&'c Case, Probe)> {
        let mut cases = Vec::from_iter(cases);
        cases.dedup_by_key(|case| case.series());
        let repeat = |case| Some((case, self.probe(case).and_then(|_| self.probe(case)).ok()?));
        cases.into_iter().filter_map(repeat).collect()
    }

    /// Replays a few rows of the group of `case`. Says how the first that differs does so.
    fn replay_cheapest(&mut self, case: &Case, results: &Results) -> Option<String> {
        let rows = results.rows().filter(|row| row.case.group == case.group && row.iterations > 0);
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
                Err(cause) => return Some(format!("{} now fails: {cause}", case.group.key())),
            }
        }
        None
    }

    fn replays(&mut self, row: &Record) -> Result<bool, String> {
        let method = row.case.method.name().into();
        let begin = Request::Begin { method, seed: row.start_seed, detect_traps: false };
        let mut reply = self.ask(&row.case, row.start_seed, &begin)?;
        loop {
            let Reply::Progress(progress) = reply else { return Ok(false) };
            let left = row.iterations.saturating_sub(progress.iterations);
            match (progress.outcome, &row.solution) {
                (Outcome::Running, _) if left > 0 => {
                    reply = self.ask(
                        &row.case,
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
