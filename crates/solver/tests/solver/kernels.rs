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
                let reduced = state(&fused);
                let copies = state(&reference);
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

/// FNV-1a. The stored values are those of release 01816ac, so one vector path alone is checked too.
fn fingerprint(hash: u64, snapshot: &[u8]) -> u64 {
    snapshot.iter().fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

#[test]
fn vector_paths_agree_bit_for_bit() {
    let mut hash = 0;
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
        hash = fingerprint(hash, &portable);
    }
    assert_eq!(hash, 5772959970665535293);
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

fn reduced(order: usize, kernel: Kernel, seed: u64) -> Search {
    let algorithm = Algorithm::new(Binary, Method::Reduced).kernel(kernel).detect_traps(false);
    Search::new(&Puzzle::new(order).unwrap(), algorithm, seed).unwrap()
}

/// The difference of the two copies holds the whole history of both projections.
fn assert_same_difference(order: usize, fused: &Search, literal: &Search) {
    let m = order * order;
    let bytes = state(fused);
    let copies = state(literal);
    let agree = (0..m * m).all(|entry| {
        let difference = copies[entry] - copies[m * m + entry];
        (bytes[1 + m + entry % m * 2 * m + entry / m] - difference).abs() < 1e-6
    });
    assert!(agree, "order {order}, after {} iterations", fused.iterations());
}

#[test]
fn the_reduced_kernel_agrees_with_the_literal_method_in_lock_step() {
    for (order, seed) in (3..=8).flat_map(|order| [(order, 1), (order, 2)]) {
        let [mut fused, mut literal] =
            [Kernel::Auto, Kernel::Reference].map(|kernel| reduced(order, kernel, seed));
        for steps in [1; 30].into_iter().chain([500; 8]) {
            assert_eq!(fused.advance(steps), literal.advance(steps));
            assert_same_difference(order, &fused, &literal);
        }
        assert_eq!((fused.iterations(), fused.square()), (literal.iterations(), literal.square()));
    }
}

#[test]
fn the_reduced_kernel_is_the_same_on_every_vector_path() {
    for path in vector_paths() {
        let hash = (3..=8).fold(0, |hash, order| {
            let mut search = reduced(order, path, 3);
            search.advance(20_000);
            fingerprint(hash, &search.snapshot())
        });
        assert_eq!(hash, 1609809145356548882, "{path}");
    }
}

/// The lowest floor is all ones in both projections, so its d changes nothing but the guard.
#[test]
fn the_literal_method_takes_over_before_a_byte_overflows() {
    let mut plain = reduced(6, Kernel::Auto, 0);
    let m = 36;
    plain.advance(64);
    let mut snapshot = plain.snapshot();
    let first_floor = &mut snapshot.as_chunks_mut().0[2 + 1 + m..][..m];
    first_floor.fill(126f64.to_le_bytes());
    let mut drifted = reduced(6, Kernel::Auto, 0).restore(&snapshot).unwrap();
    drifted.advance(100);
    let mut drifted = reduced(6, Kernel::Auto, 0).restore(&drifted.snapshot()).unwrap();
    drifted.advance(100);
    plain.advance(200);
    let bytes = state(&plain);
    let copies = state(&drifted);
    assert_eq!(copies[0], -1.0);
    for entry in 0..m * m {
        let expected =
            if entry % m == 0 { 126.0 } else { bytes[1 + m + entry % m * 2 * m + entry / m] };
        assert!((copies[1 + entry] - copies[1 + m * m + entry] - expected).abs() < 1e-6);
    }
}

/// Long starts meet ties, traps and restores, where the sorting network of AVX-512 must give way.
#[test]
fn long_integer_starts_agree_on_every_vector_path() {
    for order in 9..=16 {
        let puzzle = Puzzle::new(order).unwrap();
        for seed in 0..6 {
            let snapshot = |kernel| {
                let algorithm = Algorithm::default().kernel(kernel).detect_traps(false);
                let mut search = Search::new(&puzzle, algorithm, seed).unwrap();
                search.advance(5000);
                let mut search = Search::new(&puzzle, algorithm, seed)
                    .unwrap()
                    .restore(&search.snapshot())
                    .unwrap();
                search.advance(25_000);
                search.snapshot()
            };
            let portable = snapshot(Kernel::Portable);
            for path in vector_paths().skip(1) {
                assert!(snapshot(path) == portable, "{path}, order {order}, seed {seed}");
            }
        }
    }
}
