//! The rule for damping and restarts.
//!
//! Too little damping is chaotic and too much freezes, so δ rises whenever the permutation moves
//! somewhere new, and decays otherwise. It settles where about `DECAY / gain` new permutations come
//! in a *beat*: as many iterations as a line has blanks, which is how long an error of one takes
//! to build up to a swap.

use crate::search::fingerprint;

/// The relative rise of δ on news, or `None` for no damping at all.
type Mood = Option<f64>;
const CALM: Mood = Some(0.15);
const RESTLESS: Mood = Some(0.02);
/// The moods of successive eras.
const BALANCED: &[Mood] = &[CALM, RESTLESS, None];
const MOSTLY_UNDAMPED: &[Mood] = &[None, None, CALM, None, None, RESTLESS];
/// Clues that leave a line this many blanks or fewer want little damping.
const SHORT_BEAT: f64 = 6.0;
/// The relative fall of δ in a beat without news.
const DECAY: f64 = 0.4;
const MAX_DAMPING: f64 = 0.5;
/// The least δ, times the beat.
const MIN_DAMPING: f64 = 0.01;
/// Beats without news after which the search restarts.
const PATIENCE: f64 = 40.0;
/// Iterations in an era, for each blank cell.
const ERA: u64 = 400;
/// How many recent states are remembered, so that a short cycle is no news.
const MEMORY: usize = 256;

#[derive(PartialEq)]
pub(super) enum Verdict {
    Continue,
    Restart,
}

pub(super) struct Thermostat {
    beat: f64,
    era_length: u64,
    moods: &'static [Mood],
    era: usize,
    age: u64,
    quiet: u64,
    damping: f64,
    recent: [u32; MEMORY],
}

impl Thermostat {
    pub(super) fn new(order: usize, blanks: usize, seed: u64) -> Self {
        let (beat, has_clues) = ((blanks as f64 / order as f64).max(1.0), blanks < order * order);
        let moods = if has_clues && beat <= SHORT_BEAT { MOSTLY_UNDAMPED } else { BALANCED };
        Self {
            beat,
            moods,
            era_length: ERA * blanks as u64,
            // Which mood suits given clues is unknown, so racing starts begin in different ones.
            era: if has_clues { (seed % moods.len() as u64) as usize } else { 0 },
            age: 0,
            quiet: 0,
            damping: MAX_DAMPING,
            recent: [0; MEMORY],
        }
    }

    pub(super) fn damping(&self) -> f64 {
        if self.moods[self.era].is_some() { self.damping } else { 0.0 }
    }

    /// Takes in one iteration, with the errors of the line sums if the permutation moved.
    pub(super) fn observe(&mut self, errors: Option<&[f64]>) -> Verdict {
        let news = errors.is_some_and(|errors| {
            let hash = fingerprint(errors.iter().map(|&error| error as i64));
            let tag = (hash >> 32) as u32;
            std::mem::replace(&mut self.recent[hash as usize % MEMORY], tag) != tag
        });
        let gain = self.moods[self.era].unwrap_or(0.0);
        let factor = if news { 1.0 + gain } else { 1.0 - DECAY / self.beat };
        self.damping = (self.damping * factor).clamp(MIN_DAMPING / self.beat, MAX_DAMPING);
        self.quiet = if news { 0 } else { self.quiet + 1 };
        self.age += 1;
        if self.age >= self.era_length {
            (self.era, self.age) = ((self.era + 1) % self.moods.len(), 0);
        } else if (self.quiet as f64) < PATIENCE * self.beat {
            return Verdict::Continue;
        }
        (self.damping, self.quiet, self.recent) = (MAX_DAMPING, 0, [0; MEMORY]);
        Verdict::Restart
    }

    pub(super) fn save(&self) -> impl Iterator<Item = f64> {
        let numbers = [self.era as f64, self.age as f64, self.quiet as f64, self.damping];
        numbers.into_iter().chain(self.recent.map(f64::from))
    }

    pub(super) fn load(&mut self, state: &[f64]) {
        self.era = state[0] as usize % self.moods.len();
        (self.age, self.quiet, self.damping) = (state[1] as u64, state[2] as u64, state[3]);
        self.recent = std::array::from_fn(|slot| state[4 + slot] as u32);
    }
}
