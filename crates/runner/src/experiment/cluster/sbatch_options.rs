//! The user's options for `sbatch`, and which job gets which.

use super::environment::Environment;
use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

/// Long names, and the short letters of those that have one.
type Names = (&'static [&'static str], &'static str);

/// Who pays and where it runs. The report job shares these with the array, and no resources.
const PLACEMENT: Names = (
    &[
        "account",
        "partition",
        "qos",
        "reservation",
        "constraint",
        "clusters",
        "chdir",
        "export",
        "comment",
        "wckey",
        "mail-type",
        "mail-user",
        "uid",
        "gid",
    ],
    "ApqCMD",
);
/// These say when to begin, which means nothing to a later round.
const FIRST_ROUND: Names = (&["begin", "dependency", "hold"], "bdH");
const CLUSTERS: Names = (&["clusters"], "M");
const JOB_NAME: Names = (&["job-name"], "J");
const GRES: Names = (&["gres"], "");
const GPUS: Names = (&["gpus", "gpus-per-node", "gpus-per-socket", "gpus-per-task"], "G");
/// The short options that take no value, and so can stand together as in `-Qv`.
const FLAGS: &str = "HOQWksv";

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SbatchOptions {
    /// Each option together with its value.
    options: Vec<Vec<String>>,
    /// The user's `--job-name`, with which the names of the jobs begin.
    #[serde(default)]
    pub name: Option<String>,
    /// The K of `--array=%K`.
    #[serde(skip)]
    pub max_running: Option<u32>,
    /// `--wait` must cover the whole campaign, so `submit` does the waiting.
    #[serde(skip)]
    pub wait: bool,
}

fn is_one_of(option: &[String], (long, short): Names) -> bool {
    match option[0].strip_prefix("--").and_then(|rest| rest.split('=').next()) {
        // sbatch takes the beginning of a name for the name.
        Some(name) => name.len() >= 3 && long.iter().any(|long| long.starts_with(name)),
        None => {
            option[0].strip_prefix('-').is_some_and(|rest| rest.starts_with(|c| short.contains(c)))
        }
    }
}

fn value_of(option: &[String]) -> Option<&str> {
    let attached = if option[0].starts_with("--") {
        option[0].split_once('=').map(|(_, value)| value)
    } else {
        option[0].get(2..)
    };
    option.get(1).map(String::as_str).or(attached)
}

impl SbatchOptions {
    pub fn parse(words: &[String]) -> Result<Self> {
        let mut options: Vec<Vec<String>> = Vec::new();
        for word in words {
            match (word.strip_prefix('-'), options.last_mut()) {
                (Some(mut rest), _) => {
                    while rest.len() > 1
                        && rest.starts_with(|c| FLAGS.contains(c))
                        && !rest.starts_with('k')
                    {
                        options.push(vec![format!("-{}", &rest[..1])]);
                        rest = &rest[1..];
                    }
                    options.push(vec![format!("-{rest}")]);
                }
                (None, Some(option)) => option.push(word.clone()),
                (None, None) => bail!("{word:?} is not an option of sbatch"),
            }
        }
        let mut parsed = Self::default();
        for option in options {
            let text = option.join(" ");
            if is_one_of(&option, (&["array", "wrap"], "a")) {
                let throttle =
                    text.split_once('%').filter(|(range, _)| !range.contains(char::is_numeric));
                parsed.max_running = throttle.and_then(|(_, limit)| limit.parse().ok());
                if parsed.max_running.is_none() {
                    bail!(
                        "`submit` writes the array and its script itself; leave out {text}. \
                         --max-running limits the tasks that run at a time"
                    );
                }
            } else if is_one_of(&option, (&["wait"], "W")) {
                parsed.wait = true;
            } else if is_one_of(&option, JOB_NAME) {
                parsed.name = value_of(&option).map(String::from);
            } else if !is_one_of(&option, (&["quiet"], "Q")) {
                // `--quiet` would hide the job's number, and nothing else is printed.
                parsed.options.push(option);
            }
        }
        Ok(parsed)
    }

    pub fn for_array(&self) -> impl Iterator<Item = String> {
        self.unnamed().flatten().cloned()
    }

    /// The option that asks for one GPU for each task, unless the user has asked for some. It
    /// replaces the user's `--gres`, and so repeats what that asks for.
    pub fn gres_with_a_gpu(&self, environment: &Environment) -> Option<String> {
        let given = self.options.iter().rfind(|option| is_one_of(option, GRES));
        let gres = given.and_then(|option| value_of(option)).or(environment.get("SBATCH_GRES"));
        let mut resources = Vec::from_iter(gres.into_iter().flat_map(|gres| gres.split(',')));
        resources.retain(|resource| !resource.is_empty() && !resource.eq_ignore_ascii_case("none"));
        let variables = ["SBATCH_GPUS", "SBATCH_GPUS_PER_NODE", "SBATCH_GPUS_PER_TASK"];
        let has_a_gpu = resources.iter().any(|resource| resource.starts_with("gpu"))
            || self.options.iter().any(|option| is_one_of(option, GPUS))
            || variables.iter().any(|name| environment.get(name).is_some());
        resources.push("gpu:1");
        (!has_a_gpu).then(|| format!("--gres={}", resources.join(",")))
    }

    pub fn for_report(&self) -> impl Iterator<Item = String> {
        self.options.iter().filter(|option| is_one_of(option, PLACEMENT)).flatten().cloned()
    }

    pub fn clusters(&self) -> Option<&str> {
        value_of(self.options.iter().rfind(|option| is_one_of(option, CLUSTERS))?)
    }

    /// An older campaign may hold a name among its options, which would replace ours.
    fn unnamed(&self) -> impl Iterator<Item = &Vec<String>> {
        self.options.iter().filter(|option| !is_one_of(option, JOB_NAME))
    }

    pub fn forget_first_round(&mut self) {
        self.options.retain(|option| !is_one_of(option, FIRST_ROUND));
    }
}
