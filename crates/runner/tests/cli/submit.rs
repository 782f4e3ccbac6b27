#![cfg(unix)]

use crate::{Desk, Ran, wait_until};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

const SMALL: &str = "--orders 3..4 --starts 6";
const AWKWARD: &str = "it's a \"$(touch injected)\" 100%a folder";

fn quoted(text: &str) -> String {
    shlex::try_quote(text).unwrap().into()
}

fn with_sbatch(desk: &Desk, script: &str, line: &str) -> Ran {
    desk.write("sbatch", format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n"));
    std::fs::set_permissions(desk.path("sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    desk.command(line).env("PATH", desk.path("")).output().unwrap().into()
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
fn submitting_again_sends_only_what_is_left() {
    let (desk, line) = (Desk::new(), format!("submit {SMALL} --shards 3 --out a -- --time 5"));
    let recording = "echo \"$@\" >> calls; cat > /dev/null; echo '41;cluster'";
    with_sbatch(&desk, recording, &line).exits(0);
    desk.run(&format!("{SMALL} --shard 2/3 --out a/shards/2-of-3")).exits(0);
    with_sbatch(&desk, recording, &line).exits(0);
    let calls = desk.read("calls");
    let endings: Vec<_> = calls.lines().filter_map(|call| call.split("--time 5 ").nth(1)).collect();
    assert_eq!(
        endings,
        ["--array=1-3", "--dependency=afterany:41", "--array=1,3", "--dependency=afterany:41"]
    );
}

#[test]
fn a_missing_or_refusing_sbatch_is_a_clear_error() {
    let (desk, line) = (Desk::new(), format!("submit {SMALL} --shards 2 --out a"));
    let missing = desk.command(&line).env("PATH", desk.path("")).output().unwrap();
    Ran::from(missing).exits(2).remarks("`sbatch` is not on the PATH");
    with_sbatch(&desk, "echo 'no such partition' >&2; exit 1", &line)
        .exits(2)
        .remarks("no such partition");
}

fn slurm(program: &str, arguments: &[&str]) -> String {
    Ran::from(Command::new(program).args(arguments).output().unwrap()).exits(0).out
}

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn on_real_slurm_killed_and_requeued_tasks_resume() {
    let (desk, experiment) = (Desk::new(), "--orders 3,5 --formulations binary --starts 16");
    let submit = format!("submit {experiment} --shards 2 --out {}", quoted(AWKWARD));
    let said = desk.run(&submit).exits(0).out;
    let array = said.split("as job ").nth(1).and_then(|rest| rest.split(',').next()).unwrap();
    let task = |shard: u32| format!("{array}_{shard}");
    let at_work = |shard: u32| desk.count(&format!("{AWKWARD}/shards/{shard}-of-2"), "solved") > 0;
    wait_until(|| at_work(1));
    slurm("scancel", &["--signal=KILL", "--full", &task(1)]);
    wait_until(|| at_work(2));
    slurm("scontrol", &["requeue", &task(2)]);
    let queue = |filter: &[&str]| {
        std::thread::sleep(std::time::Duration::from_millis(200));
        slurm("squeue", &[&["--noheader", "--format=%t"], filter].concat())
    };
    wait_until(|| queue(&["--jobs", &task(2)]).trim() == "PD");
    // Slurm holds a requeued task for two minutes, and fails one begun in the second it was stopped.
    slurm("scontrol", &["update", &format!("job={}", task(2)), "StartTime=now+2"]);
    let idle = || queue(&[]).is_empty();
    wait_until(idle);
    assert!(desk.count(AWKWARD, "open") > 0);
    assert_eq!(desk.count(&format!("{AWKWARD}/shards/2-of-2"), "open"), 0);
    assert_eq!(desk.read(&format!("{AWKWARD}/logs/shard-2.log")).matches("Running").count(), 2);

    assert!(desk.run(&submit).exits(0).out.contains("1 shard of 2"));
    wait_until(idle);
    desk.run(&format!("{experiment} --budget unlimited --out local")).exits(0);
    assert_eq!(desk.rows(AWKWARD), desk.rows("local"));
    desk.run(&submit).exits(0).remarks("Nothing is left");
    let refused = format!("submit {SMALL} --shards 2 --out b -- --partition nowhere");
    desk.run(&refused).exits(2).remarks("nvalid partition");
}
