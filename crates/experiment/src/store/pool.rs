//! Joins results of different seeds as independent samples.

use super::Manifest;
use super::merge::{self, Merged};
use crate::model::Case;
use anyhow::{Context, Result};
use magic_common::text;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// A start is known by its `start_seed`, and gets a new number from the rank of that seed. So it
/// counts once, and the methods still form pairs.
pub fn read(inputs: &[PathBuf], accept_edits: bool) -> Result<Merged> {
    let mut pool = Merged::default();
    let mut seeds = BTreeSet::new();
    let mut rows = Vec::new();
    for input in inputs {
        let options = merge::Options { keep_shard: false, accept_edits };
        let mut sample = merge::read(&merge::sources(std::slice::from_ref(input)), options)?;
        rows.extend(sample.results.records());
        if let Some(Manifest { mut settings, runs, .. }) = sample.results.manifest.take() {
            if settings.pooled.is_empty() {
                seeds.insert(settings.seed);
            }
            seeds.append(&mut settings.pooled);
            settings.seed = 0;
            let ours = pool.results.manifest.get_or_insert_with(|| Manifest::new(settings.clone()));
            if accept_edits {
                settings.plugins.accept_edits_since(&ours.settings.plugins);
            }
            let name = text::name(input);
            ours.settings
                .extend(&settings, "the others", &name)
                .with_context(|| merge::refusal(&name))?;
            ours.add_runs(runs);
        }
        pool.bare.append(&mut sample.bare);
    }
    let key = |case: &Case, seed: u32| (case.subject(), case.index, seed);
    let starts =
        Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| key(&row.case, row.start_seed))));
    let mut counts = BTreeMap::<Case, u32>::new();
    for row in &mut rows {
        let rank = |seed| {
            let key = key(&row.case, seed);
            starts.partition_point(|start| *start < key)
        };
        row.start = (rank(row.start_seed) - rank(0)) as u32;
        let count = counts.entry(row.case.clone()).or_default();
        *count = (row.start + 1).max(*count);
    }
    if let Some(Manifest { settings, .. }) = &mut pool.results.manifest {
        settings.pooled = seeds;
        for planned in &mut settings.cases {
            planned.starts = counts.get(&planned.case).copied().unwrap_or(0);
        }
        settings.check()?;
    }
    // Final rows go first, so that every other row is checked against them.
    rows.sort_by_key(|row| !row.status.is_final());
    for row in rows {
        pool.results.insert(row)?;
    }
    pool.results.reconcile()?;
    Ok(pool)
}
