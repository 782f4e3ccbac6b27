//! The blank cells in the order of their values, re-ranked at a cost that follows the changes.
//!
//! Neighbours in that order swap when the pulls on them differ by more than their values do. A full
//! scan notes the few pairs that are within a margin of swapping. Until the pulls have drifted by
//! that margin no other pair can swap, so only those are looked at. The result is exactly a stable
//! sort's.

use super::ranking::Ranking;
use crate::problems::squares::{Puzzle, Remainder};
use std::collections::BTreeMap;
use std::ops::Range;

/// The margin, as a share of the mean gap between values.
const MARGIN: f64 = 0.4;
/// Past this many swaps per cell, sorting afresh is cheaper.
const SWAPS_PER_CELL: usize = 4;

#[derive(Clone, Copy)]
struct Blank {
    value: f64,
    /// Its place among the blank cells.
    index: u32,
    /// Its lines in the first two families, which cover the square.
    lines: [u16; 2],
    /// The group of its other lines. Most cells have none, and are in group 0.
    group: u32,
}

pub(crate) struct Permutation {
    /// The indices of the lines of each family.
    families: Vec<Range<usize>>,
    groups: Vec<Vec<usize>>,
    remainder: Remainder,
    by_value: Vec<Blank>,
    /// Each line's sum less its target: whole numbers, so exact.
    errors: Vec<f64>,
    /// Zero if every pair is looked at in every iteration.
    margin: f64,
    /// Positions that may swap with the one before, and the pulls at the scan that found them.
    watched: Vec<u32>,
    is_watched: Vec<bool>,
    pull_at_scan: Vec<f64>,
    /// The cells that it has looked at and moved. They measure its work.
    visits: usize,
    moves: usize,
    /// Scratch space.
    keys: Vec<f64>,
    suspects: Vec<u32>,
    displaced: Vec<u32>,
}

/// The key by which a cell is ranked.
fn key_under(pull: &[f64], lines: usize) -> impl Fn(&Blank) -> f64 {
    let of_groups = &pull[lines..];
    move |blank| {
        let [a, b] = blank.lines.map(|line| pull[usize::from(line)]);
        blank.value - ((a + b) + of_groups[blank.group as usize])
    }
}

#[inline(always)]
fn descends(cells: &[Blank], at: usize, key: &impl Fn(&Blank) -> f64) -> bool {
    key(&cells[at - 1]) > key(&cells[at])
}

impl Permutation {
    pub(super) fn new(puzzle: &Puzzle, remainder: Remainder) -> Self {
        let mut groups = vec![Vec::new()];
        let mut group_of = BTreeMap::from([(Vec::new(), 0)]);
        let blanks = (0..).zip(remainder.lines_of_cells()).map(|(index, through)| {
            let group = *group_of.entry(through[2..].to_vec()).or_insert_with_key(|others| {
                groups.push(others.clone());
                groups.len() as u32 - 1
            });
            Blank { value: 0.0, index, lines: [through[0] as u16, through[1] as u16], group }
        });
        let by_value = blanks.collect();
        let mut families = Vec::new();
        let mut lines = 0;
        for family in puzzle.families() {
            let count = family.lines(puzzle.order()).len();
            families.push(lines..lines + count);
            lines += count;
        }
        let values = &remainder.values;
        let blanks = remainder.cells.len();
        // With few cells for each line, a plain sort costs no more than measuring the drift.
        let watch = blanks > 4 * lines;
        Self {
            families,
            groups,
            by_value,
            errors: remainder.lines.iter().map(|line| -line.target as f64).collect(),
            margin: if watch {
                MARGIN * (values[blanks - 1] - values[0]) as f64 / blanks as f64
            } else {
                0.0
            },
            watched: Vec::new(),
            is_watched: vec![false; blanks],
            pull_at_scan: Vec::new(),
            visits: 0,
            moves: 0,
            keys: Vec::new(),
            suspects: Vec::new(),
            displaced: Vec::new(),
            remainder,
        }
    }

    fn insertion_sort(&mut self, pull: &[f64]) -> bool {
        self.keys.clear();
        self.keys.extend(self.by_value.iter().map(key_under(pull, self.errors.len())));
        let keys = &mut self.keys[..];
        let cells = &mut self.by_value[..];
        let mut moves = 0;
        for from in 1..keys.len() {
            let key = keys[from];
            let blank = cells[from];
            let mut to = from;
            while to > 0 && keys[to - 1] > key {
                keys[to] = keys[to - 1];
                cells[to] = cells[to - 1];
                to -= 1;
            }
            keys[to] = key;
            cells[to] = blank;
            moves += usize::from(to != from);
        }
        self.visits += keys.len() * if moves > 0 { 3 } else { 1 };
        self.moves += moves;
        moves > 0 && self.revalue_all()
    }

    fn repair_watched(&mut self, pull: &[f64]) -> bool {
        let key = key_under(pull, self.errors.len());
        if self.drift(pull) >= 0.99 * self.margin {
            self.scan(pull);
        }
        self.suspects.clear();
        self.suspects
            .extend(self.watched.iter().filter(|&&at| descends(&self.by_value, at as usize, &key)));
        self.displaced.clear();
        while let Some(at) = self.suspects.pop() {
            if descends(&self.by_value, at as usize, &key) {
                self.by_value.swap(at as usize - 1, at as usize);
                self.displaced.push(at);
                for neighbour in [at - 1, at + 1] {
                    if 0 < neighbour && neighbour < self.by_value.len() as u32 {
                        self.suspects.push(neighbour);
                    }
                }
                if self.displaced.len() > SWAPS_PER_CELL * self.len() {
                    return self.sort_by_key(key);
                }
            }
        }
        self.visits += self.watched.len();
        self.moves += 2 * self.displaced.len();
        let mut moved = false;
        for index in 0..self.displaced.len() {
            let at = self.displaced[index] as usize;
            moved |= self.revalue(at - 1) | self.revalue(at);
            for neighbour in (at - 1).max(1)..(at + 2).min(self.len()) {
                self.watch(neighbour);
            }
        }
        moved
    }

    /// The most by which the difference of two keys can have changed since the last scan.
    fn drift(&self, pull: &[f64]) -> f64 {
        let before = &self.pull_at_scan;
        if before.is_empty() {
            return f64::INFINITY;
        }
        // A single line drifts against the cells that are not on it.
        let of_family = |lines: &Range<usize>| match lines.len() {
            1 => (pull[lines.start] - before[lines.start]).abs(),
            _ => spread(&pull[lines.clone()], &before[lines.clone()]),
        };
        self.families.iter().map(of_family).sum()
    }

    fn scan(&mut self, pull: &[f64]) {
        let key = key_under(pull, self.errors.len());
        for at in self.watched.drain(..) {
            self.is_watched[at as usize] = false;
        }
        self.visits += self.len();
        let mut previous = f64::NEG_INFINITY;
        for (at, blank) in self.by_value.iter().enumerate() {
            let current = key(blank);
            if current - previous < self.margin {
                self.is_watched[at] = true;
                self.watched.push(at as u32);
            }
            previous = current;
        }
        self.pull_at_scan.clear();
        self.pull_at_scan.extend(&pull[..self.errors.len()]);
    }

    fn watch(&mut self, at: usize) {
        if !std::mem::replace(&mut self.is_watched[at], true) {
            self.watched.push(at as u32);
        }
    }

    #[cold]
    fn sort_by_key(&mut self, key: impl Fn(&Blank) -> f64) -> bool {
        self.moves += 3 * self.len();
        let mut keyed: Vec<(f64, Blank)> =
            self.by_value.iter().map(|blank| (key(blank) + 0.0, *blank)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (blank, (_, sorted)) in self.by_value.iter_mut().zip(keyed) {
            *blank = sorted;
        }
        self.pull_at_scan.clear();
        self.revalue_all()
    }

    fn revalue_all(&mut self) -> bool {
        let mut moved = false;
        for at in 0..self.len() {
            moved |= self.revalue(at);
        }
        moved
    }

    /// Gives the cell at a position that position's value. Returns whether it had another.
    #[inline(always)]
    fn revalue(&mut self, at: usize) -> bool {
        let blank = &mut self.by_value[at];
        let value = self.remainder.values[at] as f64;
        let change = value - std::mem::replace(&mut blank.value, value);
        for line in blank.lines {
            self.errors[usize::from(line)] += change;
        }
        if blank.group != 0 && change != 0.0 {
            for &line in &self.groups[blank.group as usize] {
                self.errors[line] += change;
            }
        }
        change != 0.0
    }
}

impl Ranking for Permutation {
    fn len(&self) -> usize {
        self.by_value.len()
    }

    fn work(&self) -> u64 {
        let work = 2 * self.visits as u64 + 20 * self.moves as u64;
        // The plain sort runs straight through memory.
        if self.margin == 0.0 { work / 2 } else { work }
    }

    fn groups(&self) -> usize {
        self.groups.len()
    }

    fn errors(&self) -> &[f64] {
        &self.errors
    }

    fn entries(&self) -> impl Iterator<Item = (usize, i64)> {
        self.by_value
            .iter()
            .map(|blank| (self.remainder.cells[blank.index as usize], blank.value as i64))
    }

    fn ranks(&self) -> Vec<f64> {
        let mut ranks = vec![0.0; self.len()];
        for (rank, blank) in self.by_value.iter().enumerate() {
            ranks[blank.index as usize] = rank as f64;
        }
        ranks
    }

    fn rank_by(&mut self, keys: &[f64]) {
        self.sort_by_key(|blank| keys[blank.index as usize]);
    }

    fn rerank(&mut self, pull: &mut [f64]) -> bool {
        let (of_lines, of_groups) = pull.split_at_mut(self.errors.len());
        for (of_group, lines) in of_groups.iter_mut().zip(&self.groups).skip(1) {
            *of_group = lines.iter().map(|&line| of_lines[line]).sum();
        }
        if self.margin == 0.0 { self.insertion_sort(pull) } else { self.repair_watched(pull) }
    }
}

/// The range of `now − before`, in four lanes so that it vectorises.
fn spread(now: &[f64], before: &[f64]) -> f64 {
    let mut low = [f64::INFINITY; 4];
    let mut high = [f64::NEG_INFINITY; 4];
    let mut take = |lane: usize, change: f64| {
        low[lane] = if change < low[lane] { change } else { low[lane] };
        high[lane] = if change > high[lane] { change } else { high[lane] };
    };
    let (now, now_rest) = now.as_chunks::<4>();
    let (before, before_rest) = before.as_chunks::<4>();
    for (now, before) in now.iter().zip(before) {
        for lane in 0..4 {
            take(lane, now[lane] - before[lane]);
        }
    }
    for (now, before) in now_rest.iter().zip(before_rest) {
        take(0, now - before);
    }
    high.into_iter().fold(f64::NEG_INFINITY, f64::max)
        - low.into_iter().fold(f64::INFINITY, f64::min)
}
