//! The table of costs for the terminal. Each method has a line, so any number of them fit.

use super::entry::{Criterion, Entry, caveats, engine};
use super::section::Section;
use super::title;
use crate::comparison::standing::Rank;
use crate::comparison::{MethodComparison, MethodResult};
use magic_common::terminal::words::{LINE_WIDTH, capitalised, joined, paragraph, wrapped};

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
    let mut columns = vec![Column::left(""), Column::right("Solved")];
    for &criterion in criteria {
        columns.extend([Column::right(&capitalised(section.name(criterion))), Column::left("")]);
    }
    columns.push(Column::left("Engine"));
    fit(&mut columns, section.results().map(|result| fields(result, criteria)));

    let mut text = paragraph(&section.heading("work", criteria[0])) + "\n\n";
    text += &line(columns.iter().map(|column| column.title.clone()).collect(), &columns);
    for row in &section.rows {
        text += &(paragraph(&title(row)) + "\n");
        for result in &row.results {
            text += &line(fields(result, criteria), &columns);
            let caveats = caveats(result).join("; ");
            for caveat in wrapped(&caveats, LINE_WIDTH - 6) {
                text += &format!("      {caveat}\n");
            }
        }
    }
    format!("{text}\n{}", paragraph(&section.legend(criteria, Rank::symbol)))
}

fn fields(result: &MethodResult, criteria: &[Criterion]) -> Vec<String> {
    let mut fields = vec![format!("  {}", result.label)];
    fields.push(format!("{}/{}", result.counts.solved, result.counts.starts));
    for &criterion in criteria {
        let entry = Entry::of(result, criterion);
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
fn fit(columns: &mut [Column], lines: impl Iterator<Item = Vec<String>>) {
    for fields in lines {
        for (column, field) in columns.iter_mut().zip(fields) {
            column.width = field.chars().count().max(column.width);
        }
    }
    let others: usize = columns[1..].iter().map(|column| column.width + 2).sum();
    columns[0].width = columns[0].width.min(LINE_WIDTH.saturating_sub(others));
}

/// A name that is too long for its column stands on a line of its own.
fn line(fields: Vec<String>, columns: &[Column]) -> String {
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
