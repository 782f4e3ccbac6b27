//! Everything that is made from the records: statistics, then one file per output.

mod comparison;
mod convergence;
mod csv_files;
mod figures;
mod floats;
mod html;
mod panel_files;
mod profile;
mod summary;
mod table;
mod tally;

use super::model::{Device, MethodName};
use super::paper::{Comparison, Observed};
use super::store::{Durability, Results, replace_file};
use crate::terminal::console::remark;
use crate::terminal::words::{joined, paragraph};
use anyhow::Result;
use comparison::MethodComparison;
use convergence::{Convergence, ConvergenceRow};
use csv_files::to_csv;
use figures::{CurvePoint, Figure, cumulative};
use profile::Measure;
use std::collections::BTreeSet;
use std::path::Path;
use summary::Summary;
use table::Table;

type Output = fn(&Report) -> Result<Vec<u8>>;

const PAGE: &str = "report.html";

/// The files of a report.
const OUTPUTS: &[(&str, Output)] = &[
    ("summary.csv", |report| csv_files::summary(&report.summary)),
    ("methods.csv", |report| to_csv(report.methods.method_rows())),
    ("pairs.csv", |report| to_csv(report.methods.pairs.iter().cloned())),
    ("curves.csv", |report| to_csv(report.curves())),
    ("table1.md", |report| Ok(joined(report.tables.iter().map(Table::markdown), "\n").into())),
    ("table1.tex", |report| {
        let floats = Vec::from_iter(report.tables.iter().flat_map(Table::floats));
        Ok(floats::in_one_file(&floats).into())
    }),
    ("comparison.csv", |report| to_csv(report.comparison.rows.iter().cloned())),
    ("figure11.svg", |report| svg(&report.by_seconds)),
    ("figure11.png", |report| report.by_seconds.canvas().png()),
    ("figure12.svg", |report| Ok(figures::squares::sheet(&report.summary).into())),
    (PAGE, |report| Ok(html::render(report)?.into())),
];

/// The files that are written only if several methods ran on the same order or file.
const OUTPUTS_OF_A_COMPARISON: &[(&str, Output)] = &[
    ("methods.tex", |report| Ok(comparison::latex::floats(&report.methods).into())),
    ("solved.svg", |report| svg(&report.solved)),
    ("profile.svg", |report| svg(&report.performance_profile)),
];

/// The files that are written only for problems with a tolerance.
const OUTPUTS_OF_CONVERGENCE: &[(&str, Output)] = &[
    ("convergence.csv", |report| to_csv(report.convergence_rows())),
    ("convergence.svg", |report| svg(&report.errors)),
];

/// A sentence that names the page of a folder's report.
pub fn page_in(folder: &Path) -> String {
    format!("The tables and figures are in {}", folder.join(PAGE).display())
}

fn svg(figure: &Figure) -> Result<Vec<u8>> {
    Ok(figure.canvas().svg()?.into())
}

pub struct Report {
    pub summary: Summary,
    tables: Vec<Table>,
    comparison: Comparison,
    methods: MethodComparison,
    by_seconds: Figure,
    by_iterations: Figure,
    solved: Figure,
    performance_profile: Figure,
    convergence: Vec<Convergence>,
    errors: Figure,
}

impl Report {
    pub fn of(results: &Results) -> Self {
        Self::with_baseline(
            results,
            results.settings().and_then(|settings| settings.baseline.as_ref()),
        )
    }

    pub fn with_baseline(results: &Results, baseline: Option<&MethodName>) -> Self {
        let summary = Summary::of(results);
        let comparable = summary.cases.iter().filter(|part| part.case.has_the_papers_problem());
        let comparison = Comparison::of(comparable.map(|part| Observed {
            formulation: part.case.formulation.text,
            method: part.case.method.name(),
            order: part.case.order,
            starts: part.tally.starts(),
            open: part.tally.open(),
            solved: part.tally.with(super::model::Status::Solved),
            stopped: part.tally.stopped().copied().collect(),
            time: table::time_entry(&part.tally),
            other_time:
                part.tally.device().filter(|&device| device != Device::Cpu).map(Device::time),
        }));
        let methods = MethodComparison::of(&summary, baseline);
        let convergence = Convergence::of_all_groups(results, &summary);
        Self {
            errors: figures::convergence(&convergence, &summary),
            convergence,
            tables: table::tables(&summary),
            by_seconds: cumulative(&summary, Measure::Seconds),
            by_iterations: cumulative(&summary, Measure::Iterations),
            solved: figures::solved(&summary),
            performance_profile: figures::performance_profile(&methods, &summary),
            comparison,
            methods,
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

    fn convergence_rows(&self) -> impl Iterator<Item = ConvergenceRow<'_>> {
        self.convergence.iter().flat_map(Convergence::rows)
    }

    /// The rows of methods.csv, pairs.csv, curves.csv and convergence.csv, each as a JSON list.
    pub fn tables_as_json(&self) -> Result<[String; 4]> {
        Ok([
            serde_json::to_string(&Vec::from_iter(self.methods.method_rows()))?,
            serde_json::to_string(&self.methods.pairs)?,
            serde_json::to_string(&Vec::from_iter(self.curves()))?,
            serde_json::to_string(&Vec::from_iter(self.convergence_rows()))?,
        ])
    }

    /// Writes every output into `folder`. If one fails, the others are still written.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let more = if self.compares_methods() { OUTPUTS_OF_A_COMPARISON } else { &[] };
        let of_errors = if self.convergence.is_empty() { &[] } else { OUTPUTS_OF_CONVERGENCE };
        let mut outcomes = Vec::new();
        for (name, render) in OUTPUTS.iter().chain(more).chain(of_errors) {
            let write =
                |content: Vec<u8>| replace_file(&folder.join(name), &content, Durability::Cached);
            outcomes.push(render(self).and_then(write));
        }
        outcomes.push(panel_files::write(&self.solved, "solved", folder));
        outcomes.push(panel_files::write(&self.performance_profile, "profile", folder));
        outcomes.push(panel_files::write(&self.errors, "convergence", folder));
        let mut failures = outcomes.into_iter().filter_map(Result::err).rev();
        let Some(last) = failures.next() else { return Ok(()) };
        // The last error stays the cause, so that a front end can tell a full disk from other
        // failures.
        Err(failures.fold(last, |all, earlier| all.context(format!("{earlier:#}"))))
    }

    /// Like [`write`](Self::write), but a failure is only a remark. A run's records are safe
    /// anyway.
    pub fn write_or_remark(&self, folder: &Path) {
        if let Err(error) = self.write(folder) {
            remark!("An output is out of date: {error:#}. `magic-dr report` writes it again.");
        }
    }

    /// Whether some case has the paper's problem, or there is no case at all.
    fn is_the_papers(&self) -> bool {
        self.summary.cases.is_empty() || !self.comparison.rows.is_empty()
    }

    /// Table 1 as a piece of a page.
    pub fn for_notebook(&self) -> String {
        self.tables.iter().map(|table| html::own_table(table).into_string()).collect()
    }

    /// The cases that have open starts, in a few words each.
    pub fn open_cases(&self) -> Vec<String> {
        summary::open_work(&self.summary.groups).into_iter().map(|work| work.cases).collect()
    }

    /// Whether several methods ran on the same order or file.
    pub fn compares_methods(&self) -> bool {
        self.methods.has_several_methods()
    }

    /// Table 1 and the verdict on the paper, or else the costs of the methods and their winner.
    pub fn for_terminal(&self) -> String {
        let mut parts = Vec::new();
        if self.compares_methods() {
            let mut warnings = Vec::from_iter(self.tables.iter().flat_map(|table| &table.warnings));
            let mut seen = BTreeSet::new();
            warnings.retain(|&warning| seen.insert(warning));
            if !warnings.is_empty() {
                parts.push(joined(warnings.iter().map(|warning| paragraph(warning)), "\n"));
            }
            parts.push(comparison::text::table(&self.methods));
            parts.push(joined(self.methods.sentences().iter().map(|text| paragraph(text)), "\n"));
        } else {
            parts.extend(self.tables.iter().map(|table| table.text().trim_end().to_owned()));
            if self.is_the_papers() {
                parts.push(self.comparison.sentences().join("\n"));
            }
        }
        parts.join("\n\n") + "\n"
    }
}
