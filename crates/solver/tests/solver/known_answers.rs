//! Iteration counts and squares of the NumPy oracle, `scripts/baseline.py`.

use magic_solver::{Algorithm, Kernel, Method, Puzzle, Search, Status};

fn replay_all(kernel: Kernel) {
    let rows: Vec<_> = include_str!("known-answers.csv").lines().skip(1).collect();
    assert!(rows.len() > 40);
    for row in rows {
        let [formulation, order, seed, iterations, square] = row.split(',').collect::<Vec<_>>()[..]
        else {
            panic!("five fields in {row}")
        };
        let algorithm = Algorithm::new(formulation.parse().unwrap(), Method::DouglasRachford);
        let puzzle = Puzzle::new(order.parse().unwrap()).unwrap();
        let mut search =
            Search::new(&puzzle, algorithm.kernel(kernel), seed.parse().unwrap()).unwrap();
        let iterations: u64 = iterations.parse().unwrap();
        assert_eq!(search.advance(iterations + 10), Status::Solved, "{kernel}: {row}");
        assert_eq!(search.iterations(), iterations, "{kernel}: {row}");
        let square: Vec<i64> = square.split(' ').map(|value| value.parse().unwrap()).collect();
        assert_eq!(search.square().unwrap().cells(), square, "{kernel}: {row}");
    }
}

#[test]
fn the_reference_kernel_reproduces_the_oracle() {
    replay_all(Kernel::Reference);
}

#[test]
fn every_vector_path_of_this_cpu_reproduces_the_oracle() {
    crate::vector_paths().for_each(replay_all);
}
