//! Each projection lands in its set, stays there, and finds no farther point than brute force.

use super::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const TOLERANCE: f64 = 1e-9;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// `grid` holds enough values to spell every member of a discrete set, or many of a continuous one.
fn check(set: impl Projection, size: usize, grid: &[f64], contains: impl Fn(&[f64]) -> bool) {
    let spelled = (0..grid.len().pow(size as u32)).map(|code| {
        (0..size).map(|i| grid[code / grid.len().pow(i as u32) % grid.len()]).collect::<Vec<_>>()
    });
    let members: Vec<_> = spelled.filter(|point| contains(point)).collect();
    assert!(members.len() > 1);
    // Halves make ties common.
    let entry = prop_oneof![-3.0..6.0, (-2..4).prop_map(|halves| f64::from(halves) / 2.0)];
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let set = std::cell::RefCell::new(set);
    let outcome = TestRunner::new(config).run(&vec(entry, size), |point| {
        let mut once = point.clone();
        set.borrow_mut().project(&mut once);
        prop_assert!(contains(&once), "membership");
        let mut twice = once.clone();
        set.borrow_mut().project(&mut twice);
        prop_assert!(distance(&once, &twice) < TOLERANCE, "idempotence");
        let nearest = members.iter().map(|m| distance(m, &point)).fold(f64::INFINITY, f64::min);
        prop_assert!(distance(&once, &point) <= nearest + TOLERANCE, "nearness");
        Ok(())
    });
    outcome.unwrap();
}

fn is_zero_one(point: &[f64]) -> bool {
    point.iter().all(|&x| x == 0.0 || x == 1.0)
}

#[test]
fn sums() {
    let grid: Vec<f64> = (-6..=12).map(|halves| f64::from(halves) / 2.0).collect();
    check(Sums::new(vec![vec![0, 3], vec![1, 2]], 3.0), 4, &grid, |x| {
        (x[0] + x[3] - 3.0).abs() < TOLERANCE && (x[1] + x[2] - 3.0).abs() < TOLERANCE
    });
}

#[test]
fn fixed() {
    check(Fixed::new([(1, 2.0)]), 3, &[-1.0, 0.0, 0.5, 1.0, 2.0, 4.0], |x| x[1] == 2.0);
}

#[test]
fn permutations_with_a_repeated_value() {
    let values = [-1.0, 1.0, 2.0, 2.0, 5.0];
    check(
        Permutations::new(vec![(0..5).collect()], values.into()),
        5,
        &[-1.0, 1.0, 2.0, 5.0],
        |x| {
            let mut sorted = x.to_vec();
            sorted.sort_by(f64::total_cmp);
            sorted == values
        },
    );
}

#[test]
fn of_two_equal_entries_the_first_gets_the_smaller_value() {
    let mut point = [0.5, 0.5, 0.0];
    Permutations::new(vec![vec![2, 1, 0]], vec![1.0, 2.0, 3.0]).project(&mut point);
    assert_eq!(point, [2.0, 3.0, 1.0]);
}

#[test]
fn pairs() {
    check(Pairs::new(&[-1, 1, 2, 3, 5]), 5, &[-1.0, 1.0, 2.0, 3.0, 5.0], |x| {
        x[0] + x[4] == 4.0
            && x[1] + x[3] == 4.0
            && x[2] == 2.0
            && (x[0] - 2.0).abs() * (x[1] - 2.0).abs() == 3.0
    });
}

#[test]
fn distinct() {
    let grid: Vec<f64> = (1..=8).map(f64::from).collect();
    check(Distinct::new(vec![0, 1, 2], Allowed::new(Vec::new())), 3, &grid, |x| {
        x.iter().all(|x| grid.contains(x)) && x[0] != x[1] && x[1] != x[2] && x[0] != x[2]
    });
    let mut point = [2.2, -4.0, 2.1];
    Distinct::new(vec![0, 1, 2], Allowed::new(vec![3, 1, 3])).project(&mut point);
    assert_eq!(point, [5.0, 2.0, 4.0]);
}

#[test]
fn affine_with_a_dependent_equation() {
    let equations =
        [(vec![1.0, 1.0, 0.0], 3.0), (vec![0.0, 1.0, -1.0], 0.0), (vec![1.0, 2.0, -1.0], 3.0)];
    let grid: Vec<f64> = (-6..=12).map(|halves| f64::from(halves) / 2.0).collect();
    check(Affine::of_line_sums(equations.into_iter()), 3, &grid, |x| {
        (x[0] + x[1] - 3.0).hypot(x[1] - x[2]) < TOLERANCE
    });
}

#[test]
fn floors() {
    check(Floors::new(4, vec![4, 3, 1]), 12, &[0.0, 1.0], |x| {
        let ones = |floor: usize| x.iter().skip(floor).step_by(3).sum::<f64>();
        is_zero_one(x) && [0, 1, 2].map(ones) == [4.0, 3.0, 1.0]
    });
}

#[test]
fn pillars() {
    check(Pillars::new(2, 5), 10, &[0.0, 1.0], |x| {
        is_zero_one(x) && x.chunks(5).all(|p| p[0] == 1.0 && p.is_sorted_by(|a, b| a >= b))
    });
}

#[test]
fn one_hot() {
    check(OneHot::new(vec![vec![0, 2, 4], vec![1, 3, 5]]), 6, &[0.0, 1.0], |x| {
        is_zero_one(x) && x[0] + x[2] + x[4] == 1.0 && x[1] + x[3] + x[5] == 1.0
    });
}

#[test]
fn at_most_one() {
    check(OneHot::at_most(vec![vec![0, 2, 3], vec![1]]), 4, &[0.0, 1.0], |x| {
        is_zero_one(x) && x[0] + x[2] + x[3] <= 1.0
    });
}

#[test]
fn all_sums_with_a_line_that_depends_on_the_others() {
    let grid: Vec<f64> = (-4..=8).map(|halves| f64::from(halves) / 2.0).collect();
    let lines = vec![vec![0, 2], vec![0, 1, 3], vec![1, 2, 3]];
    let set = AllSums::new(Fixed::new([(3, 1.0)]), &[0, 1, 2], lines, vec![1.0, 2.0, 3.0, 2.0], 1);
    check(set, 5, &grid, |x| {
        [x[0] + x[1] - 1.0, x[1] + x[2] - 2.0, x[0] + x[2] - 3.0, x[3] - 1.0]
            .iter()
            .all(|error| error.abs() < TOLERANCE)
    });
}

#[test]
fn two_values() {
    let set = TwoValues::new(-0.5, [None, Some(true), Some(false), None].into_iter());
    check(set, 4, &[-0.5, 1.0], |x| {
        x[1..3] == [1.0, -0.5] && x.iter().all(|x| [-0.5, 1.0].contains(x))
    });
}
