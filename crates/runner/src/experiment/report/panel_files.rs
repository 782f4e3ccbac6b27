//! Each panel of a figure as files of its own, for a paper.

use super::figures::Figure;
use crate::experiment::store::{Durability, replace_file};
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::path::Path;

const FOLDER: &str = "panels";
/// A panel is then 2,000 pixels wide, which is over 400 dots per inch across an `article`.
const MAGNIFICATION: u32 = 2;

/// Writes `NAME-K.svg` and `NAME-K.png`, with K from 1 in the order of the figure's panels.
pub fn write(figure: &Figure, name: &str, result_folder: &Path) -> Result<()> {
    let folder = result_folder.join(FOLDER);
    let path = |number: usize, format: &str| folder.join(format!("{name}-{number}.{format}"));
    let panels = Vec::from_iter(figure.panels());
    // An earlier report may have had more panels.
    for format in ["svg", "png"] {
        let mut number = panels.len() + 1;
        while std::fs::remove_file(path(number, format)).is_ok() {
            number += 1;
        }
    }
    if panels.is_empty() {
        return Ok(());
    }
    std::fs::create_dir_all(&folder)
        .with_context(|| format!("cannot create {}", folder.display()))?;
    panels.par_iter().enumerate().try_for_each(|(index, panel)| {
        let png = panel.magnified(MAGNIFICATION).png()?;
        replace_file(&path(index + 1, "svg"), panel.svg()?.as_bytes(), Durability::Cached)?;
        replace_file(&path(index + 1, "png"), &png, Durability::Cached)
    })
}
