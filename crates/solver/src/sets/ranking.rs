//! Indices in the order of their keys. Each call repairs the last order, which is nearly right.

use std::cmp::Ordering;

/// Past this many moves per index, sorting afresh is cheaper.
const MOVES_PER_INDEX: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Ranking {
    indices: Vec<usize>,
    /// For sorting afresh: a key in the upper half, and its index in the lower half.
    keyed: Vec<i128>,
}

/// A whole number that orders as `f64::total_cmp` does.
#[inline(always)]
pub(super) fn ordered(key: f64) -> i64 {
    let bits = key.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Ranking {
    pub(super) fn new(indices: impl IntoIterator<Item = usize>) -> Self {
        let indices = Vec::from_iter(indices);
        Self { keyed: Vec::with_capacity(indices.len()), indices }
    }

    /// The indices by rising key. Of two with equal keys, the lower comes first.
    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        self.indices.iter().copied()
    }

    #[inline(always)]
    pub(super) fn sort_by(&mut self, key: impl Fn(usize) -> f64) {
        let keyed = |index: usize| i128::from(ordered(key(index))) << 64 | index as i128;
        let indices = &mut self.indices[..];
        let mut greatest = f64::NEG_INFINITY;
        let mut moves = 0;
        for from in 0..indices.len() {
            let index = indices[from];
            let mut to = from;
            let own = key(index);
            if greatest < own {
                greatest = own;
                continue;
            }
            let goes_before = |other: usize| {
                own < key(other)
                    || own.partial_cmp(&key(other)).is_none_or(Ordering::is_eq)
                        && keyed(index) < keyed(other)
            };
            while to > 0 && goes_before(indices[to - 1]) {
                indices[to] = indices[to - 1];
                to -= 1;
            }
            indices[to] = index;
            greatest = key(indices[from]);
            moves += from - to;
            if moves > MOVES_PER_INDEX * (from + 16) {
                self.keyed.clear();
                self.keyed.extend(indices.iter().map(|&index| keyed(index)));
                self.keyed.sort_unstable();
                for (index, &entry) in indices.iter_mut().zip(&self.keyed) {
                    *index = entry as usize;
                }
                return;
            }
        }
    }
}
