//! Runs the loops of the general engine on the widest vectors that pay. No result depends on the
//! path.

/// `$body`, with `$simd` the token of AVX2 if the CPU has it. What it calls must be inlined.
#[cfg(target_arch = "x86_64")]
macro_rules! vectorised {
    ($simd:ident => $body:expr) => {
        match ($crate::vectors::x86::avx2(), fearless_simd::Level::baseline().as_sse2()) {
            (Some($simd), _) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            (_, Some($simd)) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            _ => unreachable!("SSE2 is part of x86-64"),
        }
    };
}

/// `$body`, with `$simd` the token of the vectors that every CPU of the target has.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! vectorised {
    ($simd:ident => $body:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), $simd => {
            // Some bodies leave the vectors to the compiler, and do not name the token.
            let _ = $simd;
            $body
        })
    };
}
pub(crate) use vectorised;

/// Like [`vectorised`], but on AVX-512 if the CPU has it and there are enough `$entries` to gain.
macro_rules! widest {
    ($entries:expr, $simd:ident => $body:expr) => {
        match $crate::vectors::avx512_for($entries) {
            #[cfg(target_arch = "x86_64")]
            Some($simd) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body),
            _ => $crate::vectors::vectorised!($simd => $body),
        }
    };
}
pub(crate) use widest;

#[cfg(target_arch = "x86_64")]
pub(crate) use x86::avx512_for;

#[cfg(not(target_arch = "x86_64"))]
pub(crate) fn avx512_for(_entries: usize) -> Option<()> {
    None
}

/// The instruction sets that only some x86-64 CPUs have.
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86 {
    use fearless_simd::{Avx2, Avx512, Level};
    use std::sync::LazyLock;

    const WORTH_AVX512: usize = 512;

    #[inline(always)]
    pub(crate) fn avx512_for(entries: usize) -> Option<Avx512> {
        static AVX512: LazyLock<Option<Avx512>> = LazyLock::new(|| Level::new().as_avx512());
        if entries < WORTH_AVX512 || is_kept_portable() { None } else { *AVX512 }
    }

    #[inline(always)]
    pub(crate) fn avx2() -> Option<Avx2> {
        static AVX2: LazyLock<Option<Avx2>> = LazyLock::new(|| Level::new().as_avx2());
        AVX2.filter(|_| !is_kept_portable())
    }

    #[cfg(not(test))]
    fn is_kept_portable() -> bool {
        false
    }

    #[cfg(test)]
    fn is_kept_portable() -> bool {
        super::PORTABLE.get()
    }
}

/// Gives each entry of the `changed` arrays a new value. The formula gets the entries of those and
/// of the `given` arrays at one index.
#[inline(always)]
pub(crate) fn update<const C: usize, const G: usize>(
    changed: [&mut [f64]; C],
    given: [&[f64]; G],
    formula: impl Fn([f64; C], [f64; G]) -> [f64; C],
) {
    widest!(changed[0].len(), simd => {
        let length = changed[0].len();
        let mut changed = changed.map(|array| &mut array[..length]);
        let given = given.map(|array| &array[..length]);
        for index in 0..length {
            let old = std::array::from_fn(|k| changed[k][index]);
            let new = formula(old, given.map(|array| array[index]));
            for (array, new) in changed.iter_mut().zip(new) {
                array[index] = new;
            }
        }
    })
}

/// The mean p of the `copies` that lie one after another, added in their order. The same pass gives
/// the `reflection` 2p − x of the first.
pub(crate) fn average(mean: &mut [f64], reflection: &mut [f64], copies: &[f64]) {
    #[inline(always)]
    fn in_blocks<const WIDTH: usize>(mean: &mut [f64], reflection: &mut [f64], copies: &[f64]) {
        let length = mean.len();
        let count = copies.len() / length;
        // The last block steps back, and repeats some entries.
        for first in (0..length).step_by(WIDTH).map(|first| first.min(length - WIDTH)) {
            let mut sums = [0.0; WIDTH];
            let mut at = first;
            while let Some(block) = copies.get(at..at + WIDTH) {
                sums = std::array::from_fn(|lane| sums[lane] + block[lane]);
                at += length;
            }
            let mut reflected = [0.0; WIDTH];
            let own = &copies[first..first + WIDTH];
            for lane in 0..WIDTH {
                sums[lane] /= count as f64;
                reflected[lane] = 2.0 * sums[lane] - own[lane];
            }
            mean[first..first + WIDTH].copy_from_slice(&sums);
            reflection[first..first + WIDTH].copy_from_slice(&reflected);
        }
    }
    widest!(mean.len(), simd => match mean.len() {
        ..16 => in_blocks::<1>(mean, reflection, copies),
        _ => in_blocks::<16>(mean, reflection, copies),
    })
}

/// The value is hidden from the compiler, because the C library's `memset` is slow on short arrays.
pub(crate) fn fill(entries: &mut [f64], value: f64) {
    let value = std::hint::black_box(value);
    update([entries], [], move |_, []| [value]);
}

/// Whether each column has an entry above ½. The last columns, fewer than eight, pass.
pub(crate) fn each_column_reaches_half(rows: &[f64], length: usize) -> bool {
    vectorised!(simd => (0..length / 8).all(#[inline(always)] |block| {
        let mut reaches = [0u64; 8];
        for row in rows.chunks_exact(length) {
            let entries = &row[8 * block..][..8];
            let is_above = |k: usize| u64::from(entries[k] > 0.5).wrapping_neg();
            reaches = std::array::from_fn(|k| reaches[k] | is_above(k));
        }
        reaches == [u64::MAX; 8]
    }))
}

/// Whether each row has an entry above ½. Rows of fewer than four entries pass.
pub(crate) fn each_row_reaches_half(rows: &[f64], length: usize) -> bool {
    use fearless_simd::{f64x4, prelude::*};
    length < 4
        || vectorised!(simd => {
            for row in rows.chunks_exact(length) {
                let mut largest = f64x4::from_slice(simd, &row[length - 4..]);
                for &four in row.as_chunks::<4>().0 {
                    largest = largest.max(f64x4::load_array(simd, four));
                }
                if largest.simd_gt(f64x4::splat(simd, 0.5)).to_bitmask() == 0 {
                    return false;
                }
            }
            true
        })
}

/// The number of entries that round to 1 or more.
pub(crate) fn count_above_half(entries: &[f64]) -> usize {
    vectorised!(simd => entries.iter().filter(|&&x| x > 0.5).count())
}

#[cfg(test)]
thread_local! {
    /// A test sets this to run the loops without AVX2 and AVX-512.
    #[allow(clippy::missing_const_for_thread_local, reason = "it is wrongly raised for MinGW")]
    pub(crate) static PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
