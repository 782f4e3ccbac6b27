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
const TRES_PER_TASK: Names = (&["tres-per-task"], "");
const CPUS_PER_GPU: Names = (&["cpus-per-gpu"], "");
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

/// The count at the end of an item such as `gpu:a100:2` or `gres/gpu=2`. Without one, it is 1.
fn count_of(item: &str) -> u32 {
    item.rsplit([':', '=']).next().and_then(|count| count.parse().ok()).unwrap_or(1)
}

/// The cards that one resource asks for.
fn cards_in(resource: &str) -> u32 {
    let name = resource.trim_start_matches("gres").trim_start_matches(['/', ':']);
    match name.split([':', '=']).next() {
        Some("gpu") => count_of(resource),
        Some("shard" | "mps") => 1,
        _ => 0,
    }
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

    /// The items of the last such option, or else of the variable, which are separated by commas.
    fn items<'a>(&'a self, names: Names, variable: Option<&'a str>) -> Vec<&'a str> {
        let given = self.options.iter().rfind(|option| is_one_of(option, names));
        let list = given.and_then(|option| value_of(option)).or(variable).unwrap_or_default();
        list.split(',')
            .filter(|item| !item.is_empty() && !item.eq_ignore_ascii_case("none"))
            .collect()
    }

    /// The number of cards that the user asks for in each task. A share of a card counts as one.
    pub fn cards(&self, environment: &Environment) -> u32 {
        let gres = self.items(GRES, environment.get("SBATCH_GRES"));
        let tres = self.items(TRES_PER_TASK, environment.get("SBATCH_TRES_PER_TASK"));
        let variables = ["SBATCH_GPUS", "SBATCH_GPUS_PER_NODE", "SBATCH_GPUS_PER_TASK"];
        let gpus = self.items(GPUS, variables.iter().find_map(|name| environment.get(name)));
        let total = |items: Vec<&str>, cards: fn(&str) -> u32| {
            items.into_iter().map(cards).fold(0, u32::saturating_add)
        };
        total(gres, cards_in).max(total(tres, cards_in)).max(total(gpus, count_of))
    }

    /// The option that asks for one GPU for each task, unless the user has asked for some. It
    /// replaces the user's `--gres`, and so repeats what that asks for.
    pub fn gres_with_a_gpu(&self, environment: &Environment) -> Option<String> {
        let mut resources = self.items(GRES, environment.get("SBATCH_GRES"));
        resources.push("gpu:1");
        (self.cards(environment) == 0).then(|| format!("--gres={}", resources.join(",")))
    }

    /// Slurm refuses `--cpus-per-task` beside that option.
    pub fn has_cpus_per_gpu(&self, variable: Option<&str>) -> bool {
        !self.items(CPUS_PER_GPU, variable).is_empty()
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
