//! A problem of a user's own, through the one search.

use magic_solver::sets::{Permutations, Sets};
use magic_solver::{Error, Kernel, Method, Problem, ProblemSearch, Solution, Status};
use std::sync::Arc;

struct Latin(usize);

impl Latin {
    fn lines(&self, [along, across]: [usize; 2]) -> Vec<Vec<usize>> {
        (0..self.0).map(|line| (0..self.0).map(|at| line * across + at * along).collect()).collect()
    }
}

impl Problem for Latin {
    fn dimension(&self) -> usize {
        self.0 * self.0
    }

    fn cells(&self) -> usize {
        self.0 * self.0
    }

    fn sets(&self) -> Sets {
        let values = || (0..self.0).map(|value| value as f64).collect();
        let set = |steps| Box::new(Permutations::new(self.lines(steps), values())) as _;
        vec![set([1, self.0]), set([self.0, 1])]
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        cells.iter_mut().zip(point).for_each(|(cell, entry)| *cell = entry.round() as i64);
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        let lines = [self.lines([1, self.0]), self.lines([self.0, 1])].concat();
        let has = |line: &[usize], value| line.iter().any(|&cell| cells[cell] == value as i64);
        lines.iter().all(|line| (0..self.0).all(|value| has(line, value)))
    }
}

#[test]
fn it_is_solved_across_a_snapshot() {
    let begin = |method| ProblemSearch::new(Arc::new(Latin(5)), method, Kernel::Auto, 1);
    for method in [Method::DouglasRachford, Method::Reduced] {
        let [mut straight, mut broken] = [(); 2].map(|()| begin(method).unwrap());
        assert_eq!(
            (straight.advance(100_000), broken.advance(1)),
            (Status::Solved, Status::Running)
        );
        let mut resumed = begin(method).unwrap().restore(&broken.snapshot()).unwrap();
        resumed.advance(100_000);
        assert_eq!(resumed.solution(), straight.solution());
        assert_eq!(resumed.iterations(), straight.iterations());
    }
    assert!(matches!(begin(Method::Damped), Err(Error::Invalid(_))));
    assert!(Solution::check(&Latin(2), &[0, 1, 1, 0]).is_some());
    assert!(
        [&[0, 1, 0, 1][..], &[0]].iter().all(|cells| Solution::check(&Latin(2), cells).is_none())
    );
}

#[test]
fn the_check_of_queens_accepts_the_known_number_of_placements() {
    use magic_solver::catalogue::{Instance, PROBLEMS};
    let queens = PROBLEMS.iter().find(|problem| problem.names == ["queens"]).unwrap();
    for (order, placements) in [(1, 1), (4, 2), (5, 10), (6, 4)] {
        let problem =
            (queens.build)("queens", "binary", &Instance { order, ..Instance::default() }).unwrap();
        // The columns run from 0 to n + 1, to try some that are off the board.
        let base = order as i64 + 2;
        let columns =
            |code: i64| Vec::from_iter((0..order as u32).map(|row| code / base.pow(row) % base));
        let all = (0..base.pow(order as u32)).map(columns);
        assert_eq!(all.filter(|cells| problem.is_solved_by(cells)).count(), placements);
    }
}

#[test]
fn a_square_knows_the_number_of_its_sets() {
    use magic_solver::catalogue::{Instance, PROBLEMS};
    for name in ["magic", "semi-magic", "pandiagonal+associative"] {
        for (formulation, clues) in [("integer", vec![]), ("binary", vec![(0, 1)])] {
            let problem =
                (PROBLEMS[0].build)(name, formulation, &Instance { order: 5, values: None, clues })
                    .unwrap();
            let counts = ["dr", "reduced"].map(|method| problem.set_count(method.parse().unwrap()));
            assert_eq!(counts, [problem.sets().len(), problem.sets_for(Method::Reduced).len()]);
        }
    }
}

#[test]
fn every_problem_knows_its_shape_and_the_number_of_its_sets() {
    use magic_solver::catalogue::{Instance, PROBLEMS};
    for definition in PROBLEMS {
        for formulation in [definition.usual_formulations, definition.other_formulations].concat() {
            let instance = Instance { order: 4, ..Instance::default() };
            let problem = (definition.build)(definition.names[0], formulation, &instance).unwrap();
            assert_eq!(problem.shape().iter().product::<usize>(), problem.dimension());
            for method in [Method::DouglasRachford, Method::Reduced] {
                assert_eq!(problem.set_count(method), problem.sets_for(method).len());
            }
        }
    }
}

#[test]
fn reduced_1_is_reduced_on_every_engine_and_another_step_is_not() {
    use magic_solver::{Algorithm, Formulation, Puzzle, Search};
    for formulation in [Formulation::Integer, Formulation::Binary] {
        let state = |name: &str| {
            let algorithm = Algorithm::new(formulation, name.parse().unwrap());
            let mut search = Search::new(&Puzzle::new(6).unwrap(), algorithm, 1).unwrap();
            search.advance(50);
            search.snapshot()
        };
        assert_eq!(state("reduced-1"), state("reduced"));
        assert_ne!(state("reduced-0.5"), state("reduced"));
    }
}
