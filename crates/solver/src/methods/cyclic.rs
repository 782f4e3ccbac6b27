use super::Iteration;
use crate::aligned::Aligned;
use crate::sets::Sets;
use crate::vectors::update;

/// The cyclic Douglas–Rachford method of Borwein and Tam: x ← T_{N,1} ⋯ T_{2,3} T_{1,2} x, where
/// T_{A,B} x = x + P_B(2 P_A x − x) − P_A x is the two-set Douglas–Rachford operator.
///
/// The point tested for a solution is P₁x. For convex sets that meet, it converges to a point of
/// all of them, which x itself need not do.
pub struct CyclicDouglasRachford {
    sets: Sets,
    point: Aligned,
    shadow: Aligned,
    scratch: Aligned,
}

impl CyclicDouglasRachford {
    /// Begins at `start`.
    ///
    /// # Panics
    /// If there is no set.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        let [point, shadow, scratch] = [start; 3].map(Aligned::of);
        let mut method = Self { sets, point, shadow, scratch };
        method.cast_shadow();
        method
    }

    fn cast_shadow(&mut self) {
        self.shadow.copy_from_slice(&self.point);
        self.sets[0].project(&mut self.shadow);
    }
}

impl Iteration for CyclicDouglasRachford {
    fn step(&mut self) {
        for next in (1..self.sets.len()).chain([0]) {
            update([&mut self.scratch], [&self.shadow, &self.point], |_, [a, x]| [2.0 * a - x]);
            self.sets[next].project(&mut self.scratch);
            update([&mut self.point, &mut self.shadow], [&self.scratch], |[x, a], [b]| {
                [x + (b - a); 2]
            });
            self.sets[next].project(&mut self.shadow);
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
        self.scratch.copy_from_slice(&self.point);
        self.sets[last].project(&mut self.scratch);
        &self.scratch
    }
}
