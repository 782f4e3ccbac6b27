//! The rules that strike out candidates: each value has its supply, and each line its sum.

use super::candidates::Candidates;
use crate::problems::squares::Remainder;

/// A line with more blanks than this rules out no value.
pub(super) const SHORT_LINE: usize = 4;
/// A line's fillings are listed when there are at most this many to try.
const MAX_FILLINGS: usize = 2000;

/// No value is left for this blank cell.
pub(super) struct Contradiction(pub(super) usize);

/// A cell of a line that has no value yet, with the indices of the values that it can take.
struct OpenCell {
    cell: usize,
    values: Vec<usize>,
}

pub(super) struct Propagator {
    pub(super) remainder: Remainder,
    lines_of: Vec<Vec<usize>>,
    /// The distinct unused values, ascending.
    values: Vec<i64>,
    /// The elementary steps taken so far.
    pub(super) effort: u64,
}

impl Propagator {
    pub(super) fn new(remainder: Remainder) -> Self {
        let mut values = remainder.values.clone();
        values.dedup();
        Self { lines_of: remainder.lines_of_cells(), remainder, values, effort: 0 }
    }

    pub(super) fn value(&self, index: usize) -> i64 {
        self.values[index]
    }

    pub(super) fn everything(&self) -> Candidates {
        let supply = self.remainder.values.chunk_by(|a, b| a == b).map(<[i64]>::len);
        Candidates::new(self.lines_of.len(), supply.collect())
    }

    /// Whether every way on from `value` in `cell` fails, shown before the effort reaches `limit`.
    pub(super) fn refutes(
        &mut self,
        candidates: &Candidates,
        cell: usize,
        value: usize,
        limit: u64,
    ) -> bool {
        let mut trial = candidates.clone();
        trial.keep(cell, |other| other == value);
        if self.propagate(&mut trial, [cell]).is_err() {
            return true;
        }
        let tightest = trial.undecided().min_by_key(|&cell| trial.count(cell));
        tightest.is_some_and(|next| {
            trial
                .of(next)
                .all(|value| self.effort < limit && self.refutes(&trial, next, value, limit))
        })
    }

    /// Strikes out values until no rule applies, beginning at the cells that `changed`.
    pub(super) fn propagate(
        &mut self,
        candidates: &mut Candidates,
        changed: impl IntoIterator<Item = usize>,
    ) -> Result<(), Contradiction> {
        let mut changed: Vec<usize> = changed.into_iter().collect();
        let mut stale = vec![false; self.remainder.lines.len()];
        loop {
            while let Some(cell) = changed.pop() {
                for &line in &self.lines_of[cell] {
                    stale[line] = true;
                }
                self.use_up_value(candidates, cell, &mut changed)?;
            }
            // Short lines first: they are cheap and strike out most. Long ones strike nothing.
            let blanks = |line: usize| {
                let cells = &self.remainder.lines[line].blanks;
                cells.iter().filter(|&&cell| !candidates.placed[cell]).count()
            };
            self.effort += candidates.placed.len() as u64;
            let stale_lines = (0..stale.len()).filter(|&line| stale[line]);
            let shortest = stale_lines.map(|line| (blanks(line), line)).min();
            if let Some((..=SHORT_LINE, line)) = shortest {
                stale[line] = false;
                self.fit_line(candidates, line, &mut changed)?;
            } else if !self.place_value_with_one_cell(candidates, &mut changed)? {
                return Ok(());
            }
        }
    }

    /// A cell with one value left takes a copy of it; the last copy is struck from all others.
    fn use_up_value(
        &mut self,
        candidates: &mut Candidates,
        cell: usize,
        changed: &mut Vec<usize>,
    ) -> Result<(), Contradiction> {
        let value = candidates.of(cell).next().ok_or(Contradiction(cell))?;
        if candidates.placed[cell] || candidates.count(cell) > 1 {
            return Ok(());
        }
        candidates.placed[cell] = true;
        candidates.supply[value] -= 1;
        if candidates.supply[value] == 0 {
            for other in 0..candidates.placed.len() {
                if !candidates.placed[other] && candidates.has(other, value) {
                    candidates.strike(other, value);
                    changed.push(other);
                }
            }
        }
        Ok(())
    }

    /// Every value must go somewhere: one that a single cell can take goes there.
    fn place_value_with_one_cell(
        &mut self,
        candidates: &mut Candidates,
        changed: &mut Vec<usize>,
    ) -> Result<bool, Contradiction> {
        let open: Vec<usize> = candidates.undecided().collect();
        self.effort += 4 * candidates.supply.len() as u64;
        for value in (0..candidates.supply.len()).filter(|&value| candidates.supply[value] > 0) {
            let mut homes = open.iter().filter(|&&cell| candidates.has(cell, value));
            match (homes.next(), homes.next()) {
                (None, _) => return Err(Contradiction(open[0])),
                (Some(&cell), None) => {
                    candidates.keep(cell, |other| other == value);
                    changed.push(cell);
                    return Ok(true);
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// Keeps the values that some filling of a line uses; on a long line, those within its bounds.
    fn fit_line(
        &mut self,
        candidates: &mut Candidates,
        line: usize,
        changed: &mut Vec<usize>,
    ) -> Result<(), Contradiction> {
        let line = &self.remainder.lines[line];
        let mut target = line.target;
        let mut open = Vec::new();
        for &cell in &line.blanks {
            match candidates.only(cell).filter(|_| candidates.placed[cell]) {
                Some(value) => target -= self.values[value],
                None => open.push(OpenCell { cell, values: candidates.of(cell).collect() }),
            }
        }
        open.sort_by_key(|cell| cell.values.len());
        self.effort += open.iter().map(|cell| 10 + 2 * cell.values.len() as u64).sum::<u64>();
        // The sum decides the last cell.
        let Some((_, chosen)) = open.split_last() else {
            return if target == 0 { Ok(()) } else { Err(Contradiction(line.blanks[0])) };
        };
        let fillings = chosen.iter().map(|cell| cell.values.len()).fold(1, usize::saturating_mul);
        if fillings > MAX_FILLINGS {
            self.keep_within_bounds(&open, target, candidates, changed);
            return Ok(());
        }
        self.effort += 3 * fillings as u64;
        let mut used = vec![vec![false; self.values.len()]; open.len()];
        self.mark_fillings(&open, target, &mut candidates.supply.clone(), &mut used);
        for (&OpenCell { cell, .. }, used) in open.iter().zip(&used) {
            if candidates.keep(cell, |value| used[value]) {
                changed.push(cell);
            }
        }
        Ok(())
    }

    /// Strikes out the values with which the other cells cannot bring a line to `target`.
    fn keep_within_bounds(
        &self,
        open: &[OpenCell],
        target: i64,
        candidates: &mut Candidates,
        changed: &mut Vec<usize>,
    ) {
        let lowest = |cell: &OpenCell| self.values[cell.values[0]];
        let highest = |cell: &OpenCell| self.values[cell.values[cell.values.len() - 1]];
        let least_sum: i64 = open.iter().map(lowest).sum();
        let greatest_sum: i64 = open.iter().map(highest).sum();
        for own in open {
            let range = target - (greatest_sum - highest(own))..=target - (least_sum - lowest(own));
            if candidates.keep(own.cell, |value| range.contains(&self.values[value])) {
                changed.push(own.cell);
            }
        }
    }

    /// Marks the values of every way to fill `open` up to `target`. Returns whether there is one.
    fn mark_fillings(
        &self,
        open: &[OpenCell],
        target: i64,
        supply: &mut [usize],
        used: &mut [Vec<bool>],
    ) -> bool {
        let mut any = false;
        match open {
            [] => {}
            [last] => {
                let found = last.values.binary_search_by_key(&target, |&value| self.values[value]);
                if let Ok(at) = found
                    && supply[last.values[at]] > 0
                {
                    used[0][last.values[at]] = true;
                    any = true;
                }
            }
            [first, rest @ ..] => {
                for &value in &first.values {
                    let Some(left) = supply[value].checked_sub(1) else { continue };
                    supply[value] = left;
                    if self.mark_fillings(rest, target - self.values[value], supply, &mut used[1..])
                    {
                        used[0][value] = true;
                        any = true;
                    }
                    supply[value] += 1;
                }
            }
        }
        any
    }
}
