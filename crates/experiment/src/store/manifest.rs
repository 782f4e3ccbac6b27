//! manifest.json: the format version, the settings, and who did the work.

use crate::model::{Case, Device, Plan, Protocol, WorkDone};
use anyhow::Result;
use magic_solver::Kernel;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::time::SystemTime;

pub(super) const FORMAT_VERSION: u64 = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub(super) format_version: u64,
    pub settings: Protocol,
    pub runs: Vec<Run>,
    /// If the folder is a part of another, the methods that it leaves out. With them, its figures
    /// can give each method the mark that it has in the whole.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub methods_left_out: BTreeSet<String>,
}

/// One invocation that searched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub started: String,
    pub shard: String,
    pub program_version: String,
    pub cpu: String,
    pub kernel: String,
    pub threads: usize,
    /// When it last wrote the manifest.
    pub ended: String,
    /// The card, if it ran starts on one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gpu: Option<CardUsed>,
    /// The versions, if it ran a plugin.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub python: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numpy: Option<String>,
    /// The iterations and the calls of the sets of each group in Python, as format version 2 stored
    /// them. Reading moves them into `work`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) projections: BTreeMap<String, [u64; 2]>,
    /// The work on each group, by its key.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) work: BTreeMap<String, WorkDone>,
}

/// A card, and the versions of the software that drove it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CardUsed {
    pub card: String,
    pub compute_capability: String,
    /// The newest version of CUDA that the driver supports.
    pub driver: String,
    pub nvrtc: String,
}

impl Manifest {
    pub const FILE: &str = "manifest.json";

    pub fn new(settings: Protocol) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            settings,
            runs: Vec::new(),
            methods_left_out: BTreeSet::new(),
        }
    }

    /// Whether writing this file again would lose no key.
    pub fn is_as_written(file: &[u8]) -> bool {
        fn holds(known: &Value, all: &Value) -> bool {
            match all {
                Value::Object(members) => members
                    .iter()
                    .all(|(key, value)| known.get(key).is_some_and(|ours| holds(ours, value))),
                Value::Array(items) => {
                    items.iter().enumerate().all(|(at, item)| holds(&known[at], item))
                }
                _ => true,
            }
        }
        let known = serde_json::from_slice::<Self>(file).and_then(serde_json::to_value);
        matches!((known, serde_json::from_slice(file)), (Ok(known), Ok(all)) if holds(&known, &all))
    }

    pub fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    /// Adds the runs of another folder. Of two entries for one run, the later is kept.
    pub fn add_runs(&mut self, runs: Vec<Run>) {
        self.runs.extend(runs);
        // The entry that was written last, or else has the most work, comes first and stays.
        let progress = |run: &Run| {
            (
                run.ended.clone(),
                run.work.values().map(|work| u128::from(work.iterations)).sum::<u128>(),
            )
        };
        self.runs.sort_by(|a, b| {
            a.identity().cmp(&b.identity()).then_with(|| progress(b).cmp(&progress(a)))
        });
        self.runs.dedup_by(|a, b| a.identity() == b.identity());
    }

    /// The work of all runs on each group, by its key.
    pub(super) fn work(&self) -> BTreeMap<&str, WorkDone> {
        let mut totals = BTreeMap::<&str, WorkDone>::new();
        for run in &self.runs {
            for (key, &work) in &run.work {
                *totals.entry(key).or_default() += work;
            }
        }
        totals
    }

    /// The distinct values of one field of the runs.
    pub fn distinct<T: Ord>(&self, field: impl Fn(&Run) -> T) -> Vec<T> {
        BTreeSet::from_iter(self.runs.iter().map(field)).into_iter().collect()
    }
}

impl Run {
    pub fn begin(settings: &Protocol, kernel: Kernel, gpu: Option<CardUsed>, plan: &Plan) -> Self {
        let version = |text: &String| (!text.is_empty()).then(|| text.clone());
        Self {
            started: now(),
            shard: settings.shard.to_string(),
            program_version: env!("CARGO_PKG_VERSION").into(),
            cpu: super::cpu::name(),
            kernel: kernel.to_string(),
            threads: plan.thread_count(),
            ended: now(),
            gpu,
            python: version(&plan.code.python),
            numpy: version(&plan.code.numpy),
            work: BTreeMap::new(),
            projections: BTreeMap::new(),
        }
    }

    /// What two entries for one run have in common.
    fn identity(&self) -> impl Ord {
        let Self {
            started, shard, program_version, cpu, kernel, threads, gpu, python, numpy, ..
        } = self;
        (started, shard, program_version, cpu, kernel, threads, gpu, python, numpy)
    }

    /// Where it ran the cases that suit a GPU.
    pub fn device(&self) -> Device {
        if self.gpu.is_some() { Device::Gpu } else { Device::Cpu }
    }

    pub fn has_work_on(&self, case: &Case) -> bool {
        self.work.contains_key(&case.group.key())
    }

    pub fn add_work(&mut self, case: &Case, work: WorkDone) {
        *self.work.entry(case.group.key()).or_default() += work;
    }

    pub fn touch(&mut self) {
        self.ended = now();
    }
}

fn now() -> String {
    humantime::format_rfc3339_seconds(SystemTime::now()).to_string()
}
