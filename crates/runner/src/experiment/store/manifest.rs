//! manifest.json: the format version, the settings, and who did the work.

use crate::experiment::model::{Cell, Plan, Protocol};
use crate::text;
use anyhow::{Context, Result, ensure};
use magic_solver::Kernel;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use std::time::SystemTime;

const FORMAT_VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    format_version: u64,
    pub settings: Protocol,
    pub runs: Vec<Run>,
}

/// One invocation that searched.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Run {
    pub started: String,
    pub shard: String,
    pub program_version: String,
    pub cpu: String,
    pub kernel: String,
    pub threads: usize,
    /// When it last wrote the manifest.
    pub ended: String,
    /// The versions, if it ran a plugin.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub python: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numpy: Option<String>,
    /// For each group that ran in Python, its iterations and its calls of the sets.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    projections: BTreeMap<String, [u64; 2]>,
}

fn key(cell: Cell) -> String {
    let (Cell { problem, formulation, method, order, .. }, file) =
        (cell, cell.group().instance_name());
    format!("{problem} {formulation} {method} {order} {file}").trim_end().into()
}

impl Manifest {
    pub const FILE: &str = "manifest.json";

    pub fn new(settings: Protocol) -> Self {
        Self { format_version: FORMAT_VERSION, settings, runs: Vec::new() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, 1000)?)
            .with_context(|| format!("cannot use {}", path.display()))
    }

    fn parse(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u64,
        }
        let Versioned { format_version } = serde_json::from_str(json)?;
        ensure!(
            format_version <= FORMAT_VERSION,
            "it has format version {format_version}, and magic-dr {} reads up to version \
             {FORMAT_VERSION}; use a newer magic-dr",
            env!("CARGO_PKG_VERSION")
        );
        let mut manifest: Self = serde_json::from_str(json)?;
        // Version 2 only adds to version 1.
        manifest.format_version = FORMAT_VERSION;
        manifest.settings.check()?;
        Ok(manifest)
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

    /// Adds the runs of another folder. Of two notes on one run, the later stands.
    pub fn add_runs(&mut self, runs: Vec<Run>) {
        self.runs.extend(runs);
        self.runs.sort_by(|a, b| b.cmp(a));
        self.runs.dedup_by_key(|run| Run {
            ended: String::new(),
            projections: BTreeMap::new(),
            ..run.clone()
        });
        self.runs.reverse();
    }

    /// As counted in Python. `None` if no set was called.
    pub fn projections_per_iteration(&self, cell: Cell) -> Option<f64> {
        let counts = self.runs.iter().filter_map(|run| run.projections.get(&key(cell)));
        let [iterations, calls] =
            counts.fold([0.0; 2], |sums, more| [0, 1].map(|k| sums[k] + more[k] as f64));
        (iterations > 0.0 && calls > 0.0).then(|| calls / iterations)
    }

    /// The distinct values of one field of the runs.
    pub fn distinct<T: Ord>(&self, field: impl Fn(&Run) -> T) -> Vec<T> {
        self.runs.iter().map(field).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}

impl Run {
    pub fn begin(settings: &Protocol, kernel: Kernel, plan: &Plan) -> Self {
        let version = |text: &String| (!text.is_empty()).then(|| text.clone());
        Self {
            started: now(),
            shard: settings.shard.to_string(),
            program_version: env!("CARGO_PKG_VERSION").into(),
            cpu: super::cpu::name(),
            kernel: kernel.to_string(),
            threads: plan.threads,
            ended: now(),
            python: version(&plan.code.python),
            numpy: version(&plan.code.numpy),
            projections: BTreeMap::new(),
        }
    }

    pub fn count_projections(&mut self, cell: Cell, more: [u64; 2]) {
        let counts = self.projections.entry(key(cell)).or_default();
        *counts = [counts[0] + more[0], counts[1] + more[1]];
    }

    pub fn touch(&mut self) {
        self.ended = now();
    }
}

fn now() -> String {
    humantime::format_rfc3339_seconds(SystemTime::now()).to_string()
}
