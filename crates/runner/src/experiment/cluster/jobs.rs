//! The two jobs of a round: an array of shards, and the report that follows it.

use super::ledger::Settings;
use super::slurm::{self, Job};
use crate::experiment::model::spelling;
use crate::experiment::store::merge;
use crate::terminal::words::{joined, runs, shell_word};
use anyhow::{Context, Result};
use std::path::Path;

/// `--time-min` lets it into a partition with a lower time limit.
const REPORT_RESOURCES: [&str; 3] = ["--cpus-per-task=1", "--time=30", "--time-min=5"];
/// Resources that a user's environment asks for every job.
const RESOURCE_VARIABLES: &[&str] =
    &["SBATCH_EXCLUSIVE", "SBATCH_GRES", "SBATCH_GPUS", "SBATCH_MEM_PER_NODE", "SBATCH_ARRAY_INX"];

pub struct Round<'a> {
    pub settings: &'a Settings,
    pub out: &'a Path,
    /// All jobs of a campaign go where its first went, since a dependency cannot cross clusters.
    pub cluster: Option<String>,
}

impl Round<'_> {
    pub fn array(&self, tasks: &[u32]) -> Result<Job> {
        let Settings { request, shards, threads, max_running, sbatch, .. } = self.settings;
        let tail = format!(
            "--threads {} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" \\\n  --out {}/\"$SLURM_ARRAY_TASK_ID-of-{shards}\"",
            threads.map_or("\"${SLURM_CPUS_PER_TASK:-1}\"".into(), |n| n.to_string()),
            shell_word(text(&merge::shards_of(self.out))?)
        );
        let commands =
            spelling::of_plan(request).into_iter().map(|words| format!("{words} \\\n  {tail}"));
        let indices = runs(&Vec::from_iter(tasks.iter().map(|&task| task as usize)), "-", ",");
        let throttle = max_running.map_or(String::new(), |limit| format!("%{limit}"));
        let options = (threads.map(|threads| format!("--cpus-per-task={threads}")).into_iter())
            .chain(sbatch.for_array())
            .chain([format!("--array={indices}{throttle}")]);
        // A task would inherit this variable from the report job that sends it.
        self.job(
            ("magic-dr", "shard-%a.log"),
            options,
            commands.collect(),
            &["SLURM_CPUS_PER_TASK"],
        )
    }

    /// It runs when the jobs `after` have ended, in whatever way.
    pub fn report(&self, after: &[impl ToString]) -> Result<Job> {
        let options = (REPORT_RESOURCES.map(String::from).into_iter())
            .chain(self.settings.sbatch.for_report())
            .chain(self.settings.report_options.clone())
            .chain([format!(
                "--dependency=afterany:{}",
                joined(after.iter().map(ToString::to_string), ":")
            )]);
        let command = format!("report {} --carry-on", shell_word(text(self.out)?));
        self.job(("magic-dr-report", "report.log"), options, vec![command], RESOURCE_VARIABLES)
    }

    fn job(
        &self,
        (name, log): (&str, &str),
        options: impl Iterator<Item = String>,
        commands: Vec<String>,
        hidden_variables: &'static [&'static str],
    ) -> Result<Job> {
        let logs = slurm::literal(text(&self.out.join("logs"))?);
        let ours = [format!("--job-name={name}"), format!("--output={logs}/{log}")];
        let options =
            (ours.into_iter().chain(["--open-mode=append", "--requeue"].map(String::from)))
                .chain(options)
                .chain(self.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        let program = shell_word(text(&crate::terminal::program::path()?)?);
        // With the trap, the shell waits for a command that is saving its work after SIGTERM.
        let mut script = String::from("#!/bin/sh\nset -e\ntrap 'exit 130' TERM\n");
        for (index, command) in commands.iter().enumerate() {
            let exec = if index + 1 == commands.len() { "exec " } else { "" };
            script += &format!("{exec}{program} {command}\n");
        }
        Ok(Job { options: options.collect(), script, hidden_variables })
    }
}

fn text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| format!("{} is not UTF-8", path.display()))
}
