//! The shipped program with `--gpu`, against the libraries of `tests/cuda-stand-in`. They run the
//! kernel's own source on the CPU. These tests need g++, so `cargo test` leaves them out:
//!
//!     cargo test --test cli on_a_stand_in -- --ignored

#![cfg(target_os = "linux")]

mod clusters;

use crate::comparing::column;
use crate::crashes::signal;
use crate::{Desk, Ran, in_repository, wait_until};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const BINARY: &str = "--formulations binary --budget unlimited";
/// In a checkpoint: where the seconds begin, the snapshot, and the state.
const SECONDS: usize = 12;
const SNAPSHOT: usize = 20;
const STATE: usize = 36;

static STAND_INS: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cuda-stand-in");
    let build = in_repository("crates/runner/tests/cuda-stand-in/build.sh");
    assert!(Command::new(build).arg(&folder).status().unwrap().success());
    folder
});

/// `settings` are such as `SHARED_KIB=99`, and steer the stand-ins.
fn command(desk: &Desk, settings: &[&str], line: &str) -> Command {
    let mut command = desk.command(line);
    command.env("LD_LIBRARY_PATH", &*STAND_INS).env("STAND_IN_LOG", desk.path("log"));
    for (name, value) in settings.iter().flat_map(|setting| setting.split_once('=')) {
        command.env(format!("STAND_IN_{name}"), value);
    }
    command
}

fn on_the_card(desk: &Desk, settings: &[&str], line: &str) -> Ran {
    command(desk, settings, &format!("{line} --gpu")).output().unwrap().into()
}

/// The checkpoints of a folder by their names, without their seconds and checksums.
fn checkpoints(desk: &Desk, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let folder = desk.path(folder).join("checkpoints");
    let files = folder.exists().then(|| folder.read_dir().unwrap().map(Result::unwrap));
    let without_seconds = |file: std::fs::DirEntry| {
        let bytes = std::fs::read(file.path()).unwrap();
        let kept = [&bytes[..SECONDS], &bytes[SNAPSHOT..bytes.len() - 4]].concat();
        (file.file_name().into_string().unwrap(), kept)
    };
    files.into_iter().flatten().map(without_seconds).collect()
}

fn edit_checkpoint(desk: &Desk, name: &str, edit: impl Fn(&mut Vec<u8>)) {
    let mut bytes = std::fs::read(desk.path(name)).unwrap();
    bytes.truncate(bytes.len() - 4);
    edit(&mut bytes);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    desk.write(name, bytes);
}

/// Makes the folders `cpu` and `gpu` without a limit on iterations. So a lower limit pauses their
/// starts, and leaves checkpoints.
fn plan_both(desk: &Desk, line: &str) {
    for folder in ["cpu", "gpu"] {
        desk.run(&format!("{line} --budget 0 --out {folder}")).exits(0);
    }
}

#[track_caller]
fn run_both(desk: &Desk, settings: &[&str], line: &str) -> Ran {
    desk.run(&format!("{line} --out cpu")).exits(0);
    let ran = on_the_card(desk, settings, &format!("{line} --out gpu")).exits(0);
    assert_eq!(rows_on_any_device(desk, "gpu"), desk.rows("cpu"));
    assert!(checkpoints(desk, "gpu") == checkpoints(desk, "cpu"), "the checkpoints differ");
    ran
}

/// The rows as they would be on the CPU. [`devices`] gives the column that this leaves out.
fn rows_on_any_device(desk: &Desk, folder: &str) -> Vec<String> {
    let on_the_cpu = |row: &String| row.replace(",gpu,", ",cpu,").replace(",both,", ",cpu,");
    desk.rows(folder).iter().map(on_the_cpu).collect()
}

fn devices(desk: &Desk, folder: &str) -> Vec<String> {
    column(desk, &format!("{folder}/records.csv"), "device")
}

#[test]
#[ignore = "it needs g++"]
fn solved_trapped_and_stopped_rows_are_those_of_the_cpu() {
    let desk = Desk::new();
    let ran = run_both(&desk, &[], "--orders 3,4 --starts 40 --max-iterations 25000");
    ran.remarks("(Stand-in) runs 80 starts of binary dr").remarks("The CPU runs 80 starts");
    for status in ["solved", "trapped", "iteration-limit"] {
        let is_one = |row: &String| row.starts_with("binary") && row.contains(status);
        assert!(desk.rows("gpu").iter().any(is_one), "no start is {status}");
    }
    assert_eq!(devices(&desk, "gpu"), [["cpu"; 80], ["gpu"; 80]].concat());
    let [ours, theirs] = ["gpu", "cpu"].map(|folder| {
        let manifest = desk.read(&format!("{folder}/manifest.json"));
        serde_json::from_str::<serde_json::Value>(&manifest).unwrap()["runs"][0].take()
    });
    assert_eq!(ours["work"], theirs["work"]);
    assert_eq!((&ours["gpu"]["card"], &ours["gpu"]["nvrtc"]), (&"Stand-in".into(), &"12.0".into()));
}

#[test]
#[ignore = "it needs g++"]
fn every_order_leaves_the_checkpoints_of_the_cpu() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 3..16 --starts 1");
    plan_both(&desk, &line);
    run_both(&desk, &[], &format!("{line} --max-iterations 130"));
    assert!(checkpoints(&desk, "gpu").len() >= 13);
}

#[test]
#[ignore = "it needs g++"]
fn a_card_of_capability_7_gives_the_same_bits() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 9 --starts 1");
    plan_both(&desk, &line);
    run_both(&desk, &["CAPABILITY=7", "SHARED_KIB=96"], &format!("{line} --max-iterations 130"));
    assert!(desk.read("log").contains("-DHELD=-1"));
}

/// Cells that are alike stay alike, so equal entries meet at a threshold again and again.
#[test]
#[ignore = "it needs g++"]
fn equal_entries_are_settled_as_on_the_cpu_in_each_place_of_the_state() {
    for (order, shared, layout) in [
        (5, "SHARED_KIB=227", "-DSTARTS=5 -DHELD=50"),
        (5, "SHARED_KIB=12", "-DSTARTS=2 -DHELD=50"),
        (7, "SHARED_KIB=227", "-DSTARTS=1 -DHELD=60"),
        (7, "SHARED_KIB=12", "-DSTARTS=1 -DHELD=-1"),
    ] {
        let desk = Desk::new();
        let line = format!("{BINARY} --orders {order} --starts 3");
        plan_both(&desk, &line);
        run_both(&desk, &[shared], &format!("{line} --max-iterations 200"));
        assert!(desk.read("log").contains(layout));
        for folder in ["cpu", "gpu"] {
            let name = format!("{folder}/checkpoints/binary-dr-{order}-1.bin");
            let numbers = 4 * order + 4 + order * order * (1 + 3 * order * order);
            edit_checkpoint(&desk, &name, |bytes| {
                bytes[STATE..][..8 * numbers].as_chunks_mut().0.fill(0.25f64.to_le_bytes());
            });
        }
        for limit in [203, 400] {
            run_both(&desk, &[shared], &format!("{line} --max-iterations {limit}"));
        }
    }
}

#[test]
#[ignore = "it needs g++"]
fn a_start_moves_between_the_devices() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 4,5 --starts 6");
    plan_both(&desk, &line);
    run_both(&desk, &[], &format!("{line} --max-iterations 300"));
    assert!(!checkpoints(&desk, "gpu").is_empty());
    let ended_on_the_card = desk.count("gpu", "solved");
    desk.run(&format!("{line} --max-iterations 700 --out gpu")).exits(0);
    desk.write("gpu/checkpoints/binary-dr-5-5.bin", "damaged");
    run_both(&desk, &[], &format!("{line} --max-iterations 2000")).remarks("is damaged");
    let on_both = devices(&desk, "gpu").iter().filter(|device| *device == "both").count();
    assert_eq!(on_both, 12 - ended_on_the_card - 1);
    assert!(desk.read("gpu/table1.md").contains("mixed CPU and GPU time"));
}

#[test]
#[ignore = "it needs g++"]
fn the_time_limit_counts_only_the_time_for_which_a_start_ran() {
    let desk = Desk::new();
    // The stand-in runs one block at a time, so each start waits for five times as long as it runs.
    let line = format!("{BINARY} --orders 7 --starts 6 --time-limit 0.3 --out a");
    on_the_card(&desk, &[], &line).exits(0);
    assert_eq!(desk.count("a", "time-limit"), 6);
    for seconds in column(&desk, "a/records.csv", "seconds") {
        assert!((0.3..0.9).contains(&seconds.parse::<f64>().unwrap()), "{seconds}");
    }
}

#[test]
#[ignore = "it needs g++"]
fn under_a_budget_no_start_gets_more_before_all_have_the_papers_work() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 5,6 --starts 1 --no-trap-detection --out a");
    desk.run(&format!("{line} --budget 0")).exits(0);
    desk.run(&format!("{line} --max-iterations 10")).exits(0);
    let numbers = |file, name| {
        Vec::from_iter(column(&desk, file, name).iter().map(|entry| entry.parse::<u64>().unwrap()))
    };
    let papers = numbers("a/comparison.csv", "paper_iterations_estimate");
    let bring_near_the_papers_work = |index: usize| {
        edit_checkpoint(&desk, &format!("a/checkpoints/binary-dr-{}-0.bin", index + 5), |bytes| {
            bytes[SNAPSHOT..][..8].copy_from_slice(&(papers[index] - 50).to_le_bytes());
        });
        let ran = on_the_card(&desk, &[], &format!("{line} --budget 2")).exits(0);
        ran.remarks("on this GPU and").remarks("--gpu --out a");
        numbers("a/records.csv", "iterations")
    };
    let reached = bring_near_the_papers_work(0);
    assert!(reached[0] == papers[0] && reached[1] > 10, "{reached:?}");
    let reached = bring_near_the_papers_work(1);
    assert!(reached[0] > papers[0] && reached[1] > papers[1], "{reached:?}");
}

#[test]
#[ignore = "it needs g++"]
fn many_starts_pass_through_a_card_with_little_memory() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 3,4 --starts 1000 --max-iterations 60 --threads 1");
    run_both(&desk, &["MEMORY_KIB=70"], &line);
    let refused = on_the_card(&desk, &["MEMORY_KIB=10"], &format!("{line} --out none"));
    refused.exits(2).remarks("no free memory");
}

#[test]
#[ignore = "it needs g++"]
fn after_a_signal_or_a_kill_the_same_command_continues() {
    for name in ["INT", "KILL"] {
        let desk = Desk::new();
        let line = format!("{BINARY} --orders 3,7 --starts 2");
        let child = command(&desk, &[], &format!("{line} --gpu --out gpu")).spawn().unwrap();
        wait_until(|| desk.has_reached("gpu", "solved", 2) && desk.has_reached("gpu", "open", 2));
        let ran = signal(child, name);
        assert_eq!(ran.code, (name == "INT").then_some(130), "{}", ran.err);
        let reached = checkpoints(&desk, "gpu")
            .into_values()
            .map(|bytes| u64::from_le_bytes(*bytes[SECONDS..].first_chunk().unwrap()));
        let limit = reached.max().unwrap() + 100;
        desk.run(&format!("{line} --budget 0 --out cpu")).exits(0);
        run_both(&desk, &[], &format!("{line} --max-iterations {limit}"));
        assert_eq!(devices(&desk, "gpu"), ["gpu"; 4]);
    }
}

#[test]
#[ignore = "it needs g++"]
fn a_card_that_cannot_be_used_is_refused_before_any_work() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 5 --starts 1 --max-iterations 10 --out a");
    for (setting, cause) in [
        ("CARDS=0", "finds no card"),
        ("CAPABILITY=6", "compute capability 6.0"),
        ("DRIVER=11", "Update the driver"),
        ("NVRTC=13", "libnvrtc.so.12: version 13.0 needs a driver for CUDA 13"),
        ("NVRTC=10", "version 10.0 is too old"),
        ("FLIPS_A_BIT=1", "does not give the same bits"),
    ] {
        on_the_card(&desk, &[setting], &line).exits(2).remarks(cause);
        assert!(!desk.path("a/manifest.json").exists(), "{setting}");
    }
    std::fs::copy(STAND_INS.join("libcuda.so"), desk.path("libcuda.so")).unwrap();
    let with_only_a_driver = |line: &str| -> Ran {
        desk.command(line).env("LD_LIBRARY_PATH", desk.path("")).output().unwrap().into()
    };
    with_only_a_driver(&format!("{line} --gpu")).exits(2).remarks("NVRTC, the compiler");
    with_only_a_driver(&format!("{line} --budget 0")).exits(0);
    assert!(desk.read("a/report.html").contains("<code>--gpu</code>"));
}

#[test]
#[ignore = "it needs g++"]
fn the_first_nvrtc_that_suits_the_driver_and_the_card_is_taken() {
    let both = std::env::join_paths([STAND_INS.join("13"), STAND_INS.clone()]).unwrap();
    let run = |settings: &[&str]| {
        let desk = Desk::new();
        let line = format!("{BINARY} --orders 3 --starts 1 --gpu --out a");
        let output = command(&desk, settings, &line).env("LD_LIBRARY_PATH", &both).output();
        (Ran::from(output.unwrap()), desk)
    };
    for (settings, version) in [
        (["DRIVER=13", "CAPABILITY=9"], "13.0"),
        (["DRIVER=12", "CAPABILITY=9"], "12.0"),
        (["DRIVER=13", "CAPABILITY=7"], "12.0"),
    ] {
        let (ran, desk) = run(&settings);
        ran.exits(0);
        assert!(desk.read("a/manifest.json").contains(&format!(r#""nvrtc": "{version}""#)));
    }
    let (ran, _) = run(&["DRIVER=12", "CAPABILITY=12"]);
    ran.exits(2)
        .remarks("libnvrtc.so.13: version 13.0 needs a driver for CUDA 13")
        .remarks("libnvrtc.so.12: version 12.0 does not compile for compute capability 12.0");
}

/// Each function fails at its first call, its last, and one between them.
#[test]
#[ignore = "it needs g++"]
fn after_an_error_from_any_call_the_rows_are_whole_and_the_same_command_continues() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 3 --starts 40 --max-iterations 150 --threads 1");
    run_both(&desk, &[], &line);
    let log = desk.read("log");
    let calls = log.lines().filter_map(|call| call.split_once(' ')).filter(|call| call.0 != "#");
    let calls = BTreeMap::from_iter(calls);
    assert!(calls.len() > 25, "{calls:?}");
    let mut stopped_with_rows = 0;
    for (function, count) in calls {
        let count: usize = count.parse().unwrap();
        for call in BTreeSet::from([1, count.div_ceil(2), count]) {
            let folder = format!("{function}-{call}");
            let line = format!("{line} --out {folder}");
            let ran = on_the_card(&desk, &[&format!("FAILS={function} {call}")], &line);
            let only_frees = ["Destroy", "Free", "Release", "Unload", "GetCurrent", "SetCurrent"];
            // A library that does not tell its version is passed over, and the search goes on.
            let only_searches = ["nvrtcVersion", "SupportedArchs"];
            let mut harmless = only_frees.iter().chain(&only_searches);
            let may_pass = harmless.any(|word| function.contains(word));
            assert!(
                ran.code == Some(2) || may_pass && ran.code == Some(0),
                "{folder}: {}",
                ran.err
            );
            if ran.code == Some(2) && desk.path(&folder).join("records.csv").exists() {
                stopped_with_rows += 1;
                assert_eq!(ran.err.matches("an error of the stand-in").count(), 1, "{}", ran.err);
                ran.remarks("the same command continues");
                on_the_card(&desk, &[], &line).exits(0);
                assert_eq!(rows_on_any_device(&desk, &folder), desk.rows("cpu"), "{folder}");
            }
        }
    }
    assert!(stopped_with_rows > 8, "{stopped_with_rows}");
}
