//! Gives the results of a run or of a campaign to the report.

use anyhow::Result;
use magic_common::terminal::console::{print, remark};
use magic_common::terminal::words::paragraph;
use magic_experiment::store::Results;
use magic_report::{Report, View, page_in};
use std::path::{Path, PathBuf};

/// A folder whose report has just been written.
pub struct Published {
    pub report: Report,
    /// Where things stand, in a few lines.
    pub closing: String,
    pub folder: PathBuf,
}

impl Published {
    pub fn new(report: Report, closing: String, folder: &Path) -> Self {
        for remark in report.remarks() {
            remark!("{}", paragraph(&remark));
        }
        Self { report, closing, folder: folder.into() }
    }

    /// A sentence that names its page.
    pub fn page(&self) -> String {
        page_in(&self.folder)
    }
}

/// A failure is only a remark, since the records of a run are safe anyway.
pub fn publish(results: &Results, view: &View, folder: &Path) -> Report {
    let report = Report::of(results, view);
    if let Err(error) = report.write(folder) {
        remark!("An output is out of date: {error:#}. `magic-dr report` writes it again.");
    }
    report
}

/// After a round of a campaign. The last one also prints the tables.
pub fn publish_a_round(results: &Results, view: &View, folder: &Path, is_done: bool) -> Result<()> {
    let report = publish(results, view, folder);
    if is_done {
        print(&report.for_terminal())?;
        remark!("Nothing is left to submit for {}.\n{}", folder.display(), page_in(folder));
    }
    Ok(())
}
