//! The settings that decide what a row means, and how two sets of them combine in one folder.

use super::plugins::names_with_none;
use super::seeds::CaseSeeds;
use super::{
    Case, Code, Device, File, Group, IterationLimit, Limits, MethodName, Plugins, Record, Shard,
    Starts, Status,
};
use anyhow::{Result, ensure};
use magic_common::terminal::options::{Mention, option};
use magic_common::terminal::words::joined;
use magic_solver::Kernel;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub struct Protocol {
    pub seed: u64,
    pub limits: Limits,
    pub trap_detection: bool,
    /// The reference kernel rounds differently and is far slower; the vector paths are one kind.
    pub reference_kernel: bool,
    pub shard: Shard,
    /// Sorted by case.
    pub cases: Vec<Planned>,
    pub files: BTreeSet<File>,
    /// The method with which the others are compared.
    pub baseline: Option<MethodName>,
    /// The seeds of the folders that `report --pool` joined. No start can then be added.
    pub pooled: BTreeSet<u64>,
    pub plugins: Plugins,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Planned {
    pub case: Case,
    pub starts: u32,
    /// The `--sample` that has drawn its instance, unless the whole file was asked for.
    pub sample: Option<u32>,
}

/// What one invocation is asked to do.
#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    pub protocol: Protocol,
    /// Seconds of wall time.
    pub budget: Option<f64>,
    /// Without a number, it uses all cores.
    pub threads: Option<usize>,
    #[serde(with = "super::by_name")]
    pub kernel: Kernel,
    /// Whether the cases that suit a GPU run on one.
    #[serde(default)]
    pub gpu: bool,
    /// Where the files of instances were read, by their names. Without it, a folder's copies serve.
    #[serde(skip)]
    pub paths: BTreeMap<String, PathBuf>,
    #[serde(default)]
    pub code: Code,
    /// The options for the report, as the words of a command line. A run only passes them on.
    #[serde(default)]
    pub view: Vec<String>,
}

impl Plan {
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(num_cpus::get)
    }

    pub fn device_of(&self, case: &Case) -> Device {
        if self.gpu && case.suits_a_gpu() { Device::Gpu } else { Device::Cpu }
    }
}

impl Protocol {
    const MAX_STARTS: u64 = 5_000_000;

    pub(super) fn check_size(starts: u64) -> Result<()> {
        let limit = Self::MAX_STARTS;
        ensure!(starts <= limit, "{starts} starts in all are past the limit of {limit} per folder");
        Ok(())
    }

    /// Refuses what cannot be run, whether it comes from options or from a manifest.
    pub fn check(&self) -> Result<()> {
        Self::check_size(self.cases.iter().map(|planned| u64::from(planned.starts)).sum())?;
        ensure!(self.limits.time_limit_seconds > 0.0, "the time limit must be above zero");
        for group in self.groups() {
            let case = &group[0].case;
            self.plugins.check_method(&case.method)?;
            self.plugins.check_problem(&case.problem)?;
            case.build()?;
        }
        Ok(())
    }

    /// The seed, or those that were pooled.
    pub fn seeds(&self) -> String {
        if self.pooled.is_empty() {
            self.seed.to_string()
        } else {
            format!("{} (pooled)", joined(&self.pooled, ", "))
        }
    }

    /// Keeps some of the cases, and the files of those.
    pub fn retain(&mut self, keep: impl Fn(&Case) -> bool) {
        self.cases.retain(|planned| keep(&planned.case));
        self.files = self.cases.iter().filter_map(|planned| planned.case.file.clone()).collect();
        self.baseline = self
            .baseline
            .take()
            .filter(|method| self.cases.iter().any(|planned| planned.case.method == *method));
    }

    /// The cases of each group.
    pub fn groups(&self) -> impl Iterator<Item = &[Planned]> {
        self.cases.chunk_by(|a, b| a.case.group == b.case.group)
    }

    /// The cases of each group, split by the request that they come from. Only samples and pools
    /// give a group different numbers of starts.
    pub fn requests(&self) -> impl Iterator<Item = Vec<&Planned>> {
        self.groups().flat_map(|group| {
            let mut parts = BTreeMap::<_, Vec<_>>::new();
            for planned in group {
                parts.entry((planned.sample, planned.starts)).or_default().push(planned);
            }
            parts.into_values()
        })
    }

    pub fn cases_of(&self, group: &Group) -> &[Planned] {
        let first = self.cases.partition_point(|planned| planned.case.group < *group);
        let from = &self.cases[first..];
        &from[..from.partition_point(|planned| planned.case.group == *group)]
    }

    pub fn planned(&self, case: &Case) -> Option<&Planned> {
        let index = self.cases.binary_search_by(|planned| planned.case.cmp(case)).ok()?;
        Some(&self.cases[index])
    }

    /// Marks the names of a folder from the time when `None` arrived as text.
    pub fn note_none_as_text(&mut self) {
        let names = self.cases.iter().flat_map(|planned| names_with_none(&planned.case));
        self.plugins.none_as_text.extend(names.map(String::from));
    }

    fn check_meaning_of_none(&self, other: &Self, here: &str, there: &str) -> Result<()> {
        for Planned { case, .. } in &other.cases {
            if let Some(name) = self.plugins.with_none_as_text(case) {
                ensure!(
                    other.plugins.none_as_text.contains(name),
                    "{name} got the text 'None' in {here}, but gets None itself in {there}, so \
                     their rows cannot stand together. Use a new folder"
                );
            }
        }
        Ok(())
    }

    pub fn seeds_of(&self, case: &Case) -> CaseSeeds {
        CaseSeeds::of(self.seed, case, &self.plugins)
    }

    /// This shard's starts of a case.
    pub fn starts_of(&self, planned: &Planned) -> Starts {
        let first =
            if self.shard == Shard::WHOLE { 0 } else { self.shard.first_start(&planned.case) };
        Starts { first, end: planned.starts, step: self.shard.count }
    }

    /// Whether a run with these settings can have made `row`, if its case has these `starts`. One
    /// from a bare records file may not fit.
    pub fn explains(&self, row: &Record, starts: Starts) -> bool {
        starts.contains(row.start)
            && row.iterations <= self.limits.max_iterations.of(&row.case)
            && (row.seconds <= self.limits.time_limit_seconds || !row.status.is_final())
            && (self.trap_detection || row.status != Status::Trapped)
    }

    /// Widens this protocol to cover `other` too: more cases, more starts, higher limits.
    /// `here` and `there` name the two in a refusal.
    pub fn extend(&mut self, other: &Self, here: &str, there: &str) -> Result<()> {
        let same = |setting: &dyn Display, value: fn(&Self) -> String| {
            let ours = value(self);
            let theirs = value(other);
            ensure!(ours == theirs, "{setting} is {ours} in {here} but {theirs} in {there}");
            Ok(())
        };
        same(&option("seed"), Self::seeds)?;
        same(&"trap detection", |protocol| {
            if protocol.trap_detection {
                "on".into()
            } else {
                format!("off ({})", Mention::Off("trap_detection"))
            }
        })?;
        same(&option("kernel"), |protocol| {
            if protocol.reference_kernel { "reference" } else { "a vector path" }.into()
        })?;
        same(&option("shard"), |protocol| protocol.shard.to_string())?;

        self.check_meaning_of_none(other, here, there)?;
        other.check_meaning_of_none(self, there, here)?;
        self.plugins.extend(&other.plugins, here, there)?;
        self.baseline = other.baseline.clone().or(self.baseline.take());
        for file in &other.files {
            let ours = self.files.get(file).unwrap_or(file);
            ensure!(
                ours.digest == file.digest,
                "the file {} has other puzzles in {here} than in {there}",
                file.name
            );
            self.files.insert(ours.clone());
        }

        // Of two requests for one case, the one with more starts wins, and then the one with more
        // instances.
        let size = |planned: &Planned| planned.sample.unwrap_or(u32::MAX);
        self.cases.extend_from_slice(&other.cases);
        self.cases.sort_by(|a, b| {
            a.case.cmp(&b.case).then(b.starts.cmp(&a.starts)).then(size(b).cmp(&size(a)))
        });
        self.cases.dedup_by(|a, b| a.case == b.case);
        let ours = self.limits.max_iterations;
        let theirs = other.limits.max_iterations;
        let covers = |a: IterationLimit, b: IterationLimit| {
            self.cases.iter().all(|planned| a.of(&planned.case) >= b.of(&planned.case))
        };
        if !covers(ours, theirs) {
            ensure!(
                covers(theirs, ours),
                "{} is {ours} in {here} but {theirs} in {there}, and neither is the higher in \
                 every case",
                option("max_iterations")
            );
            self.limits.max_iterations = theirs;
        }
        self.limits.time_limit_seconds =
            self.limits.time_limit_seconds.max(other.limits.time_limit_seconds);
        self.check()
    }
}
