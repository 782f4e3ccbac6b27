//! Rows of records.csv.

use crate::experiment::model::{FormulationName, MethodName, Record, Status};
use anyhow::Result;

pub const COLUMNS: [&str; 11] = [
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
];
/// The columns of format version 1, which a file must have.
pub const REQUIRED: usize = 9;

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
        csv.write_record([text.trim_end(), row.cell.problem.name(), row.cell.instance_name()])?;
    }
    Ok(csv.into_inner()?)
}

/// The columns of a file whose header is one that a release writes, and the rest of the file.
pub fn past_the_header(text: &str) -> Option<(usize, &str)> {
    let (header, rows) = text.split_once('\n')?;
    let count = [REQUIRED, COLUMNS.len()]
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
    rows.split_inclusive('\n').all(|line| {
        let row = line.strip_suffix('\n');
        let mut fields = row.unwrap_or(line).splitn(columns, ',').enumerate().peekable();
        let mut count = 0;
        while let Some((column, field)) = fields.next() {
            if !fits(
                column,
                field,
                row.is_none() && fields.peek().is_none(),
                line.starts_with(FormulationName::CUSTOM),
            ) {
                return false;
            }
            count += 1;
        }
        row.is_none() || count == columns
    })
}

fn fits(column: usize, field: &str, torn: bool, is_a_users_problem: bool) -> bool {
    let is = |name: &str| if torn { name.starts_with(field) } else { name == field };
    match column {
        0 => FormulationName::all().iter().any(|formulation| is(formulation.text)),
        1 => {
            torn && !field.contains(' ')
                || field.parse().is_ok_and(|method: MethodName| is(method.name()))
        }
        5 => Status::ALL.iter().any(|status| is(status.name())),
        2..=8 => field.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b' ' | b'-')),
        9 => !field.contains([' ', '#']),
        // A name ends in the number of its line, unless the whole file is one instance.
        _ => {
            let name = field
                .strip_prefix('"')
                .map_or(Some(field).filter(|_| !field.contains(',')), |rest| {
                    rest.strip_suffix('"')
                });
            let is_a_place = |(_, place): (&str, &str)| {
                place.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            };
            field.is_empty()
                || torn && !field.contains(' ')
                || is_a_users_problem && name.is_some_and(|name| !name.contains(" #"))
                || name.and_then(|name| name.rsplit_once(':')).is_some_and(is_a_place)
        }
    }
}
