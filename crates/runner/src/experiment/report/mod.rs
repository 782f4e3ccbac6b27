//! Everything that is made from the records: statistics, then one file per output.

mod contest;
mod csv_files;
mod figures;
mod html;
mod profile;
mod summary;
mod table;

use super::paper::{Comparison, Observed};
use super::store::{Durability, Results, replace_file};
use crate::terminal::console::remark;
use crate::terminal::words::joined;
use anyhow::{Result, ensure};
use contest::{Contest, table::CostTable};
use csv_files::to_csv;
use figures::{CurvePoint, Figure, cumulative};
use profile::Measure;
use std::path::Path;
use summary::Summary;
use table::Table;

type Output = fn(&Report) -> Result<Vec<u8>>;

/// The files of a report.
const OUTPUTS: &[(&str, Output)] = &[
    ("summary.csv", |report| csv_files::summary(&report.summary)),
    ("methods.csv", |report| to_csv(report.contest.method_rows(&report.summary))),
    ("pairs.csv", |report| to_csv(report.contest.pairs.iter().cloned())),
    ("curves.csv", |report| to_csv(report.curves())),
    ("table1.md", |report| Ok(joined(report.tables.iter().map(Table::markdown), "\n").into())),
    ("table1.tex", |report| Ok(joined(report.tables.iter().map(Table::latex), "\n").into())),
    ("comparison.csv", |report| to_csv(report.comparison.rows.iter().cloned())),
    ("figure11.svg", |report| svg(&report.by_seconds)),
    ("figure11.png", |report| report.by_seconds.canvas().png()),
    ("figure12.svg", |report| Ok(figures::squares::sheet(&report.summary).into())),
    ("report.html", |report| Ok(html::render(report)?.into())),
];

/// Those that need several methods on one cell.
const OUTPUTS_OF_A_CONTEST: &[(&str, Output)] = &[
    ("methods.tex", |report| {
        let tables = CostTable::all(&report.contest, &report.summary);
        Ok(joined(tables.iter().map(CostTable::latex), "\n").into())
    }),
    ("solved.svg", |report| svg(&report.solved)),
    ("profile.svg", |report| svg(&report.performance_profile)),
];

fn svg(figure: &Figure) -> Result<Vec<u8>> {
    Ok(figure.canvas().svg()?.into())
}

pub struct Report {
    pub summary: Summary,
    tables: Vec<Table>,
    comparison: Comparison,
    contest: Contest,
    by_seconds: Figure,
    by_iterations: Figure,
    solved: Figure,
    performance_profile: Figure,
}

impl Report {
    pub fn of(results: &Results) -> Self {
        Self::with_baseline(results, results.settings().and_then(|settings| settings.baseline))
    }

    pub fn with_baseline(results: &Results, baseline: Option<magic_solver::Method>) -> Self {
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
        let contest = Contest::of(&summary, baseline);
        Self {
            tables: table::tables(&summary),
            by_seconds: cumulative(&summary, Measure::Seconds),
            by_iterations: cumulative(&summary, Measure::Iterations),
            solved: figures::solved(&contest, &summary),
            performance_profile: figures::performance_profile(&contest, &summary),
            comparison,
            contest,
            summary,
        }
    }

    fn curves(&self) -> impl Iterator<Item = CurvePoint<'_>> {
        let figures = [
            ("solved", &self.solved),
            ("profile", &self.performance_profile),
            ("figure11", &self.by_seconds),
            ("iterations", &self.by_iterations),
        ];
        figures.into_iter().flat_map(|(name, figure)| figure.points(name))
    }

    /// The rows of methods.csv, pairs.csv and curves.csv, each as a JSON list.
    pub fn tables_as_json(&self) -> Result<[String; 3]> {
        Ok([
            serde_json::to_string(&Vec::from_iter(self.contest.method_rows(&self.summary)))?,
            serde_json::to_string(&self.contest.pairs)?,
            serde_json::to_string(&Vec::from_iter(self.curves()))?,
        ])
    }

    /// Writes every output into `folder`. A failure does not keep the later ones from being written.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let more = if self.solved.is_empty() { &[] } else { OUTPUTS_OF_A_CONTEST };
        let written = (OUTPUTS.iter().chain(more)).map(|(name, render)| {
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
