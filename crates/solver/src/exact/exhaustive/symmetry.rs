//! Rearrangements of the cells that turn each solution of a puzzle into another.

use crate::problems::squares::Puzzle;

/// Up to this order, every permutation of the rows and of the columns is tried.
const MAX_ORDER_PERMUTED: usize = 5;

/// A permutation of the rows and one of the columns, and perhaps a transposition.
#[derive(Clone)]
pub(super) struct Symmetry {
    rows: Vec<usize>,
    columns: Vec<usize>,
    transposes: bool,
}

impl Symmetry {
    pub(super) fn image(&self, cell: usize) -> usize {
        let n = self.rows.len();
        let (row, column) = (self.rows[cell / n], self.columns[cell % n]);
        if self.transposes { column * n + row } else { row * n + column }
    }

    fn keeps_clues(&self, puzzle: &Puzzle) -> bool {
        puzzle.given().all(|(cell, _)| self.image(cell) == cell)
    }
}

fn combinations(permutations: &[Vec<usize>]) -> impl Iterator<Item = Symmetry> {
    // A single cell is its own transpose.
    let transpositions = if permutations[0].len() > 1 { &[false, true][..] } else { &[false] };
    let pairs = permutations
        .iter()
        .flat_map(|rows| permutations.iter().map(move |columns| (rows, columns)));
    pairs.flat_map(move |(rows, columns)| {
        transpositions.iter().map(|&transposes| Symmetry {
            rows: rows.clone(),
            columns: columns.clone(),
            transposes,
        })
    })
}

/// The rotations and reflections.
pub(super) fn of_the_square(order: usize) -> Vec<Symmetry> {
    let mut permutations = vec![Vec::from_iter(0..order), (0..order).rev().collect()];
    permutations.dedup();
    combinations(&permutations).collect()
}

/// The rotations and reflections that leave each clue in its place.
pub(super) fn that_keep_the_clues(puzzle: &Puzzle) -> Vec<Symmetry> {
    let mut symmetries = of_the_square(puzzle.order());
    symmetries.retain(|symmetry| symmetry.keeps_clues(puzzle));
    symmetries
}

fn all_permutations(length: usize) -> Vec<Vec<usize>> {
    let Some(last) = length.checked_sub(1) else { return vec![Vec::new()] };
    let mut permutations = Vec::new();
    for shorter in all_permutations(last) {
        for at in 0..length {
            permutations.push([&shorter[..at], &[last], &shorter[at..]].concat());
        }
    }
    permutations
}

/// A group of symmetries that keep the lines, the pairs and the clues of a puzzle.
pub(super) fn of_the_puzzle(puzzle: &Puzzle) -> Vec<Symmetry> {
    let order = puzzle.order();
    if order > MAX_ORDER_PERMUTED {
        return that_keep_the_clues(puzzle);
    }
    let permutations = all_permutations(order);
    let lines = puzzle.lines().map(|line| Vec::from_iter(line.cells(order)));
    let lines: Vec<Vec<usize>> = lines.chain(puzzle.pairs().map(Vec::from)).collect();
    let bits = |cells: &[usize], image: &dyn Fn(usize) -> usize| {
        cells.iter().fold(0u32, |bits, &cell| bits | 1 << image(cell))
    };
    let known: Vec<u32> = lines.iter().map(|cells| bits(cells, &|cell| cell)).collect();
    let keeps_lines = |symmetry: &Symmetry| {
        lines.iter().rev().all(|cells| known.contains(&bits(cells, &|cell| symmetry.image(cell))))
    };
    let group = combinations(&permutations)
        .filter(|symmetry| symmetry.keeps_clues(puzzle) && keeps_lines(symmetry));
    group.collect()
}

/// For each of `cells`, an earlier one of `sequence` that it must exceed, or else `cells.len()`.
///
/// The first cell must be the least of those that the group can move it to. Only the members that
/// keep it in place are then left for the next, and so on. With distinct values, exactly one image
/// of each square passes.
pub(super) fn lower_bounds(
    mut group: Vec<Symmetry>,
    cells: &[usize],
    sequence: impl Iterator<Item = usize>,
) -> Vec<usize> {
    let mut above = vec![cells.len(); cells.len()];
    for index in sequence {
        group.retain(|symmetry| {
            let image = cells.iter().position(|&cell| cell == symmetry.image(cells[index]));
            let Some(image) = image.filter(|&image| image != index) else { return true };
            above[image] = index;
            false
        });
    }
    above
}
