//! How a method runs on a problem, for a fair comparison.

use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::Problem;
use crate::sets::Projection;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

struct Counted(Arc<AtomicU32>);

impl Projection for Counted {
    fn project(&mut self, _: &mut [f64]) {
        self.0.fetch_add(1, Relaxed);
    }
}

/// The calls of the sets in one iteration on so many sets. `None` for a method without projections.
pub fn projections_per_iteration(method: Method, sets: usize) -> Option<u32> {
    let calls = Arc::new(AtomicU32::new(0));
    let counted = (0..sets).map(|_| Box::new(Counted(calls.clone())) as _);
    let Ok(mut iteration) = method.on_sets(counted.collect(), &[0.0]) else {
        return (method == Method::Damped).then_some(2);
    };
    calls.store(0, Relaxed);
    iteration.step();
    Some(calls.load(Relaxed))
}

/// Whether code for this one method runs, in place of the general engine.
pub fn is_fused(problem: &dyn Problem, method: Method, kernel: Kernel) -> bool {
    problem.offer(method).is_some() && (kernel != Kernel::Reference || method.restarts_itself())
}
