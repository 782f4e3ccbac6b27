use super::Projection;
use super::groups::{Fold, Groups, index_in};
use crate::vectors::vectorised;
use fearless_simd::prelude::*;

/// The zero-one cubes in which each cell is a pillar: at least one 1, with only zeros above.
///
/// The projection takes the lowest height h that maximises the sum of (entry − ½) up to floor h.
#[derive(Clone)]
pub struct Pillars {
    cells: Groups,
    /// The index of the highest 1 in each cell.
    tops: Vec<f64>,
    /// As many ones as there are floors, and then as many zeros. Each pillar is a part of it.
    template: Vec<f64>,
}

impl Pillars {
    /// `depth` is at least 1.
    pub fn new(cells: usize, depth: usize) -> Self {
        let cells = Groups::new((0..cells).map(|cell| cell * depth..(cell + 1) * depth).collect());
        Self {
            tops: cells.results(),
            cells,
            template: [vec![1.0; depth], vec![0.0; depth]].concat(),
        }
    }
}

impl Projection for Pillars {
    fn project(&mut self, point: &mut [f64]) {
        let Self { cells, tops, template } = self;
        let fold = Fold { initial: [0.0, f64::NEG_INFINITY, 0.0], neutral: 0.0 };
        vectorised!(simd => {
            cells.fold(simd, point, fold, [tops], #[inline(always)] |[top, best, gain], x, here| {
                let gain = gain + (x - 0.5);
                [gain.simd_gt(best).select(here, top), gain.max(best), gain]
            })
        });
        let depth = template.len() / 2;
        for (cell, (pillar, &top)) in point.chunks_exact_mut(depth).zip(&*tops).enumerate() {
            let height = 1 + index_in(top).saturating_sub(cell * depth);
            pillar.copy_from_slice(&template[depth - height..][..depth]);
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.cells.lists().to_vecs()
    }
}
