use super::Iteration;
use super::copies::Copies;
use crate::sets::Sets;

/// Douglas–Rachford in Pierra's product space (section 2.2 of the paper).
///
/// It keeps one copy xᵢ of the point for each set. With p their mean, a step is
/// xᵢ ← xᵢ + Pᵢ(2p − xᵢ) − p. The shadow, which is tested for a solution, is p.
pub struct DouglasRachford {
    sets: Sets,
    copies: Copies,
}

impl DouglasRachford {
    /// Begins with every copy equal to `start`.
    ///
    /// # Panics
    /// If there is no set or `start` is empty.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        assert!(!sets.is_empty() && !start.is_empty(), "needs a set and a dimension");
        Self { copies: Copies::of(start, sets.len()), sets }
    }

    /// xᵢ ← xᵢ + λ(Pᵢ(2p − xᵢ) − p), for each set.
    pub(super) fn step_by(&mut self, lambda: f64) {
        for (index, set) in self.sets.iter_mut().enumerate() {
            set.project(self.copies.reflection(index));
            self.copies.update(index, move |x, projected, p| x + lambda * (projected - p));
        }
        self.copies.average();
    }
}

impl Iteration for DouglasRachford {
    fn step(&mut self) {
        self.step_by(1.0);
    }

    fn shadow(&self) -> &[f64] {
        self.copies.mean()
    }

    fn iterate(&self) -> &[f64] {
        self.copies.all()
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.copies.replace_all(iterate);
    }

    fn last_projection(&mut self) -> &[f64] {
        let last = self.sets.len() - 1;
        let point = self.copies.reflection(last);
        self.sets[last].project(point);
        point
    }
}
