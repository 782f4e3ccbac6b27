//! Formats that are recognised, and refused with advice.

use super::part::Part;
use crate::input::source::Source;
use anyhow::Result;

struct Refused {
    /// A line that begins with one of these is of the format.
    beginnings: &'static [&'static str],
    name: &'static str,
    advice: &'static str,
}

const FOR_MINIZINC: &str = "save the grid as `[| 4, 9, 2 | … |]` or as CSV";

const FORMATS: [Refused; 5] = [
    Refused {
        beginnings: &["<table", "<html", "<!doctype", "<div", "<tr", "<tbody", "<body"],
        name: "HTML",
        advice: "paste the table into a spreadsheet, and save it as CSV",
    },
    Refused {
        beginnings: &["{|"],
        name: "wikitext",
        advice: "paste the table from the rendered page into a spreadsheet, and save it as CSV",
    },
    Refused {
        beginnings: &["<instantiation", "<instance", "v <instantiation"],
        name: "XCSP3",
        advice: "save the numbers inside <values> as plain text",
    },
    Refused {
        beginnings: &["<?xml"],
        name: "XML (XCSP3 or the like)",
        advice: "save the numbers as CSV or plain text",
    },
    Refused { beginnings: &["include \""], name: "a MiniZinc model", advice: FOR_MINIZINC },
];

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let line = line.trim_start();
    let begins =
        |mark: &&str| line.get(..mark.len()).is_some_and(|head| head.eq_ignore_ascii_case(mark));
    let (name, advice) = match FORMATS.iter().find(|format| format.beginnings.iter().any(begins)) {
        Some(format) => (format.name, format.advice),
        None if line.contains("array2d(") => ("MiniZinc's array2d", FOR_MINIZINC),
        None => return None,
    };
    Some(Err(source.error(line, format!("this is {name}, which is not read; {advice}"))))
}
