//! The blank cells in the order of their values, re-ranked at a cost that follows the changes.
//!
//! Neighbours in that order swap when the pulls on them differ by more than their values do. A full
//! scan notes the few pairs that are within a margin of swapping. Until the pulls have drifted by
//! that margin no other pair can swap, so only those are looked at. The result is exactly a stable
//! sort's.

use crate::problems::Remainder;

/// The margin, as a share of the mean gap between values.
const MARGIN: f64 = 0.4;
/// Past this many swaps a cell, sorting afresh is cheaper.
const SWAPS_PER_CELL: usize = 4;

#[derive(Clone, Copy)]
struct Blank {
    value: f64,
    /// Its place among the blank cells.
    index: u32,
    row: u16,
    /// As an index of a line.
    column: u16,
    /// Bit 0 for the diagonal, bit 1 for the anti-diagonal.
    diagonals: u8,
}

pub(super) struct Permutation {
    order: usize,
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
    /// Scratch space.
    keys: Vec<f64>,
    suspects: Vec<u32>,
    displaced: Vec<u32>,
}

/// The key by which a cell is ranked.
fn key_under(pull: &[f64]) -> impl Fn(&Blank) -> f64 {
    let (diagonal, anti_diagonal) = (pull[pull.len() - 2], pull[pull.len() - 1]);
    let of_diagonals = [0.0, diagonal, anti_diagonal, diagonal + anti_diagonal];
    move |blank| {
        let straight = pull[usize::from(blank.row)] + pull[usize::from(blank.column)];
        blank.value - (straight + of_diagonals[usize::from(blank.diagonals & 3)])
    }
}

impl Permutation {
    pub(super) fn new(order: usize, remainder: Remainder) -> Self {
        let blank = |(index, &cell): (usize, &usize)| {
            let (row, column) = (cell / order, cell % order);
            let diagonals = u8::from(row == column) + 2 * u8::from(row + column + 1 == order);
            Blank {
                value: 0.0,
                index: index as u32,
                row: row as u16,
                column: (order + column) as u16,
                diagonals,
            }
        };
        let (values, blanks, lines) =
            (&remainder.values, remainder.cells.len(), remainder.lines.len());
        // With few cells for each line, a plain sort costs no more than measuring the drift.
        let watch = blanks > 4 * lines;
        Self {
            order,
            by_value: remainder.cells.iter().enumerate().map(blank).collect(),
            errors: remainder.lines.iter().map(|(_, target)| -target as f64).collect(),
            margin: if watch {
                MARGIN * (values[blanks - 1] - values[0]) as f64 / blanks as f64
            } else {
                0.0
            },
            watched: Vec::new(),
            is_watched: vec![false; blanks],
            pull_at_scan: Vec::new(),
            keys: Vec::new(),
            suspects: Vec::new(),
            displaced: Vec::new(),
            remainder,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.by_value.len()
    }

    pub(super) fn errors(&self) -> &[f64] {
        &self.errors
    }

    /// The index in the square and the value of each blank cell.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, i64)> {
        self.by_value
            .iter()
            .map(|blank| (self.remainder.cells[blank.index as usize], blank.value as i64))
    }

    /// Keys, one a blank cell, from which `rank_by` makes this permutation again.
    pub(super) fn ranks(&self) -> Vec<f64> {
        let mut ranks = vec![0.0; self.len()];
        self.by_value
            .iter()
            .enumerate()
            .for_each(|(rank, blank)| ranks[blank.index as usize] = rank as f64);
        ranks
    }

    pub(super) fn rank_by(&mut self, keys: &[f64]) {
        self.sort_by_key(|blank| keys[blank.index as usize]);
    }

    /// Ranks the cells by value less the pull of their lines. Returns whether a value moved.
    pub(super) fn rerank(&mut self, pull: &[f64]) -> bool {
        if self.margin == 0.0 { self.insertion_sort(pull) } else { self.repair_watched(pull) }
    }

    fn insertion_sort(&mut self, pull: &[f64]) -> bool {
        self.keys.clear();
        self.keys.extend(self.by_value.iter().map(key_under(pull)));
        let (keys, cells) = (&mut self.keys[..], &mut self.by_value[..]);
        let mut disturbed = false;
        for from in 1..keys.len() {
            let (key, blank, mut to) = (keys[from], cells[from], from);
            while to > 0 && keys[to - 1] > key {
                (keys[to], cells[to]) = (keys[to - 1], cells[to - 1]);
                to -= 1;
            }
            (keys[to], cells[to]) = (key, blank);
            disturbed |= to != from;
        }
        disturbed && self.revalue_all()
    }

    fn repair_watched(&mut self, pull: &[f64]) -> bool {
        let key = key_under(pull);
        if self.drift(pull) >= 0.99 * self.margin {
            self.scan(pull);
        }
        let descends = |cells: &[Blank], at: usize| key(&cells[at - 1]) > key(&cells[at]);
        self.suspects.clear();
        self.suspects
            .extend(self.watched.iter().filter(|&&at| descends(&self.by_value, at as usize)));
        self.displaced.clear();
        while let Some(at) = self.suspects.pop() {
            if descends(&self.by_value, at as usize) {
                self.by_value.swap(at as usize - 1, at as usize);
                self.displaced.push(at);
                self.suspects.extend(
                    [at - 1, at + 1]
                        .into_iter()
                        .filter(|&next| 0 < next && next < self.by_value.len() as u32),
                );
                if self.displaced.len() > SWAPS_PER_CELL * self.len() {
                    return self.sort_by_key(key);
                }
            }
        }
        let mut moved = false;
        for index in 0..self.displaced.len() {
            let at = self.displaced[index] as usize;
            moved |= self.revalue(at - 1) | self.revalue(at);
            ((at - 1).max(1)..(at + 2).min(self.len())).for_each(|next| self.watch(next));
        }
        moved
    }

    /// The most by which the difference of two keys can have changed since the last scan.
    fn drift(&self, pull: &[f64]) -> f64 {
        let (n, before) = (self.order, &self.pull_at_scan);
        if before.is_empty() {
            return f64::INFINITY;
        }
        let diagonals =
            (pull[2 * n] - before[2 * n]).abs() + (pull[2 * n + 1] - before[2 * n + 1]).abs();
        spread(&pull[..n], &before[..n]) + spread(&pull[n..2 * n], &before[n..2 * n]) + diagonals
    }

    fn scan(&mut self, pull: &[f64]) {
        let key = key_under(pull);
        self.watched.drain(..).for_each(|at| self.is_watched[at as usize] = false);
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
        self.pull_at_scan.extend(pull);
    }

    fn watch(&mut self, at: usize) {
        if !std::mem::replace(&mut self.is_watched[at], true) {
            self.watched.push(at as u32);
        }
    }

    #[cold]
    fn sort_by_key(&mut self, key: impl Fn(&Blank) -> f64) -> bool {
        let mut keyed: Vec<(f64, Blank)> =
            self.by_value.iter().map(|blank| (key(blank) + 0.0, *blank)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.by_value.iter_mut().zip(keyed).for_each(|(blank, (_, sorted))| *blank = sorted);
        self.pull_at_scan.clear();
        self.revalue_all()
    }

    fn revalue_all(&mut self) -> bool {
        (0..self.len()).fold(false, |moved, at| self.revalue(at) | moved)
    }

    /// Gives the cell at a position that position's value. Returns whether it had another.
    #[inline(always)]
    fn revalue(&mut self, at: usize) -> bool {
        let (blank, value) = (&mut self.by_value[at], self.remainder.values[at] as f64);
        let change = value - std::mem::replace(&mut blank.value, value);
        self.errors[usize::from(blank.row)] += change;
        self.errors[usize::from(blank.column)] += change;
        if blank.diagonals != 0 {
            self.errors[2 * self.order] += change * f64::from(blank.diagonals & 1);
            self.errors[2 * self.order + 1] += change * f64::from(blank.diagonals >> 1);
        }
        change != 0.0
    }
}

/// The range of `now − before`, in four lanes so that it vectorises.
fn spread(now: &[f64], before: &[f64]) -> f64 {
    let (mut low, mut high) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
    let mut take = |lane: usize, change: f64| {
        low[lane] = if change < low[lane] { change } else { low[lane] };
        high[lane] = if change > high[lane] { change } else { high[lane] };
    };
    let ((now, now_rest), (before, before_rest)) = (now.as_chunks::<4>(), before.as_chunks::<4>());
    for (now, before) in now.iter().zip(before) {
        (0..4).for_each(|lane| take(lane, now[lane] - before[lane]));
    }
    now_rest.iter().zip(before_rest).for_each(|(now, before)| take(0, now - before));
    high.into_iter().fold(f64::NEG_INFINITY, f64::max)
        - low.into_iter().fold(f64::INFINITY, f64::min)
}
