//! The table of costs for the terminal. Each method has a line, so any number of them fit.

use super::entry::{Criterion, Entry, caveats, engine};
use super::section::Section;
use crate::comparison::{ComparisonRow, MethodComparison, MethodResult};
use magic_common::terminal::words::{LINE_WIDTH, capitalised, joined, paragraph, wrapped};
use std::collections::BTreeMap;

/// A longer label is given once, and the method's own name stands for it in the rows.
const LONGEST_LABEL: usize = 24;

struct Column {
    title: String,
    is_aligned_right: bool,
    width: usize,
}

impl Column {
    fn left(title: &str) -> Self {
        Self { title: title.into(), is_aligned_right: false, width: title.chars().count() }
    }

    fn right(title: &str) -> Self {
        Self { is_aligned_right: true, ..Self::left(title) }
    }
}

pub fn table(comparison: &MethodComparison) -> String {
    joined(Section::all_of(comparison).iter().map(of_section), "\n\n")
}

fn of_section(section: &Section) -> String {
    let criteria = &section.criteria;
    let title = |title: &String| {
        if title == "Method" { Column::left("") } else { Column::left(&format!("  {title}")) }
    };
    let mut columns = Vec::from_iter(section.of_methods.titles.iter().map(title));
    columns.push(Column::right("Solved"));
    for &criterion in criteria {
        columns.extend([Column::right(&capitalised(section.name(criterion))), Column::left("")]);
    }
    columns.push(Column::left("Engine"));
    let mut long_labels = BTreeMap::new();
    let lines =
        Vec::from_iter(section.rows.iter().map(|row| lines_of(section, row, &mut long_labels)));
    fit(&mut columns, lines.iter().flatten());

    let mut text = paragraph(&section.heading_with_intervals("work", criteria[0])) + "\n";
    for (name, label) in long_labels {
        text += &(paragraph(&format!("The name {name} stands for {label}.")) + "\n");
    }
    text += "\n";
    text += &line(&Vec::from_iter(columns.iter().map(|column| column.title.clone())), &columns);
    for (index, (row, lines)) in section.rows.iter().zip(lines).enumerate() {
        if section.rows.len() > 1 {
            text += &(paragraph(&section.of_rows.phrase(index)) + "\n");
        }
        for (result, fields) in row.results.iter().zip(lines) {
            text += &line(&fields, &columns);
            let caveats = caveats(result).join("; ");
            for caveat in wrapped(&caveats, LINE_WIDTH - 6) {
                text += &format!("      {caveat}\n");
            }
        }
    }
    format!("{text}\n{}", paragraph(&section.legend(criteria))).trim_end().into()
}

/// The fields of each method of a row. A name stands only once above its parameters.
/// `long_labels` gets those that were replaced, by the names that stand for them.
fn lines_of(
    section: &Section,
    row: &ComparisonRow,
    long_labels: &mut BTreeMap<String, String>,
) -> Vec<Vec<String>> {
    let is_named = section.of_methods.titles.first().is_some_and(|title| title == "Method");
    let mut above = String::new();
    let mut lines = Vec::new();
    for result in &row.results {
        let method = section.methods.partition_point(|&other| *other < result.method);
        let mut keys = Vec::from_iter(section.of_methods.values(method));
        if is_named {
            let is_swept = keys[0] != result.label;
            let name = if is_swept {
                &section.comparison.labels[&result.method].stem
            } else {
                result.method.name()
            };
            if keys[0].chars().count() > LONGEST_LABEL.max(name.len()) {
                long_labels.insert(name.into(), std::mem::replace(&mut keys[0], name.into()));
            }
            if std::mem::replace(&mut above, keys[0].clone()) == keys[0] {
                keys[0].clear();
            }
        }
        let mut line = Vec::from_iter(keys.iter().map(|key| format!("  {key}")));
        line.extend(fields(result, &section.criteria));
        lines.push(line);
    }
    lines
}

fn fields(result: &MethodResult, criteria: &[Criterion]) -> Vec<String> {
    let mut fields = vec![format!("{}/{}", result.counts.solved, result.counts.starts)];
    for &criterion in criteria {
        let entry = Entry::of(result, criterion, None);
        fields.push(format!("{} {}", entry.rank.symbol(), entry.value));
        fields.push(match &*entry.interval {
            "" => String::new(),
            interval => format!("({})", interval.replace(" – ", "–")),
        });
    }
    fields.push(engine(result).trim_start_matches("engine ").into());
    fields
}

/// Widens the columns to their fields. That of names gets at most the room that the others leave.
fn fit<'a>(columns: &mut [Column], lines: impl Iterator<Item = &'a Vec<String>>) {
    for fields in lines {
        for (column, field) in columns.iter_mut().zip(fields) {
            column.width = field.chars().count().max(column.width);
        }
    }
    let others: usize = columns[1..].iter().map(|column| column.width + 2).sum();
    columns[0].width = columns[0].width.min(LINE_WIDTH.saturating_sub(others));
}

/// A name that is too long for its column stands on a line of its own.
fn line(fields: &[String], columns: &[Column]) -> String {
    let mut text = String::new();
    for (field, &Column { width, is_aligned_right, .. }) in fields.iter().zip(columns) {
        if field.chars().count() > width {
            text += &format!("{field}\n{:width$}  ", "");
        } else if is_aligned_right {
            text += &format!("{field:>width$}  ");
        } else {
            text += &format!("{field:<width$}  ");
        }
    }
    text.trim_end().to_owned() + "\n"
}
