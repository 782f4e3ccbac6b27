//! Stops a search in the middle of an iteration. At a large order, one iteration can take many seconds.

use magic_solver::Problem;
use magic_solver::sets::{Projection, Sets};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

type MustStop = Arc<dyn Fn() -> bool + Send + Sync>;

/// A problem that asks `must_stop` before each projection. It offers no faster engine.
pub struct Stoppable {
    pub problem: Arc<dyn Problem>,
    pub must_stop: MustStop,
}

struct Stopped;

/// `None` if a search in `work` was stopped. That search is then of no further use.
pub fn unless_stopped<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
        ended => ended.ok(),
    }
}

struct Watched(Box<dyn Projection>, MustStop);

impl Projection for Watched {
    fn project(&mut self, point: &mut [f64]) {
        // A projection cannot fail, so unwinding is the only way out of the method's loops.
        if (self.1)() {
            resume_unwind(Box::new(Stopped));
        }
        self.0.project(point);
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        self.0.groups(dimension)
    }
}

impl Stoppable {
    fn watch(&self, sets: Sets) -> Sets {
        sets.into_iter().map(|set| Box::new(Watched(set, self.must_stop.clone())) as _).collect()
    }
}

impl Problem for Stoppable {
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    fn cells(&self) -> usize {
        self.problem.cells()
    }

    fn sets(&self) -> Sets {
        self.watch(self.problem.sets())
    }

    fn sets_with_affine_first(&self) -> Sets {
        self.watch(self.problem.sets_with_affine_first())
    }

    fn start(&self, seed: u64) -> Vec<f64> {
        self.problem.start(seed)
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        self.problem.decode(point, cells)
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        self.problem.is_solved_by(cells)
    }
}
