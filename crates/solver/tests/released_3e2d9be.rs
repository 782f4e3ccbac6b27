//! A client of release 3e2d9be that uses every public item. It must keep compiling and passing
//! unchanged; `scripts/compare_release.py` also runs it against that release.

use magic_solver::methods::{Alternating, CyclicDouglasRachford, DouglasRachford, Iteration};
use magic_solver::sets::{Fixed, Permutations, Projection, Sets, Sums};
use magic_solver::{
    Algorithm, Entrant, Error, Flaw, Formulation, Kernel, Line, Method, Puzzle, Race, Search,
    Square, Status, Sudoku, SudokuSearch, solve,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const LO_SHU: [i64; 9] = [4, 9, 2, 3, 5, 7, 8, 1, 6];

fn check_names<T>(all: &[T], name: fn(T) -> &'static str, released: &[T], names: &[&str])
where
    T: Copy + Debug + Default + Display + Ord + Hash + Send + Sync + FromStr<Err = Error>,
{
    assert!(all.starts_with(released) && all.is_sorted() && all[0] == T::default());
    assert!(released.iter().map(|&one| name(one)).eq(names.iter().copied()));
    for &one in all {
        assert_eq!(name(one).to_uppercase().parse(), Ok(one));
        assert_eq!(one.to_string(), name(one));
    }
    assert!(matches!("?".parse::<T>(), Err(Error::Invalid(_))));
}

#[test]
fn options_have_their_names() {
    const NAMES: [&str; 3] =
        [Method::Damped.name(), Kernel::Auto.name(), Formulation::Binary.name()];
    assert_eq!(NAMES, ["damped", "auto", "binary"]);
    let methods = [Method::DouglasRachford, Method::Damped, Method::Cyclic, Method::Alternating];
    check_names(Method::ALL, Method::name, &methods, &["dr", "damped", "cyclic", "alternating"]);
    let formulations = [Formulation::Integer, Formulation::Binary];
    check_names(Formulation::ALL, Formulation::name, &formulations, &["integer", "binary"]);
    let kernels = [Kernel::Auto, Kernel::Avx512, Kernel::Avx2, Kernel::Portable, Kernel::Reference];
    let names = ["auto", "avx512", "avx2", "portable", "reference"];
    check_names(Kernel::ALL, Kernel::name, &kernels, &names);
    assert_eq!(Kernel::Portable.resolve(), Ok(Kernel::Portable));
    assert!(Error::KernelUnavailable(Kernel::Avx2).to_string().contains("avx2"));
}

#[test]
fn every_listed_method_starts_on_every_formulation_that_it_supports() -> Result<(), Error> {
    let puzzle = Puzzle::new(4)?;
    for &method in Method::ALL {
        for &formulation in Formulation::ALL {
            let algorithm = Algorithm::new(formulation, method);
            assert_eq!(algorithm.check(&puzzle).is_ok(), method.supports(formulation));
            assert_eq!(Search::new(&puzzle, algorithm, 0).is_ok(), method.supports(formulation));
        }
    }
    Ok(())
}

#[test]
fn a_search_is_saved_and_restored() -> Result<(), Error> {
    let algorithm = Algorithm::default().kernel(Kernel::Portable).detect_traps(false);
    let Algorithm { formulation, method, kernel, detect_traps, .. } = algorithm;
    assert_eq!((formulation, method), (Formulation::Integer, Method::DouglasRachford));
    assert_eq!((kernel, detect_traps), (Kernel::Portable, false));
    let begin = || Search::new(&Puzzle::new(3)?, algorithm, 5);
    let mut search = begin()?;
    assert_eq!(search.advance(3), Status::Running);
    let snapshot: Vec<u8> = search.snapshot();
    assert_eq!(begin()?.restore(&[]).err(), Some(Error::BadSnapshot));
    let mut search = begin()?.restore(&snapshot)?;
    std::thread::scope(|scope| drop(scope.spawn(|| search.advance(u64::MAX))));
    assert_eq!((search.status(), search.iterations()), (Status::Solved, 14));
    assert_eq!(search.square().map(Square::cells), Some(&LO_SHU[..]));
    let mut stuck = Search::new(&Puzzle::new(4)?, Algorithm::new(formulation, Method::Cyclic), 0)?;
    assert_eq!(stuck.advance(1_000_000), Status::Trapped);
    Ok(())
}

#[test]
fn a_race_by_hand_finds_what_solve_finds() -> Result<(), Error> {
    let puzzle = Puzzle::new(5)?.with_clues([(0, 0, 25)])?;
    let algorithm = Algorithm::new(Formulation::Integer, Method::Damped);
    let mut race = Race::new(&puzzle, algorithm, 7)?;
    let square = loop {
        let entrants: &mut [Entrant] = race.next_round()?;
        if let Some(square) = entrants.iter_mut().find_map(|entrant| entrant.run(|| true)) {
            break square.clone();
        }
    };
    assert!(race.iterations() > 0);
    assert_eq!(solve(&puzzle, algorithm, 7, u64::MAX)?, Some(square));
    Ok(())
}

#[test]
fn puzzles_squares_and_flaws() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    const { assert!(Puzzle::MAX_ORDER >= 1000 && Puzzle::MAX_VALUE >= 1_000_000_000_000) };
    let puzzle = Puzzle::with_values(3, LO_SHU.into())?.with_clues([(0, 0, 4)])?;
    assert_eq!(puzzle.clone(), Puzzle::new(3)?.with_clues([(0, 0, 4)])?);
    assert_eq!((puzzle.order(), puzzle.line_sum(), puzzle.values()[8]), (3, 15, 9));
    assert_eq!(puzzle.clues()[..2], [Some(4), None]);
    let square: Square = puzzle.verify(&LO_SHU).unwrap();
    assert_eq!((square.order(), square.rows().last()), (3, Some(&LO_SHU[6..])));
    assert_eq!(square.to_string(), "4 9 2\n3 5 7\n8 1 6");
    assert_eq!(std::collections::HashSet::from([square.clone(), square]).len(), 1);

    assert_eq!(puzzle.verify(&[]), Err(vec![Flaw::Size { cells: 0, expected: 9 }]));
    let flaws = puzzle.verify(&[3, 9, 3, 3, 5, 7, 8, 1, 7]).unwrap_err();
    let sum = |line, sum: i128| Flaw::Sum { line, sum, expected: 15 };
    for flaw in [
        sum(Line::Row(2), 16),
        sum(Line::Column(0), 14),
        sum(Line::AntiDiagonal, 16),
        Flaw::Count { value: 3, count: 3, expected: 1 },
        Flaw::Clue { row: 0, column: 0, value: 3, expected: 4 },
    ] {
        assert!(flaws.contains(&flaw), "{flaw}");
    }
    assert!(sum(Line::Diagonal, 1).is_diagonal());
    assert_eq!(Line::Row(0).to_string(), "row 1");
    assert!(matches!(Puzzle::new(usize::MAX), Err(Error::TooLarge(_))));
    assert!(matches!(puzzle.with_clues([(1, 1, 4)]), Err(Error::Impossible(_))));
    Ok(())
}

#[test]
fn sudoku() -> Result<(), Error> {
    let sudoku = Sudoku::new(vec![1, 2, 0, 4, 0, 0, 1, 0, 2, 0, 0, 0, 0, 3, 0, 1])?;
    assert_eq!((sudoku.side(), sudoku.clone()), (4, sudoku.clone()));
    let mut search = SudokuSearch::new(&sudoku, Formulation::Binary, 0);
    assert_eq!(search.advance(10_000), Status::Solved);
    assert!(search.iterations() > 0 && sudoku.is_solved_by(search.solution().unwrap()));
    Ok(())
}

struct NotNegative;

impl Projection for NotNegative {
    fn project(&mut self, point: &mut [f64]) {
        point.iter_mut().for_each(|x| *x = x.max(0.0));
    }
}

/// A client's own method implements these five functions and no other.
struct Still(Vec<f64>);

impl Iteration for Still {
    fn step(&mut self) {}
    fn shadow(&self) -> &[f64] {
        &self.0
    }
    fn iterate(&self) -> &[f64] {
        &self.0
    }
    fn set_iterate(&mut self, iterate: &[f64]) {
        self.0 = iterate.into();
    }
    fn last_projection(&mut self) -> &[f64] {
        &self.0
    }
}

#[test]
fn own_sets_and_methods() {
    let sets = || -> Sets {
        vec![
            Box::new(NotNegative),
            Box::new(Sums::new(vec![vec![0, 1]], 3.0).clone()),
            Box::new(Fixed::new([(0, 2.0)]).clone()),
            Box::new(Permutations::new(vec![vec![0, 1]], vec![1.0, 2.0]).clone()),
        ]
    };
    let methods: [Box<dyn Iteration>; 4] = [
        Box::new(DouglasRachford::new(sets(), &[0.5, 0.1])),
        Box::new(CyclicDouglasRachford::new(sets(), &[0.5, 0.1])),
        Box::new(Alternating::new(sets(), &[0.5, 0.1])),
        Box::new(Still(vec![2.0, 1.0])),
    ];
    for mut method in methods {
        (0..500).for_each(|_| method.step());
        let iterate = method.iterate().to_vec();
        method.set_iterate(&iterate);
        assert!((method.shadow()[0] - 2.0).hypot(method.shadow()[1] - 1.0) < 1e-6);
        assert_eq!(method.last_projection(), [2.0, 1.0]);
    }
}
