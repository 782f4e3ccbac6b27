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

/// A group that keeps the puzzle, and how many of its members are rotations or reflections.
pub(super) fn of_the_puzzle(puzzle: &Puzzle) -> (Vec<Symmetry>, usize) {
    let (order, mut plain) = (puzzle.order(), of_the_square(puzzle.order()));
    plain.retain(|symmetry| symmetry.keeps_clues(puzzle));
    if order > MAX_ORDER_PERMUTED {
        return (plain.clone(), plain.len());
    }
    let permutations = (0..order).fold(vec![Vec::new()], |shorter: Vec<Vec<usize>>, last| {
        let longer = |one: &Vec<usize>, at| [&one[..at], &[last], &one[at..]].concat();
        shorter.iter().flat_map(|one| (0..=last).map(move |at| longer(one, at))).collect()
    });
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
    (group.collect(), plain.len())
}

/// For each of `cells`, an earlier one of `sequence` that it must exceed, or else `cells.len()`.
///
/// The first cell must be the least of those that the group can move it to. Only the members that
/// keep it in place are then left for the next, and so on. With distinct values, exactly one image of
/// each square passes.
pub(super) fn lower_bounds(
    mut group: Vec<Symmetry>,
    cells: &[usize],
    sequence: impl Iterator<Item = usize>,
) -> Vec<usize> {
    let mut above = vec![cells.len(); cells.len()];
    for index in sequence {
        group.retain(|symmetry| {
            let image = cells.iter().position(|&cell| cell == symmetry.image(cells[index]));
            image.filter(|&image| image != index).map(|image| above[image] = index).is_none()
        });
    }
    above
}
