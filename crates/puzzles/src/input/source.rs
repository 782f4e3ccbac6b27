//! Places in a file: for errors, and for the remark on what was left out.

use super::read_as::ReadAs;
use anyhow::anyhow;
use magic_common::terminal::words::joined;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The text of a file. Fields are slices of it, so they know their place.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub omissions: &'a Omissions,
    /// Whether cells may hold fractions.
    pub fractions: bool,
}

/// Where each kind of omission first stands.
#[derive(Default)]
pub struct Omissions(Mutex<BTreeMap<Omission, usize>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Labels,
    Margin,
    Title,
    NotASum,
    OtherFields,
    OnePerLine,
    RepeatedLetter,
    EmptyColumns,
    ShortLines,
}

impl Omission {
    fn description(self) -> &'static str {
        match self {
            Self::Labels => "labels were left out",
            Self::Margin => "a margin of sums was left out",
            Self::Title => "a title with several numbers was left out",
            Self::NotASum => "a title was left out, since it does not state a number as the sum",
            Self::OtherFields => "other fields were left out",
            Self::OnePerLine => "each line was read as a whole grid",
            Self::RepeatedLetter => "equal letters were read as independent blanks",
            Self::EmptyColumns => "empty columns beside the square were left out",
            Self::ShortLines => "short lines were filled with blanks on the right",
        }
    }

    /// What reading the file as a plain grid would do instead, if that makes a difference.
    fn reading_as_a_grid(self) -> Option<&'static str> {
        match self {
            Self::Labels => Some("reads them as cells"),
            Self::Margin => Some("reads it as cells"),
            Self::OnePerLine => Some("reads it as a row"),
            _ => None,
        }
    }
}

impl<'a> Source<'a> {
    pub fn offset(self, field: &str) -> usize {
        field.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The text from `field` on.
    pub fn starting_at(self, field: &str) -> &'a str {
        &self.text[self.offset(field)..]
    }

    fn line_at(self, offset: usize) -> usize {
        self.text[..offset].matches('\n').count() + 1
    }

    pub fn error(self, field: &str, message: impl std::fmt::Display) -> anyhow::Error {
        let before = &self.text[..self.offset(field)];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        anyhow!("line {}, column {column}: {message}", self.line_at(before.len()))
    }

    pub fn note(self, omission: Omission, field: &str) {
        let mut noted = self.omissions.0.lock().unwrap_or_else(PoisonError::into_inner);
        noted.entry(omission).or_insert(self.offset(field));
    }

    /// Notes text that is left out, if it holds several numbers.
    pub fn leave_out(self, omission: Omission, text: &str) {
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        if numbers.nth(1).is_some() {
            self.note(omission, text);
        }
    }

    pub fn describe_omissions(self) -> Option<String> {
        let noted = self.omissions.0.lock().unwrap_or_else(PoisonError::into_inner);
        let clauses = noted.iter().map(|(omission, &offset)| {
            let line = self.line_at(offset);
            let advice = match omission.reading_as_a_grid() {
                Some(reading) => format!("; `{}` {reading}", ReadAs::Grid.option()),
                None => String::new(),
            };
            format!("{} (first on line {line}{advice})", omission.description())
        });
        (!noted.is_empty()).then(|| joined(clauses, "; "))
    }
}
