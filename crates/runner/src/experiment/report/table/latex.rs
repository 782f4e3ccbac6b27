//! table1.tex: floats for `\input` that need no package, and fit the page of an `article`.

use super::Table;
use crate::experiment::markup::latex;
use crate::experiment::report::floats::{breakable, pages};
use crate::terminal::words::{capitalised, joined};
use std::ops::Range;

const FORMULATIONS_PER_FLOAT: usize = 2;
/// The lines that fit in a float, with room for the caption and the notes.
const LINES_PER_FLOAT: usize = 32;
/// The characters that fit in a line of the first column.
const NAME_WIDTH: usize = 16;

impl Table {
    /// A table that is too wide or too long for a page becomes several floats. Each has the
    /// caption and the notes, since a reader may take only one.
    pub fn floats(&self) -> Vec<String> {
        let count = self.formulations.len();
        let heights = Vec::from_iter(self.rows.iter().map(|row| lines_of(&row[0])));
        let mut floats = Vec::new();
        for first in (0..count).step_by(FORMULATIONS_PER_FLOAT) {
            let formulations = first..count.min(first + FORMULATIONS_PER_FLOAT);
            for rows in pages(&heights, LINES_PER_FLOAT) {
                floats.push(self.float(rows, &formulations, floats.len() + 1));
            }
        }
        floats
    }

    fn float(&self, rows: Range<usize>, formulations: &Range<usize>, number: usize) -> String {
        let rows: String = self.rows[rows].iter().map(|row| line(row, formulations)).collect();
        let notes: String = self
            .notes
            .iter()
            .map(|note| format!("  \\par\\smallskip{{\\footnotesize {}\\par}}\n", latex(note)))
            .collect();
        let titles = formulations.clone().map(|index| {
            let bar = if index + 1 < formulations.end { "|" } else { "" };
            let title = capitalised(self.formulations[index].text);
            format!(r" & \multicolumn{{2}}{{c{bar}}}{{{title}}}")
        });
        let titles = joined(titles, "");
        let columns = "|rr".repeat(formulations.len());
        let subtitles = " & Success & Time".repeat(formulations.len());
        let first = self.first_title();
        let caption = latex(&self.caption);
        let label =
            if number == 1 { self.label.clone() } else { format!("{}:{number}", self.label) };
        format!(
            r"\begin{{table}}[htbp]
  \centering\small
  \begin{{tabular}}{{r{columns}}}
    \hline
   {titles} \\
    {first}{subtitles} \\
    \hline
{rows}    \hline
  \end{{tabular}}
  \caption{{{caption}}}
  \label{{tab:{label}}}
{notes}\end{{table}}
"
        )
    }
}

/// The lines that a name takes. This is an upper bound, since it counts the escapes too.
fn lines_of(name: &str) -> usize {
    latex(name).len().div_ceil(NAME_WIDTH)
}

/// A long name is broken into lines, so that it does not push the entries off the page.
fn line(row: &[String], formulations: &Range<usize>) -> String {
    let name = &row[0];
    let name = if lines_of(name) > 1 {
        format!(r"\parbox[t]{{0.25\linewidth}}{{\raggedleft {}\strut}}", breakable(name))
    } else {
        latex(name)
    };
    let entries = &row[1..][2 * formulations.start..2 * formulations.end];
    let entries = joined(entries.iter().map(|entry| latex(entry)), " & ");
    format!("    {name} & {entries} \\\\\n")
}
