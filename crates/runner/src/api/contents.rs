//! A result folder as values, for another front end.

use anyhow::Result;
use magic_experiment::model::{Protocol, Record};
use magic_experiment::store::merge;
use magic_report::{Parameters, Report, View};
use std::path::Path;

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
    pub fn read(path: &Path, view: &View) -> Result<Self> {
        let sources = merge::sources(&[path.into()]);
        let options = merge::Options { keep_shard: sources == [path], accept_edits: false };
        let results = merge::read(&sources, options)?.results;
        let report = Report::of(&results, view);
        Ok(Self {
            of_methods: report.parameters_of_methods(),
            of_problems: report.parameters_of_problems(),
            settings: results.settings().cloned(),
            text: report.for_terminal(),
            html: report.for_notebook(),
            tables: report.tables_as_json()?,
            records: results.records().collect(),
        })
    }
}
