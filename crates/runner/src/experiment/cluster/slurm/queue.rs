//! Talking to `sbatch` and `squeue`.

use crate::terminal::words::{joined, shell_word};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;
use std::process::{Command, Stdio};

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

pub struct Job {
    pub options: Vec<String>,
    pub script: String,
    /// Variables that `sbatch` must not see.
    pub hidden_variables: &'static [&'static str],
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct JobId {
    pub number: u64,
    pub cluster: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Queued,
    Running,
    Cancelled,
}

/// The state of each job, or array task, that has not simply ended.
#[derive(Default)]
pub struct Queue(BTreeMap<(JobId, Option<u32>), State>);

pub fn check_installed() -> Result<()> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    ensure!(
        std::env::split_paths(&path).any(|folder| folder.join("sbatch").is_file()),
        "`sbatch` is not on the PATH; submit from a login node of a Slurm cluster, or see the \
         scripts with --dry-run"
    );
    Ok(())
}

/// A path as part of a file name pattern. Slurm expands `%` unless the pattern has a backslash.
pub fn literal(path: &str) -> String {
    if path.contains('\\') { path.replace('\\', r"\\") } else { path.replace('%', "%%") }
}

impl Job {
    pub fn submit(&self) -> Result<JobId> {
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").args(&self.options);
        for variable in self.hidden_variables {
            sbatch.env_remove(variable);
        }
        sbatch.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = sbatch.spawn().context("cannot run `sbatch`")?;
        if let Some(mut stdin) = child.stdin.take() {
            // An sbatch that refuses its options reads nothing; its message says more than this error.
            let _ = stdin.write_all(self.script.as_bytes());
        }
        let output = child.wait_with_output().context("cannot run `sbatch`")?;
        let [answer, complaint] =
            [&output.stdout, &output.stderr].map(|o| String::from_utf8_lossy(o));
        let said = format!("{complaint}{answer}");
        ensure!(
            output.status.success(),
            "sbatch refused the job ({}): {}",
            output.status,
            said.trim()
        );
        let id = answer.lines().rev().find_map(|line| {
            let (text, cluster) = line.split_once(';').map_or((line, None), |(a, b)| (a, Some(b)));
            let number = text.split(' ').find_map(|word| word.parse().ok())?;
            Some(JobId { number, cluster: cluster.map(|name| name.trim().into()) })
        });
        id.with_context(|| format!("sbatch gave no job number: {}", said.trim()))
    }
}

/// The script, with the options of `sbatch` in a comment.
impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shebang, body) = self.script.split_once('\n').unwrap_or_default();
        let options = joined(self.options.iter().map(|option| shell_word(option)), " ");
        write!(f, "{shebang}\n# sbatch --parsable {}\n{body}", options.replace('\n', "\n# "))
    }
}

impl Queue {
    pub fn of<'a>(jobs: impl Iterator<Item = &'a JobId>) -> Result<Self> {
        let (mut queue, mut by_cluster) = (Self::default(), BTreeMap::<_, Vec<u64>>::new());
        jobs.for_each(|job| by_cluster.entry(&job.cluster).or_default().push(job.number));
        for (cluster, numbers) in by_cluster {
            for line in squeue(cluster.as_deref(), &numbers)?.lines() {
                let [number, task, state] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                    continue;
                };
                let state = match state {
                    _ if ENDED.contains(&state) => continue,
                    "CANCELLED" => State::Cancelled,
                    "RUNNING" | "COMPLETING" => State::Running,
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

    /// Slurm may list the tasks that have not begun as one job.
    pub fn state(&self, job: &JobId, task: Option<u32>) -> Option<State> {
        self.0.get(&(job.clone(), task)).or_else(|| self.0.get(&(job.clone(), None))).copied()
    }
}

fn squeue(cluster: Option<&str>, jobs: &[u64]) -> Result<String> {
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--array", "--states=all", "--format=%F %K %T"]);
    squeue
        .arg(format!("--jobs={}", joined(jobs, ",")))
        .args(cluster.map(|c| format!("--clusters={c}")));
    // A user's default filters would hide jobs.
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_"))
    {
        squeue.env_remove(name);
    }
    let output = squeue.output().context("cannot run `squeue`")?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    // Slurm forgets a job a few minutes after its end.
    let answered = output.status.success() || complaint.contains("Invalid job id");
    ensure!(answered, "squeue failed ({}): {}", output.status, complaint.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
