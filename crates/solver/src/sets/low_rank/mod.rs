//! The positive semidefinite matrices of a given rank or less.

mod reduction;
mod tridiagonal;

use super::Projection;
use fearless_simd::{Level, Simd, dispatch};
use nalgebra::DMatrix;
use reduction::Reduction;
use tridiagonal::Eigenpairs;

/// The projection keeps the largest eigenvalues of a symmetric matrix, clipped at 0.
///
/// Only those eigenpairs are computed, in `L` lanes. Where they fail their check, nalgebra's full
/// decomposition is used. No sum depends on the vector width.
pub(crate) struct LowRank<const L: usize> {
    size: usize,
    rank: usize,
    level: Level,
    reduction: Reduction,
}

impl<const L: usize> LowRank<L> {
    /// For a rank of at most `L`, and `L` rows or more.
    pub(crate) fn new(size: usize, rank: usize) -> Self {
        Self { size, rank, level: Level::new(), reduction: Reduction::new(size) }
    }

    /// Returns `None` if the quick method is not accurate for this matrix.
    #[inline(always)]
    fn largest_pairs<S: Simd>(&mut self, simd: S, matrix: &[f64]) -> Option<Eigenpairs<L>> {
        let mut pairs = self.reduction.reduce(simd, matrix).largest_pairs(self.rank)?;
        self.reduction.undo(simd, &mut pairs.vectors);
        Some(pairs)
    }

    #[cold]
    fn pairs_by_full_decomposition(&self, matrix: &[f64]) -> Eigenpairs<L> {
        let all = DMatrix::from_row_slice(self.size, self.size, matrix).symmetric_eigen();
        let mut falling = Vec::from_iter(0..self.size);
        falling.sort_by(|&a, &b| all.eigenvalues[b].total_cmp(&all.eigenvalues[a]));
        let row = |row| std::array::from_fn(|lane| all.eigenvectors[(row, falling[lane])]);
        Eigenpairs {
            values: std::array::from_fn(|lane| all.eigenvalues[falling[lane]]),
            vectors: (0..self.size).map(row).collect(),
        }
    }

    #[inline(always)]
    fn rebuild(&self, Eigenpairs { values, vectors }: Eigenpairs<L>, matrix: &mut [f64]) {
        // With the root on both sides the result is exactly symmetric.
        let scaled = |lane: usize| {
            Vec::from_iter(vectors.iter().map(|row| row[lane] * values[lane].max(0.0).sqrt()))
        };
        let factors: Vec<Vec<f64>> = (0..self.rank).map(scaled).collect();
        for (index, row) in matrix.chunks_exact_mut(self.size).enumerate() {
            row.fill(0.0);
            for factor in &factors {
                let own = factor[index];
                for (entry, other) in row.iter_mut().zip(factor) {
                    *entry += own * other;
                }
            }
        }
    }

    #[inline(always)]
    fn project_here<S: Simd>(&mut self, simd: S, matrix: &mut [f64]) {
        let pairs = self.largest_pairs(simd, matrix);
        self.rebuild(pairs.unwrap_or_else(|| self.pairs_by_full_decomposition(matrix)), matrix);
    }
}

impl<const L: usize> Projection for LowRank<L> {
    fn project(&mut self, point: &mut [f64]) {
        dispatch!(self.level, simd => self.project_here(simd, point));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::start::random_point;

    /// Noise, on top of a matrix with `rank` equal eigenvalues, as at a solution.
    fn matrix(size: usize, rank: usize, noise: f64, seed: u64) -> Vec<f64> {
        let random = random_point(seed, size * size);
        let entry = |i: usize, j: usize| {
            let signal = if i % (rank + 1) == j % (rank + 1) { 1.0 } else { -1.0 / rank as f64 };
            signal + noise * (random[i * size + j] + random[j * size + i] - 1.0)
        };
        (0..size * size).map(|at| entry(at / size, at % size)).collect()
    }

    fn check<const L: usize>(size: usize, rank: usize, noise: f64, seed: u64) -> bool {
        let mut set = LowRank::<L>::new(size, rank);
        let matrix = matrix(size, rank, noise, seed);
        let [mut widest, mut narrowest, mut full] = [(); 3].map(|()| matrix.clone());
        set.project(&mut widest);
        set.level = Level::baseline();
        set.project(&mut narrowest);
        set.rebuild(set.pairs_by_full_decomposition(&matrix), &mut full);
        assert!(widest == narrowest);
        let error = widest.iter().zip(&full).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(error < 1e-7 * noise.max(1.0), "size {size}, noise {noise}: {error}");
        dispatch!(set.level, simd => set.largest_pairs(simd, &matrix).is_some())
    }

    #[test]
    fn a_few_eigenpairs_give_the_projection_of_a_full_decomposition_on_any_vector_path() {
        for noise in [0.0, 1e-9, 1e-5, 0.1, 3.0, 100.0] {
            let quick = (0..10)
                .filter(|&seed| check::<8>(16, 3, noise, seed) & check::<8>(81, 8, noise, seed));
            assert!(quick.count() >= 9 || noise < 0.1, "noise {noise}");
        }
        assert!(check::<16>(256, 15, 1.0, 0));
    }
}
