use anyhow::{Result, bail};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// What a front end gives for one keyword. The command line has only flags, texts and paths.
#[derive(Clone, Debug)]
pub enum Value {
    Flag(bool),
    Whole(i128),
    Real(f64),
    Text(String),
    Path(PathBuf),
    Range(RangeInclusive<i64>),
    List(Vec<Value>),
}

impl Value {
    /// A single text or number.
    pub(super) fn word(&self) -> Result<String> {
        Ok(match self {
            Self::Whole(number) => number.to_string(),
            Self::Real(number) => number.to_string(),
            Self::Text(text) => text.trim().into(),
            _ => bail!("expected one text or number"),
        })
    }

    /// The items of a list. Any other value is a list of one.
    pub(super) fn items(&self) -> Vec<&Self> {
        match self {
            Self::List(items) => items.iter().flat_map(Self::items).collect(),
            single => vec![single],
        }
    }
}
