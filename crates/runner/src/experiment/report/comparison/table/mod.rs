//! The table of costs. Its entries are worded here, and each format lays them out.

pub mod html;
pub mod latex;
pub mod text;

use super::MethodComparison;
use super::result::{Knowledge, MethodResult, Rank};
use super::sample::Cap;
use crate::experiment::model::{Engine, MethodName};
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::note_on_repeats;
use crate::terminal::words::{amount, time};
use std::collections::BTreeSet;

/// The cost of one method in one row.
struct Entry {
    rank: Rank,
    value: String,
    /// It is empty unless the value is an estimate.
    interval: String,
}

/// The costs in one measure, with a column for each method.
struct Grid {
    measure: Measure,
    methods: Vec<MethodName>,
    /// The name of each row, and its entry for each method.
    rows: Vec<(String, Vec<WithSmallPrint>)>,
}

/// An entry, and the lines of small print below it.
type WithSmallPrint = (Entry, Vec<String>);

impl Rank {
    fn symbol(self) -> &'static str {
        match self {
            Self::Winner => "★",
            Self::Tied => "≈",
            Self::Unmarked => "",
        }
    }
}

impl Entry {
    fn word(word: &str) -> Self {
        Self { rank: Rank::Unmarked, value: word.into(), interval: String::new() }
    }

    fn of(result: &MethodResult, measure: Measure) -> Self {
        let Some(cost) = result.cost(measure) else {
            return Self::word(if result.counts.begun > 0 { "–" } else { "not begun" });
        };
        let number = if measure == Measure::Seconds { time } else { amount };
        let (value, interval) = match cost.knowledge {
            Knowledge::Estimate { value, low, high } => {
                (number(value), format!("{} – {}", number(low), number(high)))
            }
            Knowledge::LowerBound { low, .. } => (format!("> {}", number(low)), String::new()),
            Knowledge::Capped => ("not known".into(), String::new()),
        };
        Self { rank: cost.rank, value, interval }
    }
}

/// What limits the claims on one result, in a few words each.
fn caveats(result: &MethodResult) -> Vec<String> {
    let counts = result.counts;
    let mut caveats = Vec::new();
    if counts.open > 0 && counts.begun > 0 {
        caveats.push(format!("{} open", counts.open));
    }
    if counts.failed > 0 {
        caveats.push(format!("{} failed", counts.failed));
    }
    if (1..counts.instances).contains(&counts.instances_begun) {
        caveats.push(format!("{} of {} instances begun", counts.instances_begun, counts.instances));
    }
    let costs = result.iterations.iter().flat_map(|cost| &cost.of_instances);
    let unsolved = costs.filter(|instance| !instance.is_solved).count();
    if unsolved > 0 && counts.solved > 0 {
        caveats.push(format!("{unsolved} of {} instances unsolved", counts.instances_begun));
    }
    if let Some((cap, iterations)) = result.cap {
        let cause = match cap {
            Cap::OpenStart => "an open start",
            Cap::LowerLimit => "a lower limit in the pool",
        };
        caveats.push(format!("cut-off capped at {} by {cause}", amount(iterations as f64)));
    }
    caveats
}

impl MethodComparison {
    fn grid(&self, measure: Measure) -> Grid {
        let results = self.rows.iter().flat_map(|row| &row.results);
        let methods =
            Vec::from_iter(BTreeSet::from_iter(results.map(|result| result.group.method.clone())));
        let mut rows = Vec::new();
        for row in &self.rows {
            let entries = methods.iter().map(|method| {
                match row.results.binary_search_by(|result| result.group.method.cmp(method)) {
                    Ok(index) => with_small_print(&row.results[index], measure),
                    Err(_) => (Entry::word("not run"), Vec::new()),
                }
            });
            rows.push((row.name.clone(), entries.collect()));
        }
        Grid { measure, methods, rows }
    }

    /// What the marks mean, for a table of these measures.
    fn legend(&self, measures: &[Measure]) -> String {
        let mut legend = String::from(
            "★ costs less than every other method that found a solution. \
             ≈ marks the cheapest methods where they cannot be told apart. > marks a lower bound.",
        );
        if self.rows.iter().flat_map(|row| &row.results).any(|result| result.profile.is_random) {
            legend += " Where each start draws its own problem, none is restarted, and the cost \
                       is the geometric mean over the problems.";
        }
        if measures.contains(&Measure::Seconds) {
            legend += if self.has_several_cpus {
                " The times come from different CPUs, so they have no marks."
            } else {
                " Times count as different only beyond a factor of 1.5. A fused kernel is written \
                 for one method, and is faster than the general engine."
            };
        }
        let files = self.rows.iter().filter_map(|row| row.subject.file.as_ref());
        if let Some(note) = note_on_repeats(files) {
            legend = format!("{legend} {note}");
        }
        legend
    }

    fn caption(&self, measure: Measure) -> String {
        let unit = if measure == Measure::Seconds { "CPU time" } else { "Projections" };
        let legend = self.legend(&[measure]);
        format!("{unit} per solution with restarts, and the 95 % interval. {legend}")
    }
}

fn with_small_print(result: &MethodResult, measure: Measure) -> WithSmallPrint {
    let entry = Entry::of(result, measure);
    let mut lines = Vec::new();
    if result.cost(measure).is_some() {
        if !entry.interval.is_empty() {
            lines.push(entry.interval.clone());
        }
        lines.push(format!("{} solved", result.counts.solved));
        lines.extend(caveats(result));
        if measure == Measure::Seconds {
            lines.push(engine(result).into());
        }
    } else if result.counts.begun > 0 {
        lines.push("no projections".into());
    }
    (entry, lines)
}

fn engine(result: &MethodResult) -> &'static str {
    match result.profile.engine {
        Engine::Unknown => "engine unknown",
        engine => engine.name(),
    }
}
