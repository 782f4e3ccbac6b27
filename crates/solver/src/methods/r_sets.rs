use super::Iteration;
use crate::aligned::Aligned;
use crate::sets::Sets;
use crate::vectors::update;

/// The cyclic r-sets Douglas–Rachford method, after Aragón Artacho, Censor and Gibali
/// (arXiv:1801.00480): x ← ½(x + R_{j+r−1} ⋯ R_{j+1} R_j x), then j ← j + r − 1, with indices mod
/// N.
///
/// An iteration goes on until j is the first set again, so r = 2 is
/// [`CyclicDouglasRachford`](super::CyclicDouglasRachford). The point tested is the projection of x
/// onto the first set.
pub struct RSetsDouglasRachford {
    sets: Sets,
    r: usize,
    point: Aligned,
    shadow: Aligned,
    reflected: Aligned,
}

impl RSetsDouglasRachford {
    /// Begins at `start`.
    ///
    /// # Panics
    /// If there is no set, or `r` is below 2.
    pub fn new(sets: Sets, start: &[f64], r: usize) -> Self {
        assert!(!sets.is_empty() && r >= 2, "needs a set, and r of at least 2");
        let [point, shadow, reflected] = [start; 3].map(Aligned::of);
        let mut method = Self { sets, r, point, shadow, reflected };
        method.set_iterate(start);
        method
    }

    fn cast_shadow(&mut self) {
        self.shadow.copy_from_slice(&self.point);
        self.sets[0].project(&mut self.shadow);
    }
}

impl Iteration for RSetsDouglasRachford {
    fn step(&mut self) {
        let count = self.sets.len();
        let mut first = 0;
        loop {
            update([&mut self.reflected, &mut self.shadow], [&self.point], |_, [x]| [x; 2]);
            for set in first..first + self.r {
                self.sets[set % count].project(&mut self.shadow);
                update([&mut self.reflected, &mut self.shadow], [], |[y, p], []| [2.0 * p - y; 2]);
            }
            update([&mut self.point], [&self.reflected], |[x], [y]| [0.5 * (x + y)]);
            first = (first + self.r - 1) % count;
            if first == 0 {
                return self.cast_shadow();
            }
        }
    }

    fn shadow(&self) -> &[f64] {
        &self.shadow
    }

    fn iterate(&self) -> &[f64] {
        &self.point
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.point.copy_from_slice(iterate);
        self.cast_shadow();
    }

    fn last_projection(&mut self) -> &[f64] {
        let last = self.sets.len() - 1;
        self.reflected.copy_from_slice(&self.point);
        self.sets[last].project(&mut self.reflected);
        &self.reflected
    }
}
