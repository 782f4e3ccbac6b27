//! jobs.json: what a campaign is to finish, and the jobs that it has sent.

use super::sbatch_options::SbatchOptions;
use super::slurm::{JobId, Queue, State};
use crate::experiment::model::{Plan, Shard};
use crate::experiment::store::{Durability, replace_file};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const FILE: &str = "jobs.json";

/// What `submit` was asked for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    /// Its `threads` are not used: the tasks run on other machines.
    pub request: Plan,
    pub shards: u32,
    /// Per task, if given.
    pub threads: Option<usize>,
    /// How often a shard may be sent.
    pub rounds: u32,
    pub max_running: Option<u32>,
    pub sbatch: SbatchOptions,
    pub report_options: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Ledger {
    pub settings: Settings,
    /// By the index of the shard.
    pub sent: BTreeMap<u32, Sent>,
    pub jobs: Jobs,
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
        serde_json::from_str(&crate::text::read(&path, 100)?).with_context(|| {
            format!("cannot use {}; remove it once no job of this folder is queued", path.display())
        })
    }

    pub fn save(&self, out: &Path) -> Result<()> {
        replace_file(&out.join(FILE), &serde_json::to_vec(self)?, Durability::Synced)
    }
}

impl Jobs {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = &JobId> {
        self.arrays.iter().map(|array| &array.id).chain(&self.reports)
    }

    pub fn ask_slurm(&self) -> Result<Queue> {
        Queue::of(self.ids())
            .context("cannot learn from Slurm which jobs of this folder are queued")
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
        states.collect()
    }

    pub fn forget_ended(&mut self, queue: &Queue) {
        let is_live =
            |id: &JobId, task| queue.state(id, task).is_some_and(|state| state != State::Cancelled);
        self.arrays.retain_mut(|array| {
            array.tasks.retain(|&task| is_live(&array.id, Some(task)));
            !array.tasks.is_empty()
        });
        self.reports.retain(|id| is_live(id, None));
    }
}
