//! The inner loop: one vector of cells, updated from floor to floor.

use super::cube::Entry;
use super::thresholds::Floor;
use fearless_simd::prelude::*;

/// The search for the best height of a vector of pillars.
#[derive(Clone, Copy)]
pub(super) struct Climb<S: Simd> {
    /// The sum of b so far, its maximum, and the lowest floor with that maximum.
    pub(super) gain: S::f64s,
    best_gain: S::f64s,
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

/// A vector of cells.
#[derive(Clone, Copy)]
pub(super) struct Pillars<S: Simd> {
    /// U − 1.
    pub(super) shift: S::f64s,
    /// The last finished climb, which gives G.
    pub(super) last: Climb<S>,
    pub(super) next: Climb<S>,
}

impl<S: Simd> Pillars<S> {
    /// Updates p, a and b on `floors`. Each new a goes to `emit`, with its key.
    ///
    /// `one` is opaque to the compiler, which then keeps it in a register, and leaves one addition
    /// to the multiply units, which are otherwise idle.
    #[inline(always)]
    pub(super) fn sweep(
        &mut self,
        simd: S,
        one: S::f64s,
        entries: &mut [Entry<S>],
        floors: &[Floor],
        keys: &mut [S::f32s],
        emit: impl Fn(S::f64s, &mut S::f32s),
    ) {
        let (shift, height, mut climb) = (self.shift, self.last.height, self.next);
        for ((entry, floor), key) in entries.iter_mut().zip(floors).zip(keys) {
            let ([p, a, b], level) = (*entry, S::f64s::splat(simd, floor.level));
            // In this direction AVX-512 needs one masked subtraction for each.
            let off_floor = a - one_if::<S>(a.simd_ge(floor.threshold), one);
            let off_pillar = b - one_if::<S>(level.simd_le(height), one);
            let t = ((shift - off_pillar) - off_floor) * (1.0 / 6.0);
            let ahead = t.mul_add(one, p + t);
            let [p, a, b] = [p + t, ahead + off_floor, ahead + off_pillar];
            *entry = [p, a, b];
            climb.add(b, level);
            emit(a, key);
        }
        self.next = climb;
    }
}

#[inline(always)]
fn one_if<S: Simd>(mask: S::mask64s, one: S::f64s) -> S::f64s {
    (mask.to_vector() & one.bitcast::<S::i64s>()).bitcast()
}
