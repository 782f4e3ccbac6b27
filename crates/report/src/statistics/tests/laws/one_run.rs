//! A fixed start.

use super::*;
use crate::statistics::one_run::{is_one_run, verdict};
use crate::statistics::restarts::Restarts;
use crate::statistics::tests::known_answers::restarts;

/// It gives a start, and its error at iteration 0.
type MethodWithAnError = fn(&mut Draw) -> (Start, f64);

fn on_repeats(name: &str, truth: Truth, count: usize, methods: [MethodWithAnError; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        let samples = methods.map(|method| draw.starts(count, method));
        let repeats = |starts: &Vec<(Start, f64)>| {
            is_one_run(starts.iter().map(|(start, error)| (start.work, start.ending, error)))
        };
        if samples.iter().all(repeats) {
            return verdict(samples.map(|starts| starts[0].0));
        }
        let costs =
            samples.map(|starts| restarts(starts.iter().map(|(start, _)| *start).collect()));
        Restarts::verdict(costs.each_ref())
    });
}

#[test]
fn copies_of_one_run_are_compared_exactly() {
    fn fixed<const NEED: u32, const LIMIT: u32>(_: &mut Draw) -> (Start, f64) {
        (limited(NEED.into(), LIMIT.into()), 1.0)
    }
    let less = Truth::Differ(&[More, Tie, Short], Some(Less));
    on_repeats("48 against 54", less, 10, [fixed::<48, 99>, fixed::<54, 99>]);
    let same = Truth::Differ(&[Less, More, Tie], Some(Same));
    on_repeats("48 against 48", same, 10, [fixed::<48, 99>; 2]);
    let too_little = Truth::Differ(&[Less, More], Some(Short));
    on_repeats("the limit hides the cheaper", too_little, 10, [fixed::<54, 99>, fixed::<48, 40>]);
}

#[test]
fn random_starts_with_equal_work_are_not_one_run() {
    let alike = |draw: &mut Draw| (solved(24.0 * draw.factor(0.02)), draw.uniform());
    let tied = Truth::Differ(&[Less, More, Same], Some(Tie));
    on_repeats("3 random starts", tied, 3, [alike; 2]);
}
