use super::Iteration;
use crate::sets::Sets;

/// Von Neumann's alternating (cyclic) projections: x ← P_N ⋯ P₂ P₁ x.
///
/// The point tested for a solution is x itself, which after a step lies in the last set.
pub struct Alternating {
    sets: Sets,
    point: Vec<f64>,
}

impl Alternating {
    /// Begins at `start`.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        Self { sets, point: start.to_vec() }
    }
}

impl Iteration for Alternating {
    fn step(&mut self) {
        for set in &mut self.sets {
            set.project(&mut self.point);
        }
    }

    fn shadow(&self) -> &[f64] {
        &self.point
    }

    fn iterate(&self) -> &[f64] {
        &self.point
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.point.copy_from_slice(iterate);
    }

    fn last_projection(&mut self) -> &[f64] {
        &self.point
    }
}
