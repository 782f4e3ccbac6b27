//! Everything that magic-dr makes from the records of an experiment: statistics, tables, figures
//! and the page. It is not a public interface, and it never runs a search.
//!
//! Begin with [`Report`], which works out each figure once. `summary` counts the starts,
//! `comparison` applies the rules of `statistics`, and `outputs` lists the files that are written.

#![allow(missing_docs, reason = "it is not a public interface")]

mod comparison;
mod convergence;
mod csv_files;
mod facets;
mod figures;
mod html;
mod iterations;
mod latex_labels;
mod markup;
mod names;
mod outputs;
mod overall;
mod panel_files;
mod paper;
mod profile;
mod statistics;
mod summary;
mod sweeps;
mod table1;
mod tally;
mod terminal;
mod view;

pub use profile::Measure;
pub use view::View;

use anyhow::Result;
use comparison::MethodComparison;
use convergence::{Convergence, ConvergenceRow};
use figures::{CurvePoint, Figure, cumulative};
use magic_experiment::model::{Argument, Device};
use magic_experiment::store::Results;
use markup::Table;
use maud::Render;
use outputs::PAGE;
use paper::{Comparison, Observed};
use std::collections::BTreeMap;
use std::path::Path;
use summary::{Summary, note_on_traps};
use sweeps::Sweep;
use table1::Table1;

/// The parameters of methods or of problems, by their full names.
pub type Parameters = BTreeMap<String, Vec<(String, Argument)>>;

/// A sentence that names the page of a folder's report.
pub fn page_in(folder: &Path) -> String {
    format!("The tables and figures are in {}", folder.join(PAGE).display())
}

/// Each cost and each verdict is worked out once. The tables and figures only read them.
pub struct Report {
    summary: Summary,
    comparison: Comparison,
    methods: MethodComparison,
    convergence: Vec<Convergence>,
    sweeps: Vec<Sweep>,
    /// What ends each label in LaTeX.
    tag: String,
    table1: Table1,
    iterations: Table,
    overall: Vec<Table>,
    beside_the_paper: Vec<Table>,
    by_seconds: Figure,
    by_iterations: Figure,
    growth: Figure,
    solved: Figure,
    performance_profile: Figure,
    errors: Figure,
    costs_of_sweeps: Figure,
    /// The report from which the .tex files are made, if the user has given LaTeX.
    with_stand_ins: Option<Box<Report>>,
}

impl Report {
    pub fn of(results: &Results, view: &View) -> Self {
        let summary = Summary::of(results, view);
        let baseline = view.baseline.as_ref().or_else(|| results.settings()?.baseline.as_ref());
        let comparable = summary.cases.iter().filter(|part| part.case.has_the_papers_problem());
        let comparison = Comparison::of(comparable.clone().map(|part| Observed {
            formulation: part.case.formulation.text,
            method: part.case.method.name(),
            order: part.case.order,
            starts: part.tally.starts(),
            open: part.tally.open(),
            solved: part.tally.with(magic_experiment::model::Status::Solved),
            stopped: part.tally.stopped().copied().collect(),
            time: table1::time_entry(&part.tally),
            other_time:
                part.tally.device().filter(|&device| device != Device::Cpu).map(Device::time),
        }));
        let methods = MethodComparison::of(&summary, baseline);
        let convergence = Convergence::of_all_groups(results, &summary);
        let sweeps = Sweep::all_of(&methods, &summary);
        let of_the_paper = comparable.filter(|part| part.case.method.name() == paper::METHOD);
        let traps = note_on_traps(of_the_paper.map(|part| &part.tally));
        let with_stand_ins = latex_labels::with_stand_ins(view);
        Self {
            with_stand_ins: with_stand_ins.map(|view| Box::new(Self::of(results, &view))),
            costs_of_sweeps: figures::sweeps(&sweeps, &summary),
            sweeps,
            errors: figures::convergence(&convergence, &summary),
            convergence,
            tag: summary.tag(),
            table1: Table1::of(&summary),
            iterations: iterations::table(&summary),
            overall: overall::tables(&summary),
            beside_the_paper: comparison.tables(&traps),
            growth: figures::growth(&summary),
            by_seconds: cumulative(&summary, Measure::Seconds),
            by_iterations: cumulative(&summary, Measure::Iterations),
            solved: figures::solved(&summary),
            performance_profile: figures::performance_profile(&methods, &summary),
            comparison,
            methods,
            summary,
        }
    }

    /// A folder with only plugins' problems has nothing to do with the paper's figure.
    fn figure11(&self) -> Option<&Figure> {
        if self.summary.has_only_plugins_problems() { None } else { self.by_seconds.unless_empty() }
    }

    /// With several methods on plugins' problems, the figure `solved` shows this.
    fn against_iterations(&self) -> Option<&Figure> {
        let is_shown_elsewhere =
            self.summary.has_only_plugins_problems() && self.compares_methods();
        if is_shown_elsewhere { None } else { self.by_iterations.unless_empty() }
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

    pub fn parameters_of_methods(&self) -> Parameters {
        let methods = self.summary.groups.iter().map(|part| &part.group.method);
        methods
            .map(|name| (name.to_string(), self.summary.label(name).parameters.clone()))
            .collect()
    }

    pub fn parameters_of_problems(&self) -> Parameters {
        let problems = self.summary.groups.iter().map(|part| &part.group.problem);
        problems
            .map(|name| (name.to_string(), self.summary.problem(name).parameters.clone()))
            .collect()
    }

    fn for_latex(&self) -> &Self {
        self.with_stand_ins.as_deref().unwrap_or(self)
    }

    /// What the user should know about the labels that were asked for.
    pub fn remarks(&self) -> Vec<String> {
        self.summary.names.remarks(&self.summary.view)
    }

    /// Writes every output into `folder`. If one fails, the others are still written.
    pub fn write(&self, folder: &Path) -> Result<()> {
        outputs::write_all(self, folder)
    }

    /// Whether some case has the paper's problem, or there is no case at all.
    fn is_the_papers(&self) -> bool {
        self.summary.cases.is_empty() || !self.comparison.rows.is_empty()
    }

    /// Table 1 as a piece of a page.
    pub fn for_notebook(&self) -> String {
        self.table1.tables.iter().map(|table| table.render().into_string()).collect()
    }

    /// Whether several methods ran on the same order or file.
    pub fn compares_methods(&self) -> bool {
        self.methods.has_several_methods()
    }

    pub fn for_terminal(&self) -> String {
        terminal::text(self)
    }
}
