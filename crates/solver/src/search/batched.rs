//! A search whose iterations are made elsewhere, in a batch with many others.
//!
//! The seed, the exact check, the trap detector and the snapshot stay here. The batch gets the
//! state, and gives back its iterations, its hashes and, when it is needed, the state.

use super::start::{ProblemSearch, Status};
use super::trap::{INTERVAL, TrapDetector};
use crate::error::Error;
use crate::problems::Solution;

/// It has the outcome that the search would have had by itself.
pub struct BatchedSearch(ProblemSearch);

/// Some iterations that a batch has made.
pub struct Stretch<'a> {
    /// Their number.
    pub iterations: u64,
    /// The hash at each sample among them. Any further entries are ignored.
    pub hashes: &'a [u64],
    /// The state after the last of them, if that may be a solution.
    pub state: Option<&'a [f64]>,
}

impl BatchedSearch {
    /// A hash is sampled at each multiple of this many iterations.
    pub const SAMPLE_INTERVAL: u64 = INTERVAL;

    /// Lends a search to a batch.
    pub fn new(search: ProblemSearch) -> Self {
        Self(search)
    }

    /// The state from which the batch begins, in the layout of a snapshot.
    pub fn state(&self) -> Vec<f64> {
        self.0.engine.save()
    }

    /// The iterations up to the next sample.
    pub fn until_sample(&self) -> u64 {
        TrapDetector::next_sample_after(self.0.iterations) - self.0.iterations
    }

    /// Goes through the stretch as [`ProblemSearch::advance`] would. If a hash shows a trap, the
    /// search ends at the iteration of that hash, and the rest of the stretch does not count.
    pub fn take_back(&mut self, stretch: Stretch) -> Result<(), Error> {
        let search = &mut self.0;
        let end = search.iterations + stretch.iterations;
        let mut hashes = stretch.hashes.iter();
        while search.status == Status::Running && search.iterations < end {
            let sample = TrapDetector::next_sample_after(search.iterations);
            search.iterations = end.min(sample);
            if let Some(state) = stretch.state
                && search.iterations == end
            {
                search.load_state(state).ok_or(Error::BadSnapshot)?;
                search.test_candidate();
            }
            if search.iterations == sample && search.status == Status::Running {
                let hash = *hashes.next().ok_or(Error::BadSnapshot)?;
                if search.traps.as_mut().is_some_and(|traps| traps.is_trapped(sample, hash)) {
                    search.status = Status::Trapped;
                }
            }
        }
        Ok(())
    }

    /// Takes the state after the last stretch, and gives the search's snapshot.
    pub fn snapshot_with(&mut self, state: &[f64]) -> Result<Vec<u8>, Error> {
        self.0.load_state(state).ok_or(Error::BadSnapshot)?;
        Ok(self.0.snapshot())
    }

    /// Where the search stands.
    pub fn status(&self) -> Status {
        self.0.status()
    }

    /// The updates made so far.
    pub fn iterations(&self) -> u64 {
        self.0.iterations()
    }

    /// The solution, once solved.
    pub fn solution(&self) -> Option<&Solution> {
        self.0.solution()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problems::squares::{Puzzle, SquareProblem};
    use crate::problems::{BuiltProblem, Formulation};
    use crate::{Kernel, Method};

    fn begin(seed: u64) -> ProblemSearch {
        let problem = SquareProblem::new(&Puzzle::new(4).unwrap(), Formulation::Binary).unwrap();
        let problem = BuiltProblem::with_hooks(problem);
        ProblemSearch::begin(&problem, Method::default(), Kernel::Auto, seed).unwrap()
    }

    /// Another search stands for the batch. It knows of no trap, and so runs past one.
    fn in_stretches(seed: u64, length: u64) -> BatchedSearch {
        let mut batch = begin(seed).detect_traps(false);
        let mut search = BatchedSearch::new(begin(seed));
        while search.status() == Status::Running {
            let mut hashes = Vec::new();
            let end = search.iterations() + length;
            while batch.status == Status::Running && batch.iterations < end {
                batch.advance(1);
                if batch.iterations.is_multiple_of(INTERVAL) {
                    hashes.extend(batch.engine.fingerprint());
                }
            }
            let iterations = batch.iterations - search.iterations();
            let state = batch.engine.save();
            let state = Some(&state[..]);
            search.take_back(Stretch { iterations, hashes: &hashes, state }).unwrap();
        }
        search
    }

    #[test]
    fn stretches_of_any_length_give_the_outcome_of_the_search_itself() {
        let mut trapped = 0;
        for seed in 0..40 {
            let mut alone = begin(seed);
            trapped += usize::from(alone.advance(u64::MAX) == Status::Trapped);
            let batched = in_stretches(seed, [100, 127, 5000][seed as usize % 3]);
            assert_eq!((batched.status(), batched.iterations()), (alone.status, alone.iterations));
            assert_eq!(batched.solution(), alone.solution());
        }
        assert!((1..40).contains(&trapped));
    }

    #[test]
    fn a_state_that_is_not_finite_is_refused() {
        let mut search = BatchedSearch::new(begin(0));
        let mut state = search.state();
        state[40] = f64::NAN;
        assert!(search.snapshot_with(&state).is_err());
    }
}
