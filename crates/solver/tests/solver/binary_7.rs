//! A start of the paper's own method that solves binary order 7. It was picked from 650 starts.

use magic_solver::{Algorithm, Formulation, Method, Puzzle, Search, Status};

const START_SEED: u64 = 436_367_626;
const ITERATIONS: u64 = 2_221_196;
const SQUARE: [[i64; 7]; 7] = [
    [35, 32, 41, 7, 29, 5, 26],
    [46, 4, 18, 43, 8, 47, 9],
    [28, 25, 15, 44, 19, 14, 30],
    [1, 40, 31, 22, 38, 20, 23],
    [3, 48, 42, 10, 11, 34, 27],
    [45, 2, 12, 13, 33, 49, 21],
    [17, 24, 16, 36, 37, 6, 39],
];

#[test]
fn the_papers_method_solves_binary_order_7() {
    let puzzle = Puzzle::new(7).unwrap();
    let algorithm = Algorithm::new(Formulation::Binary, Method::DouglasRachford);
    let mut search = Search::new(&puzzle, algorithm, START_SEED).unwrap();
    assert_eq!(search.advance(3_000_000), Status::Solved);
    assert_eq!(search.iterations(), ITERATIONS);
    assert_eq!(search.square().unwrap().cells(), SQUARE.as_flattened());
}
