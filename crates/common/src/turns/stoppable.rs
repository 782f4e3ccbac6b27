//! Stops a search in the middle of an iteration, which at a large order can take many seconds.

use magic_solver::sets::{Projection, Sets};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

type MustStop = Arc<dyn Fn() -> bool + Send + Sync>;

struct Stopped;

/// The same sets, which ask `must_stop` before each projection.
pub fn stoppable(sets: Sets, must_stop: MustStop) -> Sets {
    sets.into_iter()
        .map(|set| Box::new(Watched { set, must_stop: must_stop.clone() }) as _)
        .collect()
}

/// `None` if a search in `work` was stopped. That search is then of no further use.
pub fn unless_stopped<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
        ended => ended.ok(),
    }
}

struct Watched {
    set: Box<dyn Projection>,
    must_stop: MustStop,
}

impl Projection for Watched {
    fn project(&mut self, point: &mut [f64]) {
        // A projection cannot fail, so unwinding is the only way out of the method's loops.
        if (self.must_stop)() {
            resume_unwind(Box::new(Stopped));
        }
        self.set.project(point);
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        self.set.groups(dimension)
    }
}
