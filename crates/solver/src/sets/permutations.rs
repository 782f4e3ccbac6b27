use super::Projection;
use super::ranking::Ranking;

/// The points that hold a permutation of given values within each of some disjoint groups.
///
/// The projection gives the k-th smallest entry the k-th smallest value (Proposition 2.2). Of two
/// equal entries, the one with the lower index gets the smaller value.
#[derive(Clone, Debug)]
pub struct Permutations {
    groups: Vec<Ranking>,
    ascending_values: Vec<f64>,
}

impl Permutations {
    /// `groups` lists indices into the point; no index may stand in two groups.
    ///
    /// # Panics
    /// If a group has more or fewer indices than there are values.
    pub fn new(groups: Vec<Vec<usize>>, mut values: Vec<f64>) -> Self {
        assert!(groups.iter().all(|group| group.len() == values.len()), "one value per index");
        values.sort_by(f64::total_cmp);
        Self { groups: groups.into_iter().map(Ranking::new).collect(), ascending_values: values }
    }
}

impl Projection for Permutations {
    fn project(&mut self, point: &mut [f64]) {
        for group in &mut self.groups {
            group.sort_by(|i| point[i]);
            for (i, &value) in group.indices().zip(&self.ascending_values) {
                point[i] = value;
            }
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.iter().map(|group| group.indices().collect()).collect()
    }
}
