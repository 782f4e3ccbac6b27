//! The binary formulation on three cubes: the shadow p, and the reflections a = 2p − x₅ − ½ and
//! b = 2p − x₆ − ½. With F and G their projections onto floors and pillars, and U the multipliers
//! of a cell's lines, an iteration is
//!
//! ```text
//! t = ((F − a) + (G − b) + U − 1) / 6,    a ← p + 2t − (F − a),    b ← p + 2t − (G − b),    p ← p + t
//! ```
//!
//! One sweep makes this update and finds the next G, counts the next F and rounds p. Lanes run
//! across cells, so no sum depends on the vector width. Spare lanes hold NaN, which no comparison
//! selects. The cube is stored as tiles of floors, each tile block by block of cells, so that a
//! block's running sums stay in registers and a tile's thresholds are settled while it is in cache.

use super::thresholds::{self, Floor, Worklists};
use super::{ROUNDER, aligned::Aligned, multipliers::Multipliers};
use crate::problems::{all_lines_sum_to, pillar_height};
use crate::search::{Engine, fingerprint};
use fearless_simd::prelude::*;

/// A vector of doubles, of any width.
pub(super) trait Lanes<S: Simd>: SimdFloat<S, Element = f64> + Send {}
impl<S: Simd, V: SimdFloat<S, Element = f64> + Send> Lanes<S> for V {}

/// One floor of a block of cells.
#[derive(Clone, Copy)]
pub(super) struct Entry<V> {
    shadow: V,
    pub(super) for_floors: V,
    for_pillars: V,
}

/// What a sweep gathers on its way up a block of pillars.
#[derive(Clone, Copy)]
struct Climb<V> {
    gain: V,
    best_gain: V,
    best_height: V,
    rounded_total: V,
}

/// A block of cells between sweeps.
#[derive(Clone, Copy)]
struct Block<V> {
    height: V,
    /// The sum of b over the floors.
    gain: V,
    climb: Climb<V>,
}

pub(super) struct Binary<S, V, const N: usize> {
    simd: S,
    order: usize,
    cube: Vec<Entry<V>>,
    floors: Vec<Floor>,
    blocks: Vec<Block<V>>,
    /// For each cell: U − 1, the sum of p, and the sum of round(p).
    shifts: Aligned,
    totals: Aligned,
    rounded: Aligned,
    line_sums: Vec<f64>,
    multipliers: Multipliers,
    worklists: Worklists,
    backwards: bool,
}

/// The floors in a tile, for `m` cells. Odd, so that the blocks of a floor spread over cache sets.
const fn tile_depth(m: usize) -> usize {
    if m <= 64 { m } else { 15 }
}

impl<S: Simd, V: Lanes<S>, const N: usize> Binary<S, V, N> {
    pub(super) fn new(simd: S, n: usize, start: &[f64]) -> Self {
        let (m, blocks) = (n * n, (n * n).div_ceil(V::LEN));
        let nan = V::splat(simd, f64::NAN);
        let mut totals = Aligned::filled(0.0, blocks * V::LEN);
        for (total, pillar) in totals.iter_mut().zip(start.chunks_exact(m)) {
            *total = pillar.iter().sum();
        }
        let floor = |k| Floor { level: k as f64, threshold: 0.0, surplus: 0 };
        let mut kernel = Self {
            simd,
            order: n,
            cube: vec![Entry { shadow: nan, for_floors: nan, for_pillars: nan }; blocks * m],
            floors: (1..=m).map(floor).collect(),
            blocks: vec![Block { height: nan, gain: nan, climb: Climb::new(simd) }; blocks],
            shifts: Aligned::filled(0.0, blocks * V::LEN),
            rounded: Aligned::filled(0.0, blocks * V::LEN),
            line_sums: vec![0.0; 2 * n + 2],
            multipliers: Multipliers::new(n, m, &totals),
            totals,
            worklists: Worklists::new(tile_depth(m)),
            backwards: false,
        };
        kernel.fill(start.iter().map(|&p| [p, p - 0.5, p - 0.5]));
        kernel
    }

    /// Where a cell's floors lie in the cube, from the lowest.
    fn column(&self, cell: usize) -> impl Iterator<Item = usize> + use<S, V, N> {
        let (m, blocks) = (self.floors.len(), self.blocks.len());
        (0..m).step_by(tile_depth(m)).flat_map(move |lowest| {
            let depth = tile_depth(m).min(m - lowest);
            let first = lowest * blocks + cell / V::LEN * depth;
            first..first + depth
        })
    }

    /// Sets (p, a, b) in the order (cell, floor), and projects them.
    fn fill(&mut self, mut entries: impl Iterator<Item = [f64; 3]>) {
        let (m, blocks) = (self.floors.len(), self.blocks.len());
        for cell in 0..m {
            for (index, [p, a, b]) in self.column(cell).zip(&mut entries) {
                let (entry, lane) = (&mut self.cube[index], cell % V::LEN);
                entry.shadow.as_mut_slice()[lane] = p;
                entry.for_floors.as_mut_slice()[lane] = a;
                entry.for_pillars.as_mut_slice()[lane] = b;
            }
        }
        for block in 0..blocks {
            let mut climb = Climb::new(self.simd);
            for (index, floor) in self.column(block * V::LEN).zip(&self.floors) {
                climb.add(&self.cube[index], V::splat(self.simd, floor.level));
            }
            (self.blocks[block].height, self.blocks[block].gain) = (climb.best_height, climb.gain);
        }
        let tiles = self.cube.chunks_mut(blocks * tile_depth(m));
        for (tile, floors) in tiles.zip(self.floors.chunks_mut(tile_depth(m))) {
            let depth = floors.len();
            for (index, floor) in floors.iter_mut().enumerate() {
                thresholds::select(m, &mut tile[index..], depth, floor);
            }
        }
    }

    /// Makes one iteration. Returns whether the rounded shadow has the right line sums.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let (simd, n) = (self.simd, if N == 0 { self.order } else { N });
        let (m, count) = (n * n, (n * n).div_ceil(V::LEN));
        spread(n, &self.multipliers, &mut self.shifts);
        let (blocks, shifts) = (&mut self.blocks[..count], &self.shifts[..count * V::LEN]);

        // Turning back each time meets the blocks that are still in cache first.
        self.backwards = !self.backwards;
        let tiles = self.cube[..count * m].chunks_mut(count * tile_depth(m));
        for (tile, floors) in tiles.zip(self.floors[..m].chunks_mut(tile_depth(m))) {
            let depth = floors.len();
            for floor in floors.iter_mut() {
                floor.surplus = floor.level as i64 - 1 - m as i64;
            }
            for turn in 0..count {
                let index = if self.backwards { count - 1 - turn } else { turn };
                let shift = V::from_slice(simd, &shifts[index * V::LEN..][..V::LEN]);
                sweep(simd, &mut tile[index * depth..][..depth], floors, &mut blocks[index], shift);
            }
            self.worklists.settle(simd, m, tile, floors);
        }

        let totals = self.totals[..count * V::LEN].chunks_exact_mut(V::LEN);
        let rounded = self.rounded[..count * V::LEN].chunks_exact_mut(V::LEN);
        for ((block, total), rounded) in blocks.iter_mut().zip(totals).zip(rounded) {
            let climb = std::mem::replace(&mut block.climb, Climb::new(simd));
            // 2p′ = p + G + b′ − b gives the new total without another sum over the floors.
            let doubled = (V::from_slice(simd, total) + block.height) + (climb.gain - block.gain);
            (doubled * 0.5).store_slice(total);
            (climb.rounded_total - ROUNDER).store_slice(rounded);
            (block.height, block.gain) = (climb.best_height, climb.gain);
        }
        let line_sums = &mut self.line_sums[..2 * n + 2];
        sum_lines(n, &self.totals, line_sums);
        self.multipliers.update(line_sums);
        let rounded = &self.rounded[..m];
        all_lines_sum_to(self.multipliers.target(), n, |row, column| rounded[row * n + column])
    }
}

impl<V> Climb<V> {
    #[inline(always)]
    fn new<S: Simd>(simd: S) -> Self
    where
        V: Lanes<S>,
    {
        Self {
            gain: V::splat(simd, 0.0),
            best_gain: V::splat(simd, f64::NEG_INFINITY),
            best_height: V::splat(simd, 1.0),
            rounded_total: V::splat(simd, ROUNDER),
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, entry: &Entry<V>, level: V)
    where
        V: Lanes<S>,
    {
        self.gain += entry.for_pillars;
        self.best_height = self.gain.simd_gt(self.best_gain).select(level, self.best_height);
        self.best_gain = self.best_gain.max(self.gain);
        self.rounded_total += entry.shadow;
    }
}

/// Updates one block of cells on the floors of one tile.
#[inline(always)]
fn sweep<S: Simd, V: Lanes<S>>(
    simd: S,
    entries: &mut [Entry<V>],
    floors: &mut [Floor],
    block: &mut Block<V>,
    shift: V,
) {
    let (one, zero) = (V::splat(simd, 1.0), V::splat(simd, 0.0));
    let (height, mut climb) = (block.height, block.climb);
    for (entry, floor) in entries.iter_mut().zip(floors) {
        let (level, threshold) = (V::splat(simd, floor.level), V::splat(simd, floor.threshold));
        let to_floor = entry.for_floors.simd_ge(threshold).select(one, zero) - entry.for_floors;
        let to_pillar = level.simd_le(height).select(one, zero) - entry.for_pillars;
        let t = (to_floor + (to_pillar + shift)) * (1.0 / 6.0);
        let ahead = t.mul_add(2.0, entry.shadow);
        let new = Entry {
            shadow: entry.shadow + t,
            for_floors: ahead - to_floor,
            for_pillars: ahead - to_pillar,
        };
        *entry = new;
        floor.surplus += i64::from(new.for_floors.simd_ge(threshold).to_bitmask().count_ones());
        climb.add(&new, level);
    }
    block.climb = climb;
}

/// Writes U − 1 for each cell.
#[inline(always)]
fn spread(n: usize, multipliers: &Multipliers, shifts: &mut [f64]) {
    let (of_rows, of_columns, [of_diagonal, of_anti_diagonal]) = multipliers.split(n);
    for (row, shifts) in shifts[..n * n].chunks_exact_mut(n).enumerate() {
        let of_row = of_rows[row] - 1.0;
        shifts.iter_mut().zip(of_columns).for_each(|(shift, column)| *shift = of_row + column);
        shifts[row] += of_diagonal;
        shifts[n - 1 - row] += of_anti_diagonal;
    }
}

#[inline(always)]
fn sum_lines(n: usize, cells: &[f64], sums: &mut [f64]) {
    let cells = &cells[..n * n];
    for line in 0..n {
        sums[line] = (0..n).map(|i| cells[line * n + i]).sum();
        sums[n + line] = (0..n).map(|i| cells[i * n + line]).sum();
    }
    sums[2 * n] = (0..n).map(|i| cells[i * n + i]).sum();
    sums[2 * n + 1] = (0..n).map(|i| cells[i * n + n - 1 - i]).sum();
}

impl<S: Simd, V: Lanes<S>, const N: usize> Engine for Binary<S, V, N> {
    fn run(&mut self, limit: u64) -> Option<u64> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                for done in 0..limit {
                    if self.step() {
                        return Some(done + 1);
                    }
                }
                None
            },
        )
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        cells.iter_mut().enumerate().all(|(cell, value)| {
            let shadow = self.column(cell).map(|i| self.cube[i].shadow.as_slice()[cell % V::LEN]);
            pillar_height(shadow).map(|height| *value = height).is_some()
        })
    }

    fn fingerprint(&mut self) -> Option<u64> {
        let heights = self.blocks.iter().flat_map(|block| block.height.as_slice());
        Some(fingerprint(heights.take(self.floors.len()).map(|&height| height as i64)))
    }

    fn save(&self) -> Vec<f64> {
        let m = self.floors.len();
        let mut state: Vec<f64> = self.multipliers.state().collect();
        state.reserve(m + 3 * m * m);
        state.extend(&self.totals[..m]);
        for cell in 0..m {
            for entry in self.column(cell).map(|index| &self.cube[index]) {
                let cubes = [&entry.shadow, &entry.for_floors, &entry.for_pillars];
                state.extend(cubes.map(|lanes| lanes.as_slice()[cell % V::LEN]));
            }
        }
        state
    }

    fn load(&mut self, state: &[f64]) -> bool {
        let (totals, entries) = self.multipliers.load(state).split_at(self.floors.len());
        self.totals[..totals.len()].copy_from_slice(totals);
        self.fill(entries.as_chunks().0.iter().copied());
        true
    }
}
