use super::{Fold, Groups, Lists, Projection};
use crate::vectors::vectorised;

/// The points whose entries add up to a target within each of some disjoint groups.
///
/// The projection adds (target − sum) / size to each entry of a group (Proposition 3.1).
#[derive(Clone, Debug)]
pub struct Sums {
    groups: Groups,
    target: f64,
    sizes: Vec<f64>,
    corrections: Vec<f64>,
}

impl Sums {
    /// `groups` lists indices into the point; no index may stand in two groups.
    pub fn new(groups: Vec<Vec<usize>>, target: f64) -> Self {
        Self::of(groups.into_iter().collect(), target)
    }

    pub(crate) fn of(groups: Lists, target: f64) -> Self {
        let sizes = groups.iter().map(|group| group.len() as f64).collect();
        let groups = Groups::new(groups);
        Self { corrections: groups.results(), groups, target, sizes }
    }
}

impl Projection for Sums {
    fn project(&mut self, point: &mut [f64]) {
        let Self { groups, target, sizes, corrections } = self;
        vectorised!(simd => {
            // Adding −0 changes no number.
            let fold = Fold { initial: [-0.0], neutral: -0.0 };
            groups.fold(simd, point, fold, [corrections], #[inline(always)] |[sum], x, _| {
                [sum + x]
            });
            for (sum, size) in corrections.iter_mut().zip(&*sizes) {
                *sum = (*target - *sum) / size;
            }
            groups.spread(point, corrections, |x, correction| x + correction);
        })
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.lists().to_vecs()
    }
}
