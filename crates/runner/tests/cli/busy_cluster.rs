//! Campaigns on the stand-ins of `tests/fixtures/stand-ins`, whose calls can fail.
#![cfg(unix)]

use crate::{Desk, Ran, in_repository};
use std::collections::BTreeSet;
use std::process::Command;

const EXPERIMENT: &str = "--orders 4 --formulations integer --starts 6 --max-iterations 500";

struct Cluster(Desk);

impl Cluster {
    /// `fail` is the number of a call, and `before` or `after`.
    fn new(fail: &str) -> Self {
        let desk = Desk::new();
        std::fs::create_dir(desk.path("jobs")).unwrap();
        for name in ["sbatch", "squeue"] {
            let stand_in = in_repository("crates/runner/tests/fixtures/stand-ins").join(name);
            std::os::unix::fs::symlink(stand_in, desk.path(name)).unwrap();
        }
        desk.write("fail", format!("{fail}\n"));
        Self(desk)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = self.0.command(line);
        command.env("PATH", self.0.path("")).env("MAGIC_DR_SLURM_PATIENCE", "5");
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.command(line).output().unwrap().into()
    }

    fn submit(&self) -> Ran {
        self.run(&format!("submit {EXPERIMENT} --shards 2 --out a"))
    }

    fn file(&self, job: u32, name: &str) -> String {
        self.0.read(&format!("jobs/{job}/{name}"))
    }

    fn set_state(&self, job: u32, state: &str) {
        self.0.write(&format!("jobs/{job}/state"), state);
    }

    fn pending(&self) -> Vec<u32> {
        let sent = (41..).take_while(|job| self.0.path(&format!("jobs/{job}")).exists());
        sent.filter(|&job| self.file(job, "state").trim() == "PENDING").collect()
    }

    /// Runs the script of a job with an empty environment. The tasks of the first array stop early.
    fn run_job(&self, job: u32) {
        self.set_state(job, "RUNNING");
        let limit = if job == 41 { "--max-iterations 5 --threads" } else { "--threads" };
        for task in self.file(job, "tasks").lines() {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", &self.file(job, "script").replace("--threads", limit)]).env_clear();
            shell.env("SLURM_ARRAY_TASK_ID", task).env("SLURM_ARRAY_JOB_ID", job.to_string());
            Ran::from(shell.env("MAGIC_DR_SLURM_PATIENCE", "5").output().unwrap()).exits(0);
        }
        self.set_state(job, "COMPLETED");
    }

    /// Runs the jobs in their order, and checks that no shard is ever queued twice.
    fn run_to_the_end(&self) {
        while let Some(&job) = self.pending().first() {
            let tasks: String = self.pending().iter().map(|&job| self.file(job, "tasks")).collect();
            assert_eq!(tasks.lines().count(), BTreeSet::from_iter(tasks.lines()).len(), "{tasks}");
            self.run_job(job);
        }
        assert!(self.run("status a").exits(0).out.ends_with("The campaign is done.\n"));
        self.0.run(&format!("{EXPERIMENT} --out local")).exits(0);
        assert_eq!(self.0.rows("a"), self.0.rows("local"));
    }
}

#[test]
fn a_campaign_of_two_rounds_survives_the_failure_of_any_call() {
    let campaign = |fail: &str| {
        let cluster = Cluster::new(fail);
        cluster.submit().exits(0).remarks("maintenance on day 12");
        cluster.run_to_the_end();
        assert_eq!(cluster.0.path("jobs").read_dir().unwrap().count(), 4, "{fail}");
        cluster.0.read("calls").lines().count()
    };
    let calls = campaign("");
    assert!(calls >= 7);
    for call in 1..=calls {
        assert!(["before", "after"].iter().all(|when| campaign(&format!("{call} {when}")) > calls));
    }
}

#[test]
fn a_submit_that_gave_up_is_continued_by_the_command_of_status() {
    let cluster = Cluster::new("1 after\n2 before");
    let mut impatient =
        cluster.command(&format!("submit {EXPERIMENT} --shards 2 --out a -- -J mine"));
    Ran::from(impatient.env("MAGIC_DR_SLURM_PATIENCE", "0").output().unwrap())
        .exits(2)
        .remarks("too busy");
    let status = cluster.run("status a").exits(0).out;
    assert!(
        status.contains("has stopped. The error was: sbatch failed") && status.contains("queued"),
        "{status}"
    );
    cluster.run(&format!("submit {}", status.rsplit(" submit ").next().unwrap())).exits(0);
    assert!(cluster.run("status a").out.ends_with("is under way.\n"));
    assert!(
        cluster.file(41, "name").starts_with("mine-1-")
            && cluster.file(42, "name").starts_with("mine-report-1-")
    );
    cluster.run_to_the_end();
}

#[test]
fn an_array_that_turns_up_after_it_was_sent_again_runs_no_shard() {
    let cluster = Cluster::new("1 before");
    cluster.submit().exits(0);
    cluster.0.copy_in(&cluster.0.path("jobs/41"), "jobs/43");
    cluster.run_job(41);
    let rows = cluster.0.rows("a/shards/1-of-2");
    cluster.run_job(42);
    assert_eq!((cluster.pending(), cluster.file(44, "tasks")), (vec![43, 44], "N/A\n".into()));
    cluster.run_job(43);
    assert_eq!(cluster.0.rows("a/shards/1-of-2"), rows);
    cluster.run_to_the_end();
}

#[test]
fn every_round_gets_the_variables_of_the_first() {
    let cluster = Cluster::new("");
    let mut submit = cluster.command(&format!("submit {EXPERIMENT} --shards 2 --out a"));
    submit.envs([("SBATCH_MEM_PER_NODE", "9G"), ("SBATCH_ACCOUNT", "lab"), ("SBATCH_WAIT", "0")]);
    Ran::from(submit.output().unwrap()).exits(0);
    cluster.run_to_the_end();
    let array = "SBATCH_ACCOUNT=lab\nSBATCH_MEM_PER_NODE=9G\n";
    let report = "SBATCH_ACCOUNT=lab\n";
    assert_eq!(
        [41, 42, 43, 44].map(|job| cluster.file(job, "variables")),
        [array, report, array, report]
    );
}

#[test]
fn waiting_succeeds_only_if_the_work_or_the_rounds_are_used_up() {
    for (is_cancelled, exit, reason) in
        [(false, 0, "--rounds is used up"), (true, 1, "was cancelled")]
    {
        let cluster = Cluster::new("4 before");
        let mut submit =
            cluster.command(&format!("submit {EXPERIMENT} --shards 2 --rounds 1 --out a"));
        let waiting = submit.env("SBATCH_WAIT", "1").spawn().unwrap();
        crate::wait_until(|| {
            cluster.0.path("calls").exists() && cluster.0.read("calls").contains("squeue")
        });
        cluster.set_state(41, "SUSPENDED");
        assert!(cluster.run("status a").out.contains("suspended"));
        cluster.run_job(41);
        if is_cancelled {
            cluster.set_state(42, "CANCELLED")
        } else {
            cluster.run_job(42)
        }
        Ran::from(waiting.wait_with_output().unwrap())
            .exits(exit)
            .remarks(reason)
            .remarks("This continues it");
    }
}

/// The release sent the jobs 41 and 42 for this experiment.
#[test]
fn a_campaign_of_release_01816ac_carries_on() {
    let cluster = Cluster::new("");
    cluster.submit().exits(0);
    cluster.0.write("a/jobs.json", include_str!("../fixtures/jobs-01816ac.json"));
    assert!(cluster.run("status a").out.ends_with("is under way.\n"));
    cluster.run_to_the_end();
}

#[test]
fn a_report_job_that_a_gpu_partition_rejects_gets_the_advice_that_helps() {
    let cluster = Cluster::new("");
    cluster.0.write("needs-gpu", "");
    let line = "submit --orders 5 --starts 2 --shards 2 --gpu --out a";
    let refused = cluster.run(line).exits(2).remarks("asks for no GPU");
    assert!(!refused.err.contains("fewer --shards"), "{}", refused.err);
    cluster.run(&format!("{line} --report-options=--gres=gpu:1")).exits(0);
    assert_eq!(cluster.pending(), [41, 42]);
}
