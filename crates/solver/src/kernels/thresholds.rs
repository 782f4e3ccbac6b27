//! The projection onto floors, as one threshold a floor: the entries that reach it become 1.
//!
//! The sweep counts each floor against its last threshold. Most counts are right, or off by one or
//! two, and then the threshold steps over that many entries.

use super::binary::{Entry, Lanes};
use fearless_simd::prelude::*;

/// Past this many steps, selecting afresh is cheaper.
const MAX_STEPS: i64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Floor {
    /// 1 for the lowest floor.
    pub(super) level: f64,
    pub(super) threshold: f64,
    /// The entries that reach the threshold, less the ones that belong on this floor.
    pub(super) surplus: i64,
}

/// The floors whose threshold must rise and fall. Lists spare a mispredicted branch a floor.
pub(super) struct Worklists {
    rising: Vec<usize>,
    falling: Vec<usize>,
}

impl Worklists {
    pub(super) fn new(floors: usize) -> Self {
        Self { rising: vec![0; floors], falling: vec![0; floors] }
    }

    /// Moves the thresholds of a tile until no floor has a surplus. The tile holds `floors.len()`
    /// entries for each block of cells.
    #[inline(always)]
    pub(super) fn settle<S: Simd, V: Lanes<S>>(
        &mut self,
        simd: S,
        cells: usize,
        tile: &mut [Entry<V>],
        floors: &mut [Floor],
    ) {
        let (mut rising, mut falling) = (0, 0);
        for (index, floor) in floors.iter().enumerate() {
            self.rising[rising] = index;
            self.falling[falling] = index;
            rising += usize::from(floor.surplus > 0);
            falling += usize::from(floor.surplus < 0);
        }
        step_all::<S, V, true>(simd, cells, tile, floors, &mut self.rising[..rising]);
        step_all::<S, V, false>(simd, cells, tile, floors, &mut self.falling[..falling]);
    }
}

#[inline(always)]
fn step_all<S: Simd, V: Lanes<S>, const RISE: bool>(
    simd: S,
    cells: usize,
    tile: &mut [Entry<V>],
    floors: &mut [Floor],
    mut pending: &mut [usize],
) {
    let depth = floors.len();
    while !pending.is_empty() {
        let mut kept = 0;
        for position in 0..pending.len() {
            let index = pending[position];
            let floor = &mut floors[index];
            let (nearest, next) =
                two_nearest::<S, V, RISE>(simd, cells, &tile[index..], depth, floor.threshold);
            let middle = 0.5 * (nearest + next);
            if middle != nearest && middle != next && floor.surplus.abs() <= MAX_STEPS {
                floor.threshold = middle;
                floor.surplus += if RISE { -1 } else { 1 };
            } else {
                select(cells, &mut tile[index..], depth, floor);
            }
            pending[kept] = index;
            kept += usize::from(floor.surplus != 0);
        }
        pending = &mut pending[..kept];
    }
}

/// The two entries of a floor that are nearest the threshold on the side it must move to.
#[inline(always)]
fn two_nearest<S: Simd, V: Lanes<S>, const RISE: bool>(
    simd: S,
    cells: usize,
    floor: &[Entry<V>],
    stride: usize,
    threshold: f64,
) -> (f64, f64) {
    let far = V::splat(simd, if RISE { f64::INFINITY } else { f64::NEG_INFINITY });
    let (mut nearest, mut next) = (far, far);
    for block in 0..cells.div_ceil(V::LEN) {
        let entry = floor[block * stride].for_floors;
        let on_side = if RISE { entry.simd_ge(threshold) } else { entry.simd_lt(threshold) };
        let (near, other) = ordered::<S, V, RISE>(nearest, on_side.select(entry, far));
        (nearest, next) = (near, ordered::<S, V, RISE>(next, other).0);
    }
    macro_rules! merge_lanes {
        ($($half:literal)+) => {$(
            if V::LEN > $half {
                let (near, other) =
                    ordered::<S, V, RISE>(nearest, nearest.rotate_elements_left::<$half>());
                next = ordered::<S, V, RISE>(next, next.rotate_elements_left::<$half>()).0;
                (nearest, next) = (near, ordered::<S, V, RISE>(next, other).0);
            }
        )+};
    }
    merge_lanes!(4 2 1);
    (nearest.as_slice()[0], next.as_slice()[0])
}

/// The nearer and the farther of two entries, lane by lane.
#[inline(always)]
fn ordered<S: Simd, V: Lanes<S>, const RISE: bool>(a: V, b: V) -> (V, V) {
    if RISE { (a.min(b), a.max(b)) } else { (a.max(b), a.min(b)) }
}

/// Finds the threshold from scratch. No threshold can part equal entries, so of those at the
/// boundary the later cells are raised by one unit in the last place.
#[cold]
#[inline(never)]
pub(super) fn select<S: Simd, V: Lanes<S>>(
    cells: usize,
    entries: &mut [Entry<V>],
    stride: usize,
    floor: &mut Floor,
) {
    let blocks = entries.iter_mut().step_by(stride);
    let mut entries: Vec<_> =
        blocks.flat_map(|entry| entry.for_floors.as_mut_slice()).take(cells).collect();
    let zeros = floor.level as usize - 1;
    let mut values: Vec<f64> = entries.iter().map(|entry| **entry).collect();
    let (_, &mut lowest_one, _) = values.select_nth_unstable_by(zeros, f64::total_cmp);
    let tied_zeros = values[..zeros].iter().filter(|&&value| value == lowest_one).count();
    floor.surplus = 0;
    floor.threshold = match (zeros, tied_zeros) {
        (0, _) => f64::NEG_INFINITY,
        (_, 0) => lowest_one,
        _ => lowest_one.next_up(),
    };
    if tied_zeros > 0 {
        let tied = entries.iter_mut().filter(|entry| ***entry == lowest_one);
        tied.skip(tied_zeros).for_each(|entry| **entry = floor.threshold);
    }
}
