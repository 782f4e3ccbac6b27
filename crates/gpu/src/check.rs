//! No kernel is used before it has given the same bits as the CPU.

use crate::batch::Batch;
use crate::card::Card;
use crate::error::Error;
use crate::kernel::Kernel;
use magic_solver::catalogue::BatchedSearch;
use magic_solver::{ProblemSearch, Status};

/// They include two hashes.
const ITERATIONS: u64 = 300;
const SECONDS_OF_A_LAUNCH: f64 = 0.1;

/// A kernel that has made a few hundred iterations beside the CPU's.
pub struct CheckedKernel {
    /// The kernel.
    pub kernel: Kernel,
    /// The pace of a start in that check, on a card that was not full.
    pub seconds_per_iteration: f64,
}

impl CheckedKernel {
    /// Compiles the kernel of an order, and checks it in each slot of a block. `begin` gives the
    /// search of a seed: binary `dr` at that order, on a fused kernel.
    pub fn new(
        card: &Card,
        order: usize,
        begin: impl Fn(u64) -> ProblemSearch,
    ) -> Result<Self, Error> {
        let kernel = Kernel::compile(card, order)?;
        let mut batch = Batch::new(&kernel, 1)?;
        let mut searches = Vec::new();
        for slot in 0..batch.slots() {
            searches.push(BatchedSearch::new(begin(slot as u64)));
            batch.put(slot, &searches[slot])?;
        }
        let seconds = advance_all(&mut batch, &mut searches)?;

        let mut iterations = 0;
        for (slot, on_card) in searches.iter_mut().enumerate() {
            let mut on_cpu = begin(slot as u64);
            on_cpu.advance(ITERATIONS);
            iterations += on_cpu.iterations();
            // A snapshot holds the iterations, the state and the hashes.
            if batch.snapshot(slot, on_card)? != on_cpu.snapshot() {
                return Err(Error::OtherBits(order));
            }
        }
        Ok(Self { kernel, seconds_per_iteration: seconds / iterations.max(1) as f64 })
    }
}

/// Returns the sum of their seconds.
fn advance_all(batch: &mut Batch, searches: &mut [BatchedSearch]) -> Result<f64, Error> {
    let goes_on = |search: &BatchedSearch| {
        search.status() == Status::Running && search.iterations() < ITERATIONS
    };
    let mut seconds = 0.0;
    while searches.iter().any(goes_on) {
        let running = Vec::from_iter((0..searches.len()).filter(|&slot| goes_on(&searches[slot])));
        for &slot in &running {
            let left = ITERATIONS - searches[slot].iterations();
            batch.assign(slot, &searches[slot], left, SECONDS_OF_A_LAUNCH);
        }
        batch.launch()?;
        batch.wait()?;
        for slot in running {
            seconds += batch.take_back(slot, &mut searches[slot])?;
        }
    }
    Ok(seconds)
}
