//! The projection onto floors, as one threshold per floor: the entries that reach it become 1.
//!
//! The sweep compares the keys of each floor with a guess. Most counts are right, or off by one or
//! two, and then the guess steps over that many keys. When two keys at the boundary are too close
//! to tell apart, the doubles decide, so the result is exact.

use super::cube::{A, Entry};
use super::keys::{BATCH, Keys, Size, key_of, least_with};
use fearless_simd::prelude::*;

/// Past this many steps, selecting afresh is cheaper.
const MAX_STEPS: i16 = 32;

pub(super) struct Floor {
    /// 1 for the lowest floor.
    pub(super) level: f64,
    pub(super) threshold: f64,
    /// The key of the threshold to try next. It affects speed only.
    pub(super) guess: f32,
}

impl Floor {
    pub(super) fn new(level: usize) -> Self {
        Self { level: level as f64, threshold: 0.0, guess: 0.0 }
    }

    #[inline(always)]
    fn try_key(&mut self, key: f32) {
        self.guess = key;
        self.threshold = least_with(key);
    }
}

/// The thresholds of all floors, and what they are found from.
pub(super) struct Thresholds<'a, S: Simd> {
    pub(super) simd: S,
    pub(super) size: Size,
    pub(super) keys: &'a Keys<S>,
    pub(super) floors: &'a mut [Floor],
    pub(super) cube: &'a mut [Entry<S>],
}

impl<S: Simd> Thresholds<'_, S> {
    /// Finds the threshold of each floor after a sweep.
    #[inline(always)]
    pub(super) fn settle(mut self) {
        for floor in self.floors.iter_mut() {
            floor.try_key(floor.guess);
        }
        for first in (0..self.size.floors).step_by(BATCH) {
            // By how many the keys that reach the guess exceed the ones that belong on the floor.
            let mut surpluses = self.keys.count_reaching(self.size, first);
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
                let floor = &mut self.floors[first + index];
                let keys = self.keys.of_floor(self.size, first + index);
                let (nearest, next) = two_nearest::<S, RISE>(self.simd, keys, floor.guess);
                let middle = key_of(0.5 * (least_with(nearest) + least_with(next)));
                let (low, high) = if RISE { (nearest, next) } else { (next, nearest) };
                if low < middle && middle <= high && surplus.abs() <= MAX_STEPS {
                    floor.try_key(middle);
                    *surplus += if RISE { -1 } else { 1 };
                } else {
                    select::<S>(self.cube, self.size.floors, floor);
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
    guess: f32,
) -> (f32, f32) {
    let far = S::f32s::splat(simd, if RISE { f32::INFINITY } else { f32::NEG_INFINITY });
    let (mut nearest, mut next) = (far, far);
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

/// Finds a floor's threshold from the doubles, in a cube of so many `cells` and as many floors.
///
/// No threshold can separate equal entries. So among those at the boundary, the later cells are
/// raised by one unit in the last place.
#[cold]
#[inline(never)]
pub(super) fn select<S: Simd>(cube: &mut [Entry<S>], cells: usize, floor: &mut Floor) {
    let zeros = floor.level as usize - 1;
    let entries = &mut cube[zeros..];
    let mut values = Vec::with_capacity(cells + S::f64s::LEN);
    for entry in entries.iter().step_by(cells) {
        values.extend_from_slice(entry[A].as_slice());
    }
    values.truncate(cells);
    let (below, &mut lowest_one, _) = values.select_nth_unstable_by(zeros, f64::total_cmp);
    let tied_zeros = below.iter().filter(|&&value| value == lowest_one).count();
    floor.guess = if zeros == 0 { f32::NEG_INFINITY } else { key_of(lowest_one) };
    floor.threshold = if tied_zeros == 0 { lowest_one } else { lowest_one.next_up() };
    if tied_zeros > 0 {
        let values = entries.iter_mut().step_by(cells).flat_map(|entry| entry[A].as_mut_slice());
        for tied in values.filter(|value| **value == lowest_one).skip(tied_zeros) {
            *tied = floor.threshold;
        }
    }
}
