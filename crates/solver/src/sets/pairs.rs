use super::Projection;

/// Past this many moves per pair, sorting afresh is cheaper.
const MOVES_PER_PAIR: usize = 8;

/// The permutations of some values in which the first and last entries have the same sum as the second
/// and the last but one, and so on. The values must allow that.
///
/// The projection ranks the pairs by the size of their difference. The k-th gets the k-th pair of
/// values from the middle, the larger value going to the larger entry.
pub(crate) struct Pairs {
    ascending_values: Vec<f64>,
    /// The size of each pair's difference and its first index, in the order of the last projection.
    ranked: Vec<(f64, usize)>,
}

impl Pairs {
    pub(crate) fn new(ascending_values: &[i64]) -> Self {
        let ranked = (0..ascending_values.len() / 2).map(|first| (0.0, first)).collect();
        Self {
            ascending_values: ascending_values.iter().map(|&value| value as f64).collect(),
            ranked,
        }
    }

    fn sort(&mut self) {
        let (ranked, mut moves) = (&mut self.ranked, 0);
        for from in 1..ranked.len() {
            let (pair, mut to) = (ranked[from], from);
            while to > 0 && ranked[to - 1] > pair {
                ranked[to] = ranked[to - 1];
                to -= 1;
            }
            ranked[to] = pair;
            moves += from - to;
            if moves > MOVES_PER_PAIR * ranked.len() {
                return ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            }
        }
    }
}

impl Projection for Pairs {
    fn project(&mut self, point: &mut [f64]) {
        let (count, half) = (point.len(), point.len() / 2);
        for (size, first) in &mut self.ranked {
            *size = (point[*first] - point[count - 1 - *first]).abs();
        }
        self.sort();
        for (rank, &(_, first)) in self.ranked.iter().enumerate() {
            let last = count - 1 - first;
            let (low, high) =
                if point[first] > point[last] { (last, first) } else { (first, last) };
            (point[low], point[high]) = (
                self.ascending_values[half - 1 - rank],
                self.ascending_values[count - half + rank],
            );
        }
        if count % 2 == 1 {
            point[half] = self.ascending_values[half];
        }
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        vec![(0..dimension).collect()]
    }
}
