//! One start whose method or problem is a plugin's.

use super::plugins::{ReadyProblem, UsersCode};
use super::tolerance::ErrorMeter;
use crate::counted_sets::counted_sets;
use crate::errors::{failure, raised, with_callbacks};
use crate::generator::Generator;
use magic_solver::catalogue::{Calls, calls_of_the_sets};
use magic_solver::methods::Iteration;
use magic_solver::{ProblemSearch, Status};
use pyo3::prelude::*;
use runner::api::worker::{
    Engine, MethodName, Outcome, Probe, StartReply, Stopwatch, Tolerance, WorkDone, children,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub struct PluginStart {
    search: ProblemSearch,
    counter: Counter,
    /// Only a problem with a tolerance has one.
    meter: Option<ErrorMeter>,
    /// The iterations whose point has passed every check of its numbers.
    iterations: u64,
    /// The iteration of its snapshot, if it had one.
    resumed_at: Option<u64>,
    seconds: f64,
    has_uncounted_children: bool,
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
    let ReadyProblem { problem, form, own } = ready;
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
            let sets = counted_sets(function.py(), sets, own.as_deref(), form, &calls)?;
            let generator = Generator::begin(&function, sets, &start, form)?;
            let in_set_up = calls.load(Relaxed);
            Ok((Box::new(generator), Counter::Generator { calls, in_set_up }))
        }
    }
}

/// It goes on past a solution, and ends early only where a start would fail.
pub fn probe(code: &UsersCode, ready: &ReadyProblem, method: &MethodName) -> PyResult<Probe> {
    let mut probe = Probe::default();
    probe.tolerance = ready.own.as_ref().and_then(|problem| problem.tolerance());
    let mut errors = Vec::new();
    let mut run = || {
        let (mut iteration, _) =
            begin_method(code, ready, method, Probe::SEED, &mut Stopwatch::of_the_process())?;
        let mut made = 0;
        for wanted in Probe::ITERATIONS {
            with_callbacks(|| (made..wanted).for_each(|_| iteration.step()))?;
            made = wanted;
            let point = ready.problem.hooks().tested(&*iteration);
            if !probe.add(point) {
                break;
            }
            // A fault of `error` is left for a start to report. It ends the list of errors.
            let error = ready.own.as_ref().and_then(|own| own.own_error(code.0.py(), point)?.ok());
            errors.push(error.filter(|error| error.is_finite()));
        }
        Ok(())
    };
    run().or_else(|error| failure(code.0.py(), error).map(drop))?;
    probe.errors = errors.into_iter().map_while(|error| error).collect();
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
        // A child of an earlier start may end during this one, and add its time here.
        let had_children = children::some_are_uncounted();
        let mut stopwatch = Stopwatch::of_the_process();
        let (iteration, counter) = begin_method(code, ready, method, seed, &mut stopwatch)?;
        let search = with_callbacks(|| ProblemSearch::of_iteration(&ready.problem, iteration))?;
        let seconds = stopwatch.seconds();
        let mut meter = ready.own.as_ref().map(ErrorMeter::of).transpose()?.flatten();
        if let Some(meter) = &mut meter {
            meter.measure(code.0.py(), 0, &search.shadow())?;
        }
        let search = search.detect_traps(detect_traps && meter.is_none()).sparing_convergence();
        Ok(Self {
            search,
            counter,
            meter,
            iterations: 0,
            resumed_at: None,
            seconds,
            has_uncounted_children: had_children || children::some_are_uncounted(),
            failure: None,
        })
    }

    /// `None` if the snapshot does not fit.
    pub fn restore(mut self, snapshot: &[u8]) -> PyResult<Option<Self>> {
        let of_the_search =
            self.meter.as_mut().map_or(Some(snapshot), |meter| meter.restore(snapshot));
        let Some(snapshot) = of_the_search else { return Ok(None) };
        let Ok(search) = with_callbacks(|| self.search.restore(snapshot))? else { return Ok(None) };
        let iterations = search.iterations();
        Ok(Some(Self { search, iterations, resumed_at: Some(iterations), ..self }))
    }

    pub fn is_running(&self) -> bool {
        self.failure.is_none()
            && self.search.status() == Status::Running
            && !self.meter.as_ref().is_some_and(ErrorMeter::is_within_tolerance)
    }

    pub fn advance(&mut self, py: Python, iterations: u64) -> PyResult<()> {
        let end = self.iterations.saturating_add(iterations);
        while self.is_running() && self.iterations < end {
            // The clock stops for each error, since that is not the method's work.
            let advanced = match self.meter {
                Some(_) => self.iterate_to(self.iterations + 1).and_then(|()| self.measure(py)),
                None => self.iterate_to(end),
            };
            if advanced.is_ok() || self.meter.is_none() {
                self.iterations = self.search.iterations();
            }
            self.failure = advanced.err().map(|error| failure(py, error)).transpose()?;
        }
        self.has_uncounted_children |= children::some_are_uncounted();
        Ok(())
    }

    /// It makes one iteration at a time, so that a failure leaves the count right.
    fn iterate_to(&mut self, end: u64) -> PyResult<()> {
        let stopwatch = Stopwatch::of_the_process();
        let search = &mut self.search;
        let ran = with_callbacks(|| {
            while search.iterations() < end && search.advance(1) == Status::Running {}
        });
        self.seconds += stopwatch.seconds();
        ran
    }

    fn measure(&mut self, py: Python) -> PyResult<()> {
        let Some(meter) = &mut self.meter else { return Ok(()) };
        meter.measure(py, self.search.iterations(), &self.search.shadow())
    }

    pub fn tested_point(&self) -> Vec<f64> {
        self.search.shadow()
    }

    /// It is empty for a generator.
    pub fn snapshot(&self) -> Vec<u8> {
        let errors = self.meter.as_ref().map(ErrorMeter::save).unwrap_or_default();
        match self.counter {
            Counter::BuiltIn(_) => [self.search.snapshot(), errors].concat(),
            Counter::Generator { .. } => Vec::new(),
        }
    }

    pub fn progress(&self) -> StartReply {
        let outcome = match (&self.failure, self.search.solution()) {
            (Some(cause), _) => Outcome::Failed(cause.clone()),
            (_, Some(solution)) => Outcome::Solved(solution.cells().into()),
            _ if self.is_running() => Outcome::Running,
            _ if self.meter.is_some() => Outcome::WithinTolerance,
            _ => Outcome::Trapped,
        };
        let tolerance = self.meter.as_ref().map(|meter| Tolerance::of(meter.tolerance));
        StartReply {
            outcome,
            iterations: self.iterations,
            projections: match &self.counter {
                Counter::BuiltIn(calls) => calls.map(|calls| calls.up_to(self.iterations)),
                Counter::Generator { calls, .. } => Some(calls.load(Relaxed)),
            },
            seconds: self.seconds,
            work: WorkDone {
                tolerance,
                has_uncounted_children: self.has_uncounted_children,
                ..self.work()
            },
            errors: self.meter.as_ref().map(|meter| Box::new(meter.errors.clone())),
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
