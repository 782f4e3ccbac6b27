use super::Iteration;
use crate::sets::Sets;

/// The cyclic Douglas–Rachford method of Borwein and Tam: x ← T_{N,1} ⋯ T_{2,3} T_{1,2} x, where
/// T_{A,B} x = x + P_B(2 P_A x − x) − P_A x is the two-set Douglas–Rachford operator.
///
/// The point tested for a solution is P₁x. For convex sets that meet, it converges to a point of
/// all of them, which x itself need not do.
pub struct CyclicDouglasRachford {
    sets: Sets,
    point: Vec<f64>,
    shadow: Vec<f64>,
    scratch: Vec<f64>,
}

impl CyclicDouglasRachford {
    /// Begins at `start`.
    ///
    /// # Panics
    /// If there is no set.
    pub fn new(sets: Sets, start: &[f64]) -> Self {
        let [point, shadow, scratch] = [start; 3].map(<[f64]>::to_vec);
        let mut method = Self { sets, point, shadow, scratch };
        method.cast_shadow_on(0);
        method
    }

    fn cast_shadow_on(&mut self, set: usize) {
        self.shadow.copy_from_slice(&self.point);
        self.sets[set].project(&mut self.shadow);
    }
}

impl Iteration for CyclicDouglasRachford {
    fn step(&mut self) {
        for next in (1..self.sets.len()).chain([0]) {
            for ((reflection, a), x) in self.scratch.iter_mut().zip(&self.shadow).zip(&self.point) {
                *reflection = 2.0 * a - x;
            }
            self.sets[next].project(&mut self.scratch);
            for ((x, b), a) in self.point.iter_mut().zip(&self.scratch).zip(&self.shadow) {
                *x += b - a;
            }
            self.cast_shadow_on(next);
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
        self.cast_shadow_on(0);
    }

    fn last_projection(&mut self) -> &[f64] {
        let last = self.sets.len() - 1;
        self.scratch.copy_from_slice(&self.point);
        self.sets[last].project(&mut self.scratch);
        &self.scratch
    }
}
