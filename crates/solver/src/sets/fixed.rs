use super::Projection;

/// The points with given values at given indices. The projection overwrites those entries.
#[derive(Clone, Debug)]
pub struct Fixed {
    entries: Vec<(usize, f64)>,
}

impl Fixed {
    /// Takes pairs of an index and its value.
    pub fn new(entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { entries: entries.into_iter().collect() }
    }
}

impl Projection for Fixed {
    fn project(&mut self, point: &mut [f64]) {
        for &(i, value) in &self.entries {
            point[i] = value;
        }
    }
}
