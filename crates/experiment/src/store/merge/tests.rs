//! The laws of merging, on real folders.

use super::*;
use crate::model::{Case, IterationLimit, Limits, Planned, Protocol, Record, Status};
use proptest::array::uniform3;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const LIMITS: Limits = Limits { time_limit_seconds: 3.0, max_iterations: IterationLimit::Count(6) };
/// Start k is trapped after `TRAPS[k]` iterations, on any machine.
const TRAPS: [u64; 3] = [2, 5, 99];

impl Results {
    fn to_csv(&self) -> Vec<u8> {
        let mut csv = Vec::new();
        crate::store::records_writer::write_all(&mut csv, self.cases()).unwrap();
        csv
    }
}

/// A folder whose starts have had these iterations and seconds.
fn folder(work: [(u64, u32); 3]) -> Results {
    let mut results = Results::default();
    results.manifest = Some(Manifest::new(Protocol {
        seed: 0,
        limits: LIMITS,
        trap_detection: true,
        reference_kernel: false,
        shard: Shard::WHOLE,
        files: Default::default(),
        baseline: None,
        plugins: Default::default(),
        pooled: Default::default(),
        cases: vec![Planned { case: Case::of("binary", 8), starts: 3, sample: None }],
    }));
    for (start, (iterations, seconds)) in work.into_iter().enumerate() {
        let iterations = iterations.min(TRAPS[start]);
        let seconds = f64::from(seconds);
        let mut row = Record {
            iterations,
            seconds,
            ..Record::from_seed(0, Case::of("binary", 8), start as u32)
        };
        let trapped = iterations == TRAPS[start] && seconds <= LIMITS.time_limit_seconds;
        row.status = if trapped { Status::Trapped } else { LIMITS.status(&row) };
        results.insert(row).unwrap();
    }
    results
}

fn merged(parts: &[&Results]) -> Results {
    let folders = parts.iter().map(|part| {
        let folder = tempfile::tempdir().unwrap();
        let manifest = part.manifest.as_ref().unwrap().to_json().unwrap();
        std::fs::write(folder.path().join(Manifest::FILE), manifest).unwrap();
        std::fs::write(folder.path().join(Results::FILE), part.to_csv()).unwrap();
        folder
    });
    let folders: Vec<_> = folders.collect();
    read(&Vec::from_iter(folders.iter().map(|folder| folder.path().into())), Options::default())
        .unwrap()
        .results
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn merging_is_a_join_that_undoes_no_decision(work in uniform3(uniform3((0..7u64, 0..5u32)))) {
        // Reading a folder fills in the projections of its rows.
        let [a, b, c] = &work.map(|work| merged(&[&folder(work)]));
        let ab = merged(&[a, b]);
        prop_assert_eq!(merged(&[a, a]).to_csv(), a.to_csv());
        prop_assert_eq!(merged(&[b, a]).to_csv(), ab.to_csv());
        prop_assert_eq!(merged(&[&ab, c]).to_csv(), merged(&[a, &merged(&[b, c])]).to_csv());
        for (row, (one, other)) in ab.records().zip(a.records().zip(b.records())) {
            prop_assert!(row == one || row == other);
            prop_assert_eq!(row.status == Status::Open, one.status.max(other.status) == Status::Open);
        }
    }
}
