//! The library, through its public interface. One binary, so that it is linked once.

mod binary_7;
mod convex;
mod exact;
mod exchange;
mod free;
mod kernels;
mod kinds;
mod known_answers;
mod problems;
mod puzzles;
mod searches;
mod sudoku;
mod tuned;

use magic_solver::{Algorithm, Error, Formulation, Kernel, Method, Puzzle, Race, Square};

fn vector_paths() -> impl Iterator<Item = Kernel> {
    [Kernel::Portable, Kernel::Avx2, Kernel::Avx512]
        .into_iter()
        .filter(|path| path.resolve().is_ok())
}

fn damped() -> Algorithm {
    Algorithm::new(Formulation::Integer, Method::Damped)
}

/// The first square of `race`, and the name of its finder.
fn winner(mut race: Race) -> Result<(Square, &'static str), Error> {
    for _ in 0..1000 {
        for entrant in race.next_round()? {
            if let Some(square) = entrant.run(|| true).cloned() {
                return Ok((square, entrant.name()));
            }
        }
    }
    panic!("no square in 1000 rounds");
}

fn some_square(order: usize, seed: u64) -> Square {
    magic_solver::solve(&Puzzle::new(order).unwrap(), damped(), seed, 100_000_000).unwrap().unwrap()
}
