//! Rows of records.csv.

use crate::experiment::model::{FormulationName, MethodName, Record, Status};
use anyhow::Result;

pub const COLUMNS: [&str; 12] = [
    "formulation",
    "method",
    "order",
    "start",
    "start_seed",
    "status",
    "iterations",
    "seconds",
    "square",
    "problem",
    "instance",
    "error",
];
/// The columns of format version 1, which a file must have.
pub const REQUIRED: usize = 9;
const COLUMNS_OF_VERSION_2: usize = 11;

pub fn header() -> String {
    COLUMNS.join(",") + "\n"
}

/// Appends rows to `csv`.
pub fn with_rows<'a>(csv: Vec<u8>, rows: impl Iterator<Item = &'a Record>) -> Result<Vec<u8>> {
    let (mut csv, mut digits, mut text) =
        (csv::Writer::from_writer(csv), itoa::Buffer::new(), String::new());
    for row in rows {
        csv.write_field(row.cell.formulation.text)?;
        csv.write_field(row.cell.method.name())?;
        for number in [row.cell.order as u32, row.start, row.start_seed] {
            csv.write_field(digits.format(number))?;
        }
        csv.write_field(row.status.name())?;
        csv.write_field(digits.format(row.iterations))?;
        let nanoseconds = (row.seconds * 1e9).round() as u64;
        text.clear();
        text.extend([digits.format(nanoseconds / 1_000_000_000), "."]);
        text.push_str(&digits.format(1_000_000_000 + nanoseconds % 1_000_000_000)[1..]);
        csv.write_field(&text)?;
        text.clear();
        for &value in row.solution.iter().flat_map(|solution| solution.cells()) {
            text.extend([digits.format(value), " "]);
        }
        let error =
            row.errors.as_ref().map(|errors| format!("{:e}", errors.last)).unwrap_or_default();
        csv.write_record([
            text.trim_end(),
            row.cell.problem.name(),
            row.cell.instance_name(),
            &error,
        ])?;
    }
    Ok(csv.into_inner()?)
}

/// The columns of a file whose header is one that a release writes, and the rest of the file.
pub fn past_the_header(text: &str) -> Option<(usize, &str)> {
    let (header, rows) = text.split_once('\n')?;
    let count = [REQUIRED, COLUMNS_OF_VERSION_2, COLUMNS.len()]
        .into_iter()
        .find(|&count| COLUMNS[..count].join(",") == header)?;
    Some((count, rows))
}

/// Whether a file holds only what [`with_rows`] writes, the last row perhaps torn. Anything else may
/// be a user's own.
pub fn is_as_written(file: &[u8]) -> bool {
    let Some((columns, rows)) = str::from_utf8(file).ok().and_then(past_the_header) else {
        return false;
    };
    rows.split_inclusive('\n').all(|line| is_a_written_row(line, columns))
}

fn is_a_written_row(line: &str, columns: usize) -> bool {
    let is_torn = !line.ends_with('\n');
    let is_a_users_problem = line.starts_with(FormulationName::CUSTOM);
    let mut is_quoted = false;
    let separates = move |character: char| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    let mut fields = line.trim_end_matches('\n').split(separates).peekable();
    let mut count = 0;
    while let Some(field) = fields.next() {
        let field = field.trim_matches('"');
        let is_cut_short = is_torn && fields.peek().is_none();
        let fits = if is_cut_short {
            may_begin(count, field)
        } else {
            fits(count, field, is_a_users_problem)
        };
        if !fits || count == columns {
            return false;
        }
        count += 1;
    }
    is_torn || count == columns
}

/// Whether a field that a crash has cut short may be the beginning of one that is written.
fn may_begin(column: usize, field: &str) -> bool {
    match COLUMNS.get(column).copied() {
        Some("formulation") => {
            FormulationName::all().iter().any(|name| name.text.starts_with(field))
        }
        Some("status") => Status::ALL.iter().any(|status| status.name().starts_with(field)),
        Some("method" | "problem" | "instance") => !field.contains(' '),
        _ => fits(column, field, false),
    }
}

fn fits(column: usize, field: &str, is_a_users_problem: bool) -> bool {
    let has_only =
        |signs: &[u8]| field.bytes().all(|byte| byte.is_ascii_digit() || signs.contains(&byte));
    match COLUMNS.get(column).copied() {
        Some("formulation") => FormulationName::all().iter().any(|name| name.text == field),
        Some("method") => field.parse().is_ok_and(|method: MethodName| method.name() == field),
        Some("status") => Status::ALL.iter().any(|status| status.name() == field),
        Some("problem") => !field.contains([' ', '#']),
        Some("error") => has_only(b".e-"),
        // A name ends in the number of its line, unless the whole file is one instance.
        Some("instance") if is_a_users_problem => !field.contains(" #"),
        Some("instance") => {
            let place = field.rsplit_once(':').map(|(_, place)| place);
            field.is_empty()
                || place.is_some_and(|place| {
                    place.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
                })
        }
        _ => has_only(b". -"),
    }
}
