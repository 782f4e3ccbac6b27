//! A client of all that release 74b11d0 added to the public API. It must keep compiling and passing
//! unchanged; `scripts/compare_release.py` also runs it against that release.

use magic_solver::methods::{Iteration, TunedDouglasRachford};
use magic_solver::sets::{Fixed, Permutations, Projection, Sets, Sums};
use magic_solver::{Error, Kernel, Method, Problem, ProblemSearch, Solution, Status};
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

/// A permutation of 1 to 4 whose first two numbers add up to 7. It has the required methods alone.
struct Seven;

impl Problem for Seven {
    fn dimension(&self) -> usize {
        4
    }

    fn cells(&self) -> usize {
        4
    }

    fn sets(&self) -> Sets {
        vec![
            Box::new(Sums::new(vec![vec![0, 1]], 7.0)),
            Box::new(Permutations::new(vec![vec![0, 1, 2, 3]], vec![1.0, 2.0, 3.0, 4.0])),
        ]
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        for (cell, entry) in cells.iter_mut().zip(point) {
            *cell = entry.round() as i64;
        }
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        cells[0] + cells[1] == 7 && (1..=4).all(|value| cells.contains(&value))
    }
}

/// The same problem, which begins at a solution.
struct SolvedAtOnce;

impl Problem for SolvedAtOnce {
    fn dimension(&self) -> usize {
        Seven.dimension()
    }

    fn cells(&self) -> usize {
        Seven.cells()
    }

    fn sets(&self) -> Sets {
        Seven.sets()
    }

    fn start(&self, _seed: u64) -> Vec<f64> {
        vec![3.0, 4.0, 1.0, 2.0]
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        Seven.decode(point, cells)
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        Seven.is_solved_by(cells)
    }
}

fn is_a_shared_key<T: Clone + Debug + Eq + Hash + Send + Sync>() {}
fn moves_to_a_thread<T: Send>() {}

#[test]
fn a_problem_of_ones_own_is_searched_saved_and_restored() -> Result<(), Error> {
    is_a_shared_key::<Solution>();
    moves_to_a_thread::<ProblemSearch>();
    let problem: Arc<dyn Problem> = Arc::new(Seven);
    let begin = || ProblemSearch::new(problem.clone(), Method::default(), Kernel::Auto, 1);
    let mut search = begin()?.detect_traps(false);
    assert_eq!(search.shadow(), problem.start(1));
    assert_eq!(search.advance(1), Status::Running);
    let mut restored = begin()?.detect_traps(false).restore(&search.snapshot())?;
    assert_eq!(search.advance(1000), Status::Solved);
    restored.advance(1000);
    assert_eq!((restored.status(), restored.iterations()), (Status::Solved, search.iterations()));
    let solution: &Solution = search.solution().unwrap();
    assert_eq!(Solution::check(&Seven, solution.cells()).as_ref(), Some(solution));
    assert_eq!(Solution::check(&Seven, &[1, 2, 3, 4]), None);
    Ok(())
}

#[test]
fn a_problem_may_have_its_own_start_and_needs_a_method_on_sets() -> Result<(), Error> {
    let search = ProblemSearch::new(Arc::new(SolvedAtOnce), Method::Tuned, Kernel::Auto, 0)?;
    assert_eq!((search.status(), search.iterations()), (Status::Solved, 0));
    let refused = ProblemSearch::new(Arc::new(Seven), Method::Exchange, Kernel::Auto, 0);
    assert!(matches!(refused, Err(Error::Invalid(_))));
    Ok(())
}

#[test]
fn the_tuned_method_has_its_names_and_runs_on_sets() -> Result<(), Error> {
    assert_eq!(Method::ALL[6], Method::Tuned);
    assert!(["tuned", "tuned-G"].iter().all(|name| Method::NAMES.contains(name)));
    let Method::TunedWith(gamma) = "tuned-0.001".parse()? else { panic!("another method") };
    assert_eq!(gamma.value(), 0.001);

    let sums = Sums::new(vec![vec![0, 1]], 3.0);
    assert_eq!(sums.groups(2), [[0, 1]]);
    let sets: Sets = vec![Box::new(sums), Box::new(Fixed::new([(0, 1.0)]))];
    let mut method = TunedDouglasRachford::new(sets, &[0.0, 0.0], 0.01);
    for _ in 0..500 {
        method.step();
    }
    assert!((method.shadow()[1] - 2.0).abs() < 1e-6);
    Ok(())
}
