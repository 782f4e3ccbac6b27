//! Keys as whole numbers, of which more fit into a vector.

use fearless_simd::{Avx512, f64x8, i32x16, kernel, prelude::*};
use std::arch::x86_64::*;

pub(super) const LANES: usize = 16;
/// No rounded key is greater.
const GREATEST: f32 = 0x7D00_0000 as f32;

/// (key − `middle`) · `scale` for up to 16 keys, as whole numbers. Each step keeps the order of
/// the keys, or makes some equal.
#[inline(always)]
pub(super) fn round_keys(simd: Avx512, keys: &[f64], middle: f32, scale: f32) -> i32x16<Avx512> {
    let mut padded = [0.0; LANES];
    padded[..keys.len()].copy_from_slice(keys);
    round_all(simd, &padded, middle, scale)
}

kernel!(
    #[inline(always)]
    fn round_all(simd: Avx512, keys: &[f64; LANES], middle: f32, scale: f32) -> i32x16<Avx512> {
        let low = _mm512_cvtpd_ps(f64x8::from_slice(simd, &keys[..8]).into());
        let high = _mm512_cvtpd_ps(f64x8::from_slice(simd, &keys[8..]).into());
        let keys = _mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high);
        let scaled = _mm512_fmsub_ps(keys, _mm512_set1_ps(scale), _mm512_set1_ps(middle * scale));
        // A key that is too low converts to the least integer by itself.
        let bounded = _mm512_min_ps(scaled, _mm512_set1_ps(GREATEST));
        i32x16::simd_from(simd, _mm512_cvttps_epi32(bounded))
    }
);
