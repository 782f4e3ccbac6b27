//! The two rules beside an independent implementation, in NumPy and SciPy.

use crate::statistics::instances::{Median, Paired};
use crate::statistics::restarts::{Restarts, is_falling};
use crate::statistics::{Ending, Side, Start, Verdict};
use serde::Deserialize;

#[derive(Deserialize)]
struct KnownPair {
    law: String,
    /// For each method and instance, the work of each start, after a letter for its ending.
    starts: [Vec<String>; 2],
    /// For each method, the cost or the median, and its interval. What is infinite is missing.
    costs: [[Option<f64>; 3]; 2],
    /// For each method on one instance, its cut-off.
    cutoffs: Option<[Option<f64>; 2]>,
    verdict: String,
    in_time: String,
}

fn starts(text: &str) -> Vec<Start> {
    let start = |word: &str| {
        let ending = match &word[..1] {
            "s" => Ending::Solved,
            "x" => Ending::Lost,
            "l" => Ending::AtALimit,
            _ => Ending::Open,
        };
        Start::new(word[1..].parse().unwrap(), ending)
    };
    text.split(' ').map(start).collect()
}

fn words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Wins(Side::First) => "costs less",
        Verdict::Wins(Side::Second) => "costs more",
        Verdict::CannotBeToldApart => "cannot be told apart",
        Verdict::TheSame => "costs the same",
        Verdict::TooLittleWasRun => "too little was run",
        Verdict::TradeOff { .. } => "a trade-off",
    }
}

/// The work is in the unit of the limit.
pub fn restarts(starts: Vec<Start>) -> Restarts {
    let is_falling = is_falling(&starts);
    Restarts::of(starts, is_falling)
}

pub fn paired([first, second]: &[Vec<Vec<Start>>; 2]) -> Paired {
    let pairs = |(a, b): (&Vec<_>, &Vec<_>)| a.iter().zip(b).map(|(&a, &b)| [a, b]).collect();
    Paired(first.iter().zip(second).map(pairs).collect())
}

#[track_caller]
fn assert_close(law: &str, ours: [f64; 3], theirs: [Option<f64>; 3]) {
    for (ours, theirs) in ours.into_iter().zip(theirs) {
        let agrees = theirs.map_or(ours.is_infinite(), |theirs| (ours / theirs - 1.0).abs() < 2e-5);
        assert!(agrees, "{law}: {ours} is not {theirs:?}");
    }
}

#[test]
fn costs_and_verdicts_are_the_known_ones() {
    let known: Vec<KnownPair> = serde_json::from_str(include_str!("known-answers.json")).unwrap();
    assert!(known.len() > 40);
    for KnownPair { law, starts: texts, costs, cutoffs, verdict, in_time } in known {
        let samples = texts.map(|texts| Vec::from_iter(texts.iter().map(|text| starts(text))));
        let verdicts = if let Some(cutoffs) = cutoffs {
            let [a, b] = samples.map(|mut instances| restarts(instances.remove(0)));
            for ((method, cost), cutoff) in [&a, &b].into_iter().zip(costs).zip(cutoffs) {
                assert_eq!(method.best.map(|best| best.cutoff), cutoff, "{law}");
                let Some(best) = method.best else { continue };
                assert_close(
                    &law,
                    [best.cost, method.interval().low, method.interval().high],
                    cost,
                );
            }
            let verdict = Restarts::verdict([&a, &b]);
            assert_eq!(Restarts::verdict([&b, &a]), verdict.reversed(), "{law}");
            [verdict, verdict.in_time(|[x, y]| Restarts::verdict([&a.times(x), &b.times(y)]))]
        } else {
            for (sample, cost) in samples.iter().zip(costs) {
                let Median { middle, interval, .. } = Median::of(sample);
                let interval = interval.unwrap();
                let value = middle.value().unwrap_or(f64::INFINITY);
                assert_close(&law, [value, interval.low, interval.high], cost);
            }
            let paired = paired(&samples);
            [paired.verdict(), paired.verdict().in_time(|factors| paired.times(factors).verdict())]
        };
        assert_eq!(verdicts.map(words), [verdict, in_time], "{law}");
    }
}
