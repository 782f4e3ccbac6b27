//! Counting and listing.

use crate::{some_square, winner};
use magic_solver::Kind::{Associative, Magic, Pandiagonal, SemiMagic};
use magic_solver::{Error, ExactSearch, Puzzle, Race, Square};
use rand::{RngExt, SeedableRng};
use std::collections::HashSet;

/// In short turns, and split as often as it can be.
fn exhaust(search: Result<ExactSearch, Error>) -> (u64, Vec<Square>) {
    let (mut parts, mut count, mut squares) = match search {
        Err(Error::Impossible(_)) => return (0, Vec::new()),
        search => (vec![search.unwrap()], 0, Vec::new()),
    };
    while let Some(mut part) = parts.pop() {
        squares.extend(part.advance(300, 7));
        parts.extend(part.split());
        if part.is_finished() { count += part.count() } else { parts.push(part) }
    }
    (count, squares)
}

#[test]
fn the_counts_are_those_of_walter_trumps_table() {
    let kinds =
        [&[SemiMagic][..], &[Magic], &[Associative], &[Pandiagonal], &[Associative, Pandiagonal]];
    for (order, counts) in
        [(3, &[9, 1, 1, 0, 0][..]), (4, &[68_688, 880, 48, 48, 0]), (5, &[48_544, 3600, 16])]
    {
        for (kinds, &count) in kinds[5 - counts.len()..].iter().zip(counts) {
            let puzzle = Puzzle::new(order).unwrap().with_kinds(kinds).unwrap();
            assert_eq!(exhaust(ExactSearch::counting(&puzzle, true)).0, count, "{order} {kinds:?}");
            assert_eq!(exhaust(ExactSearch::counting(&puzzle, false)).0, 8 * count);
            if count < 4000 {
                assert_eq!(exhaust(ExactSearch::listing(&puzzle, true)).1.len() as u64, count);
            }
        }
    }
}

fn every_order(values: &mut [i64], from: usize, visit: &mut impl FnMut(&[i64])) {
    if from == values.len() {
        visit(values);
    }
    for at in from..values.len() {
        values.swap(from, at);
        every_order(values, from + 1, visit);
        values.swap(from, at);
    }
}

fn least_image(square: &Square) -> Vec<i64> {
    let image = |way: usize| {
        let flip = |at: usize, bit: usize| if way & bit != 0 { 2 - at } else { at };
        let source =
            |cell: usize| if way & 4 != 0 { (cell % 3, cell / 3) } else { (cell / 3, cell % 3) };
        (0..9)
            .map(source)
            .map(|(row, column)| square.cells()[3 * flip(row, 1) + flip(column, 2)])
            .collect()
    };
    (0..8).map(image).min().unwrap()
}

#[test]
fn it_agrees_with_trying_every_order_of_repeated_or_sparse_values() {
    let lists = [
        [1, 1, 1, 2, 2, 2, 3, 3, 3],
        [0, 0, 0, 0, 0, 0, 7, 7, 7],
        [5, 17, 29, 47, 59, 71, 89, 101, 113],
        [-99, -98, -97, -1, 0, 1, 97, 98, 99],
    ];
    for mut values in lists {
        let empty = Puzzle::with_values(3, values.into()).unwrap();
        let loose = empty.clone().with_kinds(&[SemiMagic]).unwrap();
        let mut semi_magic = HashSet::new();
        every_order(&mut values, 0, &mut |cells| semi_magic.extend(loose.accept(cells)));
        for (kind, clues) in [SemiMagic, Magic, Associative]
            .into_iter()
            .flat_map(|kind| [0, 1].map(|clues| (kind, clues)))
        {
            let clue = [(0, 1, values[0])];
            let puzzle = empty
                .clone()
                .with_kinds(&[kind])
                .and_then(|puzzle| puzzle.with_clues(clue.into_iter().take(clues)));
            let fits = |square: &&Square| {
                square.kinds().any(|own| own == kind)
                    && (clues == 0 || square.cells()[1] == values[0])
            };
            let all: HashSet<Square> = semi_magic.iter().filter(fits).cloned().collect();
            let classes: HashSet<_> = all.iter().map(least_image).collect();
            let run = |begin: fn(&Puzzle, bool) -> _, up_to| {
                exhaust(puzzle.clone().and_then(|puzzle| begin(&puzzle, up_to)))
            };
            let (count, listed) = run(ExactSearch::listing, false);
            assert_eq!(
                (count as usize, HashSet::from_iter(listed)),
                (all.len(), all),
                "{values:?} {kind}"
            );
            assert_eq!(run(ExactSearch::counting, false).0, count);
            assert_eq!(
                run(ExactSearch::counting, true).0 as usize,
                classes.len(),
                "{values:?} {kind}"
            );
        }
    }
}

#[test]
fn completions_are_the_squares_that_keep_the_clues() {
    let all = exhaust(ExactSearch::listing(&Puzzle::new(4).unwrap(), false)).1;
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(4);
    for _ in 0..100 {
        let clues: Vec<_> = (0..random.random_range(1..4))
            .map(|_| (random.random_range(0..16), random.random_range(1..17)))
            .collect();
        let expected = all
            .iter()
            .filter(|square| clues.iter().all(|&(cell, value)| square.cells()[cell] == value));
        let puzzle = Puzzle::new(4)
            .unwrap()
            .with_clues(clues.iter().map(|&(cell, value)| (cell / 4, cell % 4, value)));
        assert_eq!(
            exhaust(puzzle.and_then(|puzzle| ExactSearch::counting(&puzzle, false))).0 as usize,
            expected.count()
        );
    }
}

#[test]
fn a_nearly_full_large_square_is_listed() {
    let source = some_square(20, 3);
    let clues = (0..400)
        .filter(|cell| cell * 13 % 31 > 2)
        .map(|cell| (cell / 20, cell % 20, source.cells()[cell]));
    let puzzle = Puzzle::new(20).unwrap().with_clues(clues).unwrap();
    assert!(exhaust(ExactSearch::listing(&puzzle, false)).1.contains(&source));
}

#[test]
fn auto_proves_that_there_is_no_solution() {
    let values = (1..16).chain([20]).map(|value| value * value).map(|value| value + value % 2 * 3);
    let outcome =
        winner(Race::auto(&Puzzle::with_values(4, values.collect()).unwrap(), 0).unwrap());
    assert!(
        matches!(&outcome, Err(Error::Impossible(why)) if why.contains("all cases")),
        "{outcome:?}"
    );
}

/// A listing uses neither symmetry nor the complement.
#[test]
fn a_count_equals_the_length_of_the_list_whatever_the_values() {
    let symmetric = [vec![1, 1, 1, 2, 2, 2, 3, 3, 3], vec![1, 2, 3, 5, 6, 7, 9, 10, 11]];
    let of_four = [
        vec![1, 1, 2, 2, 3, 3, 4, 4, 4, 4, 5, 5, 6, 6, 7, 7],
        vec![1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8],
        vec![1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 7, 7, 7, 7],
        (1..=16).collect(),
        (1..=15).chain([20]).collect(),
    ];
    let mut total = 0;
    for values in symmetric.into_iter().chain(of_four) {
        for (kind, clues) in [Magic, SemiMagic, Pandiagonal, Associative]
            .into_iter()
            .flat_map(|kind| [(kind, 0), (kind, 1)])
        {
            let puzzle =
                Puzzle::with_values(values.len().isqrt(), values.clone()).and_then(|puzzle| {
                    puzzle.with_kinds(&[kind])?.with_clues([(0, 1, 2)].into_iter().take(clues))
                });
            let Ok(puzzle) = puzzle else { continue };
            let Ok(mut listing) = ExactSearch::listing(&puzzle, false) else { continue };
            while !listing.is_finished() {
                listing.advance(u64::MAX, 1000);
            }
            let mut counting = ExactSearch::counting(&puzzle, false).unwrap();
            counting.advance(u64::MAX, 0);
            assert_eq!(counting.count(), listing.count(), "{kind} {values:?} {clues}");
            total += listing.count();
        }
    }
    assert!(total > 600_000, "{total}");
}

#[test]
fn a_count_of_order_five_with_clues_equals_the_length_of_the_list() {
    let clues = [(0, 0, 17), (0, 1, 24), (1, 1, 5), (2, 2, 13), (1, 3, 14)];
    let puzzle = Puzzle::new(5).unwrap().with_clues(clues).unwrap();
    let [mut listing, mut counting] =
        [ExactSearch::listing, ExactSearch::counting].map(|new| new(&puzzle, false).unwrap());
    listing.advance(u64::MAX, usize::MAX);
    counting.advance(u64::MAX, 0);
    assert!(counting.count() == listing.count() && listing.count() > 100);
}
