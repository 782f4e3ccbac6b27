//! The inner loop: two vectors of cells, updated from floor to floor.

use super::cube::{A, B, Entry, P};
use super::floors::Floors;
use super::keys::{PairKeys, keys_of};
use fearless_simd::prelude::*;

/// So many floors of two columns stay in the first-level cache from one loop to the next.
const FLOORS_IN_CACHE: usize = 64;

/// The search for the best height of a vector of pillars.
#[derive(Clone, Copy)]
pub(super) struct Climb<S: Simd> {
    /// The sum of b over the floors so far.
    pub(super) gain: S::f64s,
    best_gain: S::f64s,
    /// The lowest floor at which the gain was greatest.
    pub(super) height: S::f64s,
}

impl<S: Simd> Climb<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self {
            gain: S::f64s::splat(simd, 0.0),
            best_gain: S::f64s::splat(simd, f64::NEG_INFINITY),
            height: S::f64s::splat(simd, 1.0),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, b: S::f64s, level: S::f64s) {
        self.gain += b;
        self.height = self.gain.simd_gt(self.best_gain).select(level, self.height);
        self.best_gain = self.best_gain.max(self.gain);
    }
}

/// What a vector of cells shares over all floors.
#[derive(Clone, Copy)]
pub(super) struct Pillars<S: Simd> {
    /// U − 1.
    pub(super) shift: S::f64s,
    /// The last finished climb, which gives G.
    pub(super) last: Climb<S>,
    /// The climb that the sweep makes.
    pub(super) next: Climb<S>,
}

/// The terms of the update of one entry.
#[derive(Clone, Copy)]
struct Step<S: Simd> {
    t: S::f64s,
    /// a − F.
    off_floor: S::f64s,
    /// b − G.
    off_pillar: S::f64s,
}

/// The sweep of `V` vectors of cells, one or two.
struct Sweep<'a, S: Simd, const V: usize> {
    simd: S,
    /// The compiler cannot see that this is 1. So it keeps the number in a register, and leaves
    /// one addition to the multiply units, which are otherwise idle.
    one: S::f64s,
    /// Copies, so that the climbs stay in registers.
    pillars: [Pillars<S>; V],
    columns: [&'a mut [Entry<S>]; V],
    levels: &'a [f64],
    thresholds: &'a [f64],
    guesses: &'a [f32],
    keys: PairKeys<'a, S>,
}

/// Updates two columns, or a last single one. It finds their next heights, and writes the keys of
/// a.
#[inline(always)]
pub(super) fn sweep<S: Simd>(
    simd: S,
    one: S::f64s,
    pillars: &mut [Pillars<S>],
    columns: &mut [Entry<S>],
    floors: &Floors,
    keys: PairKeys<S>,
) {
    let depth = keys.floors();
    let levels = &floors.levels[..depth];
    let thresholds = &floors.thresholds[..depth];
    let guesses = &floors.guesses[..depth];
    let (first, second) = columns.split_at_mut(depth);
    if let [left, right] = pillars {
        let pillars = [*left, *right];
        let columns = [first, &mut second[..depth]];
        let sweep = Sweep { simd, one, pillars, columns, levels, thresholds, guesses, keys };
        [left.next, right.next] = sweep.run();
    } else if let [single] = pillars {
        let pillars = [*single];
        let columns = [first];
        let sweep = Sweep { simd, one, pillars, columns, levels, thresholds, guesses, keys };
        [single.next] = sweep.run();
    }
}

impl<S: Simd, const V: usize> Sweep<'_, S, V> {
    /// The work of one floor is a long chain of dependent operations, which would overfill the
    /// CPU's scheduler. So wide vectors work on three floors at once, each at another stage. Narrow
    /// vectors have too few registers for that, and make two loops.
    #[inline(always)]
    fn run(mut self) -> [Climb<S>; V] {
        let depth = self.levels.len();
        if S::f64s::LEN < 8 {
            for first in (0..depth).step_by(FLOORS_IN_CACHE) {
                let floors = first..depth.min(first + FLOORS_IN_CACHE);
                for floor in floors.clone() {
                    let steps = self.steps(floor);
                    self.update(floor, steps);
                }
                for floor in floors {
                    self.observe(floor, std::array::from_fn(|vector| self.columns[vector][floor]));
                }
            }
        } else {
            let mut entries = self.update(0, self.steps(0));
            let mut steps = self.steps(1);
            for floor in 2..depth {
                let next_steps = self.steps(floor);
                self.observe(floor - 2, entries);
                entries = self.update(floor - 1, steps);
                steps = next_steps;
            }
            self.observe(depth - 2, entries);
            entries = self.update(depth - 1, steps);
            self.observe(depth - 1, entries);
        }
        std::array::from_fn(|vector| self.pillars[vector].next)
    }

    #[inline(always)]
    fn steps(&self, floor: usize) -> [Step<S>; V] {
        let level = S::f64s::splat(self.simd, self.levels[floor]);
        let threshold = self.thresholds[floor];
        let mut steps = [Step { t: level, off_floor: level, off_pillar: level }; V];
        for (vector, step) in steps.iter_mut().enumerate() {
            let pillars = &self.pillars[vector];
            let [_, a, b] = self.columns[vector][floor];
            // In this direction AVX-512 needs one masked subtraction for each.
            step.off_floor = a - self.one_if(a.simd_ge(threshold));
            step.off_pillar = b - self.one_if(level.simd_le(pillars.last.height));
            step.t = ((pillars.shift - step.off_pillar) - step.off_floor) * (1.0 / 6.0);
        }
        steps
    }

    /// Updates p, a and b on one floor, and returns their new values.
    #[inline(always)]
    fn update(&mut self, floor: usize, steps: [Step<S>; V]) -> [Entry<S>; V] {
        let mut entries = [[self.one; 3]; V];
        for (vector, step) in steps.iter().enumerate() {
            let p = self.columns[vector][floor][P] + step.t;
            let ahead = step.t.mul_add(self.one, p);
            entries[vector] = [p, ahead + step.off_floor, ahead + step.off_pillar];
            self.columns[vector][floor] = entries[vector];
        }
        entries
    }

    /// Takes what the next projections need from the new `entries` of one floor.
    #[inline(always)]
    fn observe(&mut self, floor: usize, entries: [Entry<S>; V]) {
        let level = S::f64s::splat(self.simd, self.levels[floor]);
        for (pillars, entry) in self.pillars.iter_mut().zip(&entries) {
            pillars.next.add(entry[B], level);
        }
        let second = match entries.get(1) {
            Some(entry) => entry[A],
            None => S::f64s::splat(self.simd, f64::NAN),
        };
        self.keys.write(floor, keys_of::<S>(entries[0][A], second), self.guesses[floor]);
    }

    #[inline(always)]
    fn one_if(&self, mask: S::mask64s) -> S::f64s {
        (mask.to_vector() & self.one.bitcast::<S::i64s>()).bitcast()
    }
}
