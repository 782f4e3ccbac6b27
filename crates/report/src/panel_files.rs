//! Each panel of a figure as files of its own, for a paper.

use super::Report;
use super::figures::{Figure, Shown, pgfplots};
use super::latex_labels::with_code;
use anyhow::{Context, Result};
use magic_experiment::store::{Durability, replace_file};
use rayon::prelude::*;
use std::path::Path;

const FOLDER: &str = "panels";

/// A figure whose panels get files of their own. All of them get LaTeX.
pub struct Panels {
    pub name: &'static str,
    pub figure: fn(&Report) -> Option<&Figure>,
    pub has_pictures: bool,
}

pub const SOLVED: Panels =
    Panels { name: "solved", figure: |report| Some(&report.solved), has_pictures: true };
pub const PROFILE: Panels = Panels {
    name: "profile",
    figure: |report| Some(&report.performance_profile),
    has_pictures: true,
};
pub const CONVERGENCE: Panels =
    Panels { name: "convergence", figure: |report| Some(&report.errors), has_pictures: true };
pub const SWEEPS: Panels =
    Panels { name: "sweeps", figure: |report| Some(&report.costs_of_sweeps), has_pictures: true };
pub const GROWTH: Panels =
    Panels { name: "growth", figure: |report| Some(&report.growth), has_pictures: true };
pub const FIGURE_11: Panels =
    Panels { name: "figure11", figure: Report::figure11, has_pictures: false };
pub const ITERATIONS: Panels =
    Panels { name: "iterations", figure: Report::against_iterations, has_pictures: false };

/// A panel is then 2,000 pixels wide, which is over 400 dots per inch across an `article`.
const MAGNIFICATION: u32 = 2;

impl Panels {
    pub fn write(&self, report: &Report, folder: &Path) -> Result<()> {
        let view = &report.summary.view;
        write((self.figure)(report.for_latex()), self.name, "tex", folder, |panel| {
            Ok(with_code(pgfplots::picture(panel), view).into())
        })?;
        let figure = (self.figure)(report).filter(|_| self.has_pictures);
        write(figure, self.name, "svg", folder, |panel| Ok(panel.canvas().svg()?.into()))?;
        write(figure, self.name, "png", folder, |panel| {
            panel.canvas().magnified(MAGNIFICATION).png()
        })
    }
}

/// The path of a panel within the result folder, without its extension. The numbers begin at 1.
pub fn stem(figure: &str, number: usize) -> String {
    format!("{FOLDER}/{figure}-{number}")
}

/// Writes each panel of the figure `name` in one format.
fn write(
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
