//! The rule on simulated starts, whose true cost is known.

use super::tests::{cost, starts};
use super::{Price, Start};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeMap;

const SAMPLES: usize = 300;
const NO_LIMIT: f64 = 1e12;

/// Turns a uniform number into the end of a start. It is negative if the start is trapped there.
type Law = fn(f64) -> f64;

const WITHOUT_MEMORY: Law = |u| -1000.0 * u.ln();
const HEAVY_TAIL: Law = |u| 20.0 + 100.0 * (u.powi(-2) - 1.0);
const TRAPS: Law = |u| if u < 0.4 { -20_000.0 } else { 30.0 - 200.0 * ((u - 0.4) / 0.6).ln() };
const FEW_QUICK: Law = |u| if u < 0.05 { 5.0 - 10.0 * (u / 0.05).ln() } else { -20_000.0 };
const ALL_ALIKE: Law = |u| 950.0 + 100.0 * u;

fn end(needs: f64, limit: f64) -> i64 {
    let iterations = needs.abs().ceil().min(limit) as i64;
    if 0.0 < needs && needs <= limit { iterations } else { -iterations }
}

/// The cost at a cut-off, by integration.
fn true_cost(law: Law, cutoff: f64) -> f64 {
    let ends = (0..20_000).map(|point| end(law((f64::from(point) + 0.5) / 2e4), cutoff));
    ends.clone().map(i64::abs).sum::<i64>() as f64 / ends.filter(|&end| end > 0).count() as f64
}

/// `truth` gives the true cost at a cut-off.
fn check(name: &str, mut draw: impl FnMut() -> Vec<Vec<Start>>, truth: impl Fn(f64) -> f64) {
    let mut truths = BTreeMap::new();
    let mut contained = 0;
    let mut verdicts = 0;
    for _ in 0..SAMPLES {
        let samples = [draw(), draw()];
        let [first, second] = samples.each_ref().map(|sample| cost(sample, Price::ITERATIONS));
        let truth = *truths.entry(first.cutoff()).or_insert_with(|| truth(first.cutoff() as f64));
        let holds = if first.has_a_solution() {
            (first.interval().low..=first.interval().high).contains(&truth)
        } else {
            first.bound_without_solution() <= truth
        };
        contained += usize::from(holds);
        verdicts += usize::from(first.exceeds(&second, 1.0) || second.exceeds(&first, 1.0));
    }
    println!("{name}: {contained} of {SAMPLES} intervals contain the cost; {verdicts} verdicts");
    assert!(100 * contained >= 90 * SAMPLES, "{name}: only {contained} intervals hold");
    assert!(100 * verdicts <= 8 * SAMPLES, "{name}: {verdicts} verdicts between equal methods");
}

#[test]
fn intervals_hold_and_equal_methods_rarely_get_a_verdict() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (name, law, limit) in [
        ("without memory", WITHOUT_MEMORY, NO_LIMIT),
        ("heavy tail", HEAVY_TAIL, NO_LIMIT),
        ("traps", TRAPS, NO_LIMIT),
        ("cut by a limit", WITHOUT_MEMORY, 150.0),
        ("few solutions", WITHOUT_MEMORY, 20.0),
        ("a few quick starts among trapped ones", FEW_QUICK, NO_LIMIT),
        ("all at much the same time", ALL_ALIKE, NO_LIMIT),
    ] {
        let draw = || vec![starts((0..100).map(|_| end(law(random.random()), limit)))];
        check(name, draw, |cutoff| true_cost(law, cutoff));
    }
}

#[test]
fn so_they_do_on_files_whose_instances_differ_a_thousandfold() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let hardness = |instance: i32| 1000f64.powf(f64::from(instance) / 11.0);
    let draw = || {
        let of_instance = |instance| {
            let needs = (0..10).map(|_| hardness(instance) * WITHOUT_MEMORY(random.random()));
            starts(needs.map(|needs| end(needs, NO_LIMIT)))
        };
        (0..12).map(of_instance).collect()
    };
    // A law without memory costs its mean at every cut-off.
    check("a file of mixed hardness", draw, |_| 1000.0 * 1000f64.sqrt());
}
