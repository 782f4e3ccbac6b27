//! Each panel of a figure as files of its own, for a paper.

use super::figures::{Figure, pgfplots};
use anyhow::{Context, Result};
use magic_experiment::store::{Durability, replace_file};
use rayon::prelude::*;
use std::path::Path;

const FOLDER: &str = "panels";
/// A panel is then 2,000 pixels wide, which is over 400 dots per inch across an `article`.
const MAGNIFICATION: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Formats {
    OnlyLatex,
    AlsoPictures,
}

/// Writes `NAME-K.tex`, and perhaps `.svg` and `.png`, with K from 1 in the order of the panels.
pub fn write(
    figure: Option<&Figure>,
    name: &str,
    formats: Formats,
    result_folder: &Path,
) -> Result<()> {
    let folder = result_folder.join(FOLDER);
    let path = |number: usize, format: &str| folder.join(format!("{name}-{number}.{format}"));
    let mut panels = figure.map(Figure::shown).unwrap_or_default();
    panels.retain(|panel| !panel.is_empty());
    // An earlier report may have had more panels.
    for format in ["svg", "png", "tex"] {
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
        let write = |format, content: &[u8]| {
            replace_file(&path(index + 1, format), content, Durability::Cached)
        };
        if formats == Formats::AlsoPictures {
            let canvas = panel.canvas();
            write("svg", canvas.svg()?.as_bytes())?;
            write("png", &canvas.magnified(MAGNIFICATION).png()?)?;
        }
        write("tex", pgfplots::picture(panel).as_bytes())
    })
}
