//! What is kept for each floor: its level, and its threshold with a guess at the next one.

use super::keys::least_with;

pub(super) struct Floors {
    /// 1 for the lowest floor.
    pub(super) levels: Vec<f64>,
    /// The entries of a that reach the threshold of their floor become 1.
    pub(super) thresholds: Vec<f64>,
    /// The key of the threshold to try next. It affects speed only.
    pub(super) guesses: Vec<f32>,
}

impl Floors {
    pub(super) fn new(count: usize) -> Self {
        Self {
            levels: (1..=count).map(|level| level as f64).collect(),
            thresholds: vec![0.0; count],
            guesses: vec![0.0; count],
        }
    }

    #[inline(always)]
    pub(super) fn try_key(&mut self, floor: usize, key: f32) {
        self.guesses[floor] = key;
        self.thresholds[floor] = least_with(key);
    }

    #[inline(always)]
    pub(super) fn try_all_guesses(&mut self, count: usize) {
        for (threshold, &guess) in self.thresholds[..count].iter_mut().zip(&self.guesses[..count]) {
            *threshold = least_with(guess);
        }
    }
}
