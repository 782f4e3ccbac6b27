//! errors.csv: the sampled errors of each start on a problem with a tolerance.
//!
//! Like the records, it is a journal during a run. A line belongs to the row of the records that
//! has the same start and the same iterations.

use super::known_cases::{CaseFields, KnownCases};
use crate::model::{Case, Errors, Record};
use anyhow::{Context, Result, ensure};
use magic_common::terminal::console::remark;
use magic_common::terminal::words::joined;
use magic_common::text;
use serde::{Deserialize, Serialize};
use std::path::Path;

pub const FILE: &str = "errors.csv";
pub const HEADER: &str = "problem,instance,order,formulation,method,start,iterations,errors\n";
const LIMIT_MEGABYTES: u64 = 4000;

#[derive(Serialize, Deserialize)]
struct Line {
    problem: String,
    instance: String,
    order: usize,
    formulation: String,
    method: String,
    start: u32,
    iterations: u64,
    errors: String,
}

pub struct StoredErrors<'a> {
    pub case: &'a Case,
    pub start: u32,
    pub iterations: u64,
    pub samples: Vec<f64>,
}

/// The lines of those rows that have sampled errors, without the header.
pub fn lines<'a>(rows: impl Iterator<Item = &'a Record>) -> Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    for row in rows {
        let Some(errors) = row.errors.as_ref().filter(|errors| !errors.samples.is_empty()) else {
            continue;
        };
        csv.serialize(Line {
            problem: row.case.problem.to_string(),
            instance: row.case.instance_name().into(),
            order: row.case.order,
            formulation: row.case.formulation.to_string(),
            method: row.case.method.to_string(),
            start: row.start,
            iterations: row.iterations,
            errors: joined(errors.samples.iter().map(|error| format!("{error:e}")), " "),
        })?;
    }
    Ok(csv.into_inner()?)
}

/// Hands every line to `take`.
pub fn read(path: &Path, cases: &mut KnownCases, mut take: impl FnMut(StoredErrors)) -> Result<()> {
    let content = text::read(path, LIMIT_MEGABYTES)?;
    let (whole, torn) = content.split_at(content.rfind('\n').map_or(0, |end| end + 1));
    if !torn.is_empty() {
        remark!("The last line of {} is cut off (by a crash?), and is left out.", path.display());
    }
    for (line, number) in csv::Reader::from_reader(whole.as_bytes()).into_deserialize().zip(2..) {
        let read = || {
            let line: Line = line?;
            let Line { problem, instance, formulation, method, .. } = &line;
            let known = cases.find(CaseFields {
                problem,
                formulation,
                method,
                order: line.order,
                instance,
            })?;
            let samples: Vec<f64> =
                line.errors.split(' ').map(str::parse).collect::<Result<_, _>>()?;
            ensure!(
                samples.iter().all(|error| (0.0..f64::INFINITY).contains(error)),
                "an error is negative or not finite"
            );
            let expected = Errors::samples_within(line.iterations);
            ensure!(
                samples.len() == expected,
                "it has {} errors, and not {expected}",
                samples.len()
            );
            take(StoredErrors {
                case: &known.case,
                start: line.start,
                iterations: line.iterations,
                samples,
            });
            Ok(())
        };
        read().with_context(|| {
            format!(
                "{}, line {number} is damaged (without that file, the folder opens but has no \
                 convergence plot)",
                path.display()
            )
        })?;
    }
    Ok(())
}
