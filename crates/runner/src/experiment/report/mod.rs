//! Everything that is made from the records: statistics, then one file per output.

mod csv_files;
mod figures;
mod html;
mod summary;
mod table;

use super::paper::{Comparison, Observed};
use super::store::{Durability, Results, replace_file};
use crate::terminal::console::remark;
use crate::terminal::words::joined;
use anyhow::{Result, ensure};
use figures::{Measure, cumulative};
use std::path::Path;
use summary::Summary;
use table::Table;

type Output = fn(&Report) -> Result<Vec<u8>>;

/// The files of a report.
const OUTPUTS: &[(&str, Output)] = &[
    ("summary.csv", |report| csv_files::summary(&report.summary)),
    ("table1.md", |report| Ok(joined(report.tables.iter().map(Table::markdown), "\n").into())),
    ("table1.tex", |report| Ok(joined(report.tables.iter().map(Table::latex), "\n").into())),
    ("comparison.csv", |report| csv_files::to_csv(report.comparison.rows.iter().cloned())),
    ("figure11.svg", |report| {
        Ok(cumulative(&report.summary, Measure::Seconds).canvas().svg()?.into())
    }),
    ("figure11.png", |report| cumulative(&report.summary, Measure::Seconds).canvas().png()),
    ("figure12.svg", |report| Ok(figures::squares::sheet(&report.summary).into())),
    ("report.html", |report| Ok(html::render(report)?.into())),
];

pub struct Report {
    pub summary: Summary,
    tables: Vec<Table>,
    comparison: Comparison,
}

impl Report {
    pub fn of(results: &Results) -> Self {
        let summary = Summary::of(results);
        let comparable = summary.cells.iter().filter(|one| one.cell.has_the_papers_problem());
        let comparison = Comparison::of(comparable.map(|one| Observed {
            formulation: one.cell.formulation.text,
            method: one.cell.method.name(),
            order: one.cell.order,
            starts: one.starts(),
            open: one.open(),
            solved: one.with(super::model::Status::Solved),
            stopped: one.stopped().copied().collect(),
            time: table::time_entry(one),
        }));
        Self { tables: table::tables(&summary), comparison, summary }
    }

    /// Writes every output into `folder`. A failure does not keep the later ones from being written.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let written = (OUTPUTS.iter()).map(|(name, render)| {
            replace_file(&folder.join(name), &render(self)?, Durability::Cached)
        });
        let failures = joined(written.filter_map(|one| Some(format!("{:#}", one.err()?))), "; ");
        ensure!(failures.is_empty(), failures);
        Ok(())
    }

    /// For a run, whose records are safe whatever becomes of the outputs.
    pub fn write_or_remark(&self, folder: &Path) {
        if let Err(error) = self.write(folder) {
            remark!("An output is out of date: {error}. `magic-dr report` writes it again.");
        }
    }

    /// False if it has cells, and none of the paper's problem.
    fn is_the_papers(&self) -> bool {
        self.summary.cells.is_empty() || !self.comparison.rows.is_empty()
    }

    /// Table 1 as a piece of a page.
    pub fn for_notebook(&self) -> String {
        self.tables.iter().map(|table| html::own_table(table).into_string()).collect()
    }

    pub fn for_terminal(&self) -> String {
        let tables = self.tables.iter().map(|table| table.text().trim_end().to_owned());
        joined(
            tables.chain(self.is_the_papers().then(|| self.comparison.sentences().join("\n"))),
            "\n\n",
        ) + "\n"
    }
}
