use super::*;
use crate::model::{IterationLimit, Limits, Planned, Protocol, Shard};
use rand::{RngExt, SeedableRng};
use std::collections::VecDeque;

/// No start ever ends, turns overrun by chance, and some starts have work from an earlier run.
#[test]
fn under_a_budget_no_start_of_a_case_is_starved() {
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(20);
    for _ in 0..200 {
        let starts = random.random_range(2..30);
        let threads = random.random_range(1..5);
        let budget = random.random_range(5.0..300.0);
        let cases = [("integer", 12), ("binary", 5), ("binary", 7)].map(|(a, b)| Case::of(a, b));
        let cases = &cases[random.random_range(0..3)..];
        let protocol = Protocol {
            seed: 0,
            limits: Limits { time_limit_seconds: 1800.0, max_iterations: IterationLimit::None },
            trap_detection: true,
            reference_kernel: false,
            shard: Shard::WHOLE,
            files: Default::default(),
            baseline: None,
            plugins: Default::default(),
            pooled: Default::default(),
            cases: cases
                .iter()
                .map(|case| Planned { case: case.clone(), starts, sample: None })
                .collect(),
        };
        let plan = Plan {
            protocol,
            budget: Some(budget),
            threads: Some(threads),
            kernel: Default::default(),
            gpu: false,
            paths: BTreeMap::new(),
            code: Default::default(),
            view: Vec::new(),
        };
        let mut rows = BTreeMap::new();
        for (case, start) in cases.iter().flat_map(|case| (0..starts).map(move |k| (case, k))) {
            let iterations = random.random_range(0..2);
            let seconds = iterations as f64 * random.random_range(0.0..0.01);
            rows.insert(
                (case.clone(), start),
                Record { iterations, seconds, ..Record::from_seed(0, case.clone(), start) },
            );
        }
        let wanted = cases.iter().map(|case| {
            let begun =
                Vec::from_iter(rows.values().filter(|row| row.case == *case && row.iterations > 0));
            let all = Starts { first: 0, end: starts, step: 1 };
            Wanted { case, not_begun: all.without(begun.iter().map(|row| row.start)), begun }
        });
        let mut schedule = Schedule::new(&plan, Device::Cpu, &Vec::from_iter(wanted)).unwrap();
        let mut under_way = VecDeque::new();
        let mut left = budget * threads as f64;
        while left > 0.0 {
            let room = threads - under_way.len();
            under_way.extend(std::iter::from_fn(|| schedule.next_turn().pop()).take(room));
            let share = under_way.pop_front().unwrap();
            for mut row in share.rows {
                let ran = share.seconds * random.random_range(1.0..1.1) + 1e-4;
                (row.iterations, row.seconds, left) =
                    (row.iterations + 1, row.seconds + ran, left - ran);
                rows.insert((row.case.clone(), row.start), row.clone());
                schedule.add(row, share.estimate);
            }
        }
        assert!(rows.values().all(|row| row.iterations > 0));
        for case in cases {
            let spent = rows.values().filter(|row| row.case == *case).map(|row| row.seconds);
            let least = spent.clone().fold(f64::MAX, f64::min);
            let most = spent.fold(0.0, f64::max);
            // The starts are at most two turns apart.
            assert!(most <= 1.3 * least + 0.15, "{case}: {least} to {most} s of {budget}");
        }
    }
}
