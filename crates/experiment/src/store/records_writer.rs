//! Rows of records.csv.

use super::case_rows::{CaseRows, StoredOrImplied};
use crate::model::{Case, Record, RecordedSolution};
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

    fn write(&self, text: &mut String, row: StoredOrImplied) {
        let row = match row {
            StoredOrImplied::Stored(row) => row,
            StoredOrImplied::NotBegun { start, start_seed } => {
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
            writer.write(&mut text, StoredOrImplied::Stored(row));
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
