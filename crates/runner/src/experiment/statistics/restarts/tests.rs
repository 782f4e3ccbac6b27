use super::*;
use crate::experiment::statistics::Work;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// From a uniform number, the iterations that a start needs, and whether it is then solved or trapped.
type Law = fn(f64) -> (f64, bool);

fn start(number: usize, (needs, is_solved): (f64, bool), limit: u64) -> Start {
    let (iterations, was_stopped) = ((needs.ceil() as u64).min(limit), needs > limit as f64);
    let work = Work { start: number as u32, iterations, seconds: 1e-5 + 1e-7 * iterations as f64 };
    Start { work, is_solved: is_solved && !was_stopped, was_stopped }
}

/// The least cost over the cut-offs, by integration.
fn true_cost(law: Law, limit: u64) -> f64 {
    let all = Vec::from_iter((0..100_000).map(|k| start(k, law((k as f64 + 0.5) / 1e5), limit)));
    let cost = |cutoff: u64| {
        let work: u64 = all.iter().map(|one| one.work.iterations.min(cutoff)).sum();
        work as f64
            / all.iter().filter(|one| one.is_solved && one.work.iterations <= cutoff).count() as f64
    };
    (0..40)
        .map(|power| cost((2f64.powf(power as f64 / 2.0) as u64).min(limit)))
        .fold(f64::MAX, f64::min)
}

#[test]
fn the_intervals_hold_in_nine_samples_of_ten() {
    let memoryless: Law = |u| (-1000.0 * u.ln(), true);
    let heavy_tail: Law = |u| (20.0 + 100.0 * (u.powi(-2) - 1.0), true);
    let traps: Law =
        |u| if u < 0.4 { (20_000.0, false) } else { (30.0 - 200.0 * ((u - 0.4) / 0.6).ln(), true) };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (name, law, limit) in [
        ("without memory", memoryless, 1 << 40),
        ("heavy tail", heavy_tail, 1 << 40),
        ("traps", traps, 1 << 40),
        ("cut by a limit", memoryless, 150),
        ("few solutions", memoryless, 20),
    ] {
        let (truth, samples) = (true_cost(law, limit), 300);
        let holds = (0..samples).filter(|_| {
            let starts = (0..200).map(|k| start(k, law(random.random()), limit)).collect();
            let [low, high] = Cost::of(&[starts], Price::Iterations).interval;
            low <= truth && truth <= high
        });
        let holds = holds.count();
        println!("{name}: {holds} of {samples}");
        assert!(10 * holds >= 9 * samples, "{name}: {holds} of {samples}");
    }
}

#[test]
fn without_a_solution_there_is_a_bound() {
    let cost =
        Cost::of(&[Vec::from_iter((0..10).map(|k| start(k, (1e9, true), 100)))], Price::Iterations);
    assert_eq!((cost.per_solution, cost.basis, cost.cutoff), (None, Basis::LowerBound, 100));
    assert!(
        (cost.interval[0] + 1000.0 / 0.025f64.ln()).abs() < 1e-3 && cost.interval[1].is_infinite()
    );
}

#[test]
fn a_file_costs_the_mean_of_its_instances() {
    let instance = |needs| Vec::from_iter((0..10).map(|k| start(k, (needs, true), 1000)));
    let cost = Cost::of(&[instance(10.0), instance(90.0)], Price::Iterations);
    assert_eq!((cost.estimate(), cost.cutoff), (Some(50.0), 90));
    let cost = Cost::of(&[instance(10.0), instance(1e9)], Price::Iterations);
    assert_eq!((cost.per_solution, cost.basis), (Some(5005.0), Basis::LowerBound));
}

#[test]
fn the_set_up_is_fitted_and_moves_the_cut_off() {
    let needs = |k: usize| ([4.0, 60.0, 60.0, 60.0, 1e5][k / 20], true);
    let starts = [Vec::from_iter((0..100).map(|k| start(k, needs(k), 1 << 40)))];
    let price = Price::in_seconds(starts[0].iter());
    let Price::Seconds { set_up, per_iteration } = price else { unreachable!() };
    assert!((set_up / 1e-5 - 1.0).abs() < 1e-6 && (per_iteration / 1e-7 - 1.0).abs() < 1e-6);
    assert_eq!([Price::Iterations, price].map(|price| Cost::of(&starts, price).cutoff), [4, 64]);
}
