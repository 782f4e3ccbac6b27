//! A search as bytes: little-endian 64-bit words holding the iteration count, the length of the
//! engine's state, that state, and the trap detector's memory.

use super::{Search, Status, TrapDetector};
use crate::Error;

impl Search {
    /// The state of a running search. It is the same on every vector path.
    pub fn snapshot(&self) -> Vec<u8> {
        let state = self.engine.save();
        let traps = self.traps.as_ref().map(TrapDetector::save).unwrap_or_default();
        let words = [self.iterations, state.len() as u64].into_iter();
        let words = words.chain(state.iter().map(|x| x.to_bits())).chain(traps);
        words.map(u64::to_le_bytes).collect::<Vec<_>>().into_flattened()
    }

    /// Continues from a [`snapshot`](Self::snapshot) of a search with the same puzzle, algorithm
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
        let (state, traps) = rest.split_at_checked(usize::try_from(length).ok()?)?;
        let state: Vec<f64> = state.iter().copied().map(f64::from_bits).collect();
        if let Some(detector) = &mut self.traps {
            *detector = TrapDetector::load(traps, iterations)?;
        }
        self.iterations = iterations;
        let fits = state.len() == self.engine.save().len() && state.iter().all(|x| x.is_finite());
        (fits && iterations < 1 << 63 && self.engine.load(&state)).then_some(())
    }
}
