//! The folders of `results/` that are part of the repository.

use crate::{Desk, in_repository};
use magic_solver::{Kernel, ProblemSearch, catalogue::Instance};
use runner::api::BuiltInProblem;

const PUBLISHED: [&str; 11] = [
    "queens",
    "kinds",
    "paper-equivalent",
    "binary-6",
    "binary-7",
    "cost-6",
    "damped",
    "methods",
    "reduced-6",
    "reduced-7",
    "reduced-8",
];
/// The most iterations of a row that a test replays.
const LONGEST_REPLAY: u64 = 350_000;

fn records(name: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("results/{name}/records.csv"))).unwrap()
}

#[test]
fn the_tables_are_what_report_makes_of_the_records() {
    let desk = Desk::new();
    for name in PUBLISHED {
        desk.copy_in(&in_repository(&format!("results/{name}")), name);
        desk.run(&format!("report {name} --out again-{name}")).exits(0);
        crate::assert_extends(&desk.rows(&format!("again-{name}")), &desk.rows(name));
        let tables = ["table1.md", "table1.tex", "iterations.md"];
        for file in
            ["summary.csv", "methods.csv", "pairs.csv", "comparison.csv"].iter().chain(&tables)
        {
            let [published, again] =
                ["", "again-"].map(|to| desk.read(&format!("{to}{name}/{file}")));
            assert!(published == again, "{name}/{file}");
        }
    }
}

#[test]
fn every_start_is_decided() {
    for name in PUBLISHED {
        let open = records(name).lines().filter(|row| row.contains(",open,")).count();
        assert_eq!(open, 0, "{name}");
    }
    assert_eq!(records("paper-equivalent").lines().skip(1).count(), 2 * 14 * 100);
    assert_eq!(records("binary-7").lines().skip(1).count(), 3000);
    assert_eq!(records("cost-6").lines().skip(1).count(), 5000);
}

#[test]
fn the_shortest_solved_row_of_each_case_replays_from_its_seed() {
    let mut replayed = 0;
    for name in PUBLISHED {
        let records = records(name);
        let rows: Vec<Vec<&str>> = records.lines().map(|row| row.split(',').collect()).collect();
        for case in rows.chunk_by(|a, b| a[..3] == b[..3] && a[9] == b[9]) {
            let iterations = |row: &&Vec<&str>| row[6].parse::<u64>().unwrap();
            let shortest = case.iter().filter(|row| row[5] == "solved").min_by_key(iterations);
            let Some(row) = shortest.filter(|row| iterations(row) < LONGEST_REPLAY) else {
                continue;
            };
            let instance = Instance { order: row[2].parse().unwrap(), ..Instance::default() };
            let name: BuiltInProblem = row[9].parse().unwrap();
            let problem = name.build(row[0].parse().unwrap(), &instance).unwrap();
            let method = row[1].parse().unwrap();
            let seed = row[4].parse().unwrap();
            let mut search = ProblemSearch::begin(&problem, method, Kernel::Auto, seed).unwrap();
            search.advance(LONGEST_REPLAY);
            let square: Vec<i64> = row[8].split(' ').map(|value| value.parse().unwrap()).collect();
            assert_eq!(search.iterations(), iterations(&row), "{name:?}: {:?}", &row[..4]);
            assert_eq!(search.solution().unwrap().cells(), square);
            replayed += 1;
        }
    }
    assert!(replayed > 40, "{replayed}");
}
