//! Each panel of a figure as files of its own, for a paper.

use super::figures::{Figure, Shown};
use anyhow::{Context, Result};
use magic_experiment::store::{Durability, replace_file};
use rayon::prelude::*;
use std::path::Path;

const FOLDER: &str = "panels";

/// The path of a panel within the result folder, without its extension. The numbers begin at 1.
pub fn stem(figure: &str, number: usize) -> String {
    format!("{FOLDER}/{figure}-{number}")
}

/// Writes each panel of the figure `name` in one format.
pub fn write(
    figure: Option<&Figure>,
    name: &str,
    extension: &str,
    result_folder: &Path,
    content: impl Fn(&Shown) -> Result<Vec<u8>> + Sync,
) -> Result<()> {
    let path = |number| result_folder.join(format!("{}.{extension}", stem(name, number)));
    let panels = figure.map(Figure::shown).unwrap_or_default();
    // An earlier report may have had more panels.
    let mut number = panels.len() + 1;
    while std::fs::remove_file(path(number)).is_ok() {
        number += 1;
    }
    if panels.is_empty() {
        return Ok(());
    }
    let folder = result_folder.join(FOLDER);
    std::fs::create_dir_all(&folder)
        .with_context(|| format!("cannot create {}", folder.display()))?;
    panels.par_iter().enumerate().try_for_each(|(index, panel)| {
        replace_file(&path(index + 1), &content(panel)?, Durability::Cached)
    })
}
