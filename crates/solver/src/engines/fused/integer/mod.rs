//! The integer formulation on two arrays: the shadow p, and the reflection r = 2p − x₅ that is
//! ranked. With B the ranks of r and U the multipliers of a cell's lines, an iteration is
//!
//! ```text
//! t = (B − r + U) / 5,    r ← p − 3t + U,    p ← p + t
//! ```
//!
//! Rows are padded with zeros to whole vectors. Vectors have four lanes on every path, which fixes
//! the order of the row sums.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod insertion;

#[cfg(target_arch = "x86_64")]
use avx512::Ranking;
#[cfg(not(target_arch = "x86_64"))]
use insertion::Insertion as Ranking;

use super::multipliers::Multipliers;
use super::steps::{ROUNDER, all_lines_sum_to, run_steps};
use crate::aligned::Aligned;
use crate::engines::{engine::Engine, fingerprint::fingerprint};
use fearless_simd::{f64x4, prelude::*};

/// `UNIT[i]` is 1 in lane `i`; `LEADING[i]` is 1 in the first `i + 1` lanes.
const UNIT: [[f64; 4]; 4] =
    [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., 0., 1.]];
const LEADING: [[f64; 4]; 4] = [[1., 0., 0., 0.], [1., 1., 0., 0.], [1., 1., 1., 0.], [1.; 4]];

/// The three arrays, in the order in which they lie in memory.
const SHADOW: usize = 0;
const REFLECTION: usize = 1;
const RANKS: usize = 2;

/// `N` is the order if that is a constant, and otherwise 0.
pub(super) struct Integer<S, const N: usize> {
    simd: S,
    order: usize,
    /// The shadow, the reflection and the ranks, then scratch rows and line sums.
    memory: Aligned,
    ranking: Ranking,
    multipliers: Multipliers,
}

/// The length of a padded row.
const fn stride(n: usize) -> usize {
    n.next_multiple_of(4)
}

/// Where the cells lie in a padded array, in row order.
fn slots(n: usize) -> impl Iterator<Item = usize> {
    (0..n).flat_map(move |row| row * stride(n)..row * stride(n) + n)
}

/// The shadow, the reflection, the ranks, and what follows them.
#[inline(always)]
fn arrays(memory: &mut [f64], n: usize) -> [&mut [f64]; 4] {
    let (shadow, rest) = memory.split_at_mut(n * stride(n));
    let (reflection, rest) = rest.split_at_mut(n * stride(n));
    let (ranks, scratch) = rest.split_at_mut(n * stride(n));
    [shadow, reflection, ranks, scratch]
}

impl<S: Simd, const N: usize> Integer<S, N> {
    pub(super) fn new(simd: S, n: usize, start: &[f64]) -> Self {
        let mut memory = Aligned::filled(0.0, 3 * (n + 1) * stride(n) + 2 * n + 2);
        let [shadow, reflection, ranks, _] = arrays(&mut memory, n);
        let mut cells = Vec::with_capacity(n * stride(n));
        for (slot, &entry) in slots(n).zip(start) {
            shadow[slot] = entry;
            reflection[slot] = entry;
            cells.push(slot as u32);
        }
        let ranking = Ranking::new(cells, reflection, ranks);
        Self { simd, order: n, memory, ranking, multipliers: Multipliers::new(n, 1, start) }
    }

    /// Makes one iteration. Returns false if the rounded shadow is surely not a magic square.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let simd = self.simd;
        let n = if N == 0 { self.order } else { N };
        let [shadow, reflection, ranks, scratch] = arrays(&mut self.memory, n);
        // With a constant order the scratch is a local array, which can live in registers.
        let mut local = [0.0; 3 * 16 + 2 * 16 + 2];
        let scratch = if N == 0 { scratch } else { &mut local[..] };
        let columns_hold =
            sweep(simd, n, &mut self.multipliers, shadow, reflection, ranks, scratch);
        self.ranking.repair::<S, N>(simd, reflection, ranks);
        let rounded = |row, column| (shadow[row * stride(n) + column] + ROUNDER) - ROUNDER;
        columns_hold
            && squares_add_up(simd, n, shadow)
            && all_lines_sum_to(self.multipliers.target(), n, rounded)
    }

    /// The cells of one of the three arrays, in row order.
    fn cells(&self, array: usize) -> impl Iterator<Item = f64> {
        let n = self.order;
        let rows = self.memory.chunks_exact(stride(n)).skip(array * n).take(n);
        rows.flat_map(move |row| &row[..n]).copied()
    }
}

/// Updates every cell and the multipliers. Returns whether the rounded columns have the right sum.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    n: usize,
    multipliers: &mut Multipliers,
    shadow: &mut [f64],
    reflection: &mut [f64],
    ranks: &[f64],
    scratch: &mut [f64],
) -> bool {
    let vectors = stride(n) / 4;
    let load = |lanes: &[f64; 4]| f64x4::load_array_ref(simd, lanes);
    let (scratch, line_sums) = scratch[..3 * stride(n) + 2 * n + 2].split_at_mut(3 * stride(n));
    let (of_columns, scratch) = scratch.split_at_mut(stride(n));
    let (column_sums, rounded_sums) = scratch.split_at_mut(stride(n));
    let (of_rows, columns, [of_diagonal, of_anti_diagonal]) = multipliers.split(n);
    of_columns[..n].copy_from_slice(columns);
    column_sums.fill(0.0);
    rounded_sums.fill(ROUNDER);

    for (row, &of_row) in of_rows.iter().enumerate() {
        let span = row * stride(n)..(row + 1) * stride(n);
        let shadow = shadow[span.clone()].as_chunks_mut::<4>().0;
        let reflection = reflection[span.clone()].as_chunks_mut::<4>().0;
        let ranks = ranks[span].as_chunks::<4>().0;
        let of_row = f64x4::splat(simd, of_row);
        let anti_column = n - 1 - row;
        let mut row_sum = f64x4::splat(simd, 0.0);
        for v in 0..vectors {
            let of_column = load(&of_columns.as_chunks().0[v]);
            let mut u = if 4 * v + 4 > n {
                of_row.mul_add(load(&LEADING[(n - 1) % 4]), of_column)
            } else {
                of_row + of_column
            };
            if v == row / 4 {
                u = load(&UNIT[row % 4]).mul_add(of_diagonal, u);
            }
            if v == anti_column / 4 {
                u = load(&UNIT[anti_column % 4]).mul_add(of_anti_diagonal, u);
            }
            let t = (load(&ranks[v]) + (u - load(&reflection[v]))) * 0.2;
            let p = load(&shadow[v]) + t;
            t.mul_add(-4.0, p + u).store_array(&mut reflection[v]);
            p.store_array(&mut shadow[v]);

            row_sum = if v == 0 { p } else { row_sum + p };
            for sums in [&mut *column_sums, &mut *rounded_sums] {
                let sum = &mut sums.as_chunks_mut().0[v];
                (load(sum) + p).store_array(sum);
            }
        }
        let [a, b, c, d] = row_sum.to_array();
        line_sums[row] = (a + c) + (b + d);
    }

    line_sums[n..2 * n].copy_from_slice(&column_sums[..n]);
    line_sums[2 * n] = (0..n).map(|i| shadow[i * stride(n) + i]).sum();
    line_sums[2 * n + 1] = (0..n).map(|i| shadow[i * stride(n) + n - 1 - i]).sum();
    multipliers.update(line_sums);
    let expected = ROUNDER + multipliers.target();
    rounded_sums[..n].iter().fold(true, |all, &sum| all & (sum == expected))
}

/// Whether the squares of round(p) add up as those of 1 to n² do. The sum is exact, in any order,
/// while it stays below 2⁵³; at larger orders the test is waived.
#[inline(always)]
fn squares_add_up<S: Simd>(simd: S, n: usize, shadow: &[f64]) -> bool {
    let m = (n * n) as u64;
    let mut sum = f64x4::splat(simd, 0.0);
    for lanes in shadow.as_chunks().0 {
        let rounded = (f64x4::load_array_ref(simd, lanes) + ROUNDER) - ROUNDER;
        sum += rounded * rounded;
    }
    n > 500 || sum.reduce_sum() == (m * (m + 1) * (2 * m + 1) / 6) as f64
}

impl<S: Simd, const N: usize> Engine for Integer<S, N> {
    fn run(&mut self, limit: u64) -> Option<u64> {
        run_steps(
            self.simd,
            limit,
            #[inline(always)]
            || self.step(),
        )
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        for (cell, p) in cells.iter_mut().zip(self.cells(SHADOW)) {
            *cell = ((p + ROUNDER) - ROUNDER) as i64;
        }
        true
    }

    fn shadow(&self) -> Vec<f64> {
        self.cells(SHADOW).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        Some(fingerprint(self.cells(RANKS).map(|rank| rank as i64)))
    }

    fn save(&self) -> Vec<f64> {
        self.multipliers.state().chain(self.cells(SHADOW)).chain(self.cells(REFLECTION)).collect()
    }

    fn load(&mut self, state: &[f64]) -> bool {
        let n = self.order;
        let (shadows, reflections) = self.multipliers.load(state).split_at(n * n);
        let [shadow, reflection, ranks, _] = arrays(&mut self.memory, n);
        for (cell, slot) in slots(n).enumerate() {
            shadow[slot] = shadows[cell];
            reflection[slot] = reflections[cell];
        }
        self.ranking.sort(reflection, ranks);
        true
    }
}
