//! The iterates of one start: the general engine for any problem, and those that only squares have.

mod damped;
mod engine;
mod exchange;
mod fingerprint;
mod fused;
mod general;
mod profile;

pub(crate) use engine::Engine;
pub(crate) use general::General;
pub use profile::{Calls, calls_of_the_sets, check_runs_on_any_sets, is_fused};

use crate::error::Error;
use crate::kernel::Kernel;
use crate::methods::Method;
use crate::problems::{BuiltProblem, SpecialEngine};

/// The fastest engine for the start of `seed`.
pub(crate) fn begin(
    problem: &BuiltProblem,
    method: Method,
    kernel: Kernel,
    seed: u64,
) -> Result<Box<dyn Engine>, Error> {
    problem.hooks().check(method)?;
    let kernel = kernel.resolve()?;
    let start = || problem.start(seed);
    Ok(match problem.hooks().special_engine(method) {
        Some(SpecialEngine::Damped(puzzle)) => damped::damped(puzzle, seed),
        Some(SpecialEngine::Exchange(puzzle)) => Box::new(exchange::Exchange::new(puzzle, seed)),
        Some(SpecialEngine::FusedDouglasRachford(square)) if kernel != Kernel::Reference => {
            fused::douglas_rachford(kernel, square, &start())
        }
        Some(SpecialEngine::FusedReduced(square)) if kernel != Kernel::Reference => {
            fused::reduced(kernel, square, &start())
        }
        _ => {
            let start = start();
            let iteration = problem.hooks().begin(method, problem.sets_for(method), &start)?;
            Box::new(General::new(problem.clone(), iteration))
        }
    })
}
