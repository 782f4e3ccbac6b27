//! A start whose method or problem is a plugin's, which runs in a worker process.

use super::running_start::{Allowance, Halt, Progress, RunningStart, TurnNeeds};
use crate::model::{Case, Plan, RecordedSolution, Series, Status, WorkDone};
use crate::python::messages::{Message, Outcome, Reply, Request};
use crate::python::{NoReply, Patience, Worker};
use anyhow::anyhow;
use magic_common::turns::Deadline;
use magic_solver::catalogue::BuiltProblem;
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

const SHORTEST_TURN: f64 = 0.1;
const ITERATIONS_OF_WARM_UP: u64 = 16;

/// The worker processes of a run.
pub struct WorkerPool {
    idle: Mutex<Vec<WarmWorker>>,
    /// The series whose warm-up has hung or ended a worker. It is not tried again.
    without_warm_up: Mutex<BTreeSet<Series>>,
}

struct WarmWorker {
    worker: Worker,
    /// The series and orders that it has been warmed up for.
    warm: BTreeSet<(Series, usize)>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl WorkerPool {
    pub fn new(without_warm_up: BTreeSet<Series>) -> Self {
        Self { idle: Mutex::default(), without_warm_up: without_warm_up.into() }
    }

    pub fn end_idle_workers(&self) {
        locked(&self.idle).clear();
    }
}

/// Dropping it gives its worker back to the pool.
pub struct InWorker<'a> {
    plan: &'a Plan,
    case: &'a Case,
    /// A solution of a built-in problem is checked again here.
    problem: Option<BuiltProblem>,
    pool: &'a WorkerPool,
    deadline: &'a Deadline,
    worker: Option<WarmWorker>,
    allowance: Allowance,
    seconds: f64,
    work: WorkDone,
}

impl<'a> InWorker<'a> {
    pub fn new(
        plan: &'a Plan,
        case: &'a Case,
        problem: Option<BuiltProblem>,
        pool: &'a WorkerPool,
        deadline: &'a Deadline,
    ) -> Self {
        let worker = locked(&pool.idle).pop();
        let allowance = Allowance::Seconds(0.0);
        let work = WorkDone::default();
        Self { plan, case, problem, pool, deadline, worker, allowance, seconds: 0.0, work }
    }

    fn worker(&mut self) -> Result<&mut WarmWorker, NoReply> {
        let worker = match self.worker.take() {
            Some(worker) => worker,
            None => {
                let (worker, mut loaded) = Worker::load(&self.plan.code.paths, self.deadline)?;
                let planned = &self.plan.protocol.plugins;
                loaded
                    .plugins
                    .extend(planned, "its file now", "this run")
                    .map_err(NoReply::Died)?;
                WarmWorker { worker, warm: BTreeSet::new() }
            }
        };
        Ok(self.worker.insert(worker))
    }

    fn ask(&mut self, request: &Request, attachment: &[u8]) -> Result<Message<Reply>, Halt> {
        let patience = match (request, self.allowance) {
            (Request::Snapshot, _) => Patience::ENDLESS,
            (_, Allowance::Seconds(seconds)) => Patience::for_a_start(seconds - self.seconds),
            (_, Allowance::WarmUp { time_limit }) => Patience::for_a_warm_up(time_limit),
        };
        let reply = match &mut self.worker {
            Some(warm) => warm.worker.ask(request, attachment, self.deadline, patience),
            None => Err(NoReply::unexpected()),
        };
        reply.map_err(|no_reply| self.halt(no_reply))
    }

    /// Ends the worker, unless it is of further use.
    fn halt(&mut self, no_reply: NoReply) -> Halt {
        if !matches!(no_reply, NoReply::Error(_)) {
            self.worker = None;
            if let Allowance::WarmUp { .. } = self.allowance {
                locked(&self.pool.without_warm_up).insert(self.case.series());
            }
        }
        match no_reply {
            NoReply::Deadline => Halt::Deadline,
            NoReply::OutOfTime(seconds) => {
                self.seconds += seconds;
                Halt::OutOfTime
            }
            NoReply::Hung => Halt::OutOfTime,
            NoReply::Stopped => Halt::Lost(no_reply.into_error()),
            NoReply::Died(error) | NoReply::Error(error) => Halt::Fault(error),
        }
    }

    fn progress(&mut self, reply: Reply) -> Result<Progress, Halt> {
        let progress = match reply {
            Reply::Progress(progress) => progress,
            Reply::BadSnapshot(damage) => return Err(Halt::BadSnapshot(damage)),
            _ => return Err(self.halt(NoReply::unexpected())),
        };
        self.seconds = progress.seconds;
        self.work = progress.work;
        let running = Progress {
            iterations: progress.iterations,
            projections: progress.projections,
            status: Status::Open,
            solution: None,
            errors: progress.errors,
            failure: None,
        };
        Ok(match progress.outcome {
            Outcome::Running => running,
            Outcome::WithinTolerance => Progress { status: Status::Solved, ..running },
            Outcome::Trapped => Progress { status: Status::Trapped, ..running },
            Outcome::Failed(cause) => {
                Progress { status: Status::Failed, failure: Some(cause), ..running }
            }
            Outcome::Solved(cells) => {
                let solution = RecordedSolution::check(self.problem.as_ref(), &cells)
                    .ok_or_else(|| Halt::Fault(anyhow!("its solution fails the exact check")))?;
                Progress { status: Status::Solved, solution: Some(solution), ..running }
            }
        })
    }
}

impl RunningStart for InWorker<'_> {
    fn needs(&self) -> TurnNeeds {
        let can_be_saved = self.case.method.built_in().is_some();
        TurnNeeds { can_be_saved, shortest_turn: SHORTEST_TURN, has_a_long_set_up: true }
    }

    fn prepare(&mut self) -> Result<Option<u64>, Halt> {
        let series = self.case.series();
        let is_safe = !locked(&self.pool.without_warm_up).contains(&series);
        let order = self.case.order;
        let is_new = self.worker().map(|worker| worker.warm.insert((series, order)));
        let is_new = is_new.map_err(|no_reply| self.halt(no_reply))?;
        Ok((is_new && is_safe).then_some(ITERATIONS_OF_WARM_UP))
    }

    fn begin(
        &mut self,
        seed: u32,
        snapshot: Option<&[u8]>,
        allowance: Allowance,
    ) -> Result<Progress, Halt> {
        self.allowance = allowance;
        self.seconds = 0.0;
        self.work = WorkDone::default();
        let Self { plan, case, deadline, .. } = *self;
        let drawn_from = plan.protocol.plugins.is_random(&case.problem).then_some(seed);
        let built = self.worker().and_then(|warm| warm.worker.build(case, drawn_from, deadline));
        built.map_err(|no_reply| self.halt(no_reply))?;
        let method = self.case.method.name().into();
        let detect_traps = self.plan.protocol.trap_detection;
        let request = Request::Begin { method, seed, detect_traps };
        let reply = self.ask(&request, snapshot.unwrap_or_default())?;
        self.progress(reply.body)
    }

    fn advance(&mut self, iterations: u64) -> Result<Progress, Halt> {
        let reply = self.ask(&Request::Advance { iterations }, &[])?;
        self.progress(reply.body)
    }

    fn seconds(&self) -> f64 {
        self.seconds
    }

    fn work(&self) -> WorkDone {
        self.work
    }

    fn snapshot(&mut self) -> Result<Option<Vec<u8>>, Halt> {
        let snapshot = self.ask(&Request::Snapshot, &[])?.attachment;
        Ok((!snapshot.is_empty()).then_some(snapshot))
    }
}

impl Drop for InWorker<'_> {
    fn drop(&mut self) {
        locked(&self.pool.idle).extend(self.worker.take());
    }
}
