use super::Projection;

/// The zero-one cubes in which each cell is a pillar: at least one 1, with only zeros above.
///
/// The projection takes the lowest height h that maximises the sum of (entry − ½) up to floor h.
pub(crate) struct Pillars {
    pub(crate) depth: usize,
}

impl Projection for Pillars {
    fn project(&mut self, point: &mut [f64]) {
        for pillar in point.chunks_exact_mut(self.depth) {
            let (mut gain, mut best_gain, mut height) = (0.0, f64::NEG_INFINITY, 1);
            for (floor, entry) in pillar.iter().enumerate() {
                gain += entry - 0.5;
                if gain > best_gain {
                    (best_gain, height) = (gain, floor + 1);
                }
            }
            pillar[..height].fill(1.0);
            pillar[height..].fill(0.0);
        }
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        (0..dimension)
            .step_by(self.depth)
            .map(|first| (first..first + self.depth).collect())
            .collect()
    }
}
