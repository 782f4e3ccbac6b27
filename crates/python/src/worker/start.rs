//! One start whose method or problem is a plugin's.

use super::plugins::{ReadyProblem, UsersCode};
use crate::errors::{failure, raised, with_callbacks};
use crate::generator::Generator;
use magic_solver::catalogue::{Calls, calls_of_the_sets};
use magic_solver::methods::Iteration;
use magic_solver::{ProblemSearch, Status};
use pyo3::prelude::*;
use runner::api::worker::{Engine, MethodName, Outcome, Probe, Progress, Stopwatch, WorkDone};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub struct PluginStart {
    search: ProblemSearch,
    counter: Counter,
    /// The iteration of its snapshot, if it had one.
    resumed_at: Option<u64>,
    seconds: f64,
    /// Why it has failed, if it has.
    failure: Option<String>,
}

/// How the calls of the sets are known.
enum Counter {
    BuiltIn(Option<Calls>),
    Generator { calls: Arc<AtomicU64>, in_set_up: u64 },
}

/// Begins the method at the start of `seed`.
fn begin_method(
    code: &UsersCode,
    ready: &ReadyProblem,
    method: &MethodName,
    seed: u32,
    stopwatch: &mut Stopwatch,
) -> PyResult<(Box<dyn Iteration>, Counter)> {
    let ReadyProblem { problem, form } = ready;
    code.seed_global_generators(seed)?;
    match method {
        MethodName::BuiltIn(method) => with_callbacks(|| {
            let counter = Counter::BuiltIn(calls_of_the_sets(problem, *method));
            *stopwatch = Stopwatch::of_the_process();
            let start = problem.start(seed.into());
            let iteration = problem.hooks().begin(*method, problem.sets_for(*method), &start);
            Ok((iteration.map_err(raised)?, counter))
        })?,
        MethodName::Plugin(name) => {
            let function = code.method(name)?;
            let calls = Arc::default();
            *stopwatch = Stopwatch::of_the_process();
            let start = with_callbacks(|| problem.start(seed.into()))?;
            let sets = with_callbacks(|| problem.sets())?;
            let generator = Generator::begin(&function, sets, &start, form, &calls)?;
            let in_set_up = calls.load(Relaxed);
            Ok((Box::new(generator), Counter::Generator { calls, in_set_up }))
        }
    }
}

/// It goes on past a solution, and ends early only where a start would fail.
pub fn probe(code: &UsersCode, ready: &ReadyProblem, method: &MethodName) -> PyResult<Probe> {
    let mut probe = Probe::default();
    let mut run = || {
        let (mut iteration, _) =
            begin_method(code, ready, method, Probe::SEED, &mut Stopwatch::of_the_process())?;
        let mut made = 0;
        for wanted in Probe::ITERATIONS {
            with_callbacks(|| (made..wanted).for_each(|_| iteration.step()))?;
            made = wanted;
            if !probe.add(ready.problem.hooks().tested(&*iteration)) {
                break;
            }
        }
        Ok(())
    };
    run().or_else(|error| failure(code.0.py(), error).map(drop))?;
    Ok(probe)
}

impl PluginStart {
    pub fn begin(
        code: &UsersCode,
        ready: &ReadyProblem,
        method: &MethodName,
        seed: u32,
        detect_traps: bool,
    ) -> PyResult<Self> {
        let mut stopwatch = Stopwatch::of_the_process();
        let (iteration, counter) = begin_method(code, ready, method, seed, &mut stopwatch)?;
        let search = with_callbacks(|| ProblemSearch::of_iteration(&ready.problem, iteration))?;
        let search = search.detect_traps(detect_traps).sparing_convergence();
        Ok(Self { search, counter, resumed_at: None, seconds: stopwatch.seconds(), failure: None })
    }

    /// `None` if the snapshot does not fit.
    pub fn restore(self, snapshot: &[u8]) -> PyResult<Option<Self>> {
        let Ok(search) = with_callbacks(|| self.search.restore(snapshot))? else { return Ok(None) };
        Ok(Some(Self { resumed_at: Some(search.iterations()), search, ..self }))
    }

    pub fn advance(&mut self, py: Python, iterations: u64) -> PyResult<()> {
        let stopwatch = Stopwatch::of_the_process();
        // One iteration at a time, so that a failure leaves the count right.
        let advanced =
            with_callbacks(|| (0..iterations).all(|_| self.search.advance(1) == Status::Running));
        self.seconds += stopwatch.seconds();
        self.failure = advanced.err().map(|error| failure(py, error)).transpose()?;
        Ok(())
    }

    /// It is empty for a generator.
    pub fn snapshot(&self) -> Vec<u8> {
        match self.counter {
            Counter::BuiltIn(_) => self.search.snapshot(),
            Counter::Generator { .. } => Vec::new(),
        }
    }

    pub fn progress(&self) -> Progress {
        let outcome = match (&self.failure, self.search.solution(), self.search.status()) {
            (Some(cause), ..) => Outcome::Failed(cause.clone()),
            (_, Some(solution), _) => Outcome::Solved(solution.cells().into()),
            (.., Status::Running) => Outcome::Running,
            _ => Outcome::Trapped,
        };
        Progress {
            outcome,
            iterations: self.search.iterations(),
            seconds: self.seconds,
            work: self.work(),
        }
    }

    fn work(&self) -> WorkDone {
        let set_ups = self.resumed_at.is_none().into();
        let iterations = self.search.iterations() - self.resumed_at.unwrap_or(0);
        match &self.counter {
            Counter::BuiltIn(calls) => {
                WorkDone::at_fixed_rates(Engine::Python, *calls, set_ups, iterations)
            }
            Counter::Generator { calls, in_set_up } => WorkDone {
                set_up_projections: *in_set_up,
                projections: calls.load(Relaxed) - in_set_up,
                ..WorkDone::at_fixed_rates(Engine::Python, None, set_ups, iterations)
            },
        }
    }
}
