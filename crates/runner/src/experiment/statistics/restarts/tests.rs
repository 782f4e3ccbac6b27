use super::*;
use serde::Deserialize;

/// Answers of an independent implementation of the rule, in NumPy and SciPy.
const KNOWN_ANSWERS: &str = include_str!("known-answers.json");

#[derive(Deserialize)]
struct KnownPair {
    first: KnownCost,
    second: KnownCost,
    ratio_low: f64,
    ratio_high: f64,
    verdict: String,
}

#[derive(Deserialize)]
struct KnownCost {
    limit: u64,
    /// The iteration at which each start ended, with a minus if it was not solved.
    instances: Vec<String>,
    cutoff: u64,
    value: f64,
    interval: [f64; 2],
    unsolved: usize,
    is_falling: bool,
}

/// Sorted starts. A negative end stands for a start that was not solved.
pub(super) fn starts(ends: impl IntoIterator<Item = i64>) -> Vec<Start> {
    let start = |end: i64| Start {
        iterations: end.unsigned_abs(),
        seconds: 1e-5 + 1e-7 * end.abs() as f64,
        is_solved: end >= 0,
    };
    let mut starts = Vec::from_iter(ends.into_iter().map(start));
    starts.sort_by_key(|start| start.iterations);
    starts
}

/// The largest usable cut-off is the last end.
pub(super) fn cost(sample: &[Vec<Start>], price: Price) -> Cost<'_> {
    let last_end = sample.iter().flatten().map(|start| start.iterations).max().unwrap();
    Cost::of(sample.iter().map(|starts| Instance { starts, price }).collect(), last_end)
}

#[track_caller]
fn assert_close(ours: f64, theirs: f64) {
    assert!((ours / theirs - 1.0).abs() < 2e-5, "{ours} is not {theirs}");
}

impl KnownCost {
    fn sample(&self) -> Vec<Vec<Start>> {
        let read = |ends: &String| starts(ends.split(' ').map(|end| end.parse().unwrap()));
        self.instances.iter().map(read).collect()
    }

    fn check(&self, cost: &Cost) {
        assert!(cost.cutoff() <= self.limit);
        assert_eq!(cost.cutoff(), self.cutoff);
        assert_eq!(cost.unsolved(), self.unsolved);
        assert_eq!(cost.is_falling(), self.is_falling);
        assert_close(cost.value(), self.value);
        assert_close(cost.interval().low, self.interval[0]);
        assert_close(cost.interval().high, self.interval[1]);
    }
}

#[test]
fn costs_ratios_and_verdicts_are_the_known_ones() {
    for known in serde_json::from_str::<Vec<KnownPair>>(KNOWN_ANSWERS).unwrap() {
        let samples = [known.first.sample(), known.second.sample()];
        let [first, second] = samples.each_ref().map(|sample| cost(sample, Price::ITERATIONS));
        known.first.check(&first);
        known.second.check(&second);
        assert_close(first.least_ratio(&second), known.ratio_low);
        assert_close(1.0 / second.least_ratio(&first), known.ratio_high);
        assert_eq!(first.exceeds(&second, 1.0), known.verdict == "costs more");
        assert_eq!(second.exceeds(&first, 1.0), known.verdict == "costs less");
    }
}

#[test]
fn without_a_solution_there_is_a_bound() {
    let sample = [starts([-100; 10])];
    let cost = cost(&sample, Price::ITERATIONS);
    assert!(!cost.has_a_solution());
    assert_eq!(cost.cutoff(), 100);
    assert_close(cost.bound_without_solution(), 1000.0 / 3.688_879);
}

#[test]
fn a_file_costs_the_geometric_mean_and_a_start_at_least_one_iteration() {
    let sample = [starts([0; 10]), starts([90; 10])];
    assert_close(cost(&sample, Price::ITERATIONS).value(), 90f64.sqrt());
}

#[test]
fn the_set_up_is_fitted_and_moves_the_cut_off() {
    let sample = [starts((0..1000).map(|start| [4, 60, 60, 60, 100_000][start / 200]))];
    let price = Price::in_seconds(sample[0].iter());
    assert_close(price.set_up, 1e-5);
    assert_close(price.per_iteration, 1e-7);
    assert_eq!(cost(&sample, Price::ITERATIONS).cutoff(), 4);
    assert_eq!(cost(&sample, price).cutoff(), 64);
}
