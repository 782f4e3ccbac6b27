//! The iterates of one start: the general engine for any problem, and those that only squares have.

mod damped;
mod engine;
mod exchange;
mod fingerprint;
mod fused;
mod general;
mod profile;

pub(crate) use engine::Engine;
pub use profile::{is_fused, projections_per_iteration};

use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::{Offer, Problem};
use std::sync::Arc;

/// The fastest engine for the start of `seed`.
pub(crate) fn begin(
    problem: &Arc<dyn Problem>,
    method: Method,
    kernel: Kernel,
    seed: u64,
) -> Result<Box<dyn Engine>, Error> {
    problem.check(method)?;
    let (kernel, start) = (kernel.resolve()?, || problem.start(seed));
    Ok(match problem.offer(method) {
        Some(Offer::Damped(puzzle)) => damped::damped(puzzle, seed),
        Some(Offer::Exchange(puzzle)) => Box::new(exchange::Exchange::new(puzzle, seed)),
        Some(Offer::FusedDouglasRachford(square)) if kernel != Kernel::Reference => {
            fused::douglas_rachford(kernel, square, &start())
        }
        Some(Offer::FusedReduced(square)) if kernel != Kernel::Reference => {
            fused::reduced(kernel, square, &start())
        }
        _ => Box::new(general::General::new(problem.clone(), problem.begin(method, &start())?)),
    })
}
