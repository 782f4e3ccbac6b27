//! One pass over the floors, which makes both projections and the new d.

use super::largest::{has_fast_deposit, largest};
use super::offsets::Split;
use super::state::{LANES, State, heights_of};
use fearless_simd::{i8x64, i16x32, i32x16, mask8x64, prelude::*, u8x64, u16x32};

#[inline(always)]
pub(super) fn sweep<S: Simd, const N: usize>(simd: S, offsets: &Split, state: &mut State) {
    #[cfg(target_arch = "x86_64")]
    if let fearless_simd::Level::Avx2(avx2) = simd.level() {
        return super::avx2::sweep::<N>(avx2, offsets, state);
    }
    let m = N * N;
    let load = |lanes| i8x64::load_array(simd, lanes);
    let wholes = load(offsets.wholes);
    let heights = load(state.heights);
    let places = u8x64::load_array(simd, offsets.places);
    let cells = u8x64::load_array(simd, offsets.cells);
    let mut climb = Climb::new(simd, &offsets.fractions);
    let mut level = i8x64::splat(simd, 0);
    let mut counts = i8x64::splat(simd, 0);
    #[allow(clippy::explicit_counter_loop, reason = "the counter is a vector")]
    for (floor, [differences, ones]) in state.floors[..m].iter_mut().enumerate() {
        let d = load(*differences);
        let minus_f = load(*ones);
        let g = heights.simd_gt(level);
        level += 1;
        let with_f = d - minus_f;
        g.select(with_f - 1, with_f).store_array(differences);
        climb.add(m, with_f - minus_f + (wholes - 1));

        // In the order of their fractions, cells with equal whole parts need no further comparison.
        let keys = (g.select(wholes + 2, wholes) - d).swizzle_dyn(cells);
        let chosen = largest(simd, keys, (m - floor) as u32, has_fast_deposit(simd));
        let minus_f: i8x64<S> = mask8x64::from_bitmask(simd, chosen).to_vector();
        let minus_f = minus_f.swizzle_dyn(places);
        minus_f.store_array(ones);
        counts -= minus_f;
    }
    counts.store_array(&mut state.counts);
    state.heights = climb.heights(m, &offsets.fractions);
}

/// The search for the best height of each pillar, with sums in units of 2⁻¹⁶.
struct Climb<S: Simd> {
    fractions: [i16x32<S>; 2],
    sums: [i32x16<S>; 4],
    best: [i32x16<S>; 4],
}

impl<S: Simd> Climb<S> {
    #[inline(always)]
    fn new(simd: S, fractions: &[u16; LANES]) -> Self {
        let halves = fractions.as_chunks().0;
        Self {
            fractions: [
                u16x32::load_array(simd, halves[0]).bitcast(),
                u16x32::load_array(simd, halves[1]).bitcast(),
            ],
            sums: [i32x16::splat(simd, 0); 4],
            best: [i32x16::splat(simd, i32::MIN); 4],
        }
    }

    /// Adds a floor, given its whole parts.
    #[inline(always)]
    fn add(&mut self, m: usize, wholes: i8x64<S>) {
        let (low, high) = wholes.widen();
        let [first, second] = self.fractions;
        let terms =
            [first.zip_low(low), first.zip_high(low), second.zip_low(high), second.zip_high(high)];
        for (quarter, term) in terms.into_iter().enumerate().take(m.div_ceil(16)) {
            self.sums[quarter] += term.bitcast::<i32x16<S>>();
            self.best[quarter] = self.best[quarter].max(self.sums[quarter]);
        }
    }

    #[inline(always)]
    fn heights(&self, m: usize, fractions: &[u16; LANES]) -> [i8; LANES] {
        let mut best = [0; LANES];
        for (quarter, lanes) in best.as_chunks_mut().0.iter_mut().enumerate() {
            self.best[quarter].store_array(lanes);
        }
        heights_of(m, &best, fractions)
    }
}
