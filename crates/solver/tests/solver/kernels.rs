//! The fused kernels against the literal product space, seen through their snapshots.

use crate::{some_square, vector_paths};
use magic_solver::Formulation::{self, Binary, Integer};
use magic_solver::{Algorithm, Kernel, Method, Puzzle, Search, Status};
use rand::{SeedableRng, seq::SliceRandom};

fn search(formulation: Formulation, order: usize, kernel: Kernel) -> Search {
    let algorithm = Algorithm::new(formulation, Method::DouglasRachford).kernel(kernel);
    Search::new(&Puzzle::new(order).unwrap(), algorithm.detect_traps(false), 11).unwrap()
}

fn state(search: &Search) -> Vec<f64> {
    search.snapshot().as_chunks().0[2..].iter().copied().map(f64::from_le_bytes).collect()
}

#[test]
fn fused_and_reference_shadows_agree_in_lock_step() {
    for (formulation, steps) in [(Integer, 300), (Binary, 25)] {
        for order in (6..=17).chain([23]) {
            let [mut fused, mut reference] =
                [Kernel::Auto, Kernel::Reference].map(|kernel| search(formulation, order, kernel));
            let (size, sets, arrays) =
                if formulation == Binary { (order.pow(4), 6, 3) } else { (order.pow(2), 5, 2) };
            for step in 0..steps {
                assert_eq!(fused.advance(1), reference.advance(1));
                let (reduced, copies) = (state(&fused), state(&reference));
                let shadow = &reduced[reduced.len() - arrays * size..][..size];
                let agree = shadow.iter().enumerate().all(|(i, p)| {
                    let mean = copies[i..].iter().step_by(size).sum::<f64>() / f64::from(sets);
                    (p - mean).abs() < 1e-9
                });
                assert!(agree, "{formulation} order {order}, step {step}");
            }
        }
    }
}

#[test]
fn vector_paths_agree_bit_for_bit() {
    let integer = (3..=17).chain([23, 40]).map(|order| (Integer, order, 3000));
    let binary = (3..=9).map(|order| (Binary, order, 3000));
    for (formulation, order, steps) in
        integer.chain(binary).chain([(Binary, 16, 300), (Binary, 17, 300)])
    {
        let snapshot = |kernel| {
            let mut search = search(formulation, order, kernel);
            search.advance(steps);
            search.snapshot()
        };
        let portable = snapshot(Kernel::Portable);
        for path in vector_paths().skip(1) {
            assert!(snapshot(path) == portable, "{path}, {formulation} order {order}");
        }
    }
}

/// Such a cube is within 0.05 of every set, so the paper's stop rule accepts it.
#[test]
fn a_cube_of_order_8_with_a_diagonal_off_by_one_is_not_accepted() {
    let magic = some_square(8, 0);
    let mut rows: Vec<&[i64]> = magic.rows().collect();
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let diagonals =
        |rows: &[&[i64]]| [0, 7].map(|flip| (0..8).map(|i| rows[i][i ^ flip]).sum::<i64>());
    while diagonals(&rows) != [261, 260] {
        rows.shuffle(&mut random);
    }
    for kernel in vector_paths().chain([Kernel::Reference]) {
        for (cells, expected) in
            [(magic.cells(), Status::Solved), (&rows.concat(), Status::Running)]
        {
            let cube = cells.iter().flat_map(|&value| (0..64).map(move |k| f64::from(k < value)));
            let cube: Vec<u8> = cube.flat_map(f64::to_le_bytes).collect();
            let search = search(Binary, 8, kernel);
            let mut snapshot = search.snapshot();
            snapshot.rchunks_exact_mut(cube.len()).for_each(|array| array.copy_from_slice(&cube));
            assert_eq!(search.restore(&snapshot).unwrap().status(), expected, "{kernel}");
        }
    }
}
