//! How the seed of each start derives from `--seed`. Stored records depend on it: never change it.

use super::Cell;
use super::hash::{self, scramble};

/// A keyed permutation of the 32-bit numbers, so the starts of a cell have distinct seeds.
#[derive(Clone, Copy)]
pub struct CellSeeds {
    key: u64,
}

impl CellSeeds {
    pub fn of(seed: u64, cell: &Cell) -> Self {
        Self { key: scramble(scramble(seed) ^ of_cell(cell)) }
    }

    pub fn of_start(self, start: u32) -> u32 {
        [self.key as u32, (self.key >> 32) as u32, 0].into_iter().fold(start, |word, round_key| {
            let word = word.wrapping_add(round_key);
            (word ^ word >> 16).wrapping_mul(0x9E37_79B1)
        })
    }
}

pub fn start_seed(seed: u64, cell: &Cell, start: u32) -> u32 {
    CellSeeds::of(seed, cell).of_start(start)
}

/// The methods share their seeds, and the name of an instance does not count.
pub fn of_cell(cell: &Cell) -> u64 {
    if cell.has_the_papers_problem() {
        return 2 * cell.order as u64 + u64::from(cell.formulation.rank);
    }
    let names = [cell.problem.name(), cell.formulation.text].map(hash::of_text);
    hash::of_words(
        names.into_iter().chain([cell.order as u64]).chain(cell.instance().map(|one| one.digest)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn seeds_are_distinct_within_a_cell() {
        let seeds: HashSet<_> =
            (0..300_000).map(|k| start_seed(0, &Cell::of("binary", 5), k)).collect();
        assert_eq!(seeds.len(), 300_000);
    }

    #[test]
    fn every_argument_matters() {
        let (integer, binary) = ("integer", "binary");
        let cases = [(0, integer, 3, 0), (1, integer, 3, 0), (0, binary, 3, 0), (0, integer, 4, 0)];
        let seeds: HashSet<_> =
            cases.iter().map(|&(a, b, c, d)| start_seed(a, &Cell::of(b, c), d)).collect();
        assert_eq!(seeds.len(), cases.len());
    }
}
