use super::calls::{Failure, Retries, call};
use super::job::JobId;
use magic_common::terminal::words::joined;
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

/// The states of a task that will not run again. Any other may.
const ENDED: [&str; 8] = [
    "BOOT_FAIL",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
];

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Queued,
    Running,
    Suspended,
    Cancelled,
}

/// The state of each job, or array task, that has not simply ended.
#[derive(Default)]
pub struct Queue(BTreeMap<(JobId, Option<u32>), State>);

impl Queue {
    pub fn of<'a>(
        jobs: impl Iterator<Item = &'a JobId>,
        retries: &mut Retries,
    ) -> Result<Self, Failure> {
        let mut queue = Self::default();
        let mut by_cluster = BTreeMap::<_, Vec<u64>>::new();
        for job in jobs {
            by_cluster.entry(&job.cluster).or_default().push(job.number);
        }
        for (cluster, numbers) in by_cluster {
            let jobs = format!("--jobs={}", joined(numbers, ","));
            for line in
                retries.retry(|| squeue(cluster, &["--array", "--format=%F %K %T", &jobs]))?.lines()
            {
                let [number, task, state] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                    continue;
                };
                let state = match state {
                    _ if ENDED.contains(&state) => continue,
                    "CANCELLED" => State::Cancelled,
                    "SUSPENDED" | "STOPPED" => State::Suspended,
                    "RUNNING" | "COMPLETING" | "CONFIGURING" | "SIGNALING" | "STAGE_OUT" => {
                        State::Running
                    }
                    _ => State::Queued,
                };
                let Ok(number) = number.parse() else { continue };
                queue
                    .0
                    .insert((JobId { number, cluster: cluster.clone() }, task.parse().ok()), state);
            }
        }
        Ok(queue)
    }

    /// The jobs of this name that Slurm remembers.
    pub fn named(
        name: &str,
        clusters: &[Option<String>],
        retries: &mut Retries,
    ) -> Result<BTreeSet<JobId>, Failure> {
        let mut ids = BTreeSet::new();
        for cluster in clusters {
            let listed = retries
                .retry(|| squeue(cluster, &["--format=%F %j", &format!("--name={name}")]))?;
            let numbers = listed
                .lines()
                .filter_map(|line| line.trim().strip_suffix(name)?.trim().parse().ok());
            ids.extend(numbers.map(|number| JobId { number, cluster: cluster.clone() }));
        }
        Ok(ids)
    }

    /// Slurm may list the tasks that have not begun as one job.
    pub fn state(&self, job: &JobId, task: Option<u32>) -> Option<State> {
        self.0.get(&(job.clone(), task)).or_else(|| self.0.get(&(job.clone(), None))).copied()
    }

    /// Whether a job or one of its tasks is running, or may still run.
    pub fn is_live(&self, job: &JobId, task: Option<u32>) -> bool {
        self.state(job, task).is_some_and(|state| state != State::Cancelled)
    }
}

fn squeue(cluster: &Option<String>, options: &[&str]) -> Result<String, Failure> {
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--states=all"]).args(options);
    squeue.args(cluster.iter().map(|cluster| format!("--clusters={cluster}")));
    // A user's default filters would hide jobs.
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_"))
    {
        squeue.env_remove(name);
    }
    match call(&mut squeue, "") {
        // Slurm forgets a job a few minutes after its end.
        Err(failure) if failure.message.contains("Invalid job id") => Ok(String::new()),
        answer => answer.map(|said| said.answer),
    }
}
