//! Places in a file: for errors, and for the remark on what was left out.

use crate::terminal::words::joined;
use anyhow::anyhow;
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
    OtherFields,
    OnePerLine,
    RepeatedLetter,
    EmptyColumns,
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
        if text
            .split(|c: char| !c.is_ascii_digit())
            .filter(|digits| !digits.is_empty())
            .nth(1)
            .is_some()
        {
            self.note(omission, text);
        }
    }

    pub fn describe_omissions(self) -> Option<String> {
        let noted = self.omissions.0.lock().unwrap_or_else(PoisonError::into_inner);
        let clauses = noted.iter().map(|(omission, &offset)| {
            let (what, otherwise) = match omission {
                Omission::Labels => {
                    ("labels were left out", "; `--read-as grid` reads them as cells")
                }
                Omission::Margin => {
                    ("a margin of sums was left out", "; `--read-as grid` reads it as cells")
                }
                Omission::Title => ("a title with several numbers was left out", ""),
                Omission::OtherFields => ("other fields were left out", ""),
                Omission::OnePerLine => {
                    ("each line was read as a whole grid", "; `--read-as grid` reads it as a row")
                }
                Omission::EmptyColumns => ("empty columns beside the square were left out", ""),
                Omission::RepeatedLetter => ("equal letters were read as independent blanks", ""),
            };
            format!("{what} (first on line {}{otherwise})", self.line_at(offset))
        });
        (!noted.is_empty()).then(|| joined(clauses, "; "))
    }
}
