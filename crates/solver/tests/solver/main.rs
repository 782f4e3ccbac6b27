//! The library, through its public interface. One binary, so that it is linked once.

mod convex;
mod kernels;
mod known_answers;
mod puzzles;
mod searches;
mod sudoku;

use magic_solver::{Algorithm, Formulation, Kernel, Method, Puzzle, Square};

fn vector_paths() -> impl Iterator<Item = Kernel> {
    [Kernel::Portable, Kernel::Avx2, Kernel::Avx512]
        .into_iter()
        .filter(|path| path.resolve().is_ok())
}

fn damped() -> Algorithm {
    Algorithm::new(Formulation::Integer, Method::Damped)
}

fn some_square(order: usize, seed: u64) -> Square {
    magic_solver::solve(&Puzzle::new(order).unwrap(), damped(), seed, 100_000_000).unwrap().unwrap()
}
