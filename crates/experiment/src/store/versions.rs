//! What the earlier format versions lack. A folder is brought up to date here as it is read, so
//! that no later step asks for its version.
//!
//! Only the hashes of a plugin cannot be, since that needs its code. `recognition` replaces them.

use super::known_cases::KnownCase;
use super::manifest::{FORMAT_VERSION, Manifest};
use crate::model::{Case, Engine, Record, WorkDone};
use anyhow::{Context, Result, ensure};
use magic_common::text;
use magic_solver::Kernel;
use magic_solver::catalogue::calls_of_the_sets;
use serde::Deserialize;
use std::path::Path;

/// The number of columns of records.csv in each version. Later ones have only added columns.
pub const COLUMNS_BY_VERSION: [usize; FORMAT_VERSION as usize] = [9, 11, 12, 14];

impl Manifest {
    pub fn read(path: &Path) -> Result<Self> {
        parse(&text::read(path, 1000)?).with_context(|| format!("cannot use {}", path.display()))
    }
}

fn parse(json: &str) -> Result<Manifest> {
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
    let mut manifest: Manifest = serde_json::from_str(json)?;
    if format_version < 4 {
        manifest.settings.note_none_as_text();
    }
    for run in &mut manifest.runs {
        for (group, [iterations, projections]) in std::mem::take(&mut run.projections) {
            let work = WorkDone { iterations, projections, ..WorkDone::in_python() };
            *run.work.entry(group).or_default() += work;
        }
    }
    manifest.format_version = FORMAT_VERSION;
    manifest.settings.check()?;
    Ok(manifest)
}

/// The projections of a row from before version 4. Only a built-in method on a built-in problem
/// always makes the same calls.
pub fn implied_projections(row: &Record, known: &KnownCase) -> Option<u64> {
    let calls = if row.has_no_work() { None } else { known.calls() };
    calls.map(|calls| calls.up_to(row.iterations))
}

/// The work of one iteration, where none is stored: before version 3, in a bare records file, and
/// before a start has run.
pub fn implied_work(case: &Case, manifest: Option<&Manifest>) -> WorkDone {
    let (Ok(Some(problem)), Some(method)) = (case.build(), case.method.built_in()) else {
        return WorkDone::in_python();
    };
    let usual = Engine::of(&problem, method, Kernel::Auto);
    let reference = Engine::of(&problem, method, Kernel::Reference);
    let engine = match manifest.map(|manifest| manifest.settings.reference_kernel) {
        Some(true) => reference,
        None if usual != reference => Engine::Unknown,
        _ => usual,
    };
    WorkDone::at_fixed_rates(engine, calls_of_the_sets(&problem, method), 1, 1)
}
