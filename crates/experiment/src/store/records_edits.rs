//! Tells a records.csv as a release wrote it from one that a user has edited.

use super::records_writer::COLUMNS;
use super::versions::COLUMNS_BY_VERSION;
use crate::model::{Device, FormulationName, MethodName, Status};
use csv::{ReaderBuilder, StringRecord};

/// The columns of a file whose header is one that a release writes, and the rest of the file.
pub fn past_the_header(text: &str) -> Option<(usize, &str)> {
    let (header, rows) = text.split_once('\n')?;
    let count =
        COLUMNS_BY_VERSION.into_iter().find(|&count| COLUMNS[..count].join(",") == header)?;
    Some((count, rows))
}

/// Whether a file holds only what the program writes, the last row perhaps torn. Anything else may
/// be a user's own.
pub fn is_as_written(file: &[u8]) -> bool {
    let Some((columns, rows)) = str::from_utf8(file).ok().and_then(past_the_header) else {
        return false;
    };
    let (whole, torn) = rows.split_at(rows.rfind('\n').map_or(0, |end| end + 1));
    all_rows(whole, |row| row.len() == columns && begins_as_written(row, columns))
        && all_rows(torn, |row| {
            let last = row.len() - 1;
            last < columns && begins_as_written(row, last) && may_begin(last, &row[last])
        })
}

fn all_rows(text: &str, test: impl Fn(&StringRecord) -> bool) -> bool {
    let mut reader =
        ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.records().all(|row| row.is_ok_and(|row| test(&row)))
}

/// Whether the first `count` fields of a row are such as the program writes.
fn begins_as_written(row: &StringRecord, count: usize) -> bool {
    let is_a_users_problem = &row[0] == FormulationName::CUSTOM;
    let mut fields = row.iter().take(count).enumerate();
    fields.all(|(column, field)| !field.contains('\n') && fits(column, field, is_a_users_problem))
}

/// Whether a field that a crash has cut short may be the beginning of one that is written.
fn may_begin(column: usize, field: &str) -> bool {
    match COLUMNS.get(column).copied() {
        Some("formulation") => {
            FormulationName::all().iter().any(|name| name.text.starts_with(field))
        }
        Some("status") => Status::ALL.iter().any(|status| status.name().starts_with(field)),
        Some("device") => Device::ALL.iter().any(|device| device.name().starts_with(field)),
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
        Some("device") => {
            field.is_empty() || Device::ALL.iter().any(|device| device.name() == field)
        }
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
