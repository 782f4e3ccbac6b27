//! The largest eigenpairs of a tridiagonal matrix, one per lane: bisection, then inverse iteration.

use std::array::from_fn;

const BISECTIONS: usize = 32;
const INVERSE_ITERATIONS: usize = 3;
/// The largest entry of Tv − λv that is accepted, as a share of the bound on the spectrum.
const TOLERANCE: f64 = 1e-10;

pub(super) struct Tridiagonal {
    pub(super) diagonal: Vec<f64>,
    /// Entry k joins rows k − 1 and k. The first is 0.
    pub(super) beside: Vec<f64>,
}

/// `L` eigenvalues, from the largest, with their vectors.
pub(super) struct Eigenpairs<const L: usize> {
    pub(super) values: [f64; L],
    /// Each row has one entry of each vector.
    pub(super) vectors: Vec<[f64; L]>,
}

impl Tridiagonal {
    /// `None` if one of the first `checked` pairs is not accurate, as in a tight cluster.
    #[inline(always)]
    pub(super) fn largest_pairs<const L: usize>(&self, checked: usize) -> Option<Eigenpairs<L>> {
        let largest = |entries: &[f64]| entries.iter().fold(0.0, |most, x| x.abs().max(most));
        let n = self.diagonal.len();
        // No eigenvalue is larger than this in magnitude.
        let bound = largest(&self.diagonal) + 2.0 * largest(&self.beside);
        let mut shifts = [0.0; L];
        let mut step = bound;
        let mut pivots = vec![[0.0; L]; n];
        for _ in 0..BISECTIONS {
            let above = self.factorise(shifts, &mut pivots);
            step /= 2.0;
            shifts =
                from_fn(|lane| shifts[lane] + if above[lane] > lane as f64 { step } else { -step });
        }
        self.factorise(shifts, &mut pivots);
        let irregular = |at: usize| ((at * at + 7 * at) % 101) as f64 - 49.5;
        let mut vectors: Vec<[f64; L]> =
            (0..n).map(|row| from_fn(|lane| irregular(row * (lane + 2) + lane))).collect();
        for _ in 0..INVERSE_ITERATIONS {
            self.solve(&pivots, &mut vectors);
            orthonormalise(&mut vectors);
        }

        let mut images = Vec::with_capacity(n);
        let mut values = [0.0; L];
        for k in 0..n {
            let before = vectors[k.max(1) - 1];
            let after = vectors[(k + 1) % n];
            let left = self.beside[k];
            let right = self.beside[(k + 1) % n];
            let image: [f64; L] = from_fn(|lane| {
                left * before[lane] + self.diagonal[k] * vectors[k][lane] + right * after[lane]
            });
            values = from_fn(|lane| values[lane] + image[lane] * vectors[k][lane]);
            images.push(image);
        }
        let is_accurate = |lane: usize| {
            (values[lane] - shifts[lane]).abs() <= 100.0 * step
                && images.iter().zip(&vectors).all(|(image, row)| {
                    (image[lane] - values[lane] * row[lane]).abs() <= TOLERANCE * bound
                })
        };
        (0..checked).all(is_accurate).then_some(Eigenpairs { values, vectors })
    }

    /// Writes the pivots of T − shift, and counts the positive ones: the eigenvalues above the
    /// shift.
    #[inline(always)]
    fn factorise<const L: usize>(&self, shifts: [f64; L], pivots: &mut [[f64; L]]) -> [f64; L] {
        let mut pivot = [1.0; L];
        let mut above = [0.0; L];
        for ((diagonal, beside), stored) in self.diagonal.iter().zip(&self.beside).zip(pivots) {
            // The tiny term keeps 0 / 0 away.
            let square = beside * beside + f64::MIN_POSITIVE;
            pivot = from_fn(|lane| (diagonal - shifts[lane]) - square / pivot[lane]);
            above = from_fn(|lane| above[lane] + if pivot[lane] >= 0.0 { 1.0 } else { 0.0 });
            *stored = pivot;
        }
        above
    }

    #[inline(always)]
    fn solve<const L: usize>(&self, pivots: &[[f64; L]], vectors: &mut [[f64; L]]) {
        let n = vectors.len();
        for k in 1..n {
            vectors[k] = from_fn(|lane| {
                vectors[k][lane] - self.beside[k] / pivots[k - 1][lane] * vectors[k - 1][lane]
            });
        }
        let mut below = [0.0; L];
        for k in (0..n).rev() {
            below = from_fn(|lane| {
                (vectors[k][lane] - self.beside[(k + 1) % n] * below[lane]) / pivots[k][lane]
            });
            vectors[k] = below;
        }
    }
}

/// Gram–Schmidt across the lanes.
#[inline(always)]
fn orthonormalise<const L: usize>(vectors: &mut [[f64; L]]) {
    for own in 0..L {
        let mut dots = [0.0; L];
        for row in &*vectors {
            dots = from_fn(|lane| dots[lane] + row[own] * row[lane]);
        }
        let shares: [f64; L] =
            from_fn(|lane| if lane > own { dots[lane] / dots[own] } else { 0.0 });
        let scales: [f64; L] =
            from_fn(|lane| if lane == own { 1.0 / dots[own].sqrt() } else { 1.0 });
        for row in &mut *vectors {
            *row = from_fn(|lane| row[lane] * scales[lane] - shares[lane] * row[own]);
        }
    }
}
