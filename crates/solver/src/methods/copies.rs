//! A point of the product space, with passes that are fused for speed.

use crate::aligned::Aligned;
use crate::vectors::{average, update};

/// One copy xᵢ of the point for each set, and their mean p.
pub(super) struct Copies {
    copies: Aligned,
    mean: Aligned,
    reflection: Aligned,
    /// The copy whose reflection an earlier pass has left in `reflection`.
    prepared: Option<usize>,
}

impl Copies {
    pub(super) fn of(start: &[f64], count: usize) -> Self {
        Self {
            copies: Aligned::of(&start.repeat(count)),
            mean: Aligned::of(start),
            reflection: Aligned::of(start),
            prepared: None,
        }
    }

    /// All copies, one after another.
    pub(super) fn all(&self) -> &[f64] {
        &self.copies
    }

    pub(super) fn replace_all(&mut self, copies: &[f64]) {
        self.copies.copy_from_slice(copies);
        self.average();
    }

    /// The mean as [`average`](Self::average) last found it.
    pub(super) fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The reflection 2p − xᵢ of a copy, which the caller may change in place.
    #[inline(always)]
    pub(super) fn reflection(&mut self, index: usize) -> &mut [f64] {
        if self.prepared.take() != Some(index) {
            let copy = &self.copies[index * self.mean.len()..];
            update([&mut self.reflection], [&self.mean, copy], |_, [p, x]| [2.0 * p - x]);
        }
        &mut self.reflection
    }

    /// Sets each entry x of a copy to `formula(x, y, p)`, where y is what the caller has made of
    /// the reflection. The same pass reflects the next copy.
    #[inline(always)]
    pub(super) fn update(&mut self, index: usize, formula: impl Fn(f64, f64, f64) -> f64) {
        let Self { copies, mean, reflection, prepared } = self;
        let (copy, next) = copies[index * mean.len()..].split_at_mut(mean.len());
        if next.is_empty() {
            update([copy], [reflection, mean], move |[x], [y, p]| [formula(x, y, p)]);
        } else {
            update([copy, reflection], [mean, next], move |[x, y], [p, next]| {
                [formula(x, y, p), 2.0 * p - next]
            });
            *prepared = Some(index + 1);
        }
    }

    /// Finds the new mean. The same pass reflects the first copy.
    #[inline(always)]
    pub(super) fn average(&mut self) {
        average(&mut self.mean, &mut self.reflection, &self.copies);
        self.prepared = Some(0);
    }
}
