//! The tuned method beside its definition, written out plainly.

use magic_solver::catalogue::{BuiltProblem, Instance, PROBLEMS};
use magic_solver::{Kernel, ProblemSearch};

fn problems() -> Vec<BuiltProblem> {
    let clues = vec![(0, 1), (7, 2)];
    let cases = [
        ("sudoku", "binary", 9),
        ("sudoku", "integer", 9),
        ("magic", "binary", 5),
        ("associative", "integer", 7),
    ];
    let pose = |(name, formulation, order)| {
        let definition = PROBLEMS.iter().find(|problem| (problem.spell)(name).is_some()).unwrap();
        (definition.build)(
            name,
            formulation,
            &Instance { order, values: None, clues: clues.clone() },
        )
        .unwrap()
    };
    cases.map(pose).into()
}

fn search(problem: &BuiltProblem, method: &str) -> ProblemSearch {
    ProblemSearch::begin(problem, method.parse().unwrap(), Kernel::Reference, 3).unwrap()
}

#[test]
fn it_follows_its_definition_in_lock_step() {
    for problem in problems() {
        let mut search = search(&problem, "tuned-0.05");
        let mut sets = problem.sets();
        let size = problem.dimension();
        let groups = Vec::from_iter(sets.iter().map(|set| set.groups(size)));
        let mut x = vec![problem.start(3); sets.len()];
        let mut g = vec![vec![1.0; size]; sets.len()];
        for step in 0..25 {
            let total = |of: &dyn Fn(usize) -> f64| (0..sets.len()).map(of).sum::<f64>();
            let p = Vec::from_iter(
                (0..size).map(|k| total(&|i| g[i][k] * x[i][k]) / total(&|i| g[i][k])),
            );
            assert!(
                p.iter().zip(search.shadow()).all(|(a, b)| (a - b).abs() < 1e-9),
                "step {step}"
            );
            let mut errors = Vec::new();
            for (i, set) in sets.iter_mut().enumerate() {
                let mut y = Vec::from_iter((0..size).map(|k| 2.0 * p[k] - x[i][k]));
                set.project(&mut y);
                (0..size).for_each(|k| x[i][k] += y[k] - p[k]);
                let error =
                    |group: &Vec<usize>| group.iter().map(|&k| (y[k] - p[k]).powi(2)).sum::<f64>();
                errors.extend(groups[i].iter().map(|group| (i, group, error(group))));
            }
            let mean = errors.iter().map(|(_, _, error)| error).sum::<f64>() / errors.len() as f64;
            for (i, group, error) in errors {
                group.iter().for_each(|&k| g[i][k] += 0.05 * (error / mean - g[i][k]));
            }
            search.advance(1);
        }
        assert!(g.concat().iter().any(|weight| (weight - 1.0).abs() > 0.1));
    }
}

#[test]
fn without_tuning_it_has_the_bits_of_dr() {
    for problem in problems() {
        let [plain, untuned, tuned] = ["dr", "tuned-0", "tuned"].map(|method| {
            let mut search = search(&problem, method);
            search.advance(300);
            (search.iterations(), search.shadow())
        });
        assert!(plain == untuned && plain != tuned);
    }
}
