//! jobs.json: what a campaign is to finish, and the jobs that it has sent.

use super::environment::Environment;
use super::sbatch_options::SbatchOptions;
use super::slurm::{JobId, Queue, Retries, State};
use crate::model::spelling::{self, Manner};
use crate::model::{Plan, Shard};
use crate::store::{Durability, replace_file};
use anyhow::{Context, Result};
use magic_common::terminal::shell::Shell;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, SystemTime};

const FILE: &str = "jobs.json";
const CANNOT_ASK: &str = "cannot learn from Slurm which jobs of this folder are queued";
/// How long after a failed call its job may still turn up in the queue.
const LATEST_ARRIVAL: Duration = Duration::from_secs(600);

/// What `submit` was asked for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    /// Its `threads` are not used: the tasks run on other machines.
    pub request: Plan,
    pub shards: u32,
    /// The threads of each task, if the user has given them.
    pub threads: Option<usize>,
    /// How often a shard may be sent.
    pub rounds: u32,
    pub max_running: Option<u32>,
    pub sbatch: SbatchOptions,
    pub report_options: Vec<String>,
    #[serde(default)]
    pub environment: Environment,
}

impl Settings {
    /// The options of the commands that make up the request, without its threads.
    pub(super) fn commands(&self, out: &Path) -> Vec<String> {
        let manner = Manner { threads: None, ..Manner::of(&self.request) };
        spelling::commands(&self.request.protocol, &manner, out, Shell::Posix)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Ledger {
    pub settings: Settings,
    /// What was sent of each shard, by the shard's index.
    pub sent: BTreeMap<u32, Sent>,
    pub jobs: Jobs,
    /// Why no further round was sent, if that is known.
    #[serde(default)]
    pub ending: Option<Ending>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Ending {
    pub reason: String,
    /// Whether all that is open has used the user's rounds or budget.
    pub is_as_asked: bool,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Sent {
    pub times: u32,
    /// The shard's progress when it was last sent.
    pub progress: u64,
    pub cancelled: bool,
}

/// The jobs that may still be in the queue.
#[derive(Default, Serialize, Deserialize)]
pub struct Jobs {
    pub arrays: Vec<Array>,
    pub reports: Vec<JobId>,
    #[serde(default)]
    pub intents: Vec<Intent>,
}

/// A job that is stored before it is sent. It stays for a while if a call failed, since Slurm may
/// have accepted the job all the same.
#[derive(Clone, Serialize, Deserialize)]
pub struct Intent {
    /// The name of the job, which no other job has.
    pub name: String,
    /// Where it may have gone. `None` is the local cluster.
    pub clusters: Vec<Option<String>>,
    pub time: SystemTime,
    /// If the job is an array, the number of shards and the array's tasks.
    pub array: Option<(u32, BTreeMap<u32, Sent>)>,
    /// The jobs of this name that are known.
    pub ids: Vec<JobId>,
}

#[derive(Serialize, Deserialize)]
pub struct Array {
    pub id: JobId,
    pub shards: u32,
    pub tasks: Vec<u32>,
}

impl Ledger {
    pub fn read(out: &Path) -> Result<Option<Self>> {
        let path = out.join(FILE);
        if !path.exists() {
            return Ok(None);
        }
        serde_json::from_str(&magic_common::text::read(&path, 1000)?).with_context(|| {
            format!("cannot use {}; remove it once no job of this folder is queued", path.display())
        })
    }

    pub fn save(&self, out: &Path) -> Result<()> {
        replace_file(&out.join(FILE), &serde_json::to_vec(self)?, Durability::Synced)
    }

    /// Notes that the intent with this index has become the job `id`.
    pub fn accept(&mut self, intent: usize, id: JobId) {
        let Intent { array, ids, .. } = &mut self.jobs.intents[intent];
        if ids.contains(&id) {
            return;
        }
        ids.push(id.clone());
        let Some((shards, due)) = array else { return self.jobs.reports.push(id) };
        if ids.len() == 1 && *shards == self.settings.shards {
            self.sent.extend(due.clone());
        }
        self.jobs.arrays.push(Array { id, shards: *shards, tasks: due.keys().copied().collect() });
    }

    /// Takes in the jobs that have the name of this intent. Returns whether it has any.
    pub fn look_for(&mut self, intent: usize, retries: &mut Retries) -> Result<bool> {
        let Intent { name, clusters, .. } = &self.jobs.intents[intent];
        let ids = Queue::named(name, clusters, retries).context(CANNOT_ASK)?;
        for id in ids {
            self.accept(intent, id);
        }
        Ok(!self.jobs.intents[intent].ids.is_empty())
    }

    pub fn ask_slurm(&mut self, retries: &mut Retries) -> Result<Queue> {
        for intent in 0..self.jobs.intents.len() {
            self.look_for(intent, retries)?;
        }
        self.jobs
            .intents
            .retain(|intent| intent.time.elapsed().unwrap_or_default() < LATEST_ARRIVAL);
        Queue::of(self.jobs.ids(), retries).context(CANNOT_ASK)
    }
}

impl Jobs {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = &JobId> {
        self.arrays.iter().map(|array| &array.id).chain(&self.reports)
    }

    pub fn has_live_array(&self, queue: &Queue) -> bool {
        self.states(queue).values().any(|&state| state != State::Cancelled)
    }

    pub fn has_live_report(&self, queue: &Queue) -> bool {
        self.reports.iter().any(|id| queue.is_live(id, None))
    }

    /// The shards whose latest task has not simply ended.
    pub fn states(&self, queue: &Queue) -> BTreeMap<Shard, State> {
        let tasks = self
            .arrays
            .iter()
            .flat_map(|array| array.tasks.iter().map(move |&index| (array, index)));
        let states = tasks.filter_map(|(array, index)| {
            Some((Shard { index, count: array.shards }, queue.state(&array.id, Some(index))?))
        });
        // Of two tasks for one shard, a live one counts.
        let (cancelled, live): (Vec<_>, Vec<_>) =
            states.partition(|&(_, state)| state == State::Cancelled);
        cancelled.into_iter().chain(live).collect()
    }

    pub fn forget_ended(&mut self, queue: &Queue) {
        self.arrays.retain_mut(|array| {
            array.tasks.retain(|&task| queue.is_live(&array.id, Some(task)));
            !array.tasks.is_empty()
        });
        self.reports.retain(|id| queue.is_live(id, None));
    }
}
