//! The entries of the tables, in words.

use crate::comparison::cost::Quantity;
use crate::comparison::result::MethodResult;
use crate::comparison::standing::Rank;
use crate::profile::Measure;
use magic_common::terminal::words::{amount, amount_with, number_with, time_with, with_digits};
use magic_experiment::model::{Device, Engine};

/// The significant digits of an entry. An interval gets more if its ends would look the same.
const DIGITS: usize = 3;
const MOST_DIGITS: usize = 7;
pub const NO_ESTIMATE: &str = "?";
pub const NEVER: &str = "never";
pub const ABSENT: &str = "–";

/// What a table compares the methods by.
#[derive(Clone, Copy, PartialEq)]
pub enum Criterion {
    Cost(Measure),
    LeastError,
}

/// The unit that all times of a table share.
#[derive(Clone, Copy)]
pub struct TimeUnit {
    pub name: &'static str,
    seconds: f64,
}

impl TimeUnit {
    /// The one that suits the middle time, unless the others would need too many digits in it.
    pub fn for_all(mut times: Vec<f64>) -> Option<Self> {
        times.sort_by(f64::total_cmp);
        let unit = match *times.get(times.len() / 2)? {
            ..1e-3 => Self { name: "µs", seconds: 1e-6 },
            ..1.0 => Self { name: "ms", seconds: 1e-3 },
            _ => Self { name: "s", seconds: 1.0 },
        };
        times.iter().all(|time| (1e-3..1e5).contains(&(time / unit.seconds))).then_some(unit)
    }
}

/// One method in one row.
pub struct Entry {
    pub rank: Rank,
    pub value: String,
    /// It is empty if the value is exact, or a lower bound.
    pub interval: String,
}

impl Rank {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Winner => "★",
            Self::Tied => "≈",
            Self::Unmarked => "",
        }
    }
}

impl Entry {
    /// Without a `unit`, each time names its own.
    pub fn of(result: &MethodResult, criterion: Criterion, unit: Option<TimeUnit>) -> Self {
        let absent = || {
            let word = if result.counts.begun > 0 { ABSENT } else { "not begun" };
            Self { rank: Rank::Unmarked, value: word.into(), interval: String::new() }
        };
        let Criterion::Cost(measure) = criterion else {
            let entry = |error| Self::of_quantity(error, result.rank_by_error, number_with);
            return result.least_error.map_or_else(absent, entry);
        };
        let Some(cost) = result.cost(measure) else { return absent() };
        let rank = result.rank(measure);
        match cost.shown.value {
            Some(count) if cost.is_exact => {
                Self { rank, value: count.to_string(), interval: String::new() }
            }
            _ if measure == Measure::Seconds => {
                Self::of_quantity(cost.shown, rank, |seconds, digits| match unit {
                    Some(unit) => with_digits(seconds / unit.seconds, digits),
                    None => time_with(seconds, digits),
                })
            }
            _ => Self::of_quantity(cost.shown, rank, amount_with),
        }
    }

    fn of_quantity(quantity: Quantity, rank: Rank, number: impl Fn(f64, usize) -> String) -> Self {
        let Quantity { value, low, high } = quantity;
        let interval = match (low, high) {
            (Some(low), Some(high)) => {
                let differ = |&digits: &usize| number(low, digits) != number(high, digits);
                match (DIGITS..=MOST_DIGITS).find(differ) {
                    Some(digits) => format!("{} – {}", number(low, digits), number(high, digits)),
                    None if value.is_some() => "no spread".into(),
                    None => number(low, DIGITS),
                }
            }
            (Some(low), None) if value.is_some() => format!("{} or more", number(low, DIGITS)),
            _ => String::new(),
        };
        let value = match (value, low, high) {
            (Some(value), ..) => number(value, DIGITS),
            (None, Some(low), None) => format!("> {}", number(low, DIGITS)),
            (None, Some(_), Some(_)) => NO_ESTIMATE.into(),
            (None, None, _) => NEVER.into(),
        };
        Self { rank, value, interval }
    }
}

/// What limits the claims on one result, in a few words each.
pub fn caveats(result: &MethodResult) -> Vec<String> {
    let counts = result.counts;
    let mut caveats = Vec::new();
    if counts.open > 0 && counts.begun > 0 {
        caveats.push(format!("{} open", counts.open));
    }
    if counts.failed > 0 {
        caveats.push(format!("{} failed", counts.failed));
    }
    let is_each_start_an_instance = counts.instances == counts.starts;
    if (1..counts.instances).contains(&counts.instances_begun) && !is_each_start_an_instance {
        caveats.push(format!("{} of {} instances begun", counts.instances_begun, counts.instances));
    }
    if let Some(cap) = result.cap {
        let iterations = amount(cap.iterations as f64);
        caveats.push(format!("cut short from iteration {iterations} ({})", cap.cause));
    }
    caveats
}

pub fn engine(result: &MethodResult) -> String {
    match (result.profile.engine, result.device) {
        (_, Some(device @ (Device::Gpu | Device::Both))) => device.time().into(),
        (Engine::Unknown, _) => "engine unknown".into(),
        (engine, _) => engine.name().into(),
    }
}
