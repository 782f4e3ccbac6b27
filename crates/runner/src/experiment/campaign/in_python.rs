//! The turn of a start whose method or problem is a plugin's.

use super::schedule::Share;
use super::worker::{Advanced, SECONDS_WORTH_SYNCING, Worker};
use crate::experiment::model::plugins::split_parameter;
use crate::experiment::model::{Cell, Record};
use crate::experiment::python::Python;
use crate::experiment::store::{Durability, checkpoint};
use crate::turns::{Deadline, in_batches};
use anyhow::{Context, Result};
use magic_solver::{Problem, Status};
use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::{MutexGuard, PoisonError};

/// A worker that is silent for this long past the time limit hangs.
const SECONDS_OF_GRACE: f64 = 1.0;
/// A shorter turn would be spent on sending the snapshot.
const SHORTEST_TURN: f64 = 0.1;
/// Each turn replays a generator from its seed. So under a budget, it lasts this many seconds at least,
/// and this many times as long as the one before.
const SHORTEST_REPLAY: f64 = 2.0;
const GROWTH_OF_REPLAYS: f64 = 4.0;

#[derive(Deserialize)]
struct Standing {
    status: String,
    iterations: u64,
    /// These three count from the beginning of the turn.
    seconds: f64,
    new_iterations: u64,
    projections: u64,
    solution: Option<Vec<i64>>,
}

fn posing(cell: Cell) -> Value {
    let instance = cell.instance().map(|one| (&one.instance.values, &one.instance.clues));
    let file = cell.instance().and_then(|one| Some((&one.name, one.content.as_ref()?)));
    json!({
        "problem": cell.problem.text,
        "formulation": cell.formulation.text,
        "order": cell.order,
        "instance": instance,
        "file": file,
    })
}

impl Worker {
    /// A fault of the user's code leaves its start as it was, and is no error of the turn.
    pub(super) fn take_turn_in_python(
        &self,
        share: Share,
        deadline: &Deadline,
    ) -> Result<Advanced> {
        let cell = share.rows[0].cell;
        let (problem, mut advanced) = (cell.pose()?, Advanced::nothing(&share));
        for mut row in share.rows.iter().take_while(|_| !deadline.has_passed()).cloned() {
            let known = self.idle_pythons().pop();
            let mut turn = Turn { worker: self, deadline, problem: &*problem, projections: [0; 2] };
            match turn.run(known, &mut row, share.seconds) {
                Ok(python) => {
                    self.idle_pythons().extend(python);
                    advanced.projections =
                        [0, 1].map(|k| advanced.projections[k] + turn.projections[k]);
                    advanced.rows.push(row);
                }
                Err(fault) => {
                    let Cell { method, problem, formulation, order, .. } = cell;
                    let on = cell
                        .instance()
                        .map_or(String::new(), |one| format!(", instance {}", one.name));
                    let start = format!("start {} (start_seed {})", row.start, row.start_seed);
                    let place = format!(
                        "method {method}, problem {problem}, {formulation} order {order}{on}, {start}"
                    );
                    advanced.fault.get_or_insert(fault.context(place));
                }
            }
        }
        if advanced.rows.iter().any(|row| row.seconds >= SECONDS_WORTH_SYNCING) {
            advanced.durability = Durability::Synced;
        }
        Ok(advanced)
    }

    pub(super) fn idle_pythons(&self) -> MutexGuard<'_, Vec<Python>> {
        self.pythons.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start_python(&self, deadline: &Deadline) -> Result<Option<Python>> {
        let Some((python, mut loaded)) = Python::load(&self.plan.code.paths, deadline)? else {
            return Ok(None);
        };
        loaded.plugins.extend(&self.plan.protocol.plugins, "its file now", "this run")?;
        Ok(Some(python))
    }
}

struct Turn<'a> {
    worker: &'a Worker,
    deadline: &'a Deadline,
    problem: &'a dyn Problem,
    /// The iterations of this turn, and its calls of the sets.
    projections: [u64; 2],
}

impl Turn<'_> {
    /// Gives the process back, unless it had to be ended.
    fn run(
        &mut self,
        known: Option<Python>,
        row: &mut Record,
        seconds: f64,
    ) -> Result<Option<Python>> {
        let (Worker { plan, checkpoints, .. }, deadline) = (self.worker, self.deadline);
        let python =
            known.map_or_else(|| self.worker.start_python(deadline), |python| Ok(Some(python)))?;
        let Some(mut python) = python else { return Ok(None) };
        if python.ask::<usize>("pose", posing(row.cell), deadline, f64::INFINITY)?.is_none() {
            return Ok(None);
        }
        let (asked, can_be_saved) = (plan.protocol.limits, !row.cell.method.is_external());
        let saved = can_be_saved.then(|| self.worker.checkpoint(row)).flatten();
        let earlier = saved.as_ref().map_or(0.0, |saved| saved.seconds);
        let left = asked.time_limit_seconds - earlier;
        let allowed = left.min(match plan.budget {
            _ if can_be_saved => seconds.max(SHORTEST_TURN),
            Some(_) => SHORTEST_REPLAY.max(GROWTH_OF_REPLAYS * row.seconds),
            None => f64::INFINITY,
        });
        let begin = json!({
            "method": row.cell.method.name(),
            "generator": (!can_be_saved).then(|| split_parameter(row.cell.method.name())),
            "seed": row.start_seed,
            "detect_traps": plan.protocol.trap_detection,
            "snapshot": saved.map(|saved| saved.snapshot),
        });
        let mut answer = python.ask::<Standing>("begin", begin, deadline, left + SECONDS_OF_GRACE);
        let mut outcome = Ok(());
        in_batches(1, allowed, |batch| {
            let Ok(Some(standing)) = &answer else { return false };
            outcome = self.note(row, standing, earlier);
            let batch =
                batch.min(asked.max_iterations.of(row.cell).saturating_sub(standing.iterations));
            let goes_on = standing.status == "running"
                && batch > 0
                && standing.seconds < allowed
                && !deadline.has_passed();
            if goes_on {
                let patience = left - standing.seconds + SECONDS_OF_GRACE;
                answer = python.ask("advance", json!({ "iterations": batch }), deadline, patience);
            }
            goes_on
        });
        let Some(standing) = outcome.and(answer)? else {
            if !deadline.has_passed() {
                self.worker.settle(row, asked.time_limit_seconds, Status::Running, None);
            }
            return Ok(None);
        };
        if can_be_saved && standing.status == "running" && checkpoint::is_needed(row) {
            let Some(snapshot) =
                python.ask::<Vec<u8>>("snapshot", json!({}), deadline, f64::INFINITY)?
            else {
                return Ok(None);
            };
            deadline.save(|| checkpoints.save(row, &snapshot, Durability::Cached))?;
        }
        Ok(Some(python))
    }

    fn note(&mut self, row: &mut Record, standing: &Standing, earlier: f64) -> Result<()> {
        self.projections = [standing.new_iterations, standing.projections];
        let check = |cells: &Vec<i64>| {
            row.cell.solution(self.problem, cells).context("its solution fails the exact check")
        };
        let solution = standing.solution.as_ref().map(check).transpose()?;
        let status = match &*standing.status {
            "running" => Status::Running,
            _ if solution.is_some() => Status::Solved,
            _ => Status::Trapped,
        };
        row.iterations = standing.iterations;
        self.worker.settle(row, earlier + standing.seconds, status, solution);
        Ok(())
    }
}
