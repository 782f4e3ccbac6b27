//! Where a start ends if it is neither solved nor trapped.

use super::{Case, Record, Status};
use crate::paper;
use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub time_limit_seconds: f64,
    #[serde(with = "super::by_name")]
    pub max_iterations: IterationLimit,
}

impl Limits {
    /// The status of a start that is neither solved nor trapped after this much work.
    pub fn status(self, row: &Record) -> Status {
        if row.iterations >= self.max_iterations.of(&row.case) {
            Status::IterationLimit
        } else if row.seconds >= self.time_limit_seconds {
            Status::TimeLimit
        } else {
            Status::Open
        }
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} s", self.time_limit_seconds)?;
        match self.max_iterations {
            IterationLimit::None => Ok(()),
            IterationLimit::Count(count) => write!(f, " or {count} iterations"),
            IterationLimit::Paper => write!(f, " or the paper's estimated iterations"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum IterationLimit {
    #[default]
    None,
    Count(u64),
    Paper,
}

impl IterationLimit {
    pub fn of(self, case: &Case) -> u64 {
        match self {
            Self::None => u64::MAX,
            Self::Count(count) => count,
            Self::Paper => paper::estimated_iterations(case.formulation.text, case.order),
        }
    }
}

impl fmt::Display for IterationLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("none"),
            Self::Count(count) => count.fmt(f),
            Self::Paper => f.write_str("paper"),
        }
    }
}

impl FromStr for IterationLimit {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().to_lowercase().replace('_', "");
        Ok(match (text.as_str(), magic_common::number::whole(&text)) {
            ("none" | "unlimited", _) => Self::None,
            ("paper", _) => Self::Paper,
            (_, Ok(count @ 1..)) => Self::Count(count.try_into().unwrap_or(u64::MAX)),
            _ => bail!("expected a whole number above zero, `paper` or `none`"),
        })
    }
}
