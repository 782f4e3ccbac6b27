//! A start of a built-in method on a built-in problem, which runs on the calling thread.

use super::estimate::TimeEstimate;
use super::running_start::{Allowance, Halt, Progress, RunningStart, TurnNeeds};
use crate::model::{Case, Engine, Plan, Series, WorkDone};
use magic_common::turns::{Stopwatch, stoppable, unless_stopped};
use magic_solver::catalogue::{BuiltProblem, Calls, calls_of_the_sets};
use magic_solver::{Error, Method, ProblemSearch};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

/// From this many coordinates, a set-up is long, and an iteration may outlast a time limit.
const LARGE: usize = 70_000;
/// An iteration that ends within these seconds after the limit is finished, so that it can be
/// saved.
const OVERRUN: f64 = 0.15;
const SECONDS_OF_WARM_UP: f64 = 2e-4;
/// From this many coordinates, a start is too long to need a warm-up.
const WORTH_WARMING: usize = 5000;

pub struct InProcess<'a> {
    plan: &'a Plan,
    case: &'a Case,
    estimate: TimeEstimate,
    problem: BuiltProblem,
    method: Method,
    calls: Option<Calls>,
    current: Option<Current>,
}

struct Current {
    stopwatch: Stopwatch,
    /// It is gone once it was stopped in the middle of an iteration.
    search: Option<ProblemSearch>,
    /// The iteration of its snapshot, if it had one.
    resumed_at: Option<u64>,
}

impl<'a> InProcess<'a> {
    pub fn new(
        plan: &'a Plan,
        case: &'a Case,
        estimate: TimeEstimate,
        problem: BuiltProblem,
        method: Method,
    ) -> Self {
        let calls = calls_of_the_sets(&problem, method);
        Self { plan, case, estimate, problem, method, calls, current: None }
    }

    fn is_large(&self) -> bool {
        self.problem.dimension() >= LARGE
    }

    fn search(&self) -> Option<&ProblemSearch> {
        self.current.as_ref()?.search.as_ref()
    }

    fn new_search(
        &self,
        seed: u64,
        stopwatch: Stopwatch,
        seconds: f64,
    ) -> Result<ProblemSearch, Error> {
        let Self { problem, method, .. } = self;
        if !self.is_large() || problem.hooks().special_engine(*method).is_some() {
            return ProblemSearch::begin(problem, *method, self.plan.kernel, seed);
        }
        let must_stop = Arc::new(move || stopwatch.seconds() > seconds + OVERRUN);
        let sets = stoppable(problem.sets_for(*method), must_stop);
        let iteration = problem.hooks().begin(*method, sets, &problem.start(seed))?;
        Ok(ProblemSearch::of_iteration(problem, iteration))
    }
}

impl RunningStart for InProcess<'_> {
    fn needs(&self) -> TurnNeeds {
        TurnNeeds { can_be_saved: true, shortest_turn: 0.0, has_a_long_set_up: self.is_large() }
    }

    fn prepare(&mut self) -> Result<Option<u64>, Halt> {
        thread_local!(static WARM: RefCell<BTreeSet<(Series, usize)>> = RefCell::default());
        let is_new =
            WARM.with_borrow_mut(|warm| warm.insert((self.case.series(), self.case.order)));
        let iterations = (SECONDS_OF_WARM_UP / self.estimate.seconds_per_iteration) as u64;
        Ok((is_new && self.problem.dimension() < WORTH_WARMING).then_some(iterations))
    }

    fn begin(
        &mut self,
        seed: u32,
        snapshot: Option<&[u8]>,
        allowance: Allowance,
    ) -> Result<Progress, Halt> {
        // The last search is freed before this one's clock starts.
        self.current = None;
        let stopwatch = Stopwatch::start();
        self.current = Some(Current { stopwatch, search: None, resumed_at: None });
        let seconds = match allowance {
            Allowance::Seconds(seconds) => seconds,
            Allowance::WarmUp { .. } => f64::INFINITY,
        };
        let begun = unless_stopped(|| {
            let search = self.new_search(seed.into(), stopwatch, seconds)?;
            let search = search.detect_traps(self.plan.protocol.trap_detection);
            match snapshot {
                Some(snapshot) => search.restore(snapshot),
                None => Ok(search),
            }
        });
        let search = begun.ok_or(Halt::OutOfTime)?.map_err(|error| match error {
            Error::BadSnapshot => Halt::BadSnapshot(error.to_string()),
            _ => Halt::Fault(error.into()),
        })?;
        let progress =
            Progress::of(search.status(), search.iterations(), search.solution(), self.calls);
        let resumed_at = snapshot.map(|_| search.iterations());
        self.current = Some(Current { stopwatch, search: Some(search), resumed_at });
        Ok(progress)
    }

    fn advance(&mut self, iterations: u64) -> Result<Progress, Halt> {
        let slot =
            self.current.as_mut().map(|current| &mut current.search).ok_or(Halt::OutOfTime)?;
        let mut search = slot.take().ok_or(Halt::OutOfTime)?;
        unless_stopped(|| search.advance(iterations)).ok_or(Halt::OutOfTime)?;
        let search = slot.insert(search);
        Ok(Progress::of(search.status(), search.iterations(), search.solution(), self.calls))
    }

    fn seconds(&self) -> f64 {
        self.current.as_ref().map_or(0.0, |current| current.stopwatch.seconds())
    }

    fn work(&self) -> WorkDone {
        let resumed_at = self.current.as_ref().and_then(|current| current.resumed_at);
        let reached = self.search().map_or(0, ProblemSearch::iterations);
        let iterations = reached.saturating_sub(resumed_at.unwrap_or(0));
        let engine = Engine::of(&self.problem, self.method, self.plan.kernel);
        WorkDone::at_fixed_rates(engine, self.calls, resumed_at.is_none().into(), iterations)
    }

    fn snapshot(&mut self) -> Result<Option<Vec<u8>>, Halt> {
        Ok(self.search().map(ProblemSearch::snapshot))
    }
}
