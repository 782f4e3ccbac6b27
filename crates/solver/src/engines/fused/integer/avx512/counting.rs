//! Ranks up to 64 keys without branches: the rank of a key is the number of keys that it reaches.
//!
//! The keys are rounded to 16 bits, so that two vectors hold all of them. Rounding keeps their
//! order, so the ranks are exact unless two rounded keys are equal. Those would share the higher
//! rank, which shows in the sum of the ranks.

use super::super::stride;
use super::rounding::{LANES, round_keys};
use fearless_simd::{Avx512, i16x32, i32x16, prelude::*, u32x16};
use std::array::from_fn;

const MOST_SLOTS: usize = 64;
const UPPER_HALF: u32 = 0xFFFF_0000;
/// The sums that are kept apart, so that an addition need not wait for the one before.
const PARTIAL_SUMS: usize = 4;

/// Ranks the keys of a padded square of order `N`. If it returns false, it has changed nothing.
#[inline(always)]
pub(super) fn rank<const N: usize>(simd: Avx512, keys: &[f64], ranks: &mut [f64]) -> bool {
    let cells = N * N;
    let is_cell = |slot: usize| slot < N * stride(N) && slot % stride(N) < N;

    // The 16 bits cover half as much again as the range of the ranks.
    let scale = 2f32.powi(32) / (1.5 * cells as f32);
    let mut rounded = [u32x16::splat(simd, 0); MOST_SLOTS / LANES];
    for (rounded, keys) in rounded.iter_mut().zip(keys.chunks(LANES)) {
        let words: u32x16<_> = round_keys(simd, keys, (cells / 2) as f32, scale).bitcast();
        *rounded = words & UPPER_HALF;
    }
    let packed: [i16x32<_>; 2] =
        [(rounded[0] >> 16 | rounded[1]).bitcast(), (rounded[2] >> 16 | rounded[3]).bitcast()];
    let mut doubled = [[0; LANES]; MOST_SLOTS / LANES];
    for (doubled, words) in doubled.iter_mut().zip(rounded) {
        (words >> 16 | words).store_array(doubled);
    }

    // Hidden from the compiler, the keys are broadcast from memory, which needs no vector unit,
    // and each count is one masked addition.
    let doubled = std::hint::black_box(doubled.as_flattened());
    let one = std::hint::black_box(i16x32::splat(simd, 1));
    let mut partial = [[i16x32::splat(simd, 0); 2]; PARTIAL_SUMS];
    for row in doubled[..N * stride(N)].chunks_exact(stride(N)) {
        for (column, &key) in row[..N].iter().enumerate() {
            let key: i16x32<_> = u32x16::splat(simd, key).bitcast();
            for (count, keys) in partial[column % PARTIAL_SUMS].iter_mut().zip(packed) {
                *count = keys.simd_ge(key).select(*count + one, *count);
            }
        }
    }

    let mut counts = [i32x16::splat(simd, 0); MOST_SLOTS / LANES];
    for half in 0..2 {
        let sum = (partial[0][half] + partial[1][half]) + (partial[2][half] + partial[3][half]);
        let sum: i32x16<_> = sum.bitcast();
        counts[2 * half] = sum & 0xFFFF;
        counts[2 * half + 1] = sum >> 16;
    }
    for (vector, counts) in counts.iter_mut().enumerate() {
        let mask = from_fn(|lane| -i32::from(is_cell(vector * LANES + lane)));
        *counts &= i32x16::load_array(simd, mask);
    }
    let total = ((counts[0] + counts[1]) + (counts[2] + counts[3])).reduce_sum();
    if total as usize != cells * (cells + 1) / 2 {
        return false;
    }
    for (ranks, counts) in ranks.chunks_mut(LANES).zip(counts) {
        for (rank, &count) in ranks.iter_mut().zip(counts.as_slice()) {
            *rank = f64::from(count);
        }
    }
    true
}
