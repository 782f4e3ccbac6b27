//! The three methods on convex sets of the plane, where the answers are known.

use magic_solver::methods::{Alternating, CyclicDouglasRachford, DouglasRachford, Iteration};
use magic_solver::sets::{Projection, Sets};

struct UnitBall;

impl Projection for UnitBall {
    fn project(&mut self, point: &mut [f64]) {
        let length = point[0].hypot(point[1]).max(1.0);
        point.iter_mut().for_each(|x| *x /= length);
    }
}

/// The line ax + by = c.
struct Straight(f64, f64, f64);

impl Projection for Straight {
    fn project(&mut self, point: &mut [f64]) {
        let Self(a, b, c) = *self;
        let step = (c - a * point[0] - b * point[1]) / (a * a + b * b);
        point[0] += step * a;
        point[1] += step * b;
    }
}

fn limits(sets: impl Fn() -> Sets) -> [[f64; 2]; 3] {
    let start = [4.0, -3.0];
    let methods: [Box<dyn Iteration>; 3] = [
        Box::new(DouglasRachford::new(sets(), &start)),
        Box::new(CyclicDouglasRachford::new(sets(), &start)),
        Box::new(Alternating::new(sets(), &start)),
    ];
    methods.map(|mut method| {
        (0..2000).for_each(|_| method.step());
        method.shadow().try_into().unwrap()
    })
}

#[test]
fn each_method_finds_a_point_of_a_ball_and_a_line() {
    for [x, y] in limits(|| vec![Box::new(UnitBall), Box::new(Straight(0.0, 1.0, 0.6))]) {
        assert!(x.abs() <= 0.8 + 1e-9 && (y - 0.6).abs() < 1e-9, "({x}, {y})");
    }
}

#[test]
fn each_method_finds_the_point_that_three_lines_share() {
    let lines = [(1.0, 0.0, 1.0), (1.0, 1.0, 3.0), (1.0, -3.0, -5.0)];
    for [x, y] in limits(|| lines.map(|(a, b, c)| Box::new(Straight(a, b, c)) as _).into()) {
        assert!((x - 1.0).hypot(y - 2.0) < 1e-9, "({x}, {y})");
    }
}

#[test]
fn douglas_rachford_diverges_on_disjoint_sets_while_its_shadow_settles_between_them() {
    let sets: Sets = vec![Box::new(UnitBall), Box::new(Straight(0.0, 1.0, 3.0))];
    let mut method = DouglasRachford::new(sets, &[4.0, -3.0]);
    (0..1000).for_each(|_| method.step());
    let before = method.iterate().to_vec();
    method.step();
    // Each copy moves by half the gap in every step.
    let moves = method.iterate().iter().zip(before).map(|(now, before)| now - before);
    assert!(moves.zip([0.0, -1.0, 0.0, 1.0]).all(|(moved, gap)| (moved - gap).abs() < 1e-2));
    assert!(method.iterate()[3] > 900.0);
    assert!(method.shadow()[0].hypot(method.shadow()[1] - 2.0) < 1e-2);
}
