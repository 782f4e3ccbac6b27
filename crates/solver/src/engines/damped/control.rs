//! The rule for damping and restarts.
//!
//! Too little damping is chaotic and too much freezes. So δ rises when the permutation moves to a
//! new state, and decays otherwise. The time scale is w, the mean number of blanks per row: an
//! error of one takes about w iterations to build up to a swap. δ settles where about `DECAY /
//! gain` new states come in w iterations.

use crate::engines::fingerprint::fingerprint;

/// The relative rise of δ at a new state, or `None` for no damping at all.
type Gain = Option<f64>;
const HIGH: Gain = Some(0.15);
const LOW: Gain = Some(0.02);
/// The gains of successive phases.
const BALANCED: &[Gain] = &[HIGH, LOW, None];
const MOSTLY_UNDAMPED: &[Gain] = &[None, None, HIGH, None, None, LOW];
/// Clues that leave this many blanks per row, or fewer, want little damping.
const FEW_BLANKS: f64 = 6.0;
/// The relative fall of δ in w iterations without a new state.
const DECAY: f64 = 0.4;
const MAX_DAMPING: f64 = 0.5;
/// The least δ, times w.
const MIN_DAMPING: f64 = 0.01;
/// The search restarts after this many times w iterations without a new state.
const PATIENCE: f64 = 40.0;
/// Iterations in a phase, per blank cell.
const PHASE: u64 = 400;
/// How many recent states are remembered, so that a short cycle does not count as new.
const MEMORY: usize = 256;

#[derive(PartialEq)]
pub(super) enum Decision {
    Continue,
    Restart,
}

pub(super) struct Control {
    blanks_per_row: f64,
    phase_length: u64,
    gains: &'static [Gain],
    phase: usize,
    /// Iterations since the phase began, and since the last new state.
    in_phase: u64,
    since_new: u64,
    damping: f64,
    recent: [u32; MEMORY],
}

impl Control {
    pub(super) fn new(order: usize, blanks: usize, seed: u64) -> Self {
        let blanks_per_row = (blanks as f64 / order as f64).max(1.0);
        let has_clues = blanks < order * order;
        let gains =
            if has_clues && blanks_per_row <= FEW_BLANKS { MOSTLY_UNDAMPED } else { BALANCED };
        Self {
            blanks_per_row,
            gains,
            phase_length: PHASE * blanks as u64,
            // Which gain suits given clues is unknown, so racing starts begin in different phases.
            phase: if has_clues { (seed % gains.len() as u64) as usize } else { 0 },
            in_phase: 0,
            since_new: 0,
            damping: MAX_DAMPING,
            recent: [0; MEMORY],
        }
    }

    pub(super) fn damping(&self) -> f64 {
        if self.gains[self.phase].is_some() { self.damping } else { 0.0 }
    }

    /// Takes in one iteration, with the errors of the line sums if the permutation moved.
    pub(super) fn observe(&mut self, errors: Option<&[f64]>) -> Decision {
        let is_new = errors.is_some_and(|errors| {
            let hash = fingerprint(errors.iter().map(|&error| error as i64));
            let tag = (hash >> 32) as u32;
            std::mem::replace(&mut self.recent[hash as usize % MEMORY], tag) != tag
        });
        let gain = self.gains[self.phase].unwrap_or(0.0);
        let w = self.blanks_per_row;
        let factor = if is_new { 1.0 + gain } else { 1.0 - DECAY / w };
        self.damping = (self.damping * factor).clamp(MIN_DAMPING / w, MAX_DAMPING);
        self.since_new = if is_new { 0 } else { self.since_new + 1 };
        self.in_phase += 1;
        if self.in_phase >= self.phase_length {
            self.phase = (self.phase + 1) % self.gains.len();
            self.in_phase = 0;
        } else if (self.since_new as f64) < PATIENCE * w {
            return Decision::Continue;
        }
        self.damping = MAX_DAMPING;
        self.since_new = 0;
        self.recent = [0; MEMORY];
        Decision::Restart
    }

    pub(super) fn save(&self) -> impl Iterator<Item = f64> {
        let counts = [self.phase as u64, self.in_phase, self.since_new].map(|count| count as f64);
        counts.into_iter().chain([self.damping]).chain(self.recent.map(f64::from))
    }

    pub(super) fn load(&mut self, state: &[f64]) {
        self.phase = state[0] as usize % self.gains.len();
        self.in_phase = state[1] as u64;
        self.since_new = state[2] as u64;
        self.damping = state[3];
        self.recent = std::array::from_fn(|slot| state[4 + slot] as u32);
    }
}
