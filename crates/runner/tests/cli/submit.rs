#![cfg(unix)]

use crate::{Desk, Ran};
use std::process::Command;

pub const SMALL: &str = "--orders 3..4 --starts 6";
pub const AWKWARD: &str = "it's a \"$(touch injected)\" 100%a folder";

pub fn quoted(text: &str) -> String {
    shlex::try_quote(text).unwrap().into()
}

/// An `sbatch` that records its calls and numbers its jobs from 41.
const RECORDING: &str =
    r#"echo "$@" >> calls; cat >> scripts; echo "$((40 + $(wc -l < calls)));west""#;

pub fn install(desk: &Desk, name: &str, script: &str) {
    // Written by another process, so that no thread of this one can hold it open as it runs.
    let write = r#"printf '#!/bin/sh\nPATH=/usr/bin:/bin\n%s\n' "$1" > "$0"; chmod +x "$0""#;
    Command::new("sh").args(["-c", write, name, script]).current_dir(&desk.0).status().unwrap();
}

/// `squeue` prints the file `queue`.
fn with_sbatch(desk: &Desk, script: &str, line: &str) -> Ran {
    install(desk, "sbatch", script);
    install(desk, "squeue", "touch queue; cat queue");
    desk.command(line).env("PATH", desk.path("")).output().unwrap().into()
}

/// The value of an option in each call of `sbatch` that has it.
fn sent(desk: &Desk, option: &str) -> Vec<String> {
    let calls = desk.read("calls");
    calls
        .split_whitespace()
        .filter_map(|word| word.strip_prefix(option))
        .map(String::from)
        .collect()
}

#[test]
fn the_scripts_of_a_dry_run_do_the_experiment_in_an_awkward_folder() {
    let desk = Desk::new();
    let scripts =
        desk.run(&format!("submit {SMALL} --shards 2 --dry-run --out {}", quoted(AWKWARD)));
    assert!(!desk.path(AWKWARD).exists());
    let scripts = scripts.exits(0).out;
    let [_, task, report] = scripts.split("#!/bin/sh").collect::<Vec<_>>()[..] else {
        panic!("{scripts}")
    };
    assert!(
        task.contains("--array=1-2")
            && task.contains("--budget unlimited")
            && report.contains("afterany")
    );
    for (script, id) in [(task, "1"), (task, "2"), (report, "")] {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("SLURM_ARRAY_TASK_ID", id).current_dir(&desk.0);
        Ran::from(shell.output().unwrap()).exits(0);
    }
    desk.run(&format!("{SMALL} --out local")).exits(0);
    assert_eq!(desk.rows(AWKWARD), desk.rows("local"));
    assert!(!desk.path("injected").exists());
}

#[test]
fn submitting_again_sends_only_what_is_open_and_not_in_the_queue() {
    let desk = Desk::new();
    let line = format!("submit {SMALL} --shards 3 --out a");
    with_sbatch(&desk, RECORDING, &line).exits(0);
    desk.write("queue", "41 1 RUNNING\n41 2 PENDING\n41 3 PENDING\n42 N/A PENDING\n");
    with_sbatch(&desk, RECORDING, &line).exits(0).remarks("Shards 1–3 of 3 not sent now");
    desk.run(&format!("{SMALL} --shard 2/3 --out a/shards/2-of-3")).exits(0);
    desk.write("queue", "41 1 RUNNING\n41 2 COMPLETED\n41 3 FAILED\n42 N/A PENDING\n");
    let status = with_sbatch(&desk, RECORDING, "status a").exits(0).out;
    let words: Vec<_> = status.split_whitespace().collect();
    for line in
        ["binary order 4 2 4", "1/3 0 8 running", "2/3 8 0 done", "3/3 0 8 not in the queue"]
    {
        assert!(words.join(" ").contains(line), "{status}");
    }
    with_sbatch(&desk, RECORDING, &line).exits(0);
    assert_eq!(sent(&desk, "--array="), ["1-3", "3"]);
    assert_eq!(sent(&desk, "--dependency=afterany:"), ["41", "41:43:42"]);
}

#[test]
fn the_report_job_carries_on_while_there_is_progress_and_a_round() {
    let desk = Desk::new();
    let experiment = "--orders 7 --formulations binary --starts 4";
    with_sbatch(&desk, RECORDING, &format!("submit {experiment} --shards 4 --rounds 3 --out a"))
        .exits(0);
    let round = |shards: &[u32], iterations: u32, queue: &str| {
        for shard in shards {
            let task = format!("--shard {shard}/4 --out a/shards/{shard}-of-4");
            desk.run(&format!("{experiment} {task} --max-iterations {iterations}")).exits(0);
        }
        desk.write("queue", queue);
        with_sbatch(&desk, RECORDING, "report a --carry-on").exits(0)
    };
    round(&[1, 2, 3], 10, "41 3 CANCELLED\n")
        .remarks("Shard 3 of 4 not sent now: the task was cancelled")
        .remarks("Shard 4 of 4 not sent now: the last task made no progress");
    round(&[1], 20, "");
    round(&[1], 30, "").remarks("Shard 1 of 4 not sent now: --rounds is used up");
    assert_eq!(sent(&desk, "--array="), ["1-4", "1-2", "1"]);
}

#[test]
fn each_job_gets_the_options_that_suit_it() {
    let desk = Desk::new();
    let ours = "--shards 2 --threads 8 --max-running 1 --report-options '--mem 1G' --out a";
    let theirs = "-vQ -M east,west -A lab --part=long --exclusive --time 48:00:00 --quiet";
    with_sbatch(&desk, RECORDING, &format!("submit {SMALL} {ours} -- {theirs}")).exits(0);
    let calls = desk.read("calls");
    let calls: Vec<_> = calls.lines().filter_map(|call| call.split("--requeue ").nth(1)).collect();
    assert_eq!(
        calls,
        [
            "--cpus-per-task=8 -v -M east,west -A lab --part=long --exclusive --time 48:00:00 --array=1-2%1",
            "--cpus-per-task=1 --time=30 --time-min=5 -M east,west -A lab --part=long --mem 1G \
             --dependency=afterany:41 --clusters=west"
        ]
    );
    desk.run(&format!("submit {SMALL} --shards 2 -- --array=1-9"))
        .exits(2)
        .remarks("--max-running");
}

#[test]
fn a_missing_or_refusing_sbatch_is_a_clear_error() {
    let desk = Desk::new();
    let line = format!("submit {SMALL} --shards 2 --out a");
    let missing = desk.command(&line).env("PATH", desk.path("")).output().unwrap();
    Ran::from(missing).exits(2).remarks("`sbatch` is not on the PATH");
    with_sbatch(&desk, "echo 'no such partition' >&2; exit 1", &line)
        .exits(2)
        .remarks("no such partition");
}

#[test]
fn a_refusal_is_not_repeated_and_comes_with_advice() {
    for (refused, said, advice) in [
        ("array", "error: QOSMaxSubmitJobPerUserLimit", "needs 3 places, and a later one 4"),
        ("afterany", "error: AssocMaxSubmitJobLimit", "but no report job"),
        ("afterany", "error: please state your memory", "--report-options"),
    ] {
        let desk = Desk::new();
        let line = format!("submit {SMALL} --shards 2 --out a");
        let script = format!(
            "case \"$*\" in *{refused}*) echo >> refusals; echo {said} >&2; exit 1; esac; {RECORDING}"
        );
        with_sbatch(&desk, &script, &line).exits(2).remarks(said).remarks(advice);
        assert_eq!(desk.read("refusals"), "\n");
        let status = with_sbatch(&desk, RECORDING, "status a").out;
        assert!(status.contains("has stopped") && status.contains(advice), "{status}");
        assert!(with_sbatch(&desk, RECORDING, &line).exits(0).out.contains("2 shards of 2"));
    }
}
