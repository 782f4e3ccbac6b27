use super::Iteration;
use crate::sets::Sets;
use crate::vectors::update;

/// Douglas–Rachford in Campoy's reduced product space (arXiv:2107.12355).
///
/// The first set is folded into the diagonal, so N sets need N − 1 copies. With p the projection of
/// their mean onto the first set, a step is xᵢ ← xᵢ + Pᵢ(2p − xᵢ) − p. The shadow is the projection
/// onto the last set. Two sets give plain two-set Douglas–Rachford.
pub struct ReducedDouglasRachford {
    sets: Sets,
    lambda: f64,
    copies: Vec<f64>,
    /// p, then Pᵢ(2p − xᵢ) for each copy.
    projections: Vec<f64>,
    dimension: usize,
}

impl ReducedDouglasRachford {
    /// Begins with every copy equal to `start`.
    ///
    /// # Panics
    /// If there is no set or `start` is empty.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        Self::relaxed(sets, start, 1.0)
    }

    /// Like [`new`](Self::new), but each step is multiplied by λ.
    pub(crate) fn relaxed(sets: Sets, start: &[f64], lambda: f64) -> Self {
        assert!(!sets.is_empty() && !start.is_empty(), "needs a set and a dimension");
        let copies = start.repeat((sets.len() - 1).max(1));
        let projections = start.repeat(sets.len());
        let mut method = Self { sets, lambda, copies, projections, dimension: start.len() };
        method.project();
        method
    }

    /// p, and then the projection of each copy's reflection.
    pub(crate) fn projections(&self) -> impl Iterator<Item = &[f64]> {
        self.projections.chunks_exact(self.dimension)
    }

    fn project(&mut self) {
        let (p, others) = self.projections.split_at_mut(self.dimension);
        let copies = self.copies.chunks_exact(self.dimension);
        let share = 1.0 / copies.len() as f64;
        p.fill(0.0);
        for copy in copies.clone() {
            update([p], [copy], move |[p], [x]| [p + share * x]);
        }
        self.sets[0].project(p);
        for ((set, projected), copy) in
            self.sets[1..].iter_mut().zip(others.chunks_exact_mut(p.len())).zip(copies)
        {
            update([projected], [p, copy], |_, [p, x]| [2.0 * p - x]);
            set.project(projected);
        }
    }
}

impl Iteration for ReducedDouglasRachford {
    fn step(&mut self) {
        let lambda = self.lambda;
        let (p, others) = self.projections.split_at(self.dimension);
        for (copy, projected) in
            self.copies.chunks_exact_mut(p.len()).zip(others.chunks_exact(p.len()))
        {
            update([copy], [projected, p], move |[x], [y, p]| [x + lambda * (y - p)]);
        }
        self.project();
    }

    fn shadow(&self) -> &[f64] {
        &self.projections[self.projections.len() - self.dimension..]
    }

    fn iterate(&self) -> &[f64] {
        &self.copies
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.copies.copy_from_slice(iterate);
        self.project();
    }

    fn last_projection(&mut self) -> &[f64] {
        self.shadow()
    }
}
