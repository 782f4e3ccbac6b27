//! Snapshots, traps, and solving with each method.

use crate::{damped, some_square};
use magic_solver::{Algorithm, Error, Formulation, Kernel, Method, Puzzle, Search, Status, solve};

#[test]
fn a_search_continues_from_a_snapshot_as_if_never_stopped() {
    let with_parameters = ["relaxed-0.5", "r-sets-3"].map(|name| name.parse().unwrap());
    for &method in Method::ALL.iter().chain(&with_parameters) {
        for &formulation in Formulation::ALL.iter().filter(|&&f| method.supports(f)) {
            let order = match (formulation, method) {
                (Formulation::Binary, _) => 6,
                (_, Method::Exchange) => 700,
                _ => 30,
            };
            let puzzle = Puzzle::new(order).unwrap();
            let algorithm = Algorithm::new(formulation, method);
            let begin = |kernel| Search::new(&puzzle, algorithm.kernel(kernel), 5).unwrap();
            let mut straight = begin(Kernel::Auto);
            let mut broken = begin(Kernel::Auto);
            assert_eq!(straight.advance(1000), Status::Running);
            for (iterations, kernel) in
                [(1, Kernel::Portable), (300, Kernel::Auto), (699, Kernel::Auto)]
            {
                broken.advance(iterations);
                broken = begin(kernel).restore(&broken.snapshot()).unwrap();
            }
            assert!(broken.snapshot() == straight.snapshot(), "{formulation} {method}");
            let cut = &straight.snapshot()[..800];
            assert_eq!(begin(Kernel::Auto).restore(cut).err(), Some(Error::BadSnapshot));
        }
    }
}

#[test]
fn trap_detection_changes_no_solved_start_and_calls_no_solvable_one() {
    let puzzle = Puzzle::new(5).unwrap();
    let mut trapped = 0;
    for seed in 0..60 {
        let [mut watched, mut free] = [true, false].map(|detect| {
            Search::new(&puzzle, Algorithm::default().detect_traps(detect), seed).unwrap()
        });
        let status = watched.advance(10_000_000);
        free.advance(10 * watched.iterations());
        if status == Status::Trapped {
            assert_eq!(free.status(), Status::Running, "seed {seed}");
            trapped += 1;
        } else {
            assert_eq!(
                (free.iterations(), free.square()),
                (watched.iterations(), watched.square())
            );
        }
    }
    assert!((10..40).contains(&trapped), "{trapped}");
}

#[test]
fn a_stalled_start_of_the_other_methods_is_trapped() {
    for method in [Method::Alternating, Method::Cyclic] {
        for &formulation in Formulation::ALL {
            let algorithm = Algorithm::new(formulation, method);
            let mut search = Search::new(&Puzzle::new(4).unwrap(), algorithm, 0).unwrap();
            assert_eq!(search.advance(200_000), Status::Trapped, "{formulation} {method}");
        }
    }
}

#[test]
fn the_damped_method_solves_every_order_and_seed() {
    for (order, seed) in [1].into_iter().chain(3..=20).chain([40]).flat_map(|n| [(n, 0), (n, 1)]) {
        let square = some_square(order, seed);
        assert!(Puzzle::new(order).unwrap().verify(square.cells()).is_ok());
    }
}

#[test]
fn completions_keep_their_clues() {
    let papers =
        Formulation::ALL.iter().map(|&f| (Algorithm::new(f, Method::DouglasRachford), 4, 4));
    let papers =
        papers.chain(Formulation::ALL.iter().map(|&f| (Algorithm::new(f, Method::Reduced), 4, 4)));
    let heavy = [(damped(), 9, 2), (damped(), 12, 5), (damped(), 7, 1)];
    for (algorithm, order, every) in papers.chain(heavy) {
        let source = some_square(order, 7);
        let clues = (0..order * order).filter(|cell| cell * 13 % 31 % every == 0);
        let clues = clues.map(|cell| (cell / order, cell % order, source.cells()[cell]));
        let puzzle = Puzzle::new(order).unwrap().with_clues(clues).unwrap();
        let square = solve(&puzzle, algorithm, 0, 100_000_000).unwrap().unwrap();
        let mut pairs = puzzle.clues().iter().zip(square.cells());
        assert!(pairs.all(|(clue, cell)| clue.is_none_or(|clue| clue == *cell)));
    }
}

#[test]
fn values_may_be_negative_or_repeated() {
    let binary = Algorithm::new(Formulation::Binary, Method::DouglasRachford);
    for values in [(-4..=4).collect(), vec![1, 1, 1, 2, 2, 2, 3, 3, 3]] {
        let puzzle = Puzzle::with_values(3, values).unwrap();
        for algorithm in [
            damped(),
            Algorithm::default(),
            binary,
            Algorithm::new(Formulation::Binary, Method::Reduced),
        ] {
            let mut cells =
                solve(&puzzle, algorithm, 0, 10_000_000).unwrap().unwrap().cells().to_vec();
            assert_eq!(cells[..3].iter().sum::<i64>(), puzzle.line_sum());
            cells.sort_unstable();
            assert_eq!(cells, puzzle.values());
        }
    }
}

#[test]
fn a_kernels_shadow_is_that_of_the_literal_method() {
    for &formulation in Formulation::ALL {
        for method in [Method::DouglasRachford, Method::Reduced] {
            let [fused, literal] = [Kernel::Auto, Kernel::Reference].map(|kernel| {
                let algorithm = Algorithm::new(formulation, method).kernel(kernel);
                let mut search = Search::new(&Puzzle::new(5).unwrap(), algorithm, 3).unwrap();
                search.advance(20);
                search.shadow()
            });
            let size = if formulation == Formulation::Binary { 625 } else { 25 };
            assert_eq!([fused.len(), literal.len()], [size; 2]);
            assert!(
                fused.iter().zip(literal).all(|(a, b)| (a - b).abs() < 1e-9),
                "{formulation} {method}"
            );
        }
    }
}
