//! Joins result folders, shards and bare records files into one set of results.

use super::{Manifest, Results};
use crate::model::Shard;
use anyhow::{Context, Result};
use magic_common::text;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Merged {
    pub results: Results,
    /// The sources without a manifest.
    pub bare: Vec<String>,
    /// The N of every `K/N` met.
    shard_counts: BTreeSet<u32>,
}

/// Where `submit` keeps the shards of a folder.
pub fn shards_of(folder: &Path) -> PathBuf {
    folder.join("shards")
}

pub fn shard_folder(folder: &Path, Shard { index, count }: Shard) -> PathBuf {
    shards_of(folder).join(format!("{index}-of-{count}"))
}

/// The shard that a [`shard_folder`] is for.
pub fn shard_at(path: &Path) -> Option<Shard> {
    path.file_name()?.to_str()?.replace("-of-", "/").parse().ok()
}

pub fn is_same(a: &Path, b: &Path) -> bool {
    a == b || matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The inputs, each followed by its submitted shards.
pub fn sources(inputs: &[PathBuf]) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for input in inputs {
        let entries = std::fs::read_dir(shards_of(input)).into_iter().flatten().flatten();
        let shards: BTreeSet<_> =
            entries.map(|entry| entry.path()).filter(|path| Results::exist_in(path)).collect();
        if shards.is_empty() || Results::exist_in(input) {
            sources.push(input.clone());
        }
        sources.extend(shards);
    }
    sources
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Without it, the results plan for all shards, and the starts of absent ones are open.
    pub keep_shard: bool,
    /// Whether rows of different versions of a plugin may be merged.
    pub accept_edits: bool,
}

pub fn read(sources: &[PathBuf], options: Options) -> Result<Merged> {
    let mut merged = Merged::default();
    let mut first_planned = String::new();
    let mut parts = Vec::new();
    // A bare records file may need the instances of a folder, so it is read last.
    let is_bare = |source: &&PathBuf| !source.is_dir() && !source.ends_with(Results::FILE);
    for source in
        sources.iter().filter(|source| !is_bare(source)).chain(sources.iter().filter(is_bare))
    {
        let none = BTreeSet::new();
        let files = merged.results.settings().map_or(&none, |settings| &settings.files);
        let mut more = Results::read(source, files)?;
        let name = text::name(source);
        if let Some(mut manifest) = more.manifest.take() {
            merged.shard_counts.insert(manifest.settings.shard.count);
            if !options.keep_shard {
                manifest.settings.shard = Shard::WHOLE;
            }
            let Manifest { mut settings, runs, methods_left_out, .. } = manifest;
            let ours = merged.results.manifest.get_or_insert_with(|| {
                first_planned.clone_from(&name);
                Manifest::new(settings.clone())
            });
            ours.methods_left_out.extend(methods_left_out);
            if options.accept_edits {
                settings.plugins.accept_edits_since(&ours.settings.plugins);
            }
            let seeds_differ = ours.settings.seeds() != settings.seeds();
            let advice = if seeds_differ {
                ", unless `report --pool` joins them as independent samples"
            } else {
                ""
            };
            ours.settings
                .extend(&settings, &first_planned, &name)
                .with_context(|| refusal(&name) + advice)?;
            ours.add_runs(runs);
        } else {
            merged.bare.push(name.clone());
        }
        parts.push((name, more.into_rows().partition::<Vec<_>, _>(|row| row.status.is_final())));
    }
    // Only now are the limits known. Final rows go first, so that every other row is checked
    // against them, whatever the order of the sources.
    for finals in [true, false] {
        for (name, (ended, stopped)) in &mut parts {
            for row in std::mem::take(if finals { ended } else { stopped }) {
                merged.results.insert(row).with_context(|| refusal(name))?;
            }
        }
    }
    merged.results.reconcile()?;
    Ok(merged)
}

/// All that a folder and its submitted shards hold, which may be nothing.
pub fn read_whole(folder: &Path) -> Result<Results> {
    let mut sources = sources(&[folder.into()]);
    sources.retain(|source| Results::exist_in(source));
    match &sources[..] {
        [only] if only == folder => Results::read(folder, &BTreeSet::new()),
        _ => Ok(read(&sources, Options::default())?.results),
    }
}

pub(super) fn refusal(name: &str) -> String {
    format!("cannot merge {name} with the other results")
}

impl Merged {
    /// For each number of shards, the shards that have starts, of which none has begun.
    pub fn missing_shards(&self) -> Vec<(u32, Vec<usize>)> {
        let Some(settings) = self.results.settings().filter(|settings| settings.pooled.is_empty())
        else {
            return Vec::new();
        };
        let missing = |&count: &u32| {
            let mut owners = BTreeSet::new();
            for planned in &settings.cases {
                let starts = 0..planned.starts.min(count);
                owners.extend(starts.map(|start| Shard::owning(&planned.case, start, count).index));
            }
            for row in self.results.rows().filter(|row| row.has_begun()) {
                owners.remove(&Shard::owning(&row.case, row.start, count).index);
            }
            let indices: Vec<usize> = owners.into_iter().map(|index| index as usize).collect();
            (!indices.is_empty()).then_some((count, indices))
        };
        self.shard_counts.iter().filter(|&&count| count > 1).filter_map(missing).collect()
    }
}

#[cfg(test)]
mod tests;
