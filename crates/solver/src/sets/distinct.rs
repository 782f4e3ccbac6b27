use super::Projection;
use super::ranking::Ranking;

/// The points whose entries at some indices are distinct positive whole numbers, none of them
/// taken.
///
/// The allowed numbers are counted 0, 1, 2, …, and the point is moved to a nearest one on that
/// scale: the k-th smallest entry less k must not fall as k rises, which is isotonic regression.
/// With taken numbers the scale is uneven, so the result is near, and not always nearest.
pub(crate) struct Distinct {
    ranking: Ranking,
    allowed: Allowed,
    runs: Vec<Run>,
}

/// Successive entries that become neighbouring numbers.
struct Run {
    total: f64,
    length: f64,
}

/// The positive whole numbers less some that are taken.
#[derive(Clone)]
pub(crate) struct Allowed {
    taken: Vec<i64>,
    /// How many allowed numbers lie below each taken one.
    below: Vec<i64>,
}

impl Allowed {
    pub(crate) fn new(mut taken: Vec<i64>) -> Self {
        taken.retain(|&number| number > 0);
        taken.sort_unstable();
        taken.dedup();
        Self { below: taken.iter().zip(1..).map(|(number, rank)| number - rank).collect(), taken }
    }

    pub(crate) fn nth(&self, index: i64) -> i64 {
        index + 1 + self.below.partition_point(|&below| below <= index) as i64
    }

    pub(crate) fn is_taken(&self, number: i64) -> bool {
        self.taken.binary_search(&number).is_ok()
    }

    /// The inverse of `nth`, joined by straight lines.
    fn position(&self, x: f64) -> f64 {
        let whole = x.floor() as i64;
        let index = whole - 1 - self.taken.partition_point(|&number| number <= whole) as i64;
        let low = self.nth(index);
        let high = self.nth(index + 1);
        index as f64 + (x - low as f64) / (high - low) as f64
    }
}

impl Distinct {
    pub(crate) fn new(indices: Vec<usize>, allowed: Allowed) -> Self {
        Self { ranking: Ranking::new(indices), allowed, runs: Vec::new() }
    }
}

impl Projection for Distinct {
    fn project(&mut self, point: &mut [f64]) {
        self.ranking.sort_by(|index| point[index]);
        self.runs.clear();
        for (rank, index) in self.ranking.indices().enumerate() {
            let position = self.allowed.position(point[index].clamp(-1e17, 1e17));
            let mut run = Run { total: position - rank as f64, length: 1.0 };
            // A run joins the one before it while that has the greater mean.
            while let Some(before) =
                self.runs.pop_if(|before| before.total * run.length > run.total * before.length)
            {
                run.total += before.total;
                run.length += before.length;
            }
            self.runs.push(run);
        }
        let shifts = self.runs.iter().flat_map(|&Run { total, length }| {
            std::iter::repeat_n((total / length + 0.5).max(0.0) as i64, length as usize)
        });
        for ((index, shift), rank) in self.ranking.indices().zip(shifts).zip(0..) {
            point[index] = self.allowed.nth(shift + rank) as f64;
        }
    }
}
