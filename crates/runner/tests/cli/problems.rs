//! The experiment on other problems, and on files of instances.

use crate::{Desk, in_repository};

const SUDOKUS: &str = "1200001020000301\n1000000000000002\n\n0000003000400000\n";
const FIRST: &str = "16 . . .\n. 10 . .\n. . . .\n. . . 1\n";
const SECOND: &str = "4 . .\n. . 7\n. . .\n\n. 1 .\n. . .\n. . 2\n";
const RUNS: [&str; 3] = [
    "--problems queens,pandiagonal --orders 5,8 --methods dr,relaxed-0.5",
    "--problems sudoku --instances s.txt --formulations binary --methods dr,tuned",
    "--instances a.dat b.dat --formulations integer --methods damped",
];
const SHORT: &str = "--starts 3 --max-iterations 300";

fn without_breaks(latex: &str) -> String {
    latex.replace(r"\penalty500{}", "").replace(r"\penalty0{}", "")
}

fn with_files() -> Desk {
    let desk = Desk::new();
    [("s.txt", SUDOKUS), ("a.dat", FIRST), ("b.dat", SECOND)]
        .iter()
        .for_each(|(name, content)| desk.write(name, content));
    desk
}

#[test]
fn shards_of_every_problem_merge_to_the_rows_of_one_run() {
    let desk = with_files();
    for (run, k) in RUNS.iter().zip(0..) {
        desk.run(&format!("{run} {SHORT} --out whole{k}")).exits(0);
        for shard in 1..=2 {
            desk.run(&format!("{run} {SHORT} --shard {shard}/2 --out part{k}{shard}")).exits(0);
        }
        desk.run(&format!("report part{k}1 part{k}2 --out merged{k}")).exits(0);
        assert_eq!(desk.rows(&format!("merged{k}")), desk.rows(&format!("whole{k}")));
        assert!(desk.count(&format!("whole{k}"), "solved") > 2, "{run}");
    }
    assert!(desk.read("whole1/table1.md").contains("s.txt (3)"));
    assert_eq!(desk.read("whole1/summary.csv").matches(",sudoku,s.txt:4").count(), 2);
    assert_eq!(desk.read("whole0/comparison.csv").lines().count(), 1);
}

#[test]
fn what_does_not_exist_is_left_out_with_one_remark() {
    let desk = Desk::new();
    let ran = desk.run("--problems queens --orders 2..4 --starts 1 --out a").exits(0);
    assert_eq!(ran.err.matches("Left out").count(), 1);
    assert_eq!(desk.rows("a").len(), 1);
    desk.run("--problems queens --orders 3 --out b").exits(2).remarks("nothing is left");
    desk.run("--problems rooks --out b").exits(2).remarks("choose from magic");
}

#[test]
fn names_and_places_change_no_outcome() {
    let desk = with_files();
    desk.write("t.txt", Vec::from_iter(SUDOKUS.lines().rev()).join("\n"));
    let outcomes = ["s.txt", "t.txt"].map(|name| {
        desk.run(&format!("--problems sudoku --instances {name} {SHORT} --out {name}.d")).exits(0);
        let rows = desk.rows(&format!("{name}.d"));
        let without_the_place = |row: &String| {
            let (before, place) = row.split_once(name).unwrap();
            format!("{before}{}", place.split_once(',').unwrap().1)
        };
        let mut rows = Vec::from_iter(rows.iter().map(without_the_place));
        rows.sort_unstable();
        rows.join("\n")
    });
    assert_eq!(outcomes[0], outcomes[1]);
}

#[test]
fn a_folder_needs_no_files_and_refuses_a_changed_one() {
    let desk = with_files();
    let run = RUNS[1];
    desk.run(&format!("{run} --starts 5 --out whole")).exits(0);
    desk.run(&format!("{run} --starts 2 --out a")).exits(0);
    desk.write("s.txt", SUDOKUS.replace("1200", "1000"));
    desk.run(&format!("{run} --starts 5 --out a")).exits(2).remarks("s.txt has other puzzles");
    std::fs::remove_file(desk.path("s.txt")).unwrap();
    std::fs::rename(desk.path("a"), desk.path("moved")).unwrap();
    desk.run("report moved").exits(0);
    desk.run(&format!("{run} --starts 5 --out moved")).exits(0).remarks("its copy in moved");
    assert_eq!(desk.rows("moved"), desk.rows("whole"));
}

#[test]
fn a_solution_that_ignores_its_clues_is_refused() {
    let desk = with_files();
    desk.run(&format!("{} --starts 1 --out a", RUNS[2])).exits(0);
    let records = desk.read("a/records.csv");
    assert!(records.contains("4 9 2 3 5 7 8 1 6"));
    desk.write("a/records.csv", records.replace("4 9 2 3 5 7 8 1 6", "2 9 4 7 5 3 6 1 8"));
    desk.run("report a").exits(2).remarks("line");
}

#[test]
fn a_bad_file_is_refused_and_a_contradictory_instance_is_named() {
    let desk = Desk::new();
    desk.write("bad.txt", "1200001020000301\n12000010200003011\n");
    desk.run("--problems sudoku --instances bad.txt --out a").exits(2).remarks("line 2");
    assert!(!desk.path("a").exists());
    desk.write("c.txt", "1200001020000301\n1100000000000000\n");
    desk.run(&format!("--problems sudoku --instances c.txt {SHORT} --out a"))
        .exits(0)
        .remarks("c.txt:2");
    assert!(desk.rows("a").iter().all(|row| row.contains(",c.txt:1,")));
    assert!(desk.read("a/table1.md").contains("c.txt:2"));
}

#[test]
#[cfg_attr(windows, ignore = "Windows allows no < in the name of a file")]
fn the_name_of_a_file_stays_text() {
    let desk = Desk::new();
    let name = "=<b>&_$,x.txt";
    desk.write(name, SUDOKUS);
    desk.run(&format!("--problems sudoku --instances '{name}' {SHORT} --methods dr,tuned --out a"))
        .exits(0);
    for file in ["report.html", "figure11.svg", "figure12.svg"] {
        assert!(!desk.read(&format!("a/{file}")).contains("=<b>"), "{file}");
    }
    assert!(without_breaks(&desk.read("a/table1.tex")).contains(r"$<$b$>$\&\_\$,x"));
    assert!(desk.read("a/records.csv").contains(&format!(",\"./{name}:1\"")));
    desk.run("report a --out b").exits(0);
    assert_eq!(desk.read("a/records.csv"), desk.read("b/records.csv"));
}

#[test]
fn a_long_name_of_a_file_is_broken_into_lines_in_latex() {
    let desk = Desk::new();
    let long = "the_hardest_puzzles_of_the_december_collection.txt";
    desk.write(long, SUDOKUS);
    desk.write("short.txt", SUDOKUS);
    desk.run(&format!("--problems sudoku --instances short.txt {long} {SHORT} --out a")).exits(0);
    let table = desk.read("a/table1.tex");
    let boxes = Vec::from_iter(table.lines().filter(|line| line.contains(r"\shortstack")));
    assert_eq!(boxes.len(), 1, "{table}");
    assert!(boxes[0].replace(r"\\", "").contains(&long.replace('_', r"\_")), "{table}");
    assert!(table.contains("\n    short.txt (3) & "), "{table}");
}

#[test]
fn a_table_too_wide_for_a_page_becomes_two_floats() {
    let desk = Desk::new();
    let methods = "--methods 'relaxed-[0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1.1,1.2]'";
    let cases = "--orders 3..14 --formulations integer --starts 1 --max-iterations 1";
    desk.run(&format!("{cases} {methods} --measure iterations --out a")).exits(0);
    let tables = desk.read("a/methods.tex");
    let floats = Vec::from_iter(tables.split(r"\caption{").filter(|it| it.contains("tab:cost-")));
    let columns = floats.iter().map(|float| float.matches("relaxed-").count());
    assert_eq!(Vec::from_iter(columns), [5, 6], "{tables}");
    assert!(floats[1].contains(":2}"), "{tables}");
}

#[test]
fn a_table_too_long_for_a_page_keeps_every_row_once() {
    let desk = Desk::new();
    desk.run("--orders 3..52 --formulations integer --starts 1 --max-iterations 1 --out a")
        .exits(0);
    let table = desk.read("a/table1.tex");
    assert_eq!(table.matches(r"\begin{tabular}").count(), 2);
    for order in 3..=52 {
        assert_eq!(table.matches(&format!("\n    {order} & ")).count(), 1, "order {order}");
    }
}

#[test]
fn a_folder_of_format_version_4_opens_whole() {
    let desk = Desk::new();
    desk.copy_in(&in_repository("crates/runner/tests/fixtures/format-4"), "a");
    let printed = desk.run("report a --out b").exits(0).out;
    assert!(printed.contains("GPU time") && printed.contains("Two planes"), "{printed}");
    assert_eq!(desk.rows("b"), desk.rows("a"));
    assert_eq!(desk.read("b/errors.csv"), desk.read("a/errors.csv"));
}

#[test]
fn the_folders_of_both_format_versions_open_and_merge() {
    let desk = Desk::new();
    for version in ["format-1", "format-2"] {
        desk.copy_in(&in_repository(&format!("crates/runner/tests/fixtures/{version}")), version);
    }
    desk.run("report format-1 format-2 --out both").exits(0);
    let both = desk.rows("both");
    let parts = [desk.rows("format-1"), desk.rows("format-2")].concat();
    let decided = Vec::from_iter(parts.iter().filter(|row| row.contains(",solved,")));
    assert!(decided.iter().any(|row| row.contains("queens")));
    assert!(decided.iter().all(|older| both.iter().any(|row| crate::extends(row, older))));
    assert_eq!(both.len(), parts.len());
}
