#![cfg(unix)]

use crate::{Desk, PROGRAM, Ran, wait_until};
use std::process::{Child, Command};

const ENDLESS: &str = "--orders 3,9 --formulations binary --starts 4 --budget unlimited --out a";

pub fn signal(child: Child, name: &str) -> Ran {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_signal_stops_the_run_and_everything_is_written() {
    for name in ["INT", "TERM"] {
        let desk = Desk::new();
        let child = desk.command(ENDLESS).spawn().unwrap();
        wait_until(|| desk.has_reached("a", "solved", 4));
        signal(child, name).exits(130).remarks("Still open: 4 starts");
        assert_eq!(desk.rows("a").len(), 8);
        assert!(desk.read("a/table1.md").contains("4 open"));
    }
}

#[test]
fn a_second_process_is_refused_until_the_first_is_dead() {
    let desk = Desk::new();
    let child = desk.command(ENDLESS).spawn().unwrap();
    wait_until(|| desk.has_reached("a", "solved", 4));
    desk.run(ENDLESS).exits(2).remarks("in use");
    signal(child, "KILL");
    desk.run(&format!("{ENDLESS} --budget 0")).exits(0);
    assert!(!desk.path("a/.lock").exists());
}

#[test]
fn kills_lose_and_double_no_decided_start() {
    let desk = Desk::new();
    let line = "--orders 9..12 --formulations integer --starts 60 --threads 2";
    let mut decided = Vec::new();
    for goal in [1, 70, 140] {
        let child = desk.command(&format!("{line} --out killed")).spawn().unwrap();
        wait_until(|| desk.has_reached("killed", "solved", goal));
        signal(child, "KILL");
        let journal = desk.read("killed/records.csv");
        let whole = journal
            .split_inclusive('\n')
            .filter(|row| row.contains("solved") && row.ends_with('\n'));
        decided.extend(whole.map(String::from));
    }
    desk.run(&format!("{line} --out killed")).exits(0);
    desk.run(&format!("{line} --out calm")).exits(0);
    assert_eq!(desk.rows("killed"), desk.rows("calm"));
    let records = desk.read("killed/records.csv");
    assert!(decided.iter().all(|row| records.contains(row)), "a decided start was run again");
}

#[test]
fn a_torn_last_line_is_run_again() {
    let desk = Desk::new();
    let line = "--orders 3 --starts 3 --out a";
    desk.run(line).exits(0);
    let rows = desk.rows("a");
    let records = desk.read("a/records.csv");
    for cut in [2, 4, 25, 50] {
        desk.write("a/records.csv", &records[..records.len() - cut]);
        desk.run(line).exits(0).remarks("torn");
        assert!(!desk.path("a/records.edited-1.csv").exists());
        assert_eq!(desk.rows("a"), rows);
    }
}

/// A limit on the size of files stands in for a full disk.
#[test]
fn a_failed_write_is_an_error_that_leaves_the_results_whole() {
    let desk = Desk::new();
    let line = "--orders 3 --formulations integer";
    desk.run(&format!("{line} --starts 5 --out a")).exits(0);
    let before = desk.read("a/records.csv");
    for starts in [5000, 200] {
        let script = format!("ulimit -f 20; exec \"$0\" {line} --starts {starts} --out a{starts}");
        desk.copy_in(&desk.path("a"), &format!("a{starts}"));
        let limited =
            Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(&desk.0).output();
        Ran::from(limited.unwrap()).exits(2).remarks("cannot write");
        assert!(desk.read(&format!("a{starts}/records.csv")).starts_with(&before));
        desk.run(&format!("{line} --starts {starts} --out a{starts}")).exits(0);
        assert_eq!(desk.rows(&format!("a{starts}")).len(), starts);
        assert_eq!(desk.count(&format!("a{starts}"), "open"), 0);
    }
}
