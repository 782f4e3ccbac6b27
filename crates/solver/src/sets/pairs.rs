use super::Projection;
use super::ranking::Ranking;

/// The permutations of some values in which the first and last entries have the same sum as the
/// second and the last but one, and so on. The values must allow that.
///
/// The projection ranks the pairs by the size of their difference. The k-th gets the k-th pair of
/// values from the middle, the larger value going to the larger entry.
#[derive(Clone)]
pub struct Pairs {
    ascending_values: Vec<f64>,
    /// The first index of each pair.
    ranked: Ranking,
}

impl Pairs {
    /// A point has one entry for each value.
    pub fn new(ascending_values: &[i64]) -> Self {
        let ranked = Ranking::new(0..ascending_values.len() / 2);
        Self {
            ascending_values: ascending_values.iter().map(|&value| value as f64).collect(),
            ranked,
        }
    }
}

impl Projection for Pairs {
    fn project(&mut self, point: &mut [f64]) {
        let count = point.len();
        let half = count / 2;
        self.ranked.sort_by(|first| (point[first] - point[count - 1 - first]).abs());
        for (rank, first) in self.ranked.indices().enumerate() {
            let last = count - 1 - first;
            let (low, high) =
                if point[first] > point[last] { (last, first) } else { (first, last) };
            point[low] = self.ascending_values[half - 1 - rank];
            point[high] = self.ascending_values[count - half + rank];
        }
        if count % 2 == 1 {
            point[half] = self.ascending_values[half];
        }
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        vec![(0..dimension).collect()]
    }
}
