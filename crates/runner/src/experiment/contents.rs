//! A result folder as values, for another front end.

use super::model::{Argument, Group, Protocol, Record};
use super::report::Report;
use super::store::merge;
use anyhow::Result;
use std::collections::BTreeMap;
use std::path::Path;

pub type Parameters = BTreeMap<String, Vec<(String, Argument)>>;

/// What a result folder holds.
pub struct Contents {
    /// The rows of records.csv.
    pub records: Vec<Record>,
    /// What its rows were run with, if that is known.
    pub settings: Option<Protocol>,
    /// Table 1 and the comparison, as the terminal shows them.
    pub text: String,
    /// Table 1 in HTML.
    pub html: String,
    /// The rows of methods.csv, pairs.csv, curves.csv and convergence.csv, as JSON.
    pub tables: [String; 4],
    /// The parameters of each method and of each problem, by its name.
    pub of_methods: Parameters,
    pub of_problems: Parameters,
}

impl Contents {
    /// Reads a folder with its shards, or a records file, and writes nothing.
    pub fn read(path: &Path) -> Result<Self> {
        let sources = merge::sources(&[path.into()]);
        let options = merge::Options { keep_shard: sources == [path], accept_edits: false };
        let results = merge::read(&sources, options)?.results;
        let report = Report::of(&results);
        let summary = &report.summary;
        let mut of_methods = Parameters::new();
        let mut of_problems = Parameters::new();
        for Group { method, problem, .. } in summary.groups.iter().map(|summary| &summary.group) {
            of_methods.insert(method.to_string(), summary.label(method).parameters.clone());
            of_problems.insert(problem.to_string(), summary.problem(problem).parameters.clone());
        }
        Ok(Self {
            of_methods,
            of_problems,
            settings: results.settings().cloned(),
            text: report.for_terminal(),
            html: report.for_notebook(),
            tables: report.tables_as_json()?,
            records: results.records().collect(),
        })
    }
}
