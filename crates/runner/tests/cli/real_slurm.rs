//! Against the single-node Slurm of `scripts/slurm.sh`. Run these on one thread: they share its
//! queue.
#![cfg(unix)]

use crate::submit::{AWKWARD, SMALL, install, quoted};
use crate::{Desk, Ran, wait_until};
use std::os::unix::fs::MetadataExt;
use std::process::Command;

fn slurm(program: &str, arguments: &[&str]) -> String {
    Ran::from(Command::new(program).args(arguments).output().unwrap()).exits(0).out
}

fn queue(filter: &[&str]) -> String {
    std::thread::sleep(std::time::Duration::from_millis(200));
    slurm("squeue", &[&["--noheader", "--array", "--format=%t"], filter].concat())
}

fn array_of(submitted: &Ran) -> String {
    submitted.out.split("as job ").nth(1).and_then(|rest| rest.split(',').next()).unwrap().into()
}

fn idle() -> bool {
    queue(&[]).is_empty()
}

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn killed_and_requeued_tasks_resume() {
    let desk = Desk::new();
    let experiment = "--orders 3,5 --formulations binary --starts 16";
    let submit = format!("submit {experiment} --shards 2 --rounds 1 --out {}", quoted(AWKWARD));
    let array = array_of(&desk.run(&submit).exits(0));
    let task = |shard: u32| format!("{array}_{shard}");
    let at_work = |shard: u32| desk.count(&format!("{AWKWARD}/shards/{shard}-of-2"), "solved") > 0;
    wait_until(|| at_work(1));
    slurm("scancel", &["--signal=KILL", "--full", &task(1)]);
    wait_until(|| at_work(2));
    slurm("scontrol", &["requeue", &task(2)]);
    wait_until(|| queue(&["--jobs", &task(2)]).trim() == "PD");
    // Slurm holds a requeued task for two minutes, and fails one begun in the second it was
    // stopped.
    slurm("scontrol", &["update", &format!("job={}", task(2)), "StartTime=now+2"]);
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

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn a_running_shard_without_a_lock_is_left_alone_and_gets_the_cpus_it_asked_for() {
    let desk = Desk::new();
    let submit =
        "submit --orders 3,9 --formulations binary --starts 4 --shards 2 --threads 2 --out a -- -Q";
    let array = array_of(&desk.run(submit).exits(0));
    wait_until(|| desk.has_reached("a/shards/1-of-2", "solved", 2));
    assert_eq!(queue(&["--jobs", &array, "--sort=i", "--format=%t %C"]), "R 2\nPD 2\n");
    // As seen from another node, when locks are local.
    std::fs::remove_file(desk.path("a/shards/1-of-2/.lock")).unwrap();
    std::fs::hard_link(desk.path("a/shards/1-of-2/records.csv"), desk.path("journal")).unwrap();
    desk.run(submit).exits(0).remarks("Shards 1–2 of 2 not sent now");
    assert_eq!(desk.path("journal").metadata().unwrap().nlink(), 2, "the journal was replaced");
    assert_eq!(queue(&[]).lines().count(), 3);
    let status = desk.run("status a").exits(0).out;
    assert!(status.contains("running") && status.contains("queued"), "{status}");
    slurm("scancel", &[&array]);
    wait_until(idle);
    assert!(
        desk.read("a/logs/report.log")
            .contains("Shards 1–2 of 2 not sent now: the task was cancelled")
    );
}

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn starts_added_while_shards_are_queued_are_run() {
    let desk = Desk::new();
    desk.run(&format!("submit {SMALL} --shards 2 --out a -- --begin now+2")).exits(0);
    let wider = "--orders 5 --formulations integer --starts 9";
    let ran = desk.run(&format!("submit {wider} --shards 2 --out a -- --wait")).exits(0);
    assert!(!ran.remarks("and also new starts").err.contains("Nothing is left"));
    for experiment in [SMALL, wider] {
        desk.run(&format!("{experiment} --out local")).exits(0);
    }
    assert_eq!(desk.rows("a"), desk.rows("local"));
}

/// The first call of `sbatch` times out: before it reaches Slurm, or after.
#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn a_time_out_of_sbatch_queues_each_shard_once() {
    for effect in ["true", r#"sbatch "$@" >/dev/null"#] {
        let desk = Desk::new();
        let wrapper = format!(
            "cd \"$(dirname \"$0\")\"; mkdir called 2>/dev/null || exec sbatch \"$@\"; {effect}\n\
             echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1"
        );
        install(&desk, "sbatch", &wrapper);
        let mut submit =
            desk.command(&format!("submit {SMALL} --shards 2 --out a -- --export=NIL --wait"));
        submit.env("PATH", format!("{}:/usr/bin:/bin", desk.path("").display()));
        Ran::from(submit.output().unwrap()).exits(0).remarks("Trying again");
        desk.run(&format!("{SMALL} --out local")).exits(0);
        assert_eq!(desk.rows("a"), desk.rows("local"));
        let ours = queue(&["--states=all", "--format=%Z"]);
        assert_eq!(ours.matches(desk.0.path().to_str().unwrap()).count(), 3, "{ours}");
    }
}

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn waiting_for_a_cancelled_campaign_fails() {
    let desk = Desk::new();
    let waiting = desk
        .command(&format!("submit {SMALL} --shards 2 --out a -- --hold --wait"))
        .spawn()
        .unwrap();
    wait_until(|| queue(&[]).lines().count() == 3);
    slurm("scancel", &Vec::from_iter(queue(&["--sort=-i", "--format=%i"]).lines()));
    Ran::from(waiting.wait_with_output().unwrap()).exits(1).remarks("cancelled");
    assert!(desk.run("status a").out.contains("has stopped"));
}

#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts"]
fn too_many_shards_are_refused_with_advice() {
    let desk = Desk::new();
    let submit = "submit --orders 3 --formulations integer --starts 2000 --out a";
    desk.run(&format!("{submit} --shards 2000"))
        .exits(2)
        .remarks("MaxArraySize")
        .remarks("fewer --shards");
    desk.run(&format!("{submit} --shards 2 -- --wait")).exits(0);
    assert_eq!(
        (desk.count("a", "open"), desk.path("a/shards").read_dir().unwrap().count()),
        (0, 2)
    );
}

/// Slurm's shortest time limit is a minute, and it looks at the limits every half minute.
#[test]
#[ignore = "needs the Slurm that scripts/slurm.sh starts, and three minutes"]
fn slow_a_campaign_carries_on_across_a_time_limit() {
    let desk = Desk::new();
    let experiment = "--orders 8 --formulations binary --starts 1 --time-limit 100s";
    desk.run(&format!("submit {experiment} --shards 1 --out a -- --time 1 --wait")).exits(0);
    assert!(desk.read("a/logs/shard-1.log").contains("DUE TO TIME LIMIT"));
    assert_eq!(desk.count("a", "time-limit"), 1);
}
