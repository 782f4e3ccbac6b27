//! The exchange search, and the automatic choice of method.

use crate::{damped, some_square, winner};
use magic_solver::{Algorithm, Formulation, Method, Puzzle, Race, Square, solve};

fn exchange(puzzle: &Puzzle, seed: u64) -> Square {
    let algorithm = Algorithm::new(Formulation::Integer, Method::Exchange);
    solve(puzzle, algorithm, seed, 20_000_000).unwrap().unwrap()
}

#[test]
fn it_solves_every_order() {
    for order in [1].into_iter().chain(3..=40).chain([64, 65, 129, 300]) {
        let puzzle = Puzzle::new(order).unwrap();
        assert!(puzzle.verify(exchange(&puzzle, order as u64).cells()).is_ok());
    }
}

#[test]
fn it_takes_any_values() {
    let lists: [fn(i64) -> i64; 4] =
        [|i| i - 70, |i| 1_000_003 * i, |i| i / 4, |i| i + i / 12 * 50];
    for list in lists {
        let puzzle = Puzzle::with_values(12, (0..144).map(list).collect()).unwrap();
        assert!(puzzle.verify(exchange(&puzzle, 0).cells()).is_ok());
    }
}

#[test]
fn the_block_of_1_to_9_may_stand_anywhere() {
    for order in 10..=30 {
        for (top, left) in [(0, 0), (order / 2 - 1, order / 2 - 1), (1, order - 4), (order - 3, 2)]
        {
            let block = (0..9).map(|i| (top + i / 3, left + i % 3, i as i64 + 1));
            let puzzle = Puzzle::new(order).unwrap().with_clues(block).unwrap();
            assert_eq!(exchange(&puzzle, 1).cells()[(top + 2) * order + left + 1], 8);
        }
    }
}

#[test]
fn no_cell_favours_high_or_low_values() {
    // Replacing each value v by n² + 1 − v keeps a square magic, so every cell should have the
    // middle as its mean.
    for (order, squares) in [(7, 2000), (12, 2000)] {
        let puzzle = Puzzle::new(order).unwrap();
        let cells = order * order;
        let mut totals = vec![0; cells];
        for seed in 0..squares {
            totals
                .iter_mut()
                .zip(exchange(&puzzle, seed).cells())
                .for_each(|(total, value)| *total += value);
        }
        let middle = (cells + 1) as f64 / 2.0;
        let standard_error = cells as f64 / (12.0 * squares as f64).sqrt();
        for (cell, total) in totals.into_iter().enumerate() {
            let deviation = (total as f64 / squares as f64 - middle) / standard_error;
            assert!(deviation.abs() < 4.5, "order {order}, cell {cell}: {deviation}");
        }
    }
}

#[test]
fn auto_gives_the_quick_answers_of_the_damped_method() {
    for (order, seed) in [(3, 0), (5, 1), (16, 2), (33, 3), (64, 4)] {
        let puzzle = Puzzle::new(order).unwrap();
        let [auto, named] = [Race::auto(&puzzle, seed), Race::new(&puzzle, damped(), seed)];
        assert_eq!(winner(auto.unwrap()), winner(named.unwrap()));
    }
}

#[test]
fn auto_turns_to_exchange_for_large_or_well_filled_puzzles() {
    assert_eq!(winner(Race::auto(&Puzzle::new(65).unwrap(), 0).unwrap()).unwrap().1, "exchange");
    let source = some_square(40, 1);
    let clues = (0..1600)
        .filter(|cell| cell * 13 % 31 < 19)
        .map(|cell| (cell / 40, cell % 40, source.cells()[cell]));
    let puzzle = Puzzle::new(40).unwrap().with_clues(clues).unwrap();
    let (square, method) = winner(Race::auto(&puzzle, 0).unwrap()).unwrap();
    assert!(puzzle.verify(square.cells()).is_ok() && method == "exchange");
}
