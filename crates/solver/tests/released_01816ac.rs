//! A client of all that release 01816ac added to the public API. It must keep compiling and passing
//! unchanged; `scripts/compare_release.py` also runs it against that release.

use magic_solver::methods::{
    Iteration, RSetsDouglasRachford, ReducedDouglasRachford, RelaxedDouglasRachford,
};
use magic_solver::sets::{Fixed, Sets, Sums};
use magic_solver::{
    Algorithm, Completion, Entrant, Error, ExactSearch, Flaw, Formulation, Fraction, FreePuzzle,
    FreeSquare, Kind, Line, Method, Parameter, Puzzle, Race, Search, Status, Sudoku,
    SudokuFormulation, SudokuSearch,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const LO_SHU: [i64; 9] = [4, 9, 2, 3, 5, 7, 8, 1, 6];

fn is_a_plain_value<T: Copy + Debug + Ord + Hash + Send + Sync>() {}
fn is_a_name<T: Display + FromStr<Err = Error>>() {}
fn is_shared<T: Clone + Debug + Send + Sync>() {}
fn moves_to_a_thread<T: Send>() {}

#[test]
fn options_have_their_names_and_traits() -> Result<(), Error> {
    let _ = (is_a_plain_value::<(Kind, SudokuFormulation, Fraction, Parameter)>, is_a_name::<Kind>);
    let _ = (is_a_name::<SudokuFormulation>, is_a_name::<Fraction>);
    let _ = is_shared::<(FreePuzzle, FreeSquare, Completion)>;
    let _ = moves_to_a_thread::<(Race, Entrant, ExactSearch, Search, SudokuSearch)>;
    let kinds = [Kind::Magic, Kind::SemiMagic, Kind::Pandiagonal, Kind::Associative];
    assert!(Kind::ALL.starts_with(&kinds) && Kind::default() == Kind::Magic);
    assert_eq!(kinds.map(Kind::name), ["magic", "semi-magic", "pandiagonal", "associative"]);
    use SudokuFormulation::{Binary, Integer, Rank};
    assert!(SudokuFormulation::ALL.starts_with(&[Binary, Integer, Rank]));
    assert_eq!([SudokuFormulation::default(), Formulation::Integer.into()], [Binary, Integer]);
    assert_eq!((Rank.name(), "RANK".parse()?), ("rank", Rank));

    assert_eq!(Method::ALL[4..6], [Method::Reduced, Method::Exchange]);
    assert!(["dr", "relaxed-L", "r-sets-R"].iter().all(|name| Method::NAMES.contains(name)));
    let (relaxed, r_sets): (Method, Method) = ("Relaxed-0.50".parse()?, "r-sets-3".parse()?);
    assert!(matches!(relaxed, Method::Relaxed(lambda) if lambda.value() == 0.5));
    assert!(matches!(r_sets, Method::RSets(r) if r.value() == 3.0));
    assert!(Method::Exchange < relaxed && relaxed < r_sets && relaxed.name() == "relaxed-0.5");
    assert_eq!(relaxed.title(), "Relaxed Douglas–Rachford (relaxed-0.5)");
    assert!(!Method::Exchange.supports(Formulation::Binary));
    Ok(())
}

#[test]
fn the_new_methods_take_any_sets() -> Result<(), Error> {
    let sets = || -> Sets {
        vec![Box::new(Sums::new(vec![vec![0, 1]], 3.0)), Box::new(Fixed::new([(0, 2.0)]))]
    };
    let start = [0.0; 2];
    let methods: [Box<dyn Iteration>; 4] = [
        Box::new(RelaxedDouglasRachford::new(sets(), &start, 0.5)),
        Box::new(ReducedDouglasRachford::new(sets(), &start)),
        Box::new(RSetsDouglasRachford::new(sets(), &start, 2)),
        Method::Cyclic.on_sets(sets(), &start)?,
    ];
    for mut method in methods {
        (0..1000).for_each(|_| method.step());
        assert!((method.shadow()[1] - 1.0).abs() < 1e-9);
    }
    assert!(matches!(Method::Damped.on_sets(sets(), &start), Err(Error::Invalid(_))));
    Ok(())
}

#[test]
fn puzzles_have_kinds() -> Result<(), Error> {
    let puzzle = Puzzle::new(3)?.with_kinds(&[Kind::Pandiagonal])?;
    assert!(puzzle.kinds() == [Kind::Pandiagonal] && puzzle.has_usual_values());
    let lines: Vec<Line> = (puzzle.flaws(&LO_SHU))
        .filter_map(|flaw| if let Flaw::Sum { line, .. } = flaw { Some(line) } else { None })
        .collect();
    assert!(lines.contains(&Line::BrokenDiagonal(1)));
    assert!(lines.contains(&Line::BrokenAntiDiagonal(0)) && puzzle.accept(&LO_SHU).is_none());
    let square = Puzzle::new(3)?.accept(&LO_SHU).unwrap();
    assert!(square.kinds().eq([Kind::Magic, Kind::SemiMagic, Kind::Associative]));
    let paired = Puzzle::new(3)?.with_kinds(&[Kind::Associative])?;
    let mut flaws = paired.flaws(&[9, 4, 2, 3, 5, 7, 8, 1, 6]);
    assert!(
        flaws
            .any(|flaw| flaw
                == Flaw::Pair { row: 0, column: 0, sum: 15.into(), expected: 10.into() })
    );
    Ok(())
}

#[test]
fn fractions_are_exact() -> Result<(), Error> {
    let number = Fraction::new(10, -4).unwrap();
    assert_eq!((number.numerator(), number.denominator()), (-5i128, 2i128));
    assert_eq!((number.in_units(4), number.common_denominator(3)), (Some(-10), Some(6)));
    assert_eq!(format!("{number} {number:#}"), "-5/2 -2.5");
    assert_eq!(["-5/2".parse::<Fraction>()?, "-25e-1".parse()?], [number; 2]);
    Ok(())
}

#[test]
fn free_values_are_filled_and_checked() -> Result<(), Error> {
    let puzzle = FreePuzzle::new(4, &[], Some(100.into()))?.with_clues([(0, 0, 7.into())])?;
    assert_eq!((puzzle.line_sum(), puzzle.kinds()), (Some(100.into()), &[Kind::Magic][..]));
    assert!(FreePuzzle::MAX_ORDER >= puzzle.solve(1, || true)?.unwrap().square.order());
    let Completion {
        square, is_unique, fractions, not_positive, repeats, blemish_is_forced, ..
    } = puzzle.solve(1, || true)?.unwrap();
    assert_eq!(
        (is_unique, fractions + not_positive + repeats, blemish_is_forced),
        (false, 0, false)
    );
    assert!(square.line_sum() == 100.into() && square.cells().next() == Some(7.into()));
    assert!(square.kinds().any(|kind| kind == Kind::Magic) && puzzle.solve(1, || false)?.is_none());
    let halves = FreePuzzle::new(3, &[], Some(7.into()))?;
    assert!(halves.verify(&LO_SHU, 2).is_none());
    let (line, sum) = (Line::Row(0), Fraction::new(15, 2).unwrap());
    assert_eq!(
        halves.flaws(&LO_SHU, 2).next(),
        Some(Flaw::FreeSum { line, sum, expected: 7.into() })
    );
    Ok(())
}

#[test]
fn the_exact_search_counts_lists_and_splits() -> Result<(), Error> {
    let mut search = ExactSearch::counting(&Puzzle::new(4)?, false)?;
    search.advance(50, 0);
    let mut part = search.split().unwrap();
    assert!(part.share_left() > 0.0 && !search.is_finished());
    [&mut search, &mut part].map(|one| one.advance(u64::MAX, 0)).iter().for_each(|squares| {
        assert!(squares.is_empty());
    });
    assert_eq!(search.count() + part.count(), 7040);
    assert_eq!(ExactSearch::listing(&Puzzle::new(3)?, true)?.advance(u64::MAX, 9).len(), 1);
    Ok(())
}

#[test]
fn an_automatic_race_ends_by_exhaustion() -> Result<(), Error> {
    let puzzle = Puzzle::new(3)?.with_kinds(&[Kind::Associative])?;
    let (mut race, mut names) = (Race::auto(&puzzle, 0)?, Vec::new());
    assert!(race.can_prove());
    while !race.is_exhausted() {
        for entrant in race.next_round()? {
            names.extend(entrant.run(|| true).is_some().then(|| entrant.name()));
        }
    }
    assert_eq!(names.iter().filter(|&&name| name == "exact").count(), 8);
    Ok(())
}

/// A hash of the state after 60 iterations, and so of every rounding on the way.
#[test]
fn every_engine_has_the_released_bits() -> Result<(), Error> {
    let mut hashes = Vec::new();
    for name in
        ["dr", "damped", "cyclic", "alternating", "reduced", "exchange", "relaxed-0.5", "r-sets-5"]
    {
        let (method, mut hash): (Method, u64) = (name.parse()?, 0);
        for (formulation, order) in [(Formulation::Integer, 13), (Formulation::Binary, 5)] {
            let plain = Puzzle::new(order)?;
            let paired = plain.clone().with_kinds(&[Kind::Associative, Kind::Pandiagonal])?;
            for puzzle in [plain.clone().with_clues([(0, 1, 7)])?, plain, paired] {
                let Ok(mut search) = Search::new(&puzzle, Algorithm::new(formulation, method), 9)
                else {
                    continue;
                };
                search.advance(60);
                let shadow = search.shadow().into_iter().flat_map(f64::to_le_bytes);
                hash = (search.snapshot().into_iter().chain(shadow)).fold(hash, |hash, byte| {
                    (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
                });
            }
        }
        hashes.push(hash >> 32);
    }
    let released = [
        457552290, 2245314168, 3834708248, 1967549527, 734072347, 1531508871, 3799362276,
        1817273028,
    ];
    assert_eq!(hashes, released);
    Ok(())
}

#[test]
fn a_sudoku_takes_the_released_iterations() -> Result<(), Error> {
    let digits = |text: &str| text.bytes().map(|digit| digit - b'0').collect();
    let small = Sudoku::new(digits("1200001020000301"))?;
    let large = Sudoku::new(digits(
        "003020600900305001001806400008102900700000008006708200002609500800203009005010300",
    ))?;
    let mut iterations = Vec::new();
    for &formulation in &SudokuFormulation::ALL[..3] {
        for name in ["dr", "reduced", "relaxed-0.75", "r-sets-3"] {
            for sudoku in [&small, &large] {
                let mut search = SudokuSearch::with_method(sudoku, formulation, name.parse()?, 4)?;
                let is_solved = search.advance(400) == Status::Solved;
                assert_eq!(
                    search.solution().is_some_and(|cells| sudoku.is_solved_by(cells)),
                    is_solved
                );
                iterations.push(search.iterations());
            }
        }
    }
    assert_eq!(iterations[..8], [9, 40, 4, 61, 11, 153, 400, 400]);
    assert_eq!(iterations[8..16], [12, 400, 4, 400, 12, 400, 400, 400]);
    assert_eq!(iterations[16..], [10, 400, 10, 400, 11, 400, 400, 400]);
    Ok(())
}
