//! Rows of records.csv.

use super::case_rows::{CaseRows, Row};
use super::versions::COLUMNS_BY_VERSION;
use crate::experiment::model::{
    Case, Device, FormulationName, MethodName, Record, RecordedSolution, Status,
};
use std::io::{self, Write};

pub const COLUMNS: [&str; 14] = [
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
    "device",
    "projections",
];

pub fn header() -> String {
    COLUMNS.join(",") + "\n"
}

/// The text is handed on in pieces of about this many bytes.
const PIECE: usize = 1 << 18;

/// Writes the rows of one case, whose shared fields it spells once.
struct CaseWriter {
    before: String,
    after: String,
}

impl CaseWriter {
    fn of(case: &Case) -> Self {
        Self {
            before: format!("{},{},{},", case.formulation, quoted(case.method.name()), case.order),
            after: format!(",{},{},", quoted(case.problem.name()), quoted(case.instance_name())),
        }
    }

    fn begin(&self, text: &mut String, start: u32, start_seed: u32) {
        let mut digits = itoa::Buffer::new();
        text.extend([&self.before, digits.format(start), ","]);
        text.extend([digits.format(start_seed), ","]);
    }

    fn write(&self, text: &mut String, row: Row) {
        let row = match row {
            Row::Stored(row) => row,
            Row::NotBegun { start, start_seed } => {
                self.begin(text, start, start_seed);
                return text.extend(["open,0,0.000000000,", &self.after, ",,\n"]);
            }
        };
        let mut digits = itoa::Buffer::new();
        self.begin(text, row.start, row.start_seed);
        text.extend([row.status.name(), ",", digits.format(row.iterations), ","]);
        let nanoseconds = (row.seconds * 1e9).round() as u64;
        text.extend([digits.format(nanoseconds / 1_000_000_000), "."]);
        text.extend([&digits.format(1_000_000_000 + nanoseconds % 1_000_000_000)[1..], ","]);
        for (index, &value) in row.solution.iter().flat_map(RecordedSolution::cells).enumerate() {
            text.extend([if index > 0 { " " } else { "" }, digits.format(value)]);
        }
        text.push_str(&self.after);
        text.extend(row.errors.as_ref().map(|errors| format!("{:e}", errors.last)));
        text.extend([",", if row.has_no_work() { "" } else { row.device.name() }, ","]);
        text.extend(row.projections.map(|count| digits.format(count)));
        text.push('\n');
    }
}

/// A name as a field of CSV. No name has a line break.
fn quoted(field: &str) -> String {
    if field.contains([',', '"']) {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field.into()
    }
}

/// Some rows, without the header.
pub fn lines<'a>(rows: impl Iterator<Item = &'a Record>) -> String {
    let mut text = String::new();
    for rows in Vec::from_iter(rows).chunk_by(|a, b| a.case == b.case) {
        let writer = CaseWriter::of(&rows[0].case);
        for row in rows {
            writer.write(&mut text, Row::Stored(row));
        }
    }
    text
}

/// Writes the header, and one row for each start.
pub fn write_all<'a>(
    to: &mut impl Write,
    cases: impl Iterator<Item = CaseRows<'a>>,
) -> io::Result<()> {
    let mut text = header();
    for rows in cases {
        let writer = CaseWriter::of(rows.case);
        for row in rows.all() {
            writer.write(&mut text, row);
            if text.len() > PIECE {
                to.write_all(text.as_bytes())?;
                text.clear();
            }
        }
    }
    to.write_all(text.as_bytes())
}

/// The columns of a file whose header is one that a release writes, and the rest of the file.
pub fn past_the_header(text: &str) -> Option<(usize, &str)> {
    let (header, rows) = text.split_once('\n')?;
    let count =
        COLUMNS_BY_VERSION.into_iter().find(|&count| COLUMNS[..count].join(",") == header)?;
    Some((count, rows))
}

/// Whether a file holds only what this module writes, the last row perhaps torn. Anything else may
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
