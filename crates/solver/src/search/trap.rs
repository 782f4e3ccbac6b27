//! Notices a start that wanders for ever among a few discrete projections.

use std::collections::HashSet;

/// Iterations between samples. A prime, so that short cycles show all their phases.
pub(super) const INTERVAL: u64 = 127;
/// No start is called trapped before this many iterations without a new fingerprint.
const PATIENCE: u64 = 20_000;
/// A full memory is emptied. Forgetting can only delay the verdict, never bring it about.
const CAPACITY: usize = 3584;

#[derive(Default)]
pub(super) struct TrapDetector {
    seen: HashSet<u64>,
    last_new: u64,
}

impl TrapDetector {
    pub(super) fn next_sample_after(iteration: u64) -> u64 {
        (iteration / INTERVAL + 1) * INTERVAL
    }

    /// Whether nothing has been new for as long again as the run lasted up to the last new one.
    pub(super) fn is_trapped(&mut self, iteration: u64, fingerprint: u64) -> bool {
        if self.seen.len() >= CAPACITY {
            self.seen.clear();
        }
        if self.seen.insert(fingerprint) {
            self.last_new = iteration;
        }
        iteration - self.last_new >= PATIENCE.max(self.last_new)
    }

    pub(super) fn save(&self) -> Vec<u64> {
        let mut words: Vec<u64> = self.seen.iter().copied().collect();
        words.sort_unstable();
        words.push(self.last_new);
        words
    }

    pub(super) fn load(words: &[u64], iteration: u64) -> Option<Self> {
        let (&last_new, seen) = words.split_last()?;
        (last_new <= iteration).then(|| Self { seen: seen.iter().copied().collect(), last_new })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(hash_of_sample: impl Fn(u64) -> u64) -> (Option<u64>, usize) {
        let mut detector = TrapDetector::default();
        let trapped = (1..50_000).find(|&k| detector.is_trapped(k * INTERVAL, hash_of_sample(k)));
        (trapped.map(|sample| sample * INTERVAL), detector.seen.len())
    }

    #[test]
    fn ever_new_fingerprints_are_no_trap_and_memory_stays_bounded() {
        let (trapped, remembered) = verdict(|sample| sample);
        assert_eq!(trapped, None);
        assert!(remembered <= CAPACITY);
    }

    #[test]
    fn a_late_trap_is_called_after_as_long_again() {
        assert_eq!(verdict(|sample| sample.min(10_000)).0, Some(20_000 * INTERVAL));
    }

    #[test]
    fn an_early_trap_is_called_after_the_patience() {
        let trapped = verdict(|sample| sample % 5).0.unwrap();
        assert!((PATIENCE..PATIENCE + 7 * INTERVAL).contains(&trapped));
    }
}
