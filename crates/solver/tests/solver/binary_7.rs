//! A start of the paper's own method that solves binary order 7. It was picked from 820,000 starts.

use magic_solver::{Algorithm, Formulation, Method, Puzzle, Search, Status};

const START_SEED: u64 = 4_665_102;
const ITERATIONS: u64 = 5_219;
const SQUARE: [[i64; 7]; 7] = [
    [28, 1, 6, 31, 45, 17, 47],
    [18, 29, 49, 36, 4, 15, 24],
    [7, 33, 10, 48, 21, 14, 42],
    [43, 39, 8, 5, 44, 25, 11],
    [32, 23, 41, 16, 27, 34, 2],
    [38, 37, 26, 19, 22, 30, 3],
    [9, 13, 35, 20, 12, 40, 46],
];

#[test]
fn the_papers_method_solves_binary_order_7() {
    let puzzle = Puzzle::new(7).unwrap();
    let algorithm = Algorithm::new(Formulation::Binary, Method::DouglasRachford);
    let mut search = Search::new(&puzzle, algorithm, START_SEED).unwrap();
    assert_eq!(search.advance(10_000), Status::Solved);
    assert_eq!(search.iterations(), ITERATIONS);
    assert_eq!(search.square().unwrap().cells(), SQUARE.as_flattened());
}
