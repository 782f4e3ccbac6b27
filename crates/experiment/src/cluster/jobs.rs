//! The two jobs of a round: an array of shards, and the report that follows it.

use super::ledger::Settings;
use super::sbatch_options::SbatchOptions;
use super::slurm::{self, Job};
use crate::store::merge;
use anyhow::{Context, Result};
use magic_common::terminal::shell::posix_word;
use magic_common::terminal::words::{joined, runs};
use std::path::Path;

/// Slurm may cut the report job to five minutes, which lets it into a partition with a low time
/// limit. Waiting for the folder and for Slurm can take three and a half of these. A large folder
/// needs more.
const REPORT_MINUTES: u64 = 5;
const STARTS_PER_FURTHER_MINUTE: u64 = 500_000;
/// A link in a shard's folder, to the number of the array that runs it.
pub const CLAIM: &str = ".claim";

pub struct Round<'a> {
    pub settings: &'a Settings,
    pub out: &'a Path,
    /// All jobs of a campaign go where its first went, since a dependency cannot cross clusters.
    pub cluster: Option<String>,
    /// The name of the job, which no other has. A dry run has none.
    pub name: Option<&'a str>,
}

impl Round<'_> {
    pub fn array(&self, tasks: &[u32]) -> Result<Job> {
        let Settings { request, shards, threads, max_running, sbatch, environment, .. } =
            self.settings;
        let folder = format!(
            "{}/\"$SLURM_ARRAY_TASK_ID-of-{shards}\"",
            posix_word(text(&merge::shards_of(self.out))?)
        );
        let has_cpus_per_gpu = sbatch.has_cpus_per_gpu(environment.get("SBATCH_CPUS_PER_GPU"));
        let cpus = if has_cpus_per_gpu { "SLURM_CPUS_PER_GPU" } else { "SLURM_CPUS_PER_TASK" };
        let tail = format!(
            "--threads {} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" \\\n  --out {folder}",
            threads.map_or(format!("\"${{{cpus}:-1}}\""), |n| n.to_string()),
        );
        let commands = self
            .settings
            .commands(self.out)
            .into_iter()
            .map(|words| format!("{words} \\\n  {tail}"));
        let indices = runs(&Vec::from_iter(tasks.iter().map(|&task| task as usize)), "-", ",");
        let throttle = max_running.map_or(String::new(), |limit| format!("%{limit}"));
        let gpu = if request.gpu { sbatch.gres_with_a_gpu(environment) } else { None };
        let cpus_per_task = threads.filter(|_| !has_cpus_per_gpu);
        let options =
            (cpus_per_task.map(|threads| format!("--cpus-per-task={threads}")).into_iter())
                .chain(sbatch.for_array())
                .chain(gpu)
                .chain([format!("--array={indices}{throttle}")]);
        // A call that timed out may still queue its array after another was sent. The claim lets
        // only one of them run a shard.
        let claim = format!(
            "claim={folder}/{CLAIM}\n\
             ln -s \"$SLURM_ARRAY_JOB_ID\" \"$claim\" 2>/dev/null || true\n\
             [ ! -L \"$claim\" ] || \
             [ \"$(readlink \"$claim\")\" = \"$SLURM_ARRAY_JOB_ID\" ] || exit 0\n"
        );
        let claim = if self.name.is_some() { &claim } else { "" };
        self.job("shard-%a.log", options, claim, commands.collect(), false)
    }

    /// It runs when the jobs `after` have ended, in whatever way.
    pub fn report(&self, after: &[impl ToString]) -> Result<Job> {
        let starts: u64 = self
            .settings
            .request
            .protocol
            .cases
            .iter()
            .map(|planned| u64::from(planned.starts))
            .sum();
        let least = format!("--time-min={}", REPORT_MINUTES + starts / STARTS_PER_FURTHER_MINUTE);
        let given = SbatchOptions::parse(&self.settings.report_options)?;
        let one_cpu = (!given.has_cpus_per_gpu(None)).then(|| "--cpus-per-task=1".into());
        let options = (one_cpu.into_iter().chain(["--time=30".into(), least]))
            .chain(self.settings.sbatch.for_report())
            .chain(self.settings.report_options.clone())
            .chain([format!(
                "--dependency=afterany:{}",
                joined(after.iter().map(ToString::to_string), ":")
            )]);
        let view = self.settings.request.view.iter().map(|word| format!(" {}", posix_word(word)));
        let command =
            format!("report {} --carry-on{}", posix_word(text(self.out)?), joined(view, ""));
        self.job(
            "report.log",
            options,
            &self.settings.environment.for_finding_slurm(),
            vec![command],
            true,
        )
    }

    fn job(
        &self,
        log: &str,
        options: impl Iterator<Item = String>,
        preamble: &str,
        commands: Vec<String>,
        is_report: bool,
    ) -> Result<Job> {
        let logs = slurm::literal(text(&self.out.join("logs"))?);
        let name = self.name.unwrap_or(if is_report { "magic-dr-report" } else { "magic-dr" });
        let ours = [format!("--job-name={name}"), format!("--output={logs}/{log}")];
        let options =
            (ours.into_iter().chain(["--open-mode=append", "--requeue"].map(String::from)))
                .chain(options)
                .chain(self.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        let program = posix_word(text(&magic_common::terminal::program::path()?)?);
        // With the trap, the shell waits for a command that is saving its work after SIGTERM.
        let mut script = format!("#!/bin/sh\nset -e\ntrap 'exit 130' TERM\n{preamble}");
        for (index, command) in commands.iter().enumerate() {
            let exec = if index + 1 == commands.len() { "exec " } else { "" };
            script += &format!("{exec}{program} {command}\n");
        }
        Ok(Job {
            options: options.collect(),
            script,
            variables: self.settings.environment.for_sbatch(is_report),
        })
    }
}

fn text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| format!("{} is not UTF-8", path.display()))
}
