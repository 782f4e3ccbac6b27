//! How a method runs on a problem, for a fair comparison.

use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::BuiltProblem;
use crate::sets::Projection;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

struct Counted(Arc<AtomicU32>);

impl Projection for Counted {
    fn project(&mut self, _: &mut [f64]) {
        self.0.fetch_add(1, Relaxed);
    }
}

/// How often a method calls the sets.
#[derive(Clone, Copy)]
pub struct Calls {
    /// The calls before the point of iteration 0 is tested.
    pub set_up: u32,
    /// The calls in each iteration.
    pub per_iteration: u32,
}

impl Calls {
    /// The calls of a start that has made so many iterations.
    pub fn up_to(self, iterations: u64) -> u64 {
        iterations.saturating_mul(self.per_iteration.into()).saturating_add(self.set_up.into())
    }
}

/// Counts how often a method calls the sets. It is `None` for a method without projections.
pub fn calls_of_the_sets(problem: &BuiltProblem, method: Method) -> Option<Calls> {
    let calls = Arc::new(AtomicU32::new(0));
    let counted = (0..problem.set_count(method)).map(|_| Box::new(Counted(calls.clone())) as _);
    let Ok(mut iteration) = problem.hooks().begin(method, counted.collect(), &[0.0]) else {
        return (method == Method::Damped).then_some(Calls { set_up: 0, per_iteration: 2 });
    };
    let set_up = calls.swap(0, Relaxed);
    iteration.step();
    Some(Calls { set_up, per_iteration: calls.load(Relaxed) })
}

/// Refuses a method that works on squares only.
pub fn check_runs_on_any_sets(method: Method) -> Result<(), Error> {
    method.rule_on_sets().map(drop)
}

/// Whether code for this one method runs, in place of the general engine.
pub fn is_fused(problem: &BuiltProblem, method: Method, kernel: Kernel) -> bool {
    problem.hooks().special_engine(method).is_some()
        && (kernel != Kernel::Reference || method.restarts_itself())
}
