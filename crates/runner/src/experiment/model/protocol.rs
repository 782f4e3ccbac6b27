//! The settings that decide what a row means, and how two sets of them combine in one folder.

use super::{
    Cell, Code, File, IterationLimit, Limits, MethodName, Plugins, Record, Shard, Starts, Status,
};
use crate::terminal::words::joined;
use anyhow::{Result, bail, ensure};
use magic_solver::Kernel;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub struct Protocol {
    pub seed: u64,
    pub limits: Limits,
    pub trap_detection: bool,
    /// The reference kernel rounds differently and is far slower; the vector paths are one kind.
    pub reference_kernel: bool,
    pub shard: Shard,
    /// Sorted by cell.
    pub cells: Vec<Planned>,
    pub files: BTreeSet<File>,
    /// What the other methods are set beside.
    pub baseline: Option<MethodName>,
    /// The seeds of the folders that `report --pool` joined. No start can then be added.
    pub pooled: BTreeSet<u64>,
    pub plugins: Plugins,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Planned {
    pub cell: Cell,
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
    pub threads: usize,
    #[serde(with = "super::by_name")]
    pub kernel: Kernel,
    /// Where the files of instances were read, by their names. Without it, a folder's copies serve.
    #[serde(skip)]
    pub paths: BTreeMap<String, PathBuf>,
    #[serde(default)]
    pub code: Code,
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
        Self::check_size(self.cells.iter().map(|planned| u64::from(planned.starts)).sum())?;
        ensure!(self.limits.time_limit_seconds > 0.0, "the time limit must be above zero");
        self.groups().map(|group| &group[0].cell).try_for_each(|cell| {
            self.plugins.check_method(&cell.method)?;
            self.plugins.check_problem(&cell.problem)?;
            Ok(cell.build().map(drop)?)
        })
    }

    /// The seed, or those that were pooled.
    pub fn seeds(&self) -> String {
        if self.pooled.is_empty() {
            self.seed.to_string()
        } else {
            format!("{} (pooled)", joined(&self.pooled, ", "))
        }
    }

    /// Keeps some of the cells, and the files of those.
    pub fn retain(&mut self, keep: impl Fn(&Cell) -> bool) {
        self.cells.retain(|planned| keep(&planned.cell));
        self.files = self.cells.iter().filter_map(|planned| planned.cell.file.clone()).collect();
        self.baseline = self
            .baseline
            .take()
            .filter(|method| self.cells.iter().any(|planned| planned.cell.method == *method));
    }

    /// The cells of each group.
    pub fn groups(&self) -> impl Iterator<Item = &[Planned]> {
        self.cells.chunk_by(|a, b| a.cell.is_in_the_group_of(&b.cell))
    }

    /// The cells of each group, split by the request that they come from. Only samples and pools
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

    /// The cells in the group of `cell`.
    pub fn group_of(&self, cell: &Cell) -> &[Planned] {
        let group = cell.group();
        let from = &self.cells[self.cells.partition_point(|planned| planned.cell < group)..];
        &from[..from.partition_point(|planned| planned.cell.is_in_the_group_of(cell))]
    }

    pub fn planned(&self, cell: &Cell) -> Option<&Planned> {
        let index = self.cells.binary_search_by(|planned| planned.cell.cmp(cell)).ok()?;
        Some(&self.cells[index])
    }

    /// This shard's starts of a cell.
    pub fn starts_of(&self, planned: &Planned) -> Starts {
        let first =
            if self.shard == Shard::WHOLE { 0 } else { self.shard.first_start(&planned.cell) };
        Starts { first, end: planned.starts, step: self.shard.count }
    }

    /// Whether a run with these settings can have made `row`, if its cell has these `starts`. One
    /// from a bare records file may not fit.
    pub fn explains(&self, row: &Record, starts: Starts) -> bool {
        starts.contains(row.start)
            && row.iterations <= self.limits.max_iterations.of(&row.cell)
            && (row.seconds <= self.limits.time_limit_seconds || !row.status.is_final())
            && (self.trap_detection || row.status != Status::Trapped)
    }

    /// Widens this protocol to cover `other` too: more cells, more starts, higher limits.
    /// `here` and `there` name the two in a refusal.
    pub fn extend(&mut self, other: &Self, here: &str, there: &str) -> Result<()> {
        let differ = |setting: &str, ours: String, theirs: String| {
            ensure!(ours == theirs, "{setting} is {ours} in {here} but {theirs} in {there}");
            Ok(())
        };
        let traps =
            |p: &Self| if p.trap_detection { "on" } else { "off (--no-trap-detection)" }.into();
        let kernel =
            |p: &Self| if p.reference_kernel { "reference" } else { "a vector path" }.into();
        differ("--seed", self.seeds(), other.seeds())?;
        differ("trap detection", traps(self), traps(other))?;
        differ("--kernel", kernel(self), kernel(other))?;
        differ("--shard", self.shard.to_string(), other.shard.to_string())?;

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

        // Of two requests for one cell, that for more starts stands, and then that for more instances.
        let size = |planned: &Planned| planned.sample.unwrap_or(u32::MAX);
        self.cells.extend_from_slice(&other.cells);
        self.cells.sort_by(|a, b| {
            a.cell.cmp(&b.cell).then(b.starts.cmp(&a.starts)).then(size(b).cmp(&size(a)))
        });
        self.cells.dedup_by(|a, b| a.cell == b.cell);
        let (ours, theirs) = (self.limits.max_iterations, other.limits.max_iterations);
        let covers = |a: IterationLimit, b: IterationLimit| {
            self.cells.iter().all(|planned| a.of(&planned.cell) >= b.of(&planned.cell))
        };
        self.limits.max_iterations = match (covers(ours, theirs), covers(theirs, ours)) {
            (true, _) => ours,
            (_, true) => theirs,
            _ => bail!(
                "--max-iterations is {ours} in {here} but {theirs} in {there}, and neither is the \
                 higher in every cell"
            ),
        };
        self.limits.time_limit_seconds =
            self.limits.time_limit_seconds.max(other.limits.time_limit_seconds);
        self.check()
    }
}
