//! What the releases answered. The fixtures are their own output, and are never regenerated.

use crate::{Desk, assert_extends, in_repository};
use serde_json::Value;

const FIRST: &str = include_str!("../fixtures/release-3e2d9be.json");
const SECOND: &str = include_str!("../fixtures/release-01816ac.json");
const THIRD: &str = include_str!("../fixtures/release-74b11d0.json");
const FOURTH: &str = include_str!("../fixtures/release-69a2292.json");
const FIFTH: &str = include_str!("../fixtures/release-f886c1c.json");

fn released(fixture: &str, key: &str) -> Value {
    serde_json::from_str::<Value>(fixture).unwrap()[key].clone()
}

fn check_calls(fixture: &str) {
    let desk = Desk::new();
    let calls = released(fixture, "calls");
    assert!(calls.as_array().unwrap().len() > 24);
    for call in calls.as_array().unwrap() {
        let line = call["line"].as_str().unwrap();
        let ran = desk.feed(line, call["input"].as_str().unwrap());
        assert_eq!(ran.code.map(i64::from), call["exit"].as_i64(), "{line}: {}", ran.err);
        assert!(call["remark"].as_str().is_none_or(|text| ran.err.contains(text)), "{line}");
        let Some(output) = call["output"].as_str() else { continue };
        match serde_json::from_str(output) {
            // The JSON of the first release has gained keys.
            Ok(Value::Object(members)) if fixture == FIRST => {
                let ours: Value = serde_json::from_str(&ran.out).unwrap();
                members.iter().for_each(|(key, value)| assert_eq!(&ours[key], value, "{line}"));
            }
            _ => assert_eq!(ran.out, output, "{line}"),
        }
    }
}

#[test]
fn seeded_calls_give_the_answers_and_exit_codes_of_3e2d9be() {
    check_calls(FIRST);
}

#[test]
fn seeded_calls_give_the_answers_and_exit_codes_of_01816ac() {
    check_calls(SECOND);
}

#[test]
fn seeded_calls_give_the_answers_and_exit_codes_of_74b11d0() {
    check_calls(THIRD);
}

#[test]
fn seeded_calls_give_the_answers_and_exit_codes_of_69a2292() {
    check_calls(FOURTH);
}

#[test]
fn seeded_calls_give_the_answers_and_exit_codes_of_f886c1c() {
    check_calls(FIFTH);
}

#[test]
fn csv_files_begin_with_the_released_columns() {
    let desk = Desk::new();
    desk.run("--orders 3 --starts 1 --out a").exits(0);
    for columns in [FIRST, SECOND, THIRD, FOURTH, FIFTH].map(|fixture| released(fixture, "columns"))
    {
        for (file, columns) in columns.as_object().unwrap() {
            let csv = desk.read(&format!("a/{file}"));
            let rest = csv.strip_prefix(columns.as_str().unwrap());
            assert!(rest.is_some_and(|rest| rest.starts_with([',', '\n'])), "{file}");
        }
    }
}

/// The folder has a checkpoint of each engine.
#[test]
fn the_checkpoints_of_01816ac_lead_to_its_rows() {
    check_folder("01816ac", SECOND, 8);
}

#[test]
fn the_checkpoints_of_74b11d0_lead_to_its_rows() {
    check_folder("74b11d0", THIRD, 4);
}

#[test]
fn the_checkpoints_of_69a2292_lead_to_its_rows() {
    check_folder("69a2292", FOURTH, 3);
}

#[test]
fn the_checkpoints_of_f886c1c_lead_to_its_rows() {
    check_folder("f886c1c", FIFTH, 2);
}

/// The expected rows are those of the release's uninterrupted run.
fn check_folder(release: &str, fixture: &str, checkpoints: usize) {
    let desk = Desk::new();
    let folder = released(fixture, "folder");
    desk.copy_in(&in_repository(&format!("crates/runner/tests/fixtures/folder-{release}")), "old");
    assert!(desk.path("old/checkpoints").read_dir().unwrap().count() >= checkpoints);
    for line in folder["lines"].as_array().unwrap() {
        let line = format!("{} --out old", line.as_str().unwrap());
        let resumed = desk.run(&line).exits(0);
        assert!(!resumed.err.contains("damaged"), "{}", resumed.err);
    }
    let released = folder["rows"].as_array().unwrap().iter().map(|row| row.as_str().unwrap());
    assert_extends(&desk.rows("old"), &Vec::from_iter(released));
    assert!(!desk.path("old/checkpoints").exists());
}
