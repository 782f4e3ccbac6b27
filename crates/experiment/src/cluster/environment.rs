//! The variables that `submit` was called with, so that every round is sent as the first was.

use magic_common::terminal::shell::posix_word;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What `sbatch` reads besides `SBATCH_*`.
const ALSO_READ: [&str; 2] = ["SLURM_CLUSTERS", "SLURM_HINT"];
/// How the variables begin that ask for the tasks' resources, which the report job does not need.
const RESOURCES: [&str; 7] = [
    "SBATCH_EXCLUSIVE",
    "SBATCH_GRES",
    "SBATCH_GPU",
    "SBATCH_CPUS_PER_GPU",
    "SBATCH_MEM_PER_GPU",
    "SBATCH_MEM_PER_NODE",
    "SBATCH_TRES",
];
/// `submit` itself does the waiting and writes the array. A task would inherit the last of these
/// from a report job.
const NEVER_PASSED: [&str; 3] = ["SBATCH_WAIT", "SBATCH_ARRAY_INX", "SLURM_CPUS_PER_TASK"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Environment {
    variables: BTreeMap<String, String>,
    path: Option<String>,
    slurm_conf: Option<String>,
}

/// The environment of this process. It also serves an older campaign, which has stored none.
impl Default for Environment {
    fn default() -> Self {
        let all = std::env::vars_os()
            .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
        let is_read = |name: &str| name.starts_with("SBATCH_") || ALSO_READ.contains(&name);
        let [path, slurm_conf] = ["PATH", "SLURM_CONF"].map(|name| std::env::var(name).ok());
        Self { variables: all.filter(|(name, _)| is_read(name)).collect(), path, slurm_conf }
    }
}

impl Environment {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.variables.get(name).map(String::as_str)
    }

    /// What to set, and with `None` what to hide, in this process's call of `sbatch`.
    pub fn for_sbatch(&self, is_report: bool) -> BTreeMap<String, Option<String>> {
        let is_passed =
            |name: &str| !(is_report && RESOURCES.iter().any(|start| name.starts_with(start)));
        let stored = self.variables.iter().filter(|(name, _)| is_passed(name));
        (Self::default().variables.into_keys().map(|name| (name, None)))
            .chain(stored.map(|(name, value)| (name.clone(), Some(value.clone()))))
            .chain(NEVER_PASSED.map(|name| (name.into(), None)))
            .collect()
    }

    /// Lines of shell with which a job finds Slurm, even if it was sent with `--export=NIL`.
    pub fn for_finding_slurm(&self) -> String {
        let mut lines = String::new();
        if let Some(path) = &self.path {
            lines += &format!("export PATH={}\"${{PATH:+:$PATH}}\"\n", posix_word(path));
        }
        if let Some(conf) = &self.slurm_conf {
            lines +=
                &format!("[ -n \"${{SLURM_CONF-}}\" ] || export SLURM_CONF={}\n", posix_word(conf));
        }
        lines
    }

    /// The assignments that go before a command.
    pub fn as_shell(&self) -> String {
        self.variables
            .iter()
            .map(|(name, value)| format!("{name}={} ", posix_word(value)))
            .collect()
    }
}
