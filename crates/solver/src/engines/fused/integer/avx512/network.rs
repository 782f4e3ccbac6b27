//! Repairs a ranking without branches, by a few rounds of odd-even transposition sort on AVX-512.
//!
//! Each cell is one word: its key, rounded down to 24 bits, and then its slot. Position k of the
//! ranking lies in vector k % V and lane k / V. So neighbours lie in neighbouring vectors, and a
//! round is one minimum or maximum for each vector. Rounding keeps the order of the keys, so the
//! result is exact whenever the rounded keys rise strictly. If they do not, the network gives up.

use super::rounding::{LANES, round_keys};
use fearless_simd::{Avx512, i32x16, kernel, prelude::*};
use std::arch::x86_64::*;
use std::array::from_fn;

const SLOT: i32 = 0xFF;
/// A slot must fit into a byte.
const MOST_VECTORS: usize = 16;
/// Keys are told apart within 500 of the middle rank, in steps of 2⁻¹⁴.
const SCALE: f32 = (1 << 22) as f32;
/// The words of the positions past the last cell rise from here, above every key.
const FIRST_SPARE: i32 = 0x7F00_0000;
/// Each attempt makes four rounds. One is enough unless a cell moves by more than three places.
const ATTEMPTS: usize = 3;

type Words = [i32; LANES];

#[derive(Default)]
pub(super) struct Network {
    words: [Words; MOST_VECTORS],
    /// Room for the rank and the slot of each cell that has moved.
    moves: [Words; MOST_VECTORS + 2],
}

impl Network {
    /// `slots` lists the cells by rising key. There are at most 256.
    #[inline(never)]
    pub(super) fn take_order(&mut self, slots: &[u32]) {
        let vectors = slots.len().div_ceil(LANES);
        for (lane, slots) in slots.chunks(vectors).enumerate() {
            for (vector, &slot) in self.words.iter_mut().zip(slots) {
                vector[lane] = slot as i32;
            }
        }
    }

    /// Brings the ranks up to date with new keys. If it returns false, it has changed nothing.
    #[inline(always)]
    pub(super) fn repair(
        &mut self,
        simd: Avx512,
        cells: usize,
        keys: &[f64],
        ranks: &mut [f64],
    ) -> bool {
        let vectors = cells.div_ceil(LANES);
        let old = &mut self.words[..vectors];
        let mut rounded = [i32x16::splat(simd, 0); MOST_VECTORS];
        for (rounded, keys) in rounded.iter_mut().zip(keys.chunks(LANES)) {
            *rounded = round_keys(simd, keys, (cells / 2) as f32, SCALE);
        }

        let mut words = [i32x16::splat(simd, 0); MOST_VECTORS];
        let words = &mut words[..vectors];
        for (vector, word) in words.iter_mut().enumerate() {
            let slots = i32x16::load_array(simd, old[vector]) & SLOT;
            let own = (look_up(simd, &rounded, keys.len(), slots) & !SLOT) | slots;
            let positions = positions(simd, vector, vectors);
            let spare = (positions << 8) + FIRST_SPARE;
            *word = positions.simd_lt(cells as i32).select(own, spare);
        }

        for _ in 0..ATTEMPTS {
            for first in [0, 1, 0, 1] {
                exchange(simd, words, first);
            }
            if rise_strictly(simd, words) {
                store(simd, words, old, self.moves.as_flattened_mut(), ranks);
                return true;
            }
        }
        false
    }
}

#[inline(always)]
fn positions(simd: Avx512, vector: usize, vectors: usize) -> i32x16<Avx512> {
    i32x16::load_array(simd, from_fn(|lane| (lane * vectors + vector) as i32))
}

/// One round: sorts the pairs of neighbours that begin at the vectors `first`, `first + 2`, ….
#[inline(always)]
fn exchange(simd: Avx512, words: &mut [i32x16<Avx512>], first: usize) {
    let last = words.len() - 1;
    for pair in words[first..].chunks_exact_mut(2) {
        (pair[0], pair[1]) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
    }
    // The last vector is followed by the next lane of the first.
    if (last - first).is_multiple_of(2) {
        let previous = i32x16::splat(simd, i32::MIN).slide::<15>(words[last]);
        words[last] = words[last].min(after_the_last(simd, words));
        words[0] = words[0].max(previous);
    }
}

#[inline(always)]
fn after_the_last(simd: Avx512, words: &[i32x16<Avx512>]) -> i32x16<Avx512> {
    words[0].slide::<1>(i32x16::splat(simd, i32::MAX))
}

#[inline(always)]
fn rise_strictly(simd: Avx512, words: &[i32x16<Avx512>]) -> bool {
    let mut rises = (words[words.len() - 1] | SLOT).simd_lt(after_the_last(simd, words));
    for pair in words.windows(2) {
        rises &= (pair[0] | SLOT).simd_lt(pair[1]);
    }
    rises.all_true()
}

/// Keeps the new words, and writes the rank of each cell that has moved.
#[inline(always)]
fn store(
    simd: Avx512,
    words: &[i32x16<Avx512>],
    old: &mut [Words],
    moves: &mut [i32],
    ranks: &mut [f64],
) {
    let ranked = |vector: usize| (positions(simd, vector, words.len()) + 1) << 8;
    // Writing a rank again does no harm, so the list is filled up with that of the first cell.
    let filler = i32x16::splat(simd, 1 << 8 | words[0][0] & SLOT);
    let mut count = 0;
    for (vector, (&word, old)) in words.iter().zip(old).enumerate() {
        let changes = (word ^ i32x16::load_array(simd, *old)) & SLOT;
        let (listed, more) = where_changed(simd, changes, ranked(vector) | (word & SLOT), filler);
        listed.store_slice(&mut moves[count..][..LANES]);
        count += more;
        word.store_array(old);
    }
    filler.store_slice(&mut moves[count..][..LANES]);
    // Whole blocks make the length of this loop easy to predict.
    for block in &moves.as_chunks::<LANES>().0[..count / LANES + 1] {
        for &ranked in block {
            ranks[(ranked & SLOT) as usize] = f64::from(ranked >> 8);
        }
    }
}

kernel!(
    /// The entries of `table` at `indices`, which are below `length`.
    #[inline(always)]
    fn look_up(
        simd: Avx512,
        table: &[i32x16<Avx512>; MOST_VECTORS],
        length: usize,
        indices: i32x16<Avx512>,
    ) -> i32x16<Avx512> {
        let indices: __m512i = indices.into();
        let among = |pair: usize| {
            _mm512_permutex2var_epi32(table[2 * pair].into(), indices, table[2 * pair + 1].into())
        };
        // Each bit of an index above the lowest five chooses between two halves.
        let choose = |bit: usize, first: usize, low, high| {
            let is_high = _mm512_test_epi32_mask(indices, _mm512_set1_epi32(bit as i32));
            if first + bit < length { _mm512_mask_blend_epi32(is_high, low, high) } else { low }
        };
        let low =
            choose(64, 0, choose(32, 0, among(0), among(1)), choose(32, 64, among(2), among(3)));
        let high = choose(
            64,
            128,
            choose(32, 128, among(4), among(5)),
            choose(32, 192, among(6), among(7)),
        );
        i32x16::simd_from(simd, choose(128, 0, low, high))
    }
);

kernel!(
    /// The `values` whose lanes of `changes` are not 0, followed by `filler`; and their number.
    #[inline(always)]
    fn where_changed(
        simd: Avx512,
        changes: i32x16<Avx512>,
        values: i32x16<Avx512>,
        filler: i32x16<Avx512>,
    ) -> (i32x16<Avx512>, usize) {
        let lanes = _mm512_test_epi32_mask(changes.into(), changes.into());
        let listed = _mm512_mask_compress_epi32(filler.into(), lanes, values.into());
        (i32x16::simd_from(simd, listed), lanes.count_ones() as usize)
    }
);
