//! Formats that are known, and not read.

use super::part::Part;
use crate::input::source::Source;
use anyhow::Result;

/// How a line begins, the format, and what to do.
const KNOWN: [(&[&str], &str, &str); 5] = [
    (
        &["<table", "<html", "<!doctype", "<div", "<tr", "<tbody", "<body"],
        "HTML",
        "paste the table into a spreadsheet, and save it as CSV",
    ),
    (
        &["{|"],
        "wikitext",
        "paste the table from the rendered page into a spreadsheet, and save it as CSV",
    ),
    (
        &["<instantiation", "<instance", "v <instantiation"],
        "XCSP3",
        "save the numbers inside <values> as plain text",
    ),
    (&["<?xml"], "XML (XCSP3 or the like)", "save the numbers as CSV or plain text"),
    (&["include \""], "a MiniZinc model", "save the grid as `[| 4, 9, 2 | … |]` or as CSV"),
];

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let line = line.trim_start();
    let begins =
        |mark: &&str| line.get(..mark.len()).is_some_and(|head| head.eq_ignore_ascii_case(mark));
    let (_, name, advice) = match KNOWN.iter().find(|(marks, ..)| marks.iter().any(begins)) {
        None if line.contains("array2d(") => (&[][..], "MiniZinc's array2d", KNOWN[4].2),
        known => *known?,
    };
    Some(Err(source.error(line, format!("this is {name}, which is not read; {advice}"))))
}
