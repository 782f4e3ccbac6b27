//! The files of a report.

use super::csv_files::{self, to_csv};
use super::figures::{self, Figure};
use super::latex_labels::with_code;
use super::panel_files::{CONVERGENCE, FIGURE_11, GROWTH, ITERATIONS, PROFILE, SOLVED, SWEEPS};
use super::sweeps::Sweep;
use super::{Report, html};
use crate::markup::{Table, latex_file, markdown_file};
use anyhow::Result;
use magic_experiment::store::{Durability, replace_file};
use std::path::Path;
use std::slice;

pub const PAGE: &str = "report.html";

/// The content of a file, or `None` if the report has nothing for it.
type Content = Result<Option<Vec<u8>>>;
type Output = fn(&Report) -> Content;

/// The files that stay if a report has nothing for them, since a user may have one of that name.
const TABLES: &[(&str, Output)] = &[
    ("summary.csv", |report| csv_files::summary(&report.summary).map(Some)),
    ("methods.csv", |report| to_csv(report.methods.method_rows()).map(Some)),
    ("pairs.csv", |report| to_csv(report.methods.pairs.iter().cloned()).map(Some)),
    ("curves.csv", |report| to_csv(report.curves()).map(Some)),
    ("sweeps.csv", |report| to_csv(report.sweeps.iter().flat_map(Sweep::rows)).map(Some)),
    ("comparison.csv", |report| to_csv(report.comparison.rows.iter().cloned()).map(Some)),
    ("convergence.csv", |report| {
        (!report.convergence.is_empty()).then(|| to_csv(report.convergence_rows())).transpose()
    }),
    ("table1.md", |report| Ok(Some(markdown_file(&report.table1.tables).into()))),
    ("table1.tex", |report| latex(report, |report| report.table1.tables.clone())),
    ("iterations.md", |report| markdown(slice::from_ref(&report.iterations))),
    ("iterations.tex", |report| latex(report, |report| vec![report.iterations.clone()])),
    ("comparison.md", |report| markdown(&report.beside_the_paper)),
    ("comparison.tex", |report| latex(report, |report| report.beside_the_paper.clone())),
    ("methods.tex", |report| compared(report, |report| report.methods.tables_in_print())),
    ("intervals.tex", |report| compared(report, |report| report.methods.intervals_in_print())),
    ("overall.tex", |report| compared(report, |report| report.overall.clone())),
    (PAGE, |report| Ok(Some(html::render(report)?.into()))),
];

/// The files that are removed if a report has nothing for them. Earlier releases wrote them empty.
const FIGURES: &[(&str, Output)] = &[
    ("figure11.svg", |report| svg(report.figure11())),
    ("figure11.png", |report| report.figure11().map(|figure| figure.canvas().png()).transpose()),
    ("figure12.svg", |report| Ok(figures::squares::sheet(&report.summary).map(Vec::from))),
    ("solved.svg", |report| svg(report.solved.unless_empty())),
    ("profile.svg", |report| svg(report.performance_profile.unless_empty())),
    ("convergence.svg", |report| svg(report.errors.unless_empty())),
    ("sweeps.svg", |report| svg(report.costs_of_sweeps.unless_empty())),
];

fn markdown(tables: &[Table]) -> Content {
    Ok(tables.iter().any(|table| !table.rows.is_empty()).then(|| markdown_file(tables).into()))
}

fn latex(report: &Report, tables: fn(&Report) -> Vec<Table>) -> Content {
    let tables = tables(report.for_latex());
    let file = || with_code(latex_file(&tables, &report.tag), &report.summary.view).into();
    Ok(tables.iter().any(|table| !table.rows.is_empty()).then(file))
}

/// One method alone needs no comparison.
fn compared(report: &Report, tables: fn(&Report) -> Vec<Table>) -> Content {
    if report.compares_methods() { latex(report, tables) } else { Ok(None) }
}

fn svg(figure: Option<&Figure>) -> Content {
    figure.map(|figure| Ok(figure.canvas().svg()?.into())).transpose()
}

/// Writes every output into `folder`. If one fails, the others are still written.
pub fn write_all(report: &Report, folder: &Path) -> Result<()> {
    let mut outcomes = Vec::new();
    for (outputs, is_removed) in [(TABLES, false), (FIGURES, true)] {
        for (name, render) in outputs {
            let path = folder.join(name);
            match render(report) {
                Ok(Some(content)) => {
                    outcomes.push(replace_file(&path, &content, Durability::Cached))
                }
                Ok(None) if is_removed => drop(std::fs::remove_file(path)),
                Ok(None) => {}
                Err(error) => outcomes.push(Err(error)),
            }
        }
    }
    for panels in [SOLVED, PROFILE, CONVERGENCE, SWEEPS, GROWTH, FIGURE_11, ITERATIONS] {
        outcomes.push(panels.write(report, folder));
    }
    let mut failures = outcomes.into_iter().filter_map(Result::err);
    let Some(first) = failures.next() else { return Ok(()) };
    // The others nearly always have the same cause, such as a full disk.
    match failures.count() {
        0 => Err(first),
        others => Err(first.context(format!("{} outputs were not written", others + 1))),
    }
}
