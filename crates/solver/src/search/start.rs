//! One start, as a value that advances on request. Limits and clocks stay outside.

use super::motion::Motion;
use super::trap::TrapDetector;
use crate::engines::{self, Engine, General};
use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::{Iteration, Method};
use crate::problems::{BuiltProblem, Problem, Solution};
use std::sync::Arc;

/// Where a search stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Neither solved nor trapped so far.
    Running,
    /// It has found a solution.
    Solved,
    /// It keeps returning to the same few discrete projections.
    Trapped,
}

/// One random start of a method on any [`Problem`].
///
/// The outcome depends on the problem, the method and the seed alone: neither on the vector
/// path nor on how the iterations are split among calls of [`advance`](Self::advance).
pub struct ProblemSearch {
    problem: BuiltProblem,
    pub(super) engine: Box<dyn Engine>,
    pub(super) traps: Option<TrapDetector>,
    /// If it is watched, a point that is still converging is not called trapped.
    motion: Option<Motion>,
    pub(super) iterations: u64,
    pub(super) status: Status,
    candidate: Vec<i64>,
    solution: Option<Solution>,
}

impl ProblemSearch {
    /// Draws the start of `seed` and tests it. Traps are detected.
    pub fn new(
        problem: Arc<dyn Problem>,
        method: Method,
        kernel: Kernel,
        seed: u64,
    ) -> Result<Self, Error> {
        Self::begin(&BuiltProblem::plain(problem), method, kernel, seed)
    }

    /// Like [`new`](Self::new), on a problem that may have hooks. It is for the program `magic-dr`.
    #[doc(hidden)]
    pub fn begin(
        problem: &BuiltProblem,
        method: Method,
        kernel: Kernel,
        seed: u64,
    ) -> Result<Self, Error> {
        let engine = engines::begin(problem, method, kernel, seed)?;
        Ok(Self::on_engine(problem, engine).detect_traps(!method.restarts_itself()))
    }

    /// Searches with an iteration that the caller has begun. It is for the program `magic-dr`.
    #[doc(hidden)]
    pub fn of_iteration(problem: &BuiltProblem, iteration: Box<dyn Iteration>) -> Self {
        Self::on_engine(problem, Box::new(General::new(problem.clone(), iteration)))
    }

    fn on_engine(problem: &BuiltProblem, engine: Box<dyn Engine>) -> Self {
        let mut search = Self {
            problem: problem.clone(),
            engine,
            traps: Some(TrapDetector::default()),
            motion: None,
            iterations: 0,
            status: Status::Running,
            candidate: vec![0; problem.cells()],
            solution: None,
        };
        search.test_candidate();
        search
    }

    /// Turns trap detection on or off. With `false`, the search never ends as
    /// [`Trapped`](Status::Trapped).
    pub fn detect_traps(self, detect_traps: bool) -> Self {
        Self { traps: self.traps.filter(|_| detect_traps), ..self }
    }

    /// The search is then not called trapped while its shadow is still converging. It is for the
    /// program `magic-dr`, which cannot know how slowly a user's code converges.
    #[doc(hidden)]
    pub fn sparing_convergence(self) -> Self {
        Self { motion: Some(Motion::default()), ..self }
    }

    /// Runs on even if the start itself is a solution.
    pub(super) fn without_first_test(self) -> Self {
        Self { status: Status::Running, solution: None, ..self }
    }

    /// Makes up to `iterations` more iterations, fewer if the search ends.
    pub fn advance(&mut self, iterations: u64) -> Status {
        let end = self.iterations.saturating_add(iterations);
        while self.status == Status::Running && self.iterations < end {
            let sample = match self.traps {
                Some(_) => TrapDetector::next_sample_after(self.iterations),
                None => u64::MAX,
            };
            let limit = end.min(sample) - self.iterations;
            let promising = self.engine.run(limit);
            self.iterations += promising.unwrap_or(limit);
            if promising.is_some() {
                self.test_candidate();
            }
            if self.iterations == sample && self.status == Status::Running {
                self.test_for_trap();
            }
        }
        self.status
    }

    /// Where the search stands.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The updates made so far.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The solution, once solved.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }

    /// The point that is decoded and tested.
    pub fn shadow(&self) -> Vec<f64> {
        self.engine.shadow()
    }

    /// About the nanoseconds spent on one reference machine, if the engine counts its work.
    pub(super) fn work(&self) -> u64 {
        self.engine.work()
    }

    pub(super) fn test_candidate(&mut self) {
        let rounded = self.problem.fill(&mut self.candidate, |cells| self.engine.candidate(cells));
        self.solution = rounded.then(|| Solution::check(&*self.problem, &self.candidate)).flatten();
        if self.solution.is_some() {
            self.status = Status::Solved;
        }
    }

    fn test_for_trap(&mut self) {
        let (Some(traps), Some(fingerprint)) = (&mut self.traps, self.engine.fingerprint()) else {
            return;
        };
        if let Some(motion) = &mut self.motion {
            motion.sample(self.engine.shadow(), fingerprint);
        }
        let is_converging = self.motion.as_ref().is_some_and(Motion::is_converging);
        if traps.is_trapped(self.iterations, fingerprint) && !is_converging {
            self.status = Status::Trapped;
        }
    }
}

/// A search as bytes: little-endian 64-bit words holding the iteration count, the length of the
/// engine's state, that state, the motion if it is watched, and the trap detector's memory.
impl ProblemSearch {
    /// The state of a running search. It is the same on every vector path.
    pub fn snapshot(&self) -> Vec<u8> {
        let state = self.engine.save();
        let traps = self.traps.as_ref().map(TrapDetector::save).unwrap_or_default();
        let words = [self.iterations, state.len() as u64].into_iter();
        let motion = self.motion.as_ref().map(Motion::save).unwrap_or_default();
        let words = words.chain(state.iter().map(|x| x.to_bits())).chain(motion).chain(traps);
        words.map(u64::to_le_bytes).collect::<Vec<_>>().into_flattened()
    }

    /// Continues from a [`snapshot`](Self::snapshot) of a search with the same problem, method
    /// and seed, exactly as that search would have. Only the shape of the bytes is checked: keep
    /// a checksum with stored ones.
    pub fn restore(mut self, snapshot: &[u8]) -> Result<Self, Error> {
        self.load(snapshot).ok_or(Error::BadSnapshot)?;
        self.status = Status::Running;
        self.test_candidate();
        Ok(self)
    }

    fn load(&mut self, snapshot: &[u8]) -> Option<()> {
        let (words, []) = snapshot.as_chunks() else { return None };
        let words: Vec<u64> = words.iter().copied().map(u64::from_le_bytes).collect();
        let (&[iterations, length], rest) = words.split_first_chunk()?;
        let (state, mut traps) = rest.split_at_checked(usize::try_from(length).ok()?)?;
        let state: Vec<f64> = state.iter().copied().map(f64::from_bits).collect();
        if self.motion.is_some() && traps.first() == Some(&Motion::MARK) {
            let (motion, rest) = Motion::load(traps)?;
            self.motion = Some(motion);
            traps = rest;
        }
        if let Some(detector) = &mut self.traps {
            *detector = TrapDetector::load(traps, iterations)?;
        }
        self.iterations = iterations;
        if iterations >= 1 << 63 {
            return None;
        }
        self.load_state(&state)
    }

    /// `None` if the numbers are no state of the engine.
    pub(super) fn load_state(&mut self, state: &[f64]) -> Option<()> {
        let fits = state.len() == self.engine.save().len() && state.iter().all(|x| x.is_finite());
        (fits && self.engine.load(state)).then_some(())
    }
}
