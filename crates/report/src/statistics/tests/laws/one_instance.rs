//! The cost with restarts.

use super::*;
use crate::statistics::restarts::{Restarts, is_falling};
use crate::statistics::tests::known_answers::restarts;

fn on_starts(name: &str, truth: Truth, count: usize, methods: [Method; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        Restarts::verdict(methods.map(|method| restarts(draw.starts(count, method))).each_ref())
    });
}

fn on_one_instance(name: &str, truth: Truth, methods: [Method; 2]) {
    on_starts(name, truth, 100, methods);
}

const WITHOUT_MEMORY: Method = |draw| solved(draw.lottery(500.0));
const FEW_SOLUTIONS: Method = |draw| limited(draw.lottery(30_000.0), 1000.0);
const FEW_QUICK: Method = |draw| {
    let need = draw.lottery(20.0);
    lost_at(draw.only(0.05, need), 20_000.0)
};

#[test]
fn equal_methods_on_one_instance_rarely_get_a_verdict() {
    on_one_instance("without memory", TIED, [WITHOUT_MEMORY; 2]);
    on_one_instance("few solutions", EQUAL, [FEW_SOLUTIONS; 2]);
    on_one_instance("a few quick starts among lost ones", EQUAL, [FEW_QUICK; 2]);
    let near_their_end: Method = |draw| limited(draw.steady(1000.0), 900.0);
    on_one_instance("cut by the limit near their end", EQUAL, [near_their_end; 2]);
    let by_the_budget: Method = |draw| open_at(draw.lottery(500.0), draw.between(50.0, 900.0));
    on_one_instance("one is cut by the budget", EQUAL, [WITHOUT_MEMORY, by_the_budget]);
    let steady: Method = |draw| solved(draw.steady(1000.0));
    let scattered: Method = |draw| limited(draw.steady(1000.0), draw.between(500.0, 1200.0));
    on_one_instance("one has scattered time limits", EQUAL, [steady, scattered]);
}

#[test]
fn the_cheaper_method_on_one_instance_wins_unless_the_limit_hides_it() {
    let lucky: Method = |draw| limited(draw.lottery(500.0), 2000.0);
    let less_lucky: Method = |draw| limited(draw.lottery(1500.0), 2000.0);
    on_one_instance("3 times as cheap", CHEAPER, [lucky, less_lucky]);
    let quick: Method = |draw| solved(draw.steady(180.0));
    let half_cut: Method = |draw| limited(draw.steady(1800.0), 1800.0);
    on_one_instance("the limit cuts the other", FAR_CHEAPER, [quick, half_cut]);
    let all_cut: Method = |draw| limited(draw.steady(1800.0), 1000.0);
    on_one_instance("the other solves none", FAR_CHEAPER, [quick, all_cut]);
    let lost: Method = |_| lost_at(NEVER, 20_000.0);
    on_one_instance("the other is always lost", FAR_CHEAPER, [WITHOUT_MEMORY, lost]);
    let dearer: Method = |draw| limited(draw.lottery(3000.0), 1000.0);
    let hidden: Method = |draw| limited(draw.steady(1300.0), 1000.0);
    let too_little = Truth::Differ(&[Less], Some(Short));
    on_one_instance("the limit hides the cheaper method", too_little, [dearer, hidden]);
    fn with_open_starts<const MEAN: u32>(draw: &mut Draw) -> Start {
        let need = draw.steady(MEAN.into());
        draw.cut_short(need)
    }
    let methods = [with_open_starts::<1000>, with_open_starts::<10_000>];
    on_one_instance("a few open starts", FAR_CHEAPER, methods);
}

#[test]
fn one_open_start_does_not_hide_rare_solutions() {
    let cheap: Method = |draw| limited(draw.lottery(2e4), 10_000.0);
    let dear: Method = |draw| match draw.number {
        0 => open_at(NEVER, draw.between(500.0, 9500.0)),
        _ => limited(draw.lottery(2e5), 10_000.0),
    };
    on_starts("rare solutions, one open start", CHEAPER, 200, [cheap, dear]);
}

#[test]
fn starts_that_are_lost_early_cost_little() {
    let slow: Method = |draw| limited(draw.lottery(5000.0), 20_000.0);
    let too_little = Truth::Differ(&[More, Tie], Some(Short));
    on_one_instance("the other fails early", too_little, [slow, |_| lost_at(NEVER, 100.0)]);
    let rarely: Method = |draw| {
        let need = draw.steady(20.0);
        lost_at(draw.only(0.01, need), 40.0)
    };
    let dear: Method = |draw| solved(50_000.0 * draw.factor(0.5));
    on_one_instance("lost early on 99 of 100", Truth::Differ(&[More], None), [rarely, dear]);
    let sometimes: Method = |draw| {
        let need = 200.0 * draw.factor(0.8);
        lost_at(draw.only(0.15, need), 20_000.0)
    };
    on_one_instance("solves 15 %", CHEAPER, [sometimes, |_| lost_at(NEVER, 20_000.0)]);
    let nearly_never: Method = |draw| {
        let need = draw.lottery(20.0);
        lost_at(draw.only(0.02, need), 100.0)
    };
    on_one_instance("nearly always lost", EQUAL, [nearly_never; 2]);
}

/// A start in the unit that is compared, and in that of its limit.
type TimedMethod = fn(&mut Draw) -> [Start; 2];

/// The nanoseconds of an iteration on a busy machine, where a few starts take far longer.
fn pace(draw: &mut Draw) -> f64 {
    let disturbance = if draw.uniform() < 0.02 { draw.between(1.0, 3.0) } else { 1.0 };
    1000.0 * draw.factor(0.15) * disturbance
}

fn iterations_under_a_time_limit(need: f64, limit: f64, draw: &mut Draw) -> [Start; 2] {
    let pace = pace(draw);
    let start = limited(need, 1000.0 * limit / pace);
    [start, Start::new((start.work * pace).min(1000.0 * limit), start.ending)]
}

fn time_under_an_iteration_limit(need: f64, limit: f64, draw: &mut Draw) -> [Start; 2] {
    let start = limited(need, limit);
    [start.times(pace(draw)), start]
}

fn in_two_units(draw: &mut Draw, count: usize, method: TimedMethod) -> Restarts {
    let (compared, limited): (_, Vec<_>) =
        draw.starts(count, method).into_iter().map(<(_, _)>::from).unzip();
    Restarts::of(compared, is_falling(&limited))
}

#[test]
fn a_time_limit_neither_hides_nor_makes_a_verdict_in_iterations() {
    let on = |name, truth, count, methods: [TimedMethod; 2]| {
        let mut draw = Draw::new();
        check(name, truth, || {
            Restarts::verdict(
                methods.map(|method| in_two_units(&mut draw, count, method)).each_ref(),
            )
        });
    };
    fn rare<const MEAN: u32>(draw: &mut Draw) -> [Start; 2] {
        iterations_under_a_time_limit(draw.lottery(MEAN.into()), 10_000.0, draw)
    }
    on("rare solutions, a time limit", CHEAPER, 200, [rare::<20_000>, rare::<200_000>]);
    on("equal under a time limit", EQUAL, 200, [rare::<100_000>; 2]);
    let lucky: TimedMethod =
        |draw| iterations_under_a_time_limit(draw.lottery(1569.0), 600.0, draw);
    let cut: TimedMethod =
        |draw| iterations_under_a_time_limit(1000.0 * draw.factor(0.3), 600.0, draw);
    on("a time limit cuts the cheaper method", NEVER_CHEAPER, 100, [lucky, cut]);
}

#[test]
fn an_iteration_limit_neither_hides_nor_makes_a_verdict_in_time() {
    let on = |name, truth, count, methods: [TimedMethod; 2]| {
        let mut draw = Draw::new();
        check(name, truth, || {
            let [a, b] = methods.map(|method| in_two_units(&mut draw, count, method));
            Restarts::verdict([&a, &b])
                .in_time(|[x, y]| Restarts::verdict([&a.times(x), &b.times(y)]))
        });
    };
    fn lottery<const MEAN: u32, const LIMIT: u32>(draw: &mut Draw) -> [Start; 2] {
        time_under_an_iteration_limit(draw.lottery(MEAN.into()), LIMIT.into(), draw)
    }
    on("equal in time", EQUAL, 100, [lottery::<5000, 1000>; 2]);
    on(
        "rare solutions in time",
        CHEAPER,
        200,
        [lottery::<20_000, 10_000>, lottery::<200_000, 10_000>],
    );
    let cut: TimedMethod =
        |draw| time_under_an_iteration_limit(1000.0 * draw.factor(0.3), 700.0, draw);
    on(
        "the limit cuts the cheaper method in time",
        NEVER_CHEAPER,
        100,
        [lottery::<1569, 700>, cut],
    );
}

#[test]
fn the_interval_of_a_cost_holds() {
    let heavy_tail: Method = |draw| solved(20.0 + 100.0 * (draw.uniform().powi(-2) - 1.0));
    for (name, method) in [
        ("without memory", WITHOUT_MEMORY),
        ("few solutions", FEW_SOLUTIONS),
        ("a few quick starts", FEW_QUICK),
        ("a heavy tail", heavy_tail),
        ("all at much the same time", |draw| solved(draw.steady(1000.0))),
    ] {
        let mut many = Draw { random: Xoshiro256PlusPlus::seed_from_u64(1), ..Draw::new() };
        let many = Vec::from_iter((0..30_000).map(|_| method(&mut many)));
        check_interval(name, |draw| {
            let cost = restarts(draw.starts(100, method));
            let cutoff = cost.best.map_or(NEVER, |best| best.cutoff);
            let work: f64 = many.iter().map(|start| start.work.min(cutoff)).sum();
            let found = many.iter().filter(|start| start.is_solved() && start.work <= cutoff);
            (cost.interval().low..=cost.interval().high).contains(&(work / found.count() as f64))
        });
    }
}
