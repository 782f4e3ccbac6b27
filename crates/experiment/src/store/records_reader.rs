//! Reads records.csv as it was written, as a crash left it, or as a spreadsheet saved it.

use super::known_cases::{CaseFields, KnownCase, KnownCases};
use super::records_edits::past_the_header;
use super::records_writer::COLUMNS;
use super::versions::{self, COLUMNS_BY_VERSION};
use crate::model::{
    Device, Errors, FormulationName, Record, RecordedSolution, Status, stored_seconds,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::StringRecord;
use magic_common::terminal::console::remark;
use magic_common::text::{self, excerpt};
use std::path::Path;

const LIMIT_MEGABYTES: u64 = 4000;
/// The columns that a file must have.
const REQUIRED: usize = COLUMNS_BY_VERSION[0];
/// How far down the header may stand.
const TITLE_LINES: usize = 20;

/// Hands every row to `take`. Each solution is checked again.
pub fn read(
    path: &Path,
    cases: &mut KnownCases,
    mut take: impl FnMut(Record) -> Result<()>,
) -> Result<()> {
    let content = text::read(path, LIMIT_MEGABYTES)?;
    let name = text::name(path);
    let header = Header::find(&content).with_context(|| format!("cannot read {name}"))?;
    let columns_if_torn =
        past_the_header(&content).map(|(count, _)| count).filter(|_| !content.ends_with('\n'));
    let body = &content[header.offset..];
    let mut reader = reader(body, header.separator);
    let mut fields = StringRecord::new();
    while reader.read_record(&mut fields).with_context(|| format!("cannot read {name}"))? {
        let begins_at = header.offset + fields.position().map_or(0, |at| at.byte() as usize);
        let place = || {
            let skipped = content[begins_at..].bytes().take_while(|&byte| byte == b'\n').count();
            format!("{name}, line {}", content[..begins_at].matches('\n').count() + skipped + 1)
        };
        ensure!(
            !fields.iter().any(swallows_a_row),
            "{}: a quotation mark here is not closed before the next row",
            place()
        );
        if header.is_not_a_row(&fields) {
            continue;
        }
        let is_last = reader.position().byte() as usize == body.len();
        let Some(columns) = columns_if_torn.filter(|_| is_last) else {
            header.parse(&fields, cases, LineEnd::Whole).and_then(&mut take).with_context(place)?;
            continue;
        };
        let mut take_row =
            || header.parse(&fields, cases, LineEnd::PerhapsTorn).and_then(&mut take);
        // A name that is cut short may be that of another instance, whose seed then differs.
        if fields.len() < columns || take_row().is_err() {
            remark!(
                "{}: the last line is not a whole row (torn by a crash?); it is left out.",
                place()
            );
        }
    }
    Ok(())
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn swallows_a_row(field: &str) -> bool {
    let is_row = |line: &str| {
        FormulationName::all().iter().any(|name| line.starts_with(&format!("{name},")))
    };
    field.lines().skip(1).any(is_row)
}

fn normalised(name: &str) -> String {
    name.trim().trim_matches('"').to_lowercase().replace([' ', '-'], "_")
}

/// The last field of a line without a line break may have lost digits.
#[derive(PartialEq)]
enum LineEnd {
    Whole,
    PerhapsTorn,
}

struct Header {
    /// Where the header line begins.
    offset: usize,
    separator: u8,
    /// Where each of `COLUMNS` stands, or else a place past all fields.
    positions: [usize; COLUMNS.len()],
}

impl Header {
    fn find(content: &str) -> Result<Self> {
        // The header is the line, split by some separator, that has the most names of columns.
        let known = |names: &[String]| {
            COLUMNS.iter().filter(|&&column| names.iter().any(|name| name == column)).count()
        };
        let mut header = Self { offset: 0, separator: b',', positions: [0; COLUMNS.len()] };
        let mut best = Vec::new();
        let mut offset = 0;
        for line in content.split_inclusive('\n').take(TITLE_LINES) {
            for separator in *b",;\t|" {
                let fields =
                    reader(line, separator).into_records().flatten().next().unwrap_or_default();
                let names: Vec<String> = fields.iter().map(normalised).collect();
                if known(&names) > known(&best) {
                    best = names;
                    header.offset = offset;
                    header.separator = separator;
                }
            }
            offset += line.len();
        }
        ensure!(
            known(&best) > 1,
            "it has no header with the columns {} in its first {TITLE_LINES} lines",
            COLUMNS[..REQUIRED].join(",")
        );
        for (index, (position, column)) in header.positions.iter_mut().zip(COLUMNS).enumerate() {
            let absent = (index >= REQUIRED).then_some(usize::MAX);
            let mut matches = (0..best.len()).filter(|&index| best[index] == column);
            *position = matches
                .next()
                .or(absent)
                .with_context(|| format!("the header has no column `{column}`"))?;
            ensure!(matches.next().is_none(), "the header has two columns named `{column}`");
        }
        Ok(header)
    }

    /// Whether a line is empty, a comment, or the header, which joined files repeat.
    fn is_not_a_row(&self, fields: &StringRecord) -> bool {
        fields.iter().all(|field| field.trim().is_empty())
            || fields[0].trim_start().starts_with('#') && !self.names_a_case(fields)
            || fields
                .get(self.positions[0])
                .is_some_and(|f| f.trim().eq_ignore_ascii_case(COLUMNS[0]))
    }

    /// A `#` may also begin a column of the user's own.
    fn names_a_case(&self, fields: &StringRecord) -> bool {
        fields.get(self.positions[0]).is_some_and(|field| field.parse::<FormulationName>().is_ok())
    }

    fn parse(
        &self,
        fields: &StringRecord,
        cases: &mut KnownCases,
        ending: LineEnd,
    ) -> Result<Record> {
        let [
            formulation,
            method,
            order,
            start,
            start_seed,
            status,
            iterations,
            seconds,
            square,
            problem,
            instance,
            error,
            device,
            projections,
        ] = self
            .positions
            .map(|position| fields.get(position).unwrap_or("").trim().trim_matches('"'));
        let order = whole("order", order)?;
        let known = cases.find(CaseFields { problem, formulation, method, order, instance })?;
        let named = Status::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(status));
        let status = named.with_context(|| {
            format!(
                "unknown status {}; expected one of {}",
                excerpt(status),
                Status::ALL.map(Status::name).join(", ")
            )
        })?;
        let [square, error, device, projections] =
            [square, error, device, projections].map(without_note);
        let errors = (!error.is_empty()).then(|| last_error(error, known)).transpose()?;
        let solution = match (status, square) {
            (Status::Solved, "") if errors.is_some() => None,
            (Status::Solved, "") => bail!("a solved row has no square"),
            (Status::Solved, square) => Some(checked(square, known)?),
            (_, "") => None,
            _ => bail!("a row that is {} has a square", status.name()),
        };
        let mut row = Record {
            case: known.case.clone(),
            start: whole("start", start)?,
            start_seed: whole("start_seed", start_seed)?,
            status,
            iterations: whole("iterations", iterations)?,
            seconds: time(seconds)?,
            device: named_device(device)?,
            solution,
            errors,
            projections: None,
        };
        let stated = (!projections.is_empty()).then(|| whole("projections", projections));
        let stated = stated.transpose()?;
        let has_the_column = self.positions[COLUMNS.len() - 1] != usize::MAX;
        let implied = || versions::implied_projections(&row, known);
        row.projections = if ending == LineEnd::PerhapsTorn && has_the_column {
            // A plugin's count cannot be checked, so the report estimates it.
            ensure!(implied().is_none_or(|count| stated == Some(count)), "its count is cut short");
            implied()
        } else {
            stated.or_else(implied)
        };
        Ok(row)
    }
}

fn without_note(field: &str) -> &str {
    field.split('#').next().unwrap_or_default().trim_end()
}

/// Without a device, a start ran on a CPU.
fn named_device(field: &str) -> Result<Device> {
    if field.is_empty() {
        return Ok(Device::Cpu);
    }
    let named = Device::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(field));
    named.with_context(|| format!("`device` is {}; expected cpu, gpu or both", excerpt(field)))
}

/// Takes `1234`, `1234.0` and `1,234,567`. Refuses `1.000`, which is 1 or 1000, and `1.2E+09`,
/// which has lost digits.
fn whole<T: std::str::FromStr>(column: &str, field: &str) -> Result<T> {
    if let Ok(number) = field.parse() {
        return Ok(number);
    }
    let groups: Vec<&str> = field.split(['.', ',', ' ', '\'', '\u{A0}', '\u{202F}']).collect();
    let digits = match groups[..] {
        [head, "000"] if head.len() <= 3 && field.contains(['.', ',']) => None,
        [head, zeros] if zeros.bytes().all(|digit| digit == b'0') && field.contains(['.', ',']) => {
            Some(head.into())
        }
        [head, ..]
            if head.len() <= 3
                && !head.starts_with('0')
                && groups[1..].iter().all(|g| g.len() == 3) =>
        {
            Some(groups.concat())
        }
        _ => None,
    };
    digits.and_then(|digits: String| digits.parse().ok()).with_context(|| {
        format!(
            "`{column}` is {}, not a plain whole number in range; save it with digits only",
            excerpt(field)
        )
    })
}

fn time(field: &str) -> Result<f64> {
    match field.parse().or_else(|_| field.replace(',', ".").parse()) {
        Ok(seconds) if (0.0..1e10).contains(&seconds) => Ok(stored_seconds(seconds)),
        _ => bail!("`seconds` is {}, not a time", excerpt(field)),
    }
}

fn last_error(field: &str, known: &KnownCase) -> Result<Box<Errors>> {
    ensure!(
        known.problem.is_none(),
        "it has an `error`, but {} has no tolerance",
        known.case.problem
    );
    match field.replace(',', ".").parse() {
        Ok(last) if (0.0..f64::INFINITY).contains(&last) => {
            Ok(Box::new(Errors { last, samples: Vec::new() }))
        }
        _ => bail!("`error` is {}; it must be a number of 0 or more", excerpt(field)),
    }
}

fn checked(field: &str, KnownCase { case, problem, .. }: &KnownCase) -> Result<RecordedSolution> {
    let cells = field
        .split_whitespace()
        .map(|value| whole("square", value))
        .collect::<Result<Vec<i64>>>()?;
    RecordedSolution::check(problem.as_ref(), &cells).ok_or_else(|| {
        let flaw = problem.as_ref().map(|problem| problem.hooks().flaw(&cells)).unwrap_or_default();
        anyhow!("the recorded numbers are not a valid {}: {flaw}", case.problem.noun())
    })
}
