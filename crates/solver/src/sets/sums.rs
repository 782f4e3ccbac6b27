use super::Projection;

/// The points whose entries add up to a target within each of some disjoint groups.
///
/// The projection adds (target − sum) / size to each entry of a group (Proposition 3.1).
#[derive(Clone, Debug)]
pub struct Sums {
    groups: Vec<Vec<usize>>,
    target: f64,
}

impl Sums {
    /// `groups` lists indices into the point; no index may stand in two groups.
    pub fn new(groups: Vec<Vec<usize>>, target: f64) -> Self {
        Self { groups, target }
    }
}

impl Projection for Sums {
    fn project(&mut self, point: &mut [f64]) {
        for group in &self.groups {
            let sum: f64 = group.iter().map(|&i| point[i]).sum();
            let correction = (self.target - sum) / group.len() as f64;
            for &i in group {
                point[i] += correction;
            }
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.clone()
    }
}
