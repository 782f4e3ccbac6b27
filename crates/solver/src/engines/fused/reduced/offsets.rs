//! The offsets w, in the forms that the sweep needs.

use super::farey::{self, FRACTIONS, Fractions};
use super::state::{Floor, LANES, LINES, State};
use crate::problems::squares::{Puzzle, Remainder};
use crate::sets::InverseGram;
use fearless_simd::{f64x8, i16x16, prelude::*};
use std::hint::black_box;

/// 1.5 · 2²⁰. Adding it leaves a number's fraction in the low 32 bits, and its whole part above.
const FIXED_POINT: f64 = 1_572_864.0;

pub(super) struct Offsets {
    /// For each line, the multipliers that an error of one in F + G brings about.
    responses: [[f64; LINES]; LINES],
    fractions: &'static Fractions,
}

/// Each offset, split into its whole part and its fraction.
pub(super) struct Split {
    pub(super) wholes: Floor,
    /// The 16 bits that stand in for each fraction. The module `farey` explains them.
    pub(super) fractions: [u16; LANES],
    /// Each cell's place by falling fraction, and the cell at each place. Spare lanes stay.
    pub(super) places: [u8; LANES],
    pub(super) cells: [u8; LANES],
}

impl Offsets {
    pub(super) fn new(puzzle: &Puzzle) -> Self {
        let remainder = Remainder::of(puzzle);
        let lines = remainder.lines.len();
        let depth = puzzle.values().len() as f64;
        let gram = InverseGram::new(lines, &remainder.lines_of_cells());
        let mut responses = [[0.0; LINES]; LINES];
        for (line, response) in responses[..lines].iter_mut().enumerate() {
            let mut errors = [0.0; LINES];
            errors[line] = 0.5 / depth;
            gram.multiply(&errors[..lines], &mut response[..lines]);
        }
        Self { responses, fractions: &FRACTIONS }
    }

    /// With c the correction that the line errors call for, u ← u + c, and then w = 2(u + c).
    #[inline(always)]
    pub(super) fn advance<S: Simd, const N: usize>(&self, simd: S, state: &mut State) -> Split {
        let mut multipliers = [0.0; LINES];
        for (part, sums) in
            multipliers.as_chunks_mut::<8>().0[..(2 * N + 2).div_ceil(8)].iter_mut().enumerate()
        {
            // Two sums, since each addition waits for the one before.
            let mut halves = [f64x8::splat(simd, 0.0); 2];
            for line in 0..2 * N + 2 {
                halves[line % 2] +=
                    f64x8::load_array_ref(simd, &self.responses[line].as_chunks().0[part])
                        * state.errors[line];
            }
            (halves[0] + halves[1]).store_array(sums);
        }
        let mut corrections = [0.0; LANES];
        for row in 0..N {
            let cells = &mut corrections[row * N..][..N];
            for (cell, of_column) in cells.iter_mut().zip(&multipliers[N..]) {
                *cell = multipliers[row] + of_column;
            }
            cells[row] += multipliers[2 * N];
            cells[N - 1 - row] += multipliers[2 * N + 1];
        }
        let mut wholes = [0; LANES];
        let mut exact = [0; LANES];
        for cell in 0..(N * N).next_multiple_of(8) {
            state.shifts[cell] += corrections[cell];
            let bits = (2.0 * (state.shifts[cell] + corrections[cell]) + FIXED_POINT).to_bits();
            wholes[cell] = (bits >> 32) as i8;
            exact[cell] = bits as u32;
        }
        let mut nearby = [0; LANES];
        for cell in 0..N * N {
            nearby[cell] = self.fractions[farey::bin(exact[cell])];
        }
        let fractions = std::array::from_fn(|cell| farey::stand_in(exact[cell], nearby[cell]));
        // No floor may choose a spare lane.
        wholes[N * N..].fill(i8::MIN);
        let [places, cells] = rank(simd, N * N, &exact);
        Split { wholes, fractions, places, cells }
    }
}

/// The place of each cell by falling fraction, and the cell at each place. The upper 16 bits of
/// the fractions nearly always decide.
#[inline(always)]
fn rank<S: Simd>(simd: S, m: usize, exact: &[u32; LANES]) -> [[u8; LANES]; 2] {
    let short: [i16; LANES] = exact.map(|fraction| ((fraction >> 16) ^ 0x8000) as i16);
    let mut larger = [i16x16::splat(simd, 0); 4];
    let own =
        [0, 1, 2, 3].map(|quarter| i16x16::load_array_ref(simd, &short.as_chunks().0[quarter]));
    // Hidden from the compiler, which would otherwise shuffle each entry out of a register.
    for &other in &black_box(&short)[..m] {
        for quarter in 0..m.div_ceil(16) {
            larger[quarter] -= own[quarter].simd_lt(other).to_vector();
        }
    }
    let mut counts = [0; LANES];
    for (larger, counts) in larger.iter().zip(counts.as_chunks_mut().0) {
        larger.store_array(counts);
    }
    if counts[..m].iter().sum::<i16>() != (m * (m - 1) / 2) as i16 {
        // Of equal entries the later cell counts as the larger.
        let key = |cell: usize| u64::from(exact[cell]) << 8 | cell as u64;
        for (cell, count) in counts[..m].iter_mut().enumerate() {
            *count = (0..m).filter(|&other| key(other) > key(cell)).count() as i16;
        }
    }
    let mut cells: [u8; LANES] = std::array::from_fn(|lane| lane as u8);
    let places = std::array::from_fn(|lane| if lane < m { counts[lane] as u8 } else { lane as u8 });
    for (&place, cell) in black_box(&places)[..m].iter().zip(0..) {
        cells[usize::from(place) % LANES] = cell;
    }
    [places, cells]
}
