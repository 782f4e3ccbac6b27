//! The projection onto permutations, by repair: few neighbours trade places in an iteration.

use fearless_simd::{f64x4, prelude::*};

/// Past this many moves per cell, sorting afresh is cheaper than repairing.
const MOVES_PER_CELL: usize = 12;

pub(super) struct Insertion {
    /// Where the cells lie among the keys, by rising key; then zeros to fill a vector.
    slots: Vec<u32>,
    cells: usize,
    /// Greater than every slot.
    extent: usize,
}

impl Insertion {
    /// Ranks the keys at `slots`, writing 1, 2, … to the same slots of `ranks`.
    pub(super) fn new(mut slots: Vec<u32>, keys: &[f64], ranks: &mut [f64]) -> Self {
        let cells = slots.len();
        let extent = slots.iter().max().map_or(0, |&slot| slot as usize + 1);
        slots.resize(cells.next_multiple_of(4), 0);
        let mut ranking = Self { slots, cells, extent };
        ranking.sort(keys, ranks);
        ranking
    }

    /// The slots of the cells by rising key.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn order(&self) -> &[u32] {
        &self.slots[..self.cells]
    }

    /// Reads the order of the cells from their ranks. Padding has the rank 0.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn take_order_from(&mut self, ranks: &[f64]) {
        for (slot, &rank) in ranks[..self.extent].iter().enumerate() {
            if rank > 0.0 {
                self.slots[rank as usize - 1] = slot as u32;
            }
        }
    }

    /// Ranks the keys afresh.
    #[cold]
    pub(super) fn sort(&mut self, keys: &[f64], ranks: &mut [f64]) {
        let slots = &mut self.slots[..self.cells];
        // Adding 0 makes −0 equal to 0, as it is for the comparisons of `repair`.
        let key = |slot: u32| keys[slot as usize] + 0.0;
        slots.sort_unstable_by(|&a, &b| key(a).total_cmp(&key(b)).then(a.cmp(&b)));
        for (index, &slot) in slots.iter().enumerate() {
            ranks[slot as usize] = (index + 1) as f64;
        }
    }

    /// Brings the ranks up to date with new keys. `N` is the order if that is a constant, and
    /// otherwise 0.
    #[inline(always)]
    pub(super) fn repair<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        keys: &[f64],
        ranks: &mut [f64],
    ) {
        let cells = if N == 0 { self.cells } else { N * N };
        let mut allowance = MOVES_PER_CELL * cells;
        for first in (0..cells).step_by(64) {
            let mut suspects = self.descents(simd, first, (cells - first).min(64), keys);
            while suspects != 0 {
                let position = first + suspects.trailing_zeros() as usize;
                suspects &= suspects - 1;
                let moves = insert_from(position, &mut self.slots[..cells], keys, ranks);
                let Some(left) = allowance.checked_sub(moves) else {
                    return self.sort(keys, ranks);
                };
                allowance = left;
            }
        }
    }

    /// One bit for each of `count` positions from `first`: set unless its key exceeds the last.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn descents<S: Simd>(&self, simd: S, first: usize, count: usize, keys: &[f64]) -> u64 {
        let keys = &keys[..self.extent];
        // SAFETY: every slot, padding included, is below `extent`, the length of `keys`; slots are
        // only ever permuted, or set by `take_order_from`. Checked indexing makes this gather half
        // as fast.
        let key = |slot: u32| unsafe { *keys.get_unchecked(slot as usize) };
        let before = if first == 0 { f64::NEG_INFINITY } else { key(self.slots[first - 1]) };
        let mut previous = f64x4::splat(simd, before);
        let mut bits = 0;
        let quads = self.slots[first..][..count.next_multiple_of(4)].as_chunks::<4>().0;
        for (index, &[a, b, c, d]) in quads.iter().enumerate() {
            let current = f64x4::load_array(simd, [key(a), key(b), key(c), key(d)]);
            bits |= current.simd_le(previous.slide::<3>(current)).to_bitmask() << (4 * index);
            previous = current;
        }
        bits & (u64::MAX >> (64 - count))
    }
}

/// Insertion sort from `position` on, up to the first cell that is in place. Returns the moves.
#[inline(always)]
fn insert_from(position: usize, slots: &mut [u32], keys: &[f64], ranks: &mut [f64]) -> usize {
    let mut moves = 0;
    for from in position..slots.len() {
        let slot = slots[from];
        let key = keys[slot as usize];
        let mut to = from;
        while to > 0 {
            let other = slots[to - 1];
            let other_key = keys[other as usize];
            if other_key < key || (other_key == key && other < slot) {
                break;
            }
            slots[to] = other;
            ranks[other as usize] = f64::from(to as i32 + 1);
            to -= 1;
        }
        if to == from {
            break;
        }
        slots[to] = slot;
        ranks[slot as usize] = f64::from(to as i32 + 1);
        moves += from - to;
        if moves > MOVES_PER_CELL * slots.len() {
            break;
        }
    }
    moves
}
