//! The projection of one floor: a bit for each of its largest keys.

use fearless_simd::{i8x64, prelude::*};
use std::hint::select_unpredictable;

/// Whether to use the instruction `pdep`. AMD CPUs before Zen 3 have it, but are slow at it.
#[inline(always)]
#[allow(unused_variables)]
pub(super) fn has_fast_deposit<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx2().is_some() {
        return simd.level().as_avx512().is_some()
            || is_x86_feature_detected!("vaes")
            || !is_x86_feature_detected!("sse4a");
    }
    false
}

/// A bit for each of the `count` largest keys; of equal ones, the first.
#[inline(always)]
pub(super) fn largest<S: Simd>(simd: S, keys: i8x64<S>, count: u32, deposit: bool) -> u64 {
    // The least chosen key is nearly always 0 or 1, but no branch could predict which.
    let positive = keys.simd_gt(0).to_bitmask();
    let is_one = positive.count_ones() >= count;
    let mut above = select_unpredictable(is_one, keys.simd_gt(1).to_bitmask(), positive);
    let mut reaching = select_unpredictable(is_one, positive, keys.simd_gt(-1).to_bitmask());
    let mut level = i8::from(is_one);
    while above.count_ones() > count || reaching.count_ones() < count {
        level += if is_one { 1 } else { -1 };
        above = keys.simd_gt(level).to_bitmask();
        reaching = keys.simd_ge(level).to_bitmask();
    }
    above | lowest_bits(simd, reaching ^ above, count - above.count_ones(), deposit)
}

/// The `count` lowest set bits of `word`.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
fn lowest_bits<S: Simd>(simd: S, word: u64, count: u32, deposit: bool) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if deposit && simd.level().as_avx2().is_some() {
        use std::arch::x86_64::{_bzhi_u64, _pdep_u64};
        // SAFETY: the AVX2 token proves that the CPU has BMI2.
        return unsafe { _pdep_u64(_bzhi_u64(u64::MAX, count), word) };
    }
    let mut length = 0;
    for step in [32, 16, 8, 4, 2, 1] {
        let fits = (word & !(u64::MAX << (length + step))).count_ones() <= count;
        length += select_unpredictable(fits, step, 0);
    }
    if word.count_ones() == count { word } else { word & !(u64::MAX << length) }
}
