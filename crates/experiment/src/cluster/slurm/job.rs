use super::calls::{Failure, Said, call};
use magic_common::terminal::console::remark;
use magic_common::terminal::shell::posix_word;
use magic_common::terminal::words::joined;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::process::Command;

pub struct Job {
    pub options: Vec<String>,
    pub script: String,
    /// The variables that `sbatch` gets, or with `None` must not see.
    pub variables: BTreeMap<String, Option<String>>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct JobId {
    pub number: u64,
    pub cluster: Option<String>,
}

/// A path as part of a file name pattern. Slurm expands `%` unless the pattern has a backslash.
pub fn literal(path: &str) -> String {
    if path.contains('\\') { path.replace('\\', r"\\") } else { path.replace('%', "%%") }
}

impl Job {
    /// Calls `sbatch` once. Returns `None` if the call succeeded, but did not print one job number
    /// in the `--parsable` form.
    pub fn submit(&self) -> Result<Option<JobId>, Failure> {
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").args(&self.options);
        for (name, value) in &self.variables {
            match value {
                Some(value) => sbatch.env(name, value),
                None => sbatch.env_remove(name),
            };
        }
        let Said { answer, complaint } = call(&mut sbatch, &self.script)?;
        let banner = answer.lines().filter(|line| JobId::parse(line).is_none());
        for line in complaint.lines().chain(banner).filter(|line| !line.trim().is_empty()) {
            remark!("{line}");
        }
        let mut ids = answer.lines().filter_map(JobId::parse);
        Ok(ids.next().filter(|_| ids.next().is_none()))
    }
}

impl JobId {
    /// `41`, or `41;west`.
    fn parse(line: &str) -> Option<Self> {
        let (number, cluster) =
            line.trim_end().split_once(';').map_or((line.trim_end(), None), |(a, b)| (a, Some(b)));
        let is_parsable = number.bytes().all(|byte| byte.is_ascii_digit())
            && cluster.is_none_or(|name| !name.contains([' ', ';']));
        Some(Self {
            number: number.parse().ok().filter(|_| is_parsable)?,
            cluster: cluster.map(String::from),
        })
    }
}

/// The script, with the options of `sbatch` in a comment.
impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shebang, body) = self.script.split_once('\n').unwrap_or_default();
        let options = joined(self.options.iter().map(|option| posix_word(option)), " ");
        write!(f, "{shebang}\n# sbatch --parsable {}\n{body}", options.replace('\n', "\n# "))
    }
}
