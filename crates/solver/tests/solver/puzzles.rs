//! The exact check, and the reasons given for an impossible puzzle.

use crate::{damped, some_square};
use magic_solver::{Error, Flaw, Line, Puzzle, Race};
use rand::{RngExt, SeedableRng};

fn flaws(cells: [i64; 9]) -> Vec<Flaw> {
    Puzzle::new(3).unwrap().verify(&cells).unwrap_err()
}

#[test]
fn each_diagonal_is_checked_on_its_own() {
    let only = |line, sum| [Flaw::Sum { line, sum, expected: 15 }];
    assert_eq!(
        flaws([3, 5, 7, 8, 1, 6, 4, 9, 2]),
        [only(Line::Diagonal, 6), only(Line::AntiDiagonal, 12)].concat()
    );
    assert_eq!(flaws([9, 2, 4, 5, 7, 3, 1, 6, 8]).len(), 2);
    assert_eq!(flaws([5, 7, 3, 1, 6, 8, 9, 2, 4]), only(Line::AntiDiagonal, 18));
    assert_eq!(flaws([3, 7, 5, 8, 6, 1, 4, 2, 9]), only(Line::Diagonal, 18));
}

#[test]
fn a_square_of_fives_has_the_right_sums_and_the_wrong_values() {
    let flaws = flaws([5; 9]);
    assert_eq!(flaws.len(), 9);
    assert!(flaws.contains(&Flaw::Count { value: 5, count: 9, expected: 1 }));
    assert!(flaws.iter().all(|flaw| matches!(flaw, Flaw::Count { .. })));
}

#[test]
fn huge_entries_do_not_overflow() {
    let sum = 3 * i128::from(i64::MAX);
    assert_eq!(flaws([i64::MAX; 9])[0], Flaw::Sum { line: Line::Row(0), sum, expected: 15 });
}

#[test]
fn a_plain_impossibility_is_named() {
    for (order, clues, reason) in [
        (3, &[(0, 0, 4), (1, 1, 4)][..], "4 is given twice"),
        (3, &[(0, 0, 10)], "out of range"),
        (3, &[(0, 0, 4), (0, 0, 2)], "two values"),
        (3, &[(0, 0, 1), (0, 1, 2), (0, 2, 3)], "row 1 is full and sums to 6"),
        (4, &[(0, 1, 1), (1, 1, 2), (2, 1, 3)], "column 2 cannot reach 34"),
        (3, &[(1, 1, 4)], "contradict each other"),
    ] {
        let outcome = Puzzle::new(order).unwrap().with_clues(clues.iter().copied());
        assert!(
            matches!(&outcome, Err(Error::Impossible(why)) if why.contains(reason)),
            "{outcome:?}"
        );
    }
}

#[test]
fn part_of_a_magic_square_is_never_called_impossible() {
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(2);
    for seed in 0..150 {
        let order = random.random_range(3..9);
        let share = random.random_range(0.1..1.0);
        let square = some_square(order, seed);
        let given = (0..order * order).filter(|_| random.random_bool(share));
        let clues = given.map(|cell| (cell / order, cell % order, square.cells()[cell]));
        let puzzle = Puzzle::new(order).unwrap().with_clues(clues).unwrap();
        let mut race = Race::new(&puzzle, damped(), seed).unwrap();
        for _ in 0..2 {
            assert!(race.next_round().is_ok(), "{puzzle:?}");
        }
    }
}
