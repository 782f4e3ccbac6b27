//! The sweep for AVX2, where a floor is two vectors and a shuffle stays within 16 bytes.
//!
//! It makes several passes, since the values of all would not fit the registers.

use super::largest::{has_fast_deposit, largest};
use super::offsets::Split;
use super::state::{LANES, State, Work, heights_of};
use fearless_simd::{Avx2, i8x16, i8x32, i8x64, i32x8, kernel, prelude::*, u8x32, u8x64, u16x16};
use std::arch::x86_64::*;

#[inline(always)]
pub(super) fn sweep<const N: usize>(avx2: Avx2, offsets: &Split, state: &mut State) {
    let m = N * N;
    let load = |lanes| i8x64::load_array(avx2, lanes);
    let wholes = load(offsets.wholes);
    let heights = load(state.heights);
    let mut level = i8x64::splat(avx2, 0);
    for ([differences, ones], [keys, terms]) in state.floors[..m].iter_mut().zip(&mut state.work) {
        let d = load(*differences);
        let minus_f = load(*ones);
        let minus_g: i8x64<Avx2> = heights.simd_gt(level).to_vector();
        level += i8x64::splat(avx2, 1);
        (d + minus_g - minus_f).store_array(differences);
        (wholes - minus_g - (d + minus_g)).store_array(keys);
        (wholes - 1 - minus_f + (d - minus_f)).store_array(terms);
    }
    let chosen = choose_ones::<N>(avx2, &offsets.cells, &state.work);
    spread_ones::<N>(avx2, &chosen, &offsets.places, state);
    let best = climb::<N>(avx2, &offsets.fractions, &state.work);
    state.heights = heights_of(m, &best, &offsets.fractions);
}

#[inline(always)]
fn halves(avx2: Avx2, lanes: [u8; LANES]) -> [u8x32<Avx2>; 2] {
    u8x64::load_array(avx2, lanes).split().into()
}

#[inline(always)]
fn join(avx2: Avx2, [low, high]: [__m256i; 2]) -> i8x64<Avx2> {
    i8x32::simd_from(avx2, low).combine(i8x32::simd_from(avx2, high))
}

kernel!(
    /// F of each floor, with a bit for each place.
    #[inline(always)]
    fn choose_ones<const N: usize>(avx2: Avx2, cells: &[u8; LANES], work: &Work) -> [u64; LANES] {
        let m = N * N;
        let deposit = has_fast_deposit(avx2);
        let quarters = m.div_ceil(16);
        let cells = halves(avx2, *cells);
        let mut chosen = [0; LANES];
        // Lanes that get no key must not be chosen.
        let spare = std::array::from_fn(|lane| if lane < 16 * quarters { 0 } else { 0x80 });
        for (floor, [keys, _]) in work[..m].iter().enumerate() {
            let mut ranked: [__m256i; 2] = halves(avx2, spare).map(Into::into);
            for (quarter, &keys) in keys.as_chunks().0[..quarters].iter().enumerate() {
                let keys = _mm256_broadcastsi128_si256(i8x16::load_array(avx2, keys).into());
                for (ranked, cells) in ranked.iter_mut().zip(cells) {
                    // The cells of other quarters get a high bit, for which the shuffle gives 0.
                    let sources = (cells - 16 * quarter as u8).saturating_add(0x70);
                    *ranked = _mm256_or_si256(*ranked, _mm256_shuffle_epi8(keys, sources.into()));
                }
            }
            chosen[floor] = largest(avx2, join(avx2, ranked), (m - floor) as u32, deposit);
        }
        chosen
    }
);

kernel!(
    /// Sets F and its counts, with a byte for each cell.
    #[inline(always)]
    fn spread_ones<const N: usize>(
        avx2: Avx2,
        chosen: &[u64; LANES],
        places: &[u8; LANES],
        state: &mut State,
    ) {
        let powers = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64.cast_signed());
        let places = halves(avx2, *places);
        let mut counts = i8x64::splat(avx2, 0);
        for ([_, ones], word) in state.floors[..N * N].iter_mut().zip(chosen) {
            let mut minus_f = [_mm256_set1_epi64x(word.cast_signed()); 2];
            for (half, places) in minus_f.iter_mut().zip(places) {
                let bytes = _mm256_shuffle_epi8(*half, (places >> 3).into());
                let bits = _mm256_shuffle_epi8(powers, (places & 7).into());
                *half = _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), bits);
            }
            join(avx2, minus_f).store_array(ones);
            counts -= join(avx2, minus_f);
        }
        counts.store_array(&mut state.counts);
    }
);

kernel!(
    /// The best sum of each pillar. From the top down, a floor adds the best above it if positive.
    #[inline(always)]
    fn climb<const N: usize>(avx2: Avx2, fractions: &[u16; LANES], work: &Work) -> [i32; LANES] {
        let m = N * N;
        let zero = _mm256_setzero_si256();
        let add = |term, above| _mm256_add_epi32(term, _mm256_max_epi32(above, zero));
        let mut sums = [[zero; 2]; 4];
        for [_, terms] in work[..m].iter().rev() {
            for (quarter, [low, high]) in sums[..m.div_ceil(16)].iter_mut().enumerate() {
                let fractions = u16x16::load_array(avx2, fractions.as_chunks().0[quarter]).into();
                let wholes = i8x16::load_array(avx2, terms.as_chunks().0[quarter]);
                let wholes = _mm256_cvtepi8_epi16(wholes.into());
                // `low` has the cells 0–3 and 8–11 of the quarter.
                *low = add(_mm256_unpacklo_epi16(fractions, wholes), *low);
                if m > 16 * quarter + 4 {
                    *high = add(_mm256_unpackhi_epi16(fractions, wholes), *high);
                }
            }
        }
        let mut best = [0; LANES];
        let quarters = best.as_chunks_mut().0.as_chunks_mut().0;
        for ([low, high], [first, last]) in sums.into_iter().zip(quarters) {
            i32x8::simd_from(avx2, _mm256_permute2x128_si256::<0x20>(low, high)).store_array(first);
            i32x8::simd_from(avx2, _mm256_permute2x128_si256::<0x31>(low, high)).store_array(last);
        }
        best
    }
);
