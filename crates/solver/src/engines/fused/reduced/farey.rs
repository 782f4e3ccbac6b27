//! Sixteen bits of an offset that lead to the same heights as all its bits.
//!
//! Two heights of a pillar differ by a whole number plus k·w, with k below 64. So the better one
//! depends only on where w lies among the fractions with such a denominator k.

use std::sync::LazyLock;

/// Two such fractions are more than 2⁻¹² apart, so a bin holds at most one.
const BIN_BITS: u32 = 12;

/// For each bin, its fraction or else its middle, times 2³².
pub(super) type Fractions = [u32; 1 << BIN_BITS];

pub(super) static FRACTIONS: LazyLock<Fractions> = LazyLock::new(|| {
    let mut bins = std::array::from_fn(|bin| (2 * bin as u32 + 1) << (31 - BIN_BITS));
    for denominator in 1..64u64 {
        for numerator in 0..denominator {
            let fraction = ((numerator << 32) / denominator) as u32;
            bins[bin(fraction)] = fraction;
        }
    }
    bins
});

#[inline(always)]
pub(super) fn bin(fraction: u32) -> usize {
    (fraction >> (32 - BIN_BITS)) as usize
}

/// An odd number of 2⁻¹⁶ths on the same side of `nearby`, the entry of its bin, as `fraction`.
#[inline(always)]
pub(super) fn stand_in(fraction: u32, nearby: u32) -> u16 {
    let odd = (nearby >> 16) as u16 | 1;
    if fraction >= nearby { odd + 2 } else { odd.wrapping_sub(2) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_fraction_lies_between_an_offset_and_its_stand_in() {
        let beside_fractions = FRACTIONS.iter().flat_map(|&at| [at.wrapping_sub(1), at + 1]);
        let ends_of_bins =
            (0..1 << BIN_BITS).flat_map(|bin: u32| [bin << 20 | 1, bin << 20 | 0xF_FFFF]);
        for offset in beside_fractions.chain(ends_of_bins) {
            let short = u64::from(stand_in(offset, FRACTIONS[bin(offset)]));
            assert!(
                (1..64).all(|k| (k * short) >> 16 == (k * u64::from(offset)) >> 32),
                "{offset}"
            );
        }
    }
}
