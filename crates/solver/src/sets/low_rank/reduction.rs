//! Householder's reduction of a symmetric matrix to tridiagonal form, from the last row up.

use super::tridiagonal::Tridiagonal;
use crate::aligned::Aligned;
use fearless_simd::{f64x8, prelude::*};

const LANES: usize = 8;
type Chunk = [f64; LANES];

pub(super) struct Reduction {
    size: usize,
    /// Rows of whole chunks. Afterwards, row k holds the v of its reflection I − vvᵀ.
    rows: Aligned,
}

#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[Chunk], b: &[Chunk]) -> f64 {
    let mut sums = f64x8::splat(simd, 0.0);
    for (&a, &b) in a.iter().zip(b) {
        sums += f64x8::load_array(simd, a) * f64x8::load_array(simd, b);
    }
    sums.to_array().iter().sum()
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, to: &mut [Chunk], factor: f64, of: &[Chunk]) {
    for (to, &of) in to.iter_mut().zip(of) {
        (f64x8::load_array(simd, *to) + f64x8::load_array(simd, of) * factor).store_array(to);
    }
}

impl Reduction {
    pub(super) fn new(size: usize) -> Self {
        Self { size, rows: Aligned::filled(0.0, size * size.next_multiple_of(LANES)) }
    }

    #[inline(always)]
    pub(super) fn reduce<S: Simd>(&mut self, simd: S, matrix: &[f64]) -> Tridiagonal {
        let n = self.size;
        let stride = n.div_ceil(LANES);
        let rows = self.rows.as_chunks_mut::<LANES>().0;
        for (row, entries) in rows.chunks_exact_mut(stride).zip(matrix.chunks_exact(n)) {
            row[stride - 1] = [0.0; LANES];
            row.as_flattened_mut()[..n].copy_from_slice(entries);
        }
        let mut result = Tridiagonal { diagonal: vec![0.0; n], beside: vec![0.0; n] };
        let mut w = Aligned::filled(0.0, stride * LANES);
        let w = w.as_chunks_mut().0;
        for k in (0..n).rev() {
            let (above, v) = rows[..(k + 1) * stride].split_at_mut(k * stride);
            result.diagonal[k] = v.as_flattened()[k];
            v.as_flattened_mut()[k..].fill(0.0);
            let v = &mut v[..k.div_ceil(LANES)];
            let w = &mut w[..k.div_ceil(LANES)];
            let squares = dot(simd, v, v);
            if squares < 1e-200 {
                v.fill([0.0; LANES]);
                continue;
            }
            let last = v.as_flattened()[k - 1];
            result.beside[k] = -squares.sqrt().copysign(last);
            v.as_flattened_mut()[k - 1] -= result.beside[k];
            let scale = 1.0 / (squares - last * result.beside[k]).sqrt();
            for entry in v.as_flattened_mut() {
                *entry *= scale;
            }

            // With w = Av − ½(vᵀAv)v, the reflected matrix is A − vwᵀ − wvᵀ.
            w.fill([0.0; LANES]);
            for (row, &own) in above.chunks_exact(stride).zip(v.as_flattened()) {
                add_multiple(simd, w, own, row);
            }
            add_multiple(simd, w, -0.5 * dot(simd, w, v), v);
            for ((row, &own_v), &own_w) in
                above.chunks_exact_mut(stride).zip(v.as_flattened()).zip(w.as_flattened())
            {
                for ((entries, v), w) in row.iter_mut().zip(&*v).zip(&*w) {
                    let [old, v, w] =
                        [*entries, *v, *w].map(|chunk| f64x8::load_array(simd, chunk));
                    (old - (w * own_v + v * own_w)).store_array(entries);
                }
            }
        }
        result
    }

    /// Turns eigenvectors of the tridiagonal matrix, one per lane, into those of the matrix.
    #[inline(always)]
    pub(super) fn undo<S: Simd, const L: usize>(&self, simd: S, vectors: &mut [[f64; L]]) {
        for (k, v) in self.rows.chunks_exact(self.size.next_multiple_of(LANES)).enumerate() {
            let v = &v[..k];
            let mut sums = [0.0; L];
            for (row, &entry) in vectors.iter().zip(v) {
                add_multiple(simd, sums.as_chunks_mut().0, entry, row.as_chunks().0);
            }
            for (row, &entry) in vectors.iter_mut().zip(v) {
                add_multiple(simd, row.as_chunks_mut().0, -entry, sums.as_chunks().0);
            }
        }
    }
}
