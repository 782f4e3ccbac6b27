//! Collections of instances, as people download them.

use crate::{Desk, in_repository};
use std::collections::BTreeSet;

const SHORT: &str = "--problems sudoku --starts 3 --max-iterations 300";

/// Different 4 × 4 Sudoku with two clues, one on each line.
fn sudokus(numbers: std::ops::Range<usize>) -> String {
    let puzzle = |number: usize| {
        let mut cells = ['0'; 16];
        cells[number % 4] = '1';
        cells[4 + number / 4] = '2';
        String::from_iter(cells) + "\n"
    };
    numbers.map(puzzle).collect()
}

/// A column of a CSV file that has no quoted field before it.
fn column(desk: &Desk, file: &str, name: &str) -> Vec<String> {
    let text = desk.read(file);
    let mut rows = text.lines().map(|line| Vec::from_iter(line.split(',')));
    let index = rows.next().unwrap().iter().position(|&field| field == name).unwrap();
    rows.map(|row| row[index].to_owned()).collect()
}

fn instances(desk: &Desk, folder: &str) -> BTreeSet<String> {
    column(desk, &format!("{folder}/records.csv"), "instance").into_iter().collect()
}

#[test]
fn equal_instances_count_once() {
    let desk = Desk::new();
    desk.write("once.txt", sudokus(0..2));
    desk.write("often.txt", sudokus(0..2) + &sudokus(0..1).repeat(29));
    let [once, often] = ["once", "often"].map(|name| {
        desk.run(&format!("{SHORT} --methods dr,tuned --instances {name}.txt --out {name}"))
            .exits(0)
    });
    assert_eq!(desk.rows("often").len(), 31 * 3 * 2);
    for (file, name) in [
        ("methods.csv", "starts"),
        ("methods.csv", "instances"),
        ("methods.csv", "solved"),
        ("pairs.csv", "instances"),
        ("pairs.csv", "cost_ratio_low"),
    ] {
        let of = |folder: &str| column(&desk, &format!("{folder}/{file}"), name);
        assert_eq!(of("often"), of("once"), "{name} in {file}");
    }
    assert!(!once.out.contains("count once"));
    assert!(often.out.contains("29 in often.txt"), "{}", often.out);
    desk.run("report often --out again").exits(0);
    assert!(desk.read("again/table1.md").contains("29 in often.txt"));
}

#[test]
fn an_instance_keeps_its_name_when_a_namesake_joins() {
    let desk = Desk::new();
    for (folder, numbers) in [("easy", 0..2), ("hard", 2..5)] {
        std::fs::create_dir(desk.path(folder)).unwrap();
        desk.write(&format!("{folder}/p.txt"), sudokus(numbers));
    }
    for (out, later) in [("a", "easy/p.txt hard/p.txt"), ("b", "hard/p.txt")] {
        desk.run(&format!("{SHORT} --instances easy/p.txt --out {out}")).exits(0);
        let before = desk.read(&format!("{out}/records.csv"));
        desk.run(&format!("{SHORT} --instances {later} --out {out}")).exits(0);
        let after = desk.read(&format!("{out}/records.csv"));
        assert!(before.lines().all(|row| after.contains(row)), "{after}");
        let names = ["hard/p.txt:1", "hard/p.txt:2", "hard/p.txt:3", "p.txt:1", "p.txt:2"];
        assert_eq!(Vec::from_iter(instances(&desk, out)), names);
    }
}

#[test]
fn a_file_of_another_problem_is_refused() {
    let desk = Desk::new();
    let grid = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";
    let spaced = |row: &[u8]| Vec::from_iter(row.iter().map(|&cell| char::from(cell).to_string()));
    let rows = Vec::from_iter(grid.as_bytes().chunks(9).map(|row| spaced(row).join(" ")));
    desk.write("grid.txt", rows.join("\n").replace('.', "0"));
    desk.write("line.txt", grid);
    for file in ["grid.txt", "line.txt"] {
        desk.run(&format!("--instances {file} --out a")).exits(2).remarks("--problems sudoku");
    }
    assert!(!desk.path("a/records.csv").exists());
    desk.write("square.txt", "4 . .\n. . 7\n. . .\n");
    desk.run(&format!("{SHORT} --instances square.txt")).exits(2).remarks("--problems magic");
}

#[test]
fn the_row_over_all_files_is_that_of_one_file_with_their_instances() {
    let desk = Desk::new();
    desk.write("all.txt", sudokus(0..6));
    for number in 0..6 {
        desk.write(&format!("{number}.txt"), sudokus(number..number + 1));
    }
    let run = format!("{SHORT} --methods dr,tuned --instances");
    desk.run(&format!("{run} all.txt --out one")).exits(0);
    let ran = desk.run(&format!("{run} 0.txt 1.txt 2.txt 3.txt 4.txt 5.txt --out six")).exits(0);
    assert!(ran.out.contains("all 6 files"), "{}", ran.out);
    assert_eq!(column(&desk, "one/pairs.csv", "instance"), ["all.txt"]);
    assert_eq!(column(&desk, "six/pairs.csv", "instance")[6], "all files");
    for name in ["instances", "cost_ratio", "cost_ratio_low", "cost_ratio_high"] {
        let value = |file| column(&desk, file, name).pop().unwrap().parse::<f64>().unwrap();
        assert!((value("six/pairs.csv") / value("one/pairs.csv") - 1.0).abs() < 1e-9, "{name}");
    }
}

#[test]
fn a_larger_sample_extends_a_smaller_one() {
    let desk = Desk::new();
    desk.write("s.txt", sudokus(0..40));
    let run = |options: &str| desk.run(&format!("{SHORT} --instances s.txt {options}")).exits(0);
    assert!(run("--sample 5 --out a").out.contains("a sample of 5 of 40"));
    let small = instances(&desk, "a");
    assert_eq!(small.len(), 5);
    run("--sample 5 --seed 1 --out other");
    assert_ne!(instances(&desk, "other"), small);

    run("--sample 12 --out a");
    run("--sample 12 --out b");
    assert_eq!(desk.rows("a"), desk.rows("b"));
    assert_eq!(instances(&desk, "b").len(), 12);
    desk.run("--config b/manifest.json --out repeated").exits(0);
    assert_eq!(desk.rows("repeated"), desk.rows("b"));
    desk.run("report b --out copy").exits(0);
    assert!(desk.read("copy/table1.md").contains("a sample of 12 of 40"));

    desk.write("t.txt", sudokus(40..48));
    let two = run("--instances t.txt --sample 3 --methods dr,tuned --out two").out;
    assert!(two.contains("over a sample of all 2 files"), "{two}");

    assert!(!run("--out a").out.contains("sample"));
    run("--sample 40 --out whole").remarks("no effect");
    assert_eq!(desk.rows("a"), desk.rows("whole"));
    desk.run(&format!("{SHORT} --instances s.txt --sample 0")).exits(2).remarks("--sample");
}

#[test]
fn starts_that_have_not_begun_have_their_rows_and_are_finished_later() {
    let desk = Desk::new();
    desk.write("s.txt", sudokus(0..40));
    let run = format!("{SHORT} --instances s.txt --sample 30");
    let ran = desk.run(&format!("{run} --budget 0.000001s --out a")).exits(0).remarks("At worst");
    assert_eq!(desk.rows("a").len(), 90);
    assert!(desk.count("a", "open") > 0);
    let program = format!("magic-dr{} ", std::env::consts::EXE_SUFFIX);
    let command = ran.err.lines().find_map(|line| line.split_once(&program));
    // The desk splits a line as a POSIX shell does, where a backslash is an escape.
    desk.run(&command.unwrap().1.replace('\\', "/")).exits(0);
    desk.run(&format!("{run} --out b")).exits(0);
    assert_eq!(desk.rows("a"), desk.rows("b"));
}

#[test]
fn the_remaining_time_is_judged_by_the_decided_starts() {
    let desk = Desk::new();
    let run = "--orders 3 --formulations integer --threads 1";
    desk.run(&format!("{run} --starts 20")).exits(0);
    let ran = desk.run(&format!("{run} --starts 2000 --budget 0.000001s")).exits(0);
    let ran = ran.remarks("Judging by the decided starts");
    assert!(!ran.err.contains("At worst") && !ran.err.contains("days"), "{}", ran.err);
}

#[test]
fn instances_come_from_standard_input_or_from_beside_the_config() {
    let desk = Desk::new();
    desk.feed(&format!("{SHORT} --instances - --out a"), sudokus(0..2)).exits(0);
    assert_eq!(Vec::from_iter(instances(&desk, "a")), ["stdin:1", "stdin:2"]);

    std::fs::create_dir(desk.path("study")).unwrap();
    desk.write("study/run.toml", "instances = ['s.txt']");
    desk.write("study/s.txt", sudokus(0..2));
    desk.run(&format!("{SHORT} --config study/run.toml --out b")).exits(0);
    assert_eq!(instances(&desk, "b").len(), 2);
    desk.write("s.txt", sudokus(0..3));
    desk.run(&format!("{SHORT} --config study/run.toml --out c")).exits(0);
    assert_eq!(instances(&desk, "c").len(), 3);
}

#[test]
fn methods_may_be_separated_by_spaces() {
    let desk = Desk::new();
    desk.run("--problems queens --orders 5 --starts 1 --methods dr tuned --out a").exits(0);
    assert_eq!(column(&desk, "a/records.csv", "method"), ["dr", "tuned"]);
    desk.run("report a --methods dr tuned --out b").exits(2).remarks("--methods dr,tuned");
}

#[test]
fn a_short_table_gives_one_instance_for_each_puzzle() {
    let desk = Desk::new();
    let table = in_repository("crates/runner/tests/fixtures/misread/sudoku-short-table.csv");
    let text = std::fs::read_to_string(table).unwrap();
    desk.write("t.csv", &text);
    desk.run("--problems sudoku --starts 1 --max-iterations 1 --instances t.csv --out a").exits(0);
    assert_eq!(instances(&desk, "a").len(), text.lines().count() - 1);
}
