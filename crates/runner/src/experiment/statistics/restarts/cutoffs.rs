//! What a start costs at a cut-off, and which cut-off is best.

use crate::experiment::statistics::Work;

pub const FOLDS: usize = 10;
/// A cut-off that leaves fewer solutions is not chosen.
const FEWEST_SOLUTIONS: f64 = 5.0;

/// A start that has begun.
#[derive(Clone, Copy)]
pub struct Start {
    pub work: Work,
    pub is_solved: bool,
    /// More work might have solved it.
    pub was_stopped: bool,
}

impl Start {
    pub(super) fn fold(&self) -> usize {
        self.work.start as usize % FOLDS
    }
}

/// The unit of a cost.
#[derive(Clone, Copy)]
pub enum Price {
    Iterations,
    Seconds { set_up: f64, per_iteration: f64 },
}

impl Price {
    /// Fits a line to the seconds of the starts. Relative errors count, or the longest starts would hide
    /// the set-up.
    pub fn in_seconds<'a>(starts: impl Iterator<Item = &'a Start> + Clone) -> Self {
        let points = || starts.clone().map(|one| (one.work.iterations as f64, one.work.seconds));
        let mut line = (points().map(|point| point.1).fold(1e-9, f64::max), 0.0);
        for _ in 0..4 {
            let mut sums = [0.0; 5];
            for (t, seconds) in points() {
                let weight = 1.0 / (line.0 + line.1 * t).max(1e-9).powi(2);
                let terms = [1.0, t, t * t, seconds, t * seconds];
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
            }
            let [one, t, tt, s, ts] = sums;
            let spread = one * tt - t * t;
            let slope =
                if spread > 1e-9 * one * tt { (one * ts - t * s) / spread } else { f64::INFINITY };
            let slope = if t > 0.0 { slope.clamp(0.0, s / t) } else { 0.0 };
            line = (((s - slope * t) / one).max(0.0), slope);
        }
        Self::Seconds { set_up: line.0, per_iteration: line.1 }
    }

    fn of_whole(self, start: &Start) -> f64 {
        if let Self::Iterations = self { start.work.iterations as f64 } else { start.work.seconds }
    }

    fn of_cut(self, cutoff: u64) -> f64 {
        match self {
            Self::Iterations => cutoff as f64,
            Self::Seconds { set_up, per_iteration } => set_up + per_iteration * cutoff as f64,
        }
    }

    /// The work of a start, and its number of solutions.
    pub(super) fn charge(self, start: &Start, cutoff: u64) -> [f64; 2] {
        match start.work.iterations <= cutoff {
            true => [self.of_whole(start), start.is_solved.into()],
            false => [self.of_cut(cutoff), 0.0],
        }
    }
}

/// The powers of √2, and the largest cut-off that no stopped start fell short of.
fn usable(instances: &[Vec<Start>]) -> Vec<u64> {
    let (all, iterations) = (|| instances.iter().flatten(), |one: &Start| one.work.iterations);
    let stopped = all().filter(|one| one.was_stopped).map(iterations).min();
    let largest = stopped.or_else(|| all().map(iterations).max()).unwrap_or(0);
    let powers = (1..128).map(|power| (1u128 << power).isqrt() as u64);
    let mut cutoffs = Vec::from_iter(powers.take_while(|&c| c < largest).chain([largest]));
    cutoffs.dedup();
    cutoffs
}

/// For each fold, the best cut-off on the other folds. The last is the best on all starts.
pub(super) fn best(instances: &[Vec<Start>], price: Price) -> [u64; FOLDS + 1] {
    let cutoffs = usable(instances);
    // For each cut-off and each fold left out: the sum of the instances' costs, and their solutions.
    let mut totals = vec![[[0.0; 2]; FOLDS + 1]; cutoffs.len()];
    for starts in instances {
        for (total, &cutoff) in totals.iter_mut().zip(&cutoffs) {
            let mut folds = [[0.0; 2]; FOLDS + 1];
            for start in starts {
                let ([work, solved], fold) =
                    (price.charge(start, cutoff), &mut folds[start.fold()]);
                *fold = [fold[0] + work, fold[1] + solved];
            }
            let all = [0, 1].map(|part| folds.iter().map(|fold| fold[part]).sum::<f64>());
            for (total, fold) in total.iter_mut().zip(folds) {
                let (work, solved) = (all[0] - fold[0], all[1] - fold[1]);
                let cost = if solved > 0.0 { work / solved } else { f64::INFINITY };
                *total = [total[0] + cost, total[1] + solved];
            }
        }
    }
    std::array::from_fn(|fold| {
        let choices = totals.iter().map(|total| total[fold]).zip(&cutoffs);
        let choices =
            choices.filter(|([cost, solved], _)| cost.is_finite() && *solved >= FEWEST_SOLUTIONS);
        let best = choices.min_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        best.map_or(cutoffs[cutoffs.len() - 1], |(_, &cutoff)| cutoff)
    })
}
