use super::Iteration;
use crate::aligned::Aligned;
use crate::sets::Sets;
use crate::vectors::{average, update};

/// Douglas–Rachford in Pierra's product space (section 2.2 of the paper).
///
/// It keeps one copy xᵢ of the point for each set. With p their mean, a step is
/// xᵢ ← xᵢ + Pᵢ(2p − xᵢ) − p. The shadow, which is tested for a solution, is p.
pub struct DouglasRachford {
    sets: Sets,
    copies: Aligned,
    mean: Aligned,
    projected: Aligned,
    /// Whether `projected` holds the reflection of the first copy, as a step leaves it.
    is_reflected: bool,
}

impl DouglasRachford {
    /// Begins with every copy equal to `start`.
    ///
    /// # Panics
    /// If there is no set or `start` is empty.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        assert!(!sets.is_empty() && !start.is_empty(), "needs a set and a dimension");
        let copies = Aligned::of(&start.repeat(sets.len()));
        Self {
            sets,
            copies,
            mean: Aligned::of(start),
            projected: Aligned::of(start),
            is_reflected: false,
        }
    }

    pub(super) fn step_by(&mut self, length: f64) {
        if !self.is_reflected {
            self.reflect(0);
        }
        let Self { sets, copies, mean, projected, .. } = self;
        let moved = move |x: f64, projected: f64, p: f64| x + length * (projected - p);
        for (index, set) in sets.iter_mut().enumerate() {
            set.project(projected);
            match copies[index * mean.len()..].split_at_mut(mean.len()) {
                (copy, []) => {
                    update([copy], [projected, mean], move |[x], [y, p]| [moved(x, y, p)])
                }
                // The same pass reflects the next copy.
                (copy, next) => {
                    update([copy, projected], [mean, next], move |[x, y], [p, next]| {
                        [moved(x, y, p), 2.0 * p - next]
                    })
                }
            }
        }
        self.average();
    }

    fn average(&mut self) {
        average(&mut self.mean, &mut self.projected, &self.copies);
        self.is_reflected = true;
    }

    fn reflect(&mut self, set: usize) {
        let copy = &self.copies[set * self.mean.len()..];
        update([&mut self.projected], [&self.mean, copy], |_, [p, x]| [2.0 * p - x]);
        self.is_reflected = false;
    }
}

impl Iteration for DouglasRachford {
    fn step(&mut self) {
        self.step_by(1.0);
    }

    fn shadow(&self) -> &[f64] {
        &self.mean
    }

    fn iterate(&self) -> &[f64] {
        &self.copies
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.copies.copy_from_slice(iterate);
        self.average();
    }

    fn last_projection(&mut self) -> &[f64] {
        let last = self.sets.len() - 1;
        self.reflect(last);
        self.sets[last].project(&mut self.projected);
        &self.projected
    }
}
