//! The projection onto floors, as one threshold per floor: the entries that reach it become 1.
//!
//! The sweep compares the keys of each floor with a guess. Most counts are right, or off by one or
//! two, and then the guess steps over that many keys. When two keys at the boundary are too close
//! to tell apart, the doubles decide, so the result is exact.

use super::cube::{A, Entry};
use super::floors::Floors;
use super::keys::{BATCH, Keys, Size, key_of, least_with};
use fearless_simd::prelude::*;

/// Past this many steps, selecting afresh is cheaper.
const MAX_STEPS: i16 = 32;

/// The thresholds of all floors, and what they are found from.
pub(super) struct Thresholds<'a, S: Simd> {
    pub(super) simd: S,
    pub(super) size: Size,
    pub(super) keys: &'a Keys<S>,
    pub(super) floors: &'a mut Floors,
    pub(super) cube: &'a mut [Entry<S>],
    /// The entries of a in the last cell of an odd order. At an even order it is empty.
    pub(super) last_cell: &'a mut [f64],
}

impl<S: Simd> Thresholds<'_, S> {
    /// Finds the threshold of each floor after a sweep.
    #[inline(always)]
    pub(super) fn settle(mut self) {
        self.floors.try_all_guesses(self.size.floors);
        for first in (0..self.size.floors).step_by(BATCH) {
            // By how many the keys that reach the guess exceed the ones that belong on the floor.
            let mut surpluses = self.keys.count_reaching(self.size, first);
            let guesses = &self.floors.guesses[first..self.size.floors];
            let last_cell = self.last_cell.get(first..).unwrap_or_default();
            for ((surplus, &a), &guess) in surpluses.iter_mut().zip(last_cell).zip(guesses) {
                *surplus += i16::from(key_of(a) >= guess);
            }
            let ones = (self.size.floors - first) as i16;
            for (index, surplus) in surpluses.iter_mut().enumerate() {
                *surplus -= (ones - index as i16).max(0);
            }
            // Walking sets of bits spares a mispredicted branch per floor.
            let mut rising = 0;
            let mut falling = 0;
            for (part, lanes) in surpluses.chunks_exact(S::i16s::LEN).enumerate() {
                let lanes = S::i16s::from_slice(self.simd, lanes);
                rising |= lanes.simd_gt(0).to_bitmask() << (part * S::i16s::LEN);
                falling |= lanes.simd_lt(0).to_bitmask() << (part * S::i16s::LEN);
            }
            self.step_all::<true>(first, rising, &mut surpluses);
            self.step_all::<false>(first, falling, &mut surpluses);
        }
    }

    /// Moves the guesses of the `pending` floors of a batch, one key in each round.
    #[inline(always)]
    fn step_all<const RISE: bool>(
        &mut self,
        first: usize,
        mut pending: u64,
        surpluses: &mut [i16; BATCH],
    ) {
        while pending != 0 {
            let mut round = std::mem::take(&mut pending);
            while round != 0 {
                let index = round.trailing_zeros() as usize;
                round &= round - 1;
                let surplus = &mut surpluses[index];
                let floor = first + index;
                let guess = self.floors.guesses[floor];
                let keys = self.keys.of_floor(self.size, floor);
                let last_key = self.last_cell.get(floor).map(|&a| key_of(a));
                let (nearest, next) = two_nearest::<S, RISE>(self.simd, keys, last_key, guess);
                let middle = key_of(0.5 * (least_with(nearest) + least_with(next)));
                let (low, high) = if RISE { (nearest, next) } else { (next, nearest) };
                if low < middle && middle <= high && surplus.abs() <= MAX_STEPS {
                    self.floors.try_key(floor, middle);
                    *surplus += if RISE { -1 } else { 1 };
                } else {
                    select::<S>(self.cube, self.last_cell, self.floors, floor);
                    *surplus = 0;
                }
                pending |= u64::from(*surplus != 0) << index;
            }
        }
    }
}

/// The two keys of a floor that are nearest the guess on the side it must move to.
#[inline(always)]
fn two_nearest<S: Simd, const RISE: bool>(
    simd: S,
    keys: impl Iterator<Item = S::f32s>,
    last_key: Option<f32>,
    guess: f32,
) -> (f32, f32) {
    let far = S::f32s::splat(simd, if RISE { f32::INFINITY } else { f32::NEG_INFINITY });
    let mut nearest = far;
    let mut next = far;
    if let Some(key) = last_key {
        let key = S::f32s::splat(simd, key);
        let on_side = if RISE { key.simd_ge(guess) } else { key.simd_lt(guess) };
        nearest = (on_side & S::mask32s::from_bitmask(simd, 1)).select(key, far);
    }
    for key in keys {
        let on_side = if RISE { key.simd_ge(guess) } else { key.simd_lt(guess) };
        let (near, other) = ordered::<S, RISE>(nearest, on_side.select(key, far));
        (nearest, next) = (near, ordered::<S, RISE>(next, other).0);
    }
    macro_rules! merge_lanes {
        ($($half:literal)+) => {$(
            if S::f32s::LEN > $half {
                let (near, other) = ordered::<S, RISE>(nearest, nearest.rotate_elements_left::<$half>());
                next = ordered::<S, RISE>(next, next.rotate_elements_left::<$half>()).0;
                (nearest, next) = (near, ordered::<S, RISE>(next, other).0);
            }
        )+};
    }
    merge_lanes!(8 4 2 1);
    (nearest.as_slice()[0], next.as_slice()[0])
}

/// The nearer and the farther of two keys, lane by lane.
#[inline(always)]
fn ordered<S: Simd, const RISE: bool>(a: S::f32s, b: S::f32s) -> (S::f32s, S::f32s) {
    if RISE { (a.min(b), a.max(b)) } else { (a.max(b), a.min(b)) }
}

/// Finds the threshold of a floor from the doubles.
///
/// No threshold can separate equal entries. So among those at the boundary, the later cells are
/// raised by one unit in the last place.
#[cold]
#[inline(never)]
pub(super) fn select<S: Simd>(
    cube: &mut [Entry<S>],
    last_cell: &mut [f64],
    floors: &mut Floors,
    floor: usize,
) {
    // There are as many cells as floors, and each floor has one more zero than the floor below.
    let cells = floors.levels.len();
    let zeros = floor;
    let mut values = Vec::with_capacity(cells + S::f64s::LEN);
    for column in cube.chunks_exact(cells) {
        values.extend_from_slice(column[floor][A].as_slice());
    }
    values.extend(last_cell.get(floor));
    values.truncate(cells);
    let (below, &mut lowest_one, _) = values.select_nth_unstable_by(zeros, f64::total_cmp);
    let tied_zeros = below.iter().filter(|&&value| value == lowest_one).count();
    floors.guesses[floor] = if zeros == 0 { f32::NEG_INFINITY } else { key_of(lowest_one) };
    floors.thresholds[floor] = if tied_zeros == 0 { lowest_one } else { lowest_one.next_up() };
    if tied_zeros > 0 {
        let columns = cube.chunks_exact_mut(cells);
        let in_columns = columns.flat_map(|column| column[floor][A].as_mut_slice());
        let values = in_columns.chain(last_cell.get_mut(floor));
        for tied in values.filter(|value| **value == lowest_one).skip(tied_zeros) {
            *tied = floors.thresholds[floor];
        }
    }
}
