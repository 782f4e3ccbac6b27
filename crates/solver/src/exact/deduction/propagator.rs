//! The rules that strike out candidates: each value has its supply, and each line its sum.

use super::candidates::Candidates;
use crate::problems::squares::Remainder;

/// Without a line of so few blanks, nothing is within reach.
pub(super) const SHORT_LINE: usize = 4;
/// A line's fillings are listed when there are at most this many to try.
const MAX_FILLINGS: usize = 2000;

/// No value is left for this blank cell.
pub(super) struct Contradiction(pub(super) usize);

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
                self.lines_of[cell].iter().for_each(|&line| stale[line] = true);
                self.use_up_value(candidates, cell, &mut changed)?;
            }
            // Short lines first: they are cheap and strike out most. Long ones strike nothing.
            let blanks = |line: usize| {
                self.remainder.lines[line]
                    .0
                    .iter()
                    .filter(|&&cell| !candidates.placed[cell])
                    .count()
            };
            self.effort += candidates.placed.len() as u64;
            match (0..stale.len())
                .filter(|&line| stale[line])
                .map(|line| (blanks(line), line))
                .min()
            {
                Some((..=SHORT_LINE, line)) => {
                    stale[line] = false;
                    self.fit_line(candidates, line, &mut changed)?;
                }
                _ if self.place_homeless_values(candidates, &mut changed)? => {}
                _ => return Ok(()),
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
    fn place_homeless_values(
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
        let (cells, target) = &self.remainder.lines[line];
        let (mut target, mut options) = (*target, Vec::<(usize, Vec<usize>)>::new());
        for &cell in cells {
            match candidates.only(cell).filter(|_| candidates.placed[cell]) {
                Some(value) => target -= self.values[value],
                None => options.push((cell, candidates.of(cell).collect())),
            }
        }
        options.sort_by_key(|(_, values)| values.len());
        self.effort += options.iter().map(|(_, values)| 10 + 2 * values.len() as u64).sum::<u64>();
        let Some((_, others)) = options.split_last() else {
            return if target == 0 { Ok(()) } else { Err(Contradiction(cells[0])) };
        };
        let fillings =
            others.iter().fold(1usize, |product, (_, values)| product.saturating_mul(values.len()));
        if fillings <= MAX_FILLINGS {
            self.effort += 3 * fillings as u64;
            let mut used = vec![vec![false; self.values.len()]; options.len()];
            let mut supply = candidates.supply.clone();
            self.mark_fillings(&options, target, &mut supply, &mut used);
            let struck = options
                .iter()
                .zip(&used)
                .filter(|((cell, _), used)| candidates.keep(*cell, |value| used[value]));
            changed.extend(struck.map(|((cell, _), _)| *cell));
        } else {
            let ends =
                |values: &[usize]| (self.values[values[0]], self.values[values[values.len() - 1]]);
            let (least, most) = options
                .iter()
                .map(|(_, values)| ends(values))
                .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
            for (cell, values) in &options {
                let (low, high) = ends(values);
                let range = target - (most - high)..=target - (least - low);
                changed.extend(
                    candidates
                        .keep(*cell, |value| range.contains(&self.values[value]))
                        .then_some(cell),
                );
            }
        }
        Ok(())
    }

    /// Marks the values of every way to fill `options` up to `target`. Returns whether there is one.
    fn mark_fillings(
        &self,
        options: &[(usize, Vec<usize>)],
        target: i64,
        supply: &mut [usize],
        used: &mut [Vec<bool>],
    ) -> bool {
        let mut any = false;
        match options {
            [] => {}
            [(_, last)] => {
                let found = last
                    .binary_search_by_key(&target, |&value| self.values[value])
                    .map(|at| last[at]);
                if let Some(value) = found.ok().filter(|&value| supply[value] > 0) {
                    (used[0][value], any) = (true, true);
                }
            }
            [(_, first), rest @ ..] => {
                for &value in first {
                    let Some(left) = supply[value].checked_sub(1) else { continue };
                    supply[value] = left;
                    if self.mark_fillings(rest, target - self.values[value], supply, &mut used[1..])
                    {
                        (used[0][value], any) = (true, true);
                    }
                    supply[value] += 1;
                }
            }
        }
        any
    }
}
