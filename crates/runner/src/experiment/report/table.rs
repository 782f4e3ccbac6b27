//! Table 1 in the paper's layout, one table per method, as text, Markdown and LaTeX.

use super::summary::{CellSummary, Summary, note_on_repeats};
use crate::experiment::markup::{TOO_LOW, latex, markdown, success_entry};
use crate::experiment::model::{
    Cell, File, FormulationName, MethodName, ProblemName, Status, Tolerance,
};
use crate::experiment::paper;
use crate::terminal::words::{aligned, capitalised, counted, joined, some_of, time};

const NOT_RUN: &str = "not run";

/// The cells of one problem and method: at the orders, or else on the files.
pub struct Table {
    label: String,
    has_files: bool,
    /// Each has a column of successes and one of times.
    formulations: Vec<FormulationName>,
    pub caption: String,
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
    /// The notes that hold for any table of these starts.
    pub warnings: Vec<String>,
}

pub fn tables(summary: &Summary) -> Vec<Table> {
    let keys = summary.distinct(|cell| Some((&cell.problem, cell.file.is_some(), &cell.method)));
    keys.into_iter()
        .map(|(problem, has_files, method)| Table::of(summary, problem, has_files, method))
        .collect()
}

impl Table {
    fn of(summary: &Summary, problem: &ProblemName, has_files: bool, method: &MethodName) -> Self {
        let belongs = |cell: &Cell| {
            (&cell.problem, cell.file.is_some(), &cell.method) == (problem, has_files, method)
        };
        let cells = || summary.groups.iter().filter(|cell| belongs(&cell.cell));
        let formulations: Vec<FormulationName> = if problem.is_the_papers() && !has_files {
            paper::FORMULATIONS.iter().flat_map(|name| name.parse()).collect()
        } else {
            summary.distinct(|cell| belongs(cell).then_some(cell.formulation))
        };
        let mut counts =
            summary.cells.iter().filter(|cell| belongs(&cell.cell)).map(CellSummary::starts);
        let starts = counts.next().filter(|&first| counts.all(|count| count == first));
        let row = |any: Cell| {
            let entries = formulations.iter().flat_map(|&formulation| {
                let cell = summary.get(&Cell { formulation, ..any.clone() });
                cell.map_or([NOT_RUN.into(), "–".into()], |cell| {
                    entries(cell, starts.is_none() || has_files)
                })
            });
            let groups =
                formulations.iter().map(|&formulation| Cell { formulation, ..any.clone() });
            let name =
                groups.filter_map(|cell| summary.get(&cell)).max_by_key(|group| group.starts());
            name.map(|group| group.name.clone()).into_iter().chain(entries).collect()
        };
        let mut notes: Vec<String> = (summary.open_work(belongs).into_iter())
            .map(|open| format!("Open, neither solved nor failed: {}: {}.", open.cells, open.work))
            .collect();
        let each = if has_files { " on each instance" } else { "" };
        let of_starts = starts
            .map_or(String::new(), |starts| format!(" from {}{each}", counted(starts, "start")));
        notes.extend(cells().any(CellSummary::times_too_low).then(|| TOO_LOW.into()));
        notes.extend(summary.unchecked.clone().filter(|_| problem.plugin().is_some()));
        let failed: usize = cells().map(|cell| cell.with(Status::Failed).len()).sum();
        if failed > 0 {
            notes.push(format!(
                "{} of {method} failed, since a point was not finite or the generator returned.",
                counted(failed, "start")
            ));
        }
        notes.extend(tolerances(cells()));
        let mut within = String::new();
        if let Some(manifest) = &summary.manifest {
            let (limits, shard) = (manifest.settings.limits, manifest.settings.shard);
            match cells().map(|cell| cell.foreign).sum() {
                0 => {
                    within = format!(" within {limits} per start");
                    notes.extend((shard.count > 1).then(|| format!("Shard {shard} only.")));
                }
                foreign => notes.push(format!(
                    "No common limit is known: {} came from a run with other settings.",
                    counted(foreign, "start")
                )),
            }
            notes.extend(contradictory(
                manifest.settings.files.iter().filter(|file| has_files && file.problem == *problem),
            ));
            notes.extend(note_on_repeats(cells().filter_map(|group| group.cell.file.as_ref())));
            if cells().any(|cell| cell.cell.runs_in_python()) {
                notes.extend(manifest.settings.plugins.warnings());
            }
            let cpus = summary.cpus();
            notes.extend((cpus > 1).then(|| format!("The times come from {cpus} different CPUs.")));
        }
        let warnings = notes.iter().filter(|note| *note != TOO_LOW).cloned().collect();
        notes.extend(summary.engines(belongs));
        let of_problem = if problem.plugin().is_none()
            && problem.noun().to_lowercase().contains(&problem.name().replace('+', " "))
        {
            String::new()
        } else {
            format!(" of {problem}")
        };
        Self {
            label: format!(
                "{}-{}{}",
                problem.for_a_file(),
                method.for_a_file(),
                if has_files { "-instances" } else { "" }
            ),
            has_files,
            caption: format!(
                "{}: {}s{of_problem} found{of_starts}{within}, and mean (max) CPU time of the solved starts.",
                method.title(),
                problem.noun()
            ),
            rows: summary
                .distinct(|cell| {
                    belongs(cell).then_some(Cell { formulation: formulations[0], ..cell.clone() })
                })
                .into_iter()
                .map(row)
                .collect(),
            notes,
            warnings,
            formulations,
        }
    }

    fn first_title(&self) -> &'static str {
        if self.has_files { "Instances" } else { "Order" }
    }

    pub fn header(&self) -> Vec<String> {
        let titles = |one: &FormulationName| {
            ["success", "time"].map(|what| format!("{} {what}", capitalised(one.text)))
        };
        [self.first_title().into()]
            .into_iter()
            .chain(self.formulations.iter().flat_map(titles))
            .collect()
    }

    /// The header and the rows, each column padded to one width.
    fn aligned(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let rows = self.rows.iter().map(|row| row.iter().map(|entry| escape(entry)).collect());
        aligned([self.header()].into_iter().chain(rows).collect())
    }

    /// It leaves out the columns of a formulation that was not asked for.
    pub fn text(&self) -> String {
        let mut rows = self.aligned(str::to_owned);
        for success in (0..self.formulations.len()).rev().map(|index| 1 + 2 * index) {
            if self.rows.iter().all(|row| row[success] == NOT_RUN) {
                rows.iter_mut().for_each(|row| drop(row.drain(success..success + 2)));
            }
        }
        let rows = rows.into_iter().map(|row| row.join("   "));
        let notes: String = self.notes.iter().flat_map(|note| [note, "\n"]).collect();
        format!("{}\n\n{}\n\n{notes}", self.caption, joined(rows, "\n"))
    }

    pub fn markdown(&self) -> String {
        let mut rows = self.aligned(markdown);
        rows.insert(1, rows[0].iter().map(|title| "-".repeat(title.len() - 1) + ":").collect());
        let rows = rows.into_iter().map(|row| format!("| {} |", row.join(" | ")));
        let notes: String =
            self.notes.iter().map(|note| format!("\n{}\n", markdown(note))).collect();
        format!("{}\n\n{}\n{notes}", markdown(&self.caption), joined(rows, "\n"))
    }

    /// A float for `\input`, which needs no package.
    pub fn latex(&self) -> String {
        let rows: String = self
            .rows
            .iter()
            .map(|row| {
                format!("    {} \\\\\n", joined(row.iter().map(|entry| latex(entry)), " & "))
            })
            .collect();
        let notes: String = self
            .notes
            .iter()
            .map(|note| format!("  \\par\\smallskip{{\\footnotesize {}\\par}}\n", latex(note)))
            .collect();
        let count = self.formulations.len();
        let titles = self.formulations.iter().zip(1..).map(|(one, number)| {
            let bar = if number < count { "|" } else { "" };
            format!(r" & \multicolumn{{2}}{{c{bar}}}{{{}}}", capitalised(one.text))
        });
        let (titles, columns) = (joined(titles, ""), "|rr".repeat(count));
        let subtitles = " & Success & Time".repeat(count);
        let first = self.first_title();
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
  \caption{{{}}}
  \label{{tab:{}}}
{notes}\end{{table}}
",
            latex(&self.caption),
            self.label
        )
    }
}

/// A sentence on what counts as solved, if the groups of one problem have a tolerance.
fn tolerances<'a>(groups: impl Iterator<Item = &'a CellSummary>) -> Option<String> {
    let groups = Vec::from_iter(groups.filter(|group| group.has_errors));
    let problem = &groups.first()?.cell.problem;
    let tolerance =
        groups.iter().filter_map(|group| group.profile.tolerance).reduce(Tolerance::spanning);
    Some(match tolerance {
        Some(tolerance) => format!(
            "A start of {problem} is solved when its error is within the tolerance of {tolerance}."
        ),
        None => format!(
            "A start of {problem} is solved within a tolerance that the records do not give."
        ),
    })
}

fn contradictory<'a>(files: impl Iterator<Item = &'a File>) -> Option<String> {
    let instances =
        files.flat_map(|file| &file.instances).filter(|one| one.contradiction.is_some());
    let names = Vec::from_iter(instances.map(|one| one.name.clone()));
    (!names.is_empty()).then(|| {
        format!("Not run, since their clues contradict each other: {}.", some_of(names, ", "))
    })
}

fn entries(cell: &CellSummary, say_of_how_many: bool) -> [String; 2] {
    let open = (cell.open(), "open");
    [success_entry(cell.solved(), open, cell.starts(), say_of_how_many), time_entry(cell)]
}

pub fn time_entry(cell: &CellSummary) -> String {
    let mark = if cell.times_too_low() { "> " } else { "" };
    cell.times().map_or("–".into(), |(mean, max)| format!("{mark}{} ({})", time(mean), time(max)))
}
