//! A *key* is the upper 32 bits of a double. Read as `f32`, keys keep the order of their doubles,
//! and twice as many fit into a vector. So one vector holds the keys of a pair of columns.

use fearless_simd::prelude::*;

/// The floors whose thresholds are found together: one for each bit of a `u64`.
pub(super) const BATCH: usize = 64;

/// The keys of the cube a, which the sweep writes and the thresholds read.
pub(super) struct Keys<S: Simd> {
    keys: Vec<S::f32s>,
    /// For each vector of keys, one bit for each key that reaches the guess of its floor.
    reaching: Vec<u16>,
}

/// The part of [`Keys`] for one pair of columns.
pub(super) struct PairKeys<'a, S: Simd> {
    keys: &'a mut [S::f32s],
    reaching: &'a mut [u16],
}

/// The number of floors, and of pairs of columns. It is passed so that it can be a constant.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) floors: usize,
    pub(super) pairs: usize,
}

impl Size {
    /// It is odd, so that the keys of one floor spread over the sets of the cache.
    #[inline(always)]
    fn key_stride(self) -> usize {
        self.floors | 1
    }

    #[inline(always)]
    fn bit_stride(self) -> usize {
        self.floors.next_multiple_of(BATCH)
    }
}

impl<S: Simd> Keys<S> {
    pub(super) fn new(simd: S, size: Size) -> Self {
        Self {
            keys: vec![S::f32s::splat(simd, 0.0); size.pairs * size.key_stride()],
            reaching: vec![0; size.pairs * size.bit_stride()],
        }
    }

    #[inline(always)]
    pub(super) fn of_pair(&mut self, size: Size, pair: usize) -> PairKeys<'_, S> {
        PairKeys {
            keys: &mut self.keys[pair * size.key_stride()..][..size.floors],
            reaching: &mut self.reaching[pair * size.bit_stride()..][..size.floors],
        }
    }

    #[inline(always)]
    pub(super) fn of_floor(&self, size: Size, floor: usize) -> impl Iterator<Item = S::f32s> {
        (0..size.pairs).map(move |pair| self.keys[pair * size.key_stride() + floor])
    }

    /// How many keys reach the guess, on each floor of the batch that begins at `first`.
    #[inline(always)]
    pub(super) fn count_reaching(&self, size: Size, first: usize) -> [i16; BATCH] {
        let mut counts = [0; BATCH];
        let used = BATCH.min(size.floors - first).next_multiple_of(S::i16s::LEN);
        for pair in 0..size.pairs {
            let batch = &self.reaching[pair * size.bit_stride() + first..][..used];
            for (count, &bits) in counts.iter_mut().zip(batch) {
                *count += count_bits::<S>(bits);
            }
        }
        counts
    }
}

impl<S: Simd> PairKeys<'_, S> {
    #[inline(always)]
    pub(super) fn floors(&self) -> usize {
        self.keys.len()
    }

    #[inline(always)]
    pub(super) fn write(&mut self, floor: usize, keys: S::f32s, guess: f32) {
        self.keys[floor] = keys;
        self.reaching[floor] = keys.simd_ge(guess).to_bitmask() as u16;
    }
}

/// The bits that are set, of one for each lane of keys. The narrowest vectors have no instruction
/// for that, and their four bits take fewer steps than all sixteen.
#[inline(always)]
fn count_bits<S: Simd>(bits: u16) -> i16 {
    if S::f32s::LEN > 4 {
        return bits.count_ones() as i16;
    }
    let in_pairs = bits - (bits >> 1 & 0b0101);
    ((in_pairs & 0b11) + (in_pairs >> 2)) as i16
}

/// The keys of two vectors of entries, in one.
#[inline(always)]
pub(super) fn keys_of<S: Simd>(first: S::f64s, second: S::f64s) -> S::f32s {
    let first: S::u64s = first.bitcast();
    let second: S::u64s = second.bitcast();
    ((first >> 32) | (second & 0xFFFF_FFFF_0000_0000)).bitcast()
}

#[inline(always)]
pub(super) fn key_of(value: f64) -> f32 {
    f32::from_bits((value.to_bits() >> 32) as u32)
}

/// The least double whose key reaches `key`.
#[inline(always)]
pub(super) fn least_with(key: f32) -> f64 {
    let negative = if key > 0.0 { 0 } else { 0x8000_0000_FFFF_FFFF };
    f64::from_bits(u64::from(key.to_bits()) << 32 | negative)
}
