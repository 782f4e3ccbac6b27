use super::Projection;

/// The points whose entries are 1 or one lower value, some of them given.
///
/// The projection rounds each other entry to the nearer of the two.
#[derive(Clone)]
pub(crate) struct TwoValues {
    low: f64,
    /// An entry above its threshold becomes 1. A given entry has an infinite one.
    thresholds: Vec<f64>,
}

impl TwoValues {
    /// `given` says for each entry whether it is 1, if that is known.
    pub(crate) fn new(low: f64, given: impl Iterator<Item = Option<bool>>) -> Self {
        let infinite = |is_one| if is_one { f64::NEG_INFINITY } else { f64::INFINITY };
        Self {
            low,
            thresholds: given.map(|clue| clue.map_or((1.0 + low) / 2.0, infinite)).collect(),
        }
    }

    pub(crate) fn rounds_to_one(&self, point: &[f64], index: usize) -> bool {
        point[index] > self.thresholds[index]
    }
}

impl Projection for TwoValues {
    fn project(&mut self, point: &mut [f64]) {
        for (entry, &threshold) in point.iter_mut().zip(&self.thresholds) {
            *entry = if *entry > threshold { 1.0 } else { self.low };
        }
    }
}
