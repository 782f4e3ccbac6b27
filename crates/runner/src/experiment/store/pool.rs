//! Joins results of different seeds as independent samples.

use super::Manifest;
use super::merge::{self, Merged};
use crate::experiment::model::Cell;
use crate::text;
use anyhow::{Context, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// A start is known by its `start_seed`, and is numbered afresh by the rank of that. So it counts once,
/// and the methods still form pairs.
pub fn read(inputs: &[PathBuf], accept_edits: bool) -> Result<Merged> {
    let (mut pool, mut seeds, mut rows) = (Merged::default(), BTreeSet::new(), Vec::new());
    for input in inputs {
        let options = merge::Options { keep_shard: false, accept_edits };
        let mut one = merge::read(&merge::sources(std::slice::from_ref(input)), options)?;
        rows.extend(one.results.records());
        if let Some(Manifest { mut settings, runs, .. }) = one.results.manifest.take() {
            seeds.extend(settings.pooled.is_empty().then_some(settings.seed));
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
        pool.bare.append(&mut one.bare);
    }
    let starts = Vec::from_iter(BTreeSet::from_iter(
        rows.iter().map(|row| (row.cell.without_method(), row.start_seed)),
    ));
    let mut counts = BTreeMap::<Cell, u32>::new();
    for row in &mut rows {
        let rank =
            |seed| starts.partition_point(|start| *start < (row.cell.without_method(), seed));
        row.start = (rank(row.start_seed) - rank(0)) as u32;
        counts
            .entry(row.cell.clone())
            .and_modify(|count| *count = (row.start + 1).max(*count))
            .or_insert(row.start + 1);
    }
    if let Some(Manifest { settings, .. }) = &mut pool.results.manifest {
        settings.pooled = seeds;
        settings
            .cells
            .iter_mut()
            .for_each(|one| one.starts = counts.get(&one.cell).copied().unwrap_or(0));
        settings.check()?;
    }
    // Final rows go first, so that every other row is checked against them.
    rows.sort_by_key(|row| !row.status.is_final());
    rows.into_iter().try_for_each(|row| pool.results.insert(row))?;
    pool.results.reconcile()?;
    Ok(pool)
}
