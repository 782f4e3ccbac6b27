//! The table of costs. Its entries are worded here, and each format lays them out.

pub mod text;

use super::MethodComparison;
use super::cost::{FEWEST_SOLUTIONS, Quantity, Rule};
use super::ranking::Rank;
use super::result::MethodResult;
use super::row::ComparisonRow;
use crate::markup::{Cell, Table};
use crate::profile::Measure;
use crate::summary::note_on_repeats;
use magic_common::terminal::words::{amount, amount_with, capitalised, joined, time_with};
use magic_experiment::model::{Device, Engine, MethodName};
use std::collections::{BTreeMap, BTreeSet};

/// The significant digits of a cost. An interval gets more if its ends would look the same.
const DIGITS: usize = 3;
const MOST_DIGITS: usize = 7;
/// More methods than this stand in the rows, if there are fewer cases.
const MOST_METHODS_ACROSS: usize = 10;
const NO_ESTIMATE: &str = "?";
const NEVER: &str = "never";

/// The cost of one method in one row.
struct Entry {
    rank: Rank,
    value: String,
    /// It is empty if the value is a lower bound.
    interval: String,
}

impl Rank {
    fn symbol(self) -> &'static str {
        match self {
            Self::Winner => "★",
            Self::Tied => "≈",
            Self::Unmarked => "",
        }
    }

    /// In a paper, ≈ would read as "about".
    fn symbol_in_print(self) -> &'static str {
        if self == Self::Tied { "†" } else { self.symbol() }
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
        let number = if measure == Measure::Seconds { time_with } else { amount_with };
        let Quantity { value, low, high } = cost.shown;
        let interval = match (low, high) {
            _ if cost.is_exact => String::new(),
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
            (Some(value), ..) if cost.is_exact => value.to_string(),
            (Some(value), ..) => number(value, DIGITS),
            (None, Some(low), None) => format!("> {}", number(low, DIGITS)),
            (None, Some(_), Some(_)) => NO_ESTIMATE.into(),
            (None, None, _) => NEVER.into(),
        };
        Self { rank: result.rank(measure), value, interval }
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

impl MethodComparison {
    /// One table for the chosen measure and one for time, for a page.
    pub fn tables(&self) -> Vec<Table> {
        self.view.measures().into_iter().map(|measure| self.table(measure, Rank::symbol)).collect()
    }

    /// The same for LaTeX.
    pub fn tables_in_print(&self) -> Vec<Table> {
        let table = |measure| self.table(measure, Rank::symbol_in_print);
        self.view.measures().into_iter().map(table).collect()
    }

    fn table(&self, measure: Measure, symbol: fn(Rank) -> &'static str) -> Table {
        let methods =
            BTreeMap::from_iter(self.all_results().map(|result| (&result.method, &result.label)));
        let cell = |row: &ComparisonRow, method: &MethodName| match row
            .results
            .binary_search_by(|result| result.method.cmp(method))
        {
            Ok(index) => cell(&row.results[index], measure, symbol),
            Err(_) => Cell::from(String::from("not run")),
        };
        let caption = self.caption(measure, symbol);
        let mut table = Table { label: measure.name().into(), caption, ..Table::default() };
        if methods.len() > MOST_METHODS_ACROSS.max(self.rows.len()) {
            table.keys.push("Method".into());
            table.titles.extend(self.rows.iter().map(|row| row.name.clone()));
            for (method, label) in methods {
                let cells = self.rows.iter().map(|row| cell(row, method));
                table.rows.push([label.clone().into()].into_iter().chain(cells).collect());
            }
        } else {
            table.keys.push("Case".into());
            table.titles.extend(methods.values().map(|label| label.to_string()));
            for row in &self.rows {
                let cells = methods.keys().map(|method| cell(row, method));
                table.rows.push([row.name.clone().into()].into_iter().chain(cells).collect());
            }
        }
        table
    }

    pub fn has_rule(&self, rule: Rule) -> bool {
        self.rows.iter().any(|row| row.rule == rule)
    }

    /// What the entries are. `work` is such as `projections`.
    fn heading(&self, work: &str, measure: Measure) -> String {
        let rules = BTreeSet::from_iter(self.rows.iter().map(|row| row.rule_in(measure)));
        let has_intervals = rules.iter().any(|&rule| rule != Rule::OneRun);
        let entry = |rule| match rule {
            Rule::Restarts => format!("the {work} for a solution with restarts"),
            Rule::Median => format!("the median {work} of a start over the instances"),
            Rule::MedianOfStarts => format!("the median {work} of a start"),
            Rule::OneRun => format!("the {work} of the one run from a fixed start"),
        };
        let entries = joined(rules.into_iter().map(entry), ", or else ");
        capitalised(&entries) + if has_intervals { ", and the 95 % interval." } else { "." }
    }

    /// What the time of the starts is called.
    fn time(&self) -> &'static str {
        match Device::of_all(self.all_results().flat_map(|result| result.device)) {
            Device::Both => "time",
            device => device.time(),
        }
    }

    /// A sentence for each mark that a table of these measures shows.
    fn marks(&self, measures: &[Measure], symbol: fn(Rank) -> &'static str) -> Vec<String> {
        let entries = measures
            .iter()
            .flat_map(|&measure| self.all_results().map(move |result| Entry::of(result, measure)));
        let entries = Vec::from_iter(entries);
        let has_rank = |rank| entries.iter().any(|entry| entry.rank == rank);
        let has_value = |text| entries.iter().any(|entry| entry.value.starts_with(text));
        let mut marks = Vec::new();
        if has_rank(Rank::Winner) {
            let which = if has_value("–") { " that has such a cost" } else { "" };
            let symbol = symbol(Rank::Winner);
            marks.push(format!("{symbol} marks a method that costs less than every other{which}."));
        }
        if has_rank(Rank::Tied) {
            let symbol = symbol(Rank::Tied);
            marks.push(format!(
                "{symbol} marks the cheapest methods where they cannot be told apart."
            ));
        }
        if has_value(">") {
            marks.push("> marks a lower bound.".into());
        }
        if has_value(NO_ESTIMATE) {
            let few = format!("fewer than {FEWEST_SOLUTIONS} solutions lie within the cut-off");
            let stopped = "too many starts were stopped early";
            let has_medians = self.rows.iter().any(|row| row.rule.is_a_median());
            let why = match (self.has_rule(Rule::Restarts), has_medians) {
                (true, true) => format!("{few}, or {stopped}"),
                (true, false) => few,
                (false, _) => stopped.into(),
            };
            marks.push(format!("A question mark stands for no estimate, since {why}."));
        }
        if has_value(NEVER) {
            marks.push("“Never” means that most starts were trapped or have failed.".into());
        }
        marks
    }

    fn notes_on_times(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let devices = BTreeSet::from_iter(self.all_results().flat_map(|result| result.device));
        if self.has_several_cpus {
            notes.push("The times come from different CPUs, so they have no marks.".into());
        } else if devices.iter().any(|&device| device != Device::Cpu) {
            notes.push("A row with GPU time has no marks for its times.".into());
        } else {
            notes.push("Times count as different only beyond a factor of 1.5.".into());
        }
        if self.all_results().any(|result| result.profile.has_uncounted_children) {
            notes.push(
                "A row whose times miss the work of child processes has no marks for them.".into(),
            );
        }
        let engines = BTreeSet::from_iter(self.all_results().map(|result| result.profile.engine));
        if engines.contains(&Engine::Fused) && engines.len() > 1 {
            notes.push("A fused engine is written for one method, and is faster for that.".into());
        }
        if engines.contains(&Engine::Python) && engines.len() > 1 {
            notes.push("Python is slower than the compiled engines.".into());
        }
        notes
    }

    /// What a table of these measures needs to be understood.
    fn legend(&self, measures: &[Measure], symbol: fn(Rank) -> &'static str) -> String {
        let mut sentences = self.marks(measures, symbol);
        if measures.contains(&Measure::Projections) {
            sentences.extend(self.note_on_missing());
        }
        if measures.contains(&Measure::Seconds) {
            sentences.extend(self.notes_on_times());
        }
        if measures.contains(&Measure::Projections)
            && self.all_results().any(|result| result.profile.has_estimated_counts)
        {
            sentences.push(
                "Some rows of a plugin have no count of their own, so their projections are \
                 estimated from the mean of their case."
                    .into(),
            );
        }
        sentences.extend(note_on_repeats(self.rows.iter().flat_map(|row| &row.subject.file)));
        sentences.join(" ")
    }

    fn caption(&self, measure: Measure, symbol: fn(Rank) -> &'static str) -> String {
        let work = if measure == Measure::Seconds { self.time() } else { measure.name() };
        let legend = self.legend(&[measure], symbol);
        format!("{} {legend}", self.heading(work, measure)).trim_end().to_owned() + &self.traps
    }
}

fn cell(result: &MethodResult, measure: Measure, symbol: fn(Rank) -> &'static str) -> Cell {
    let entry = Entry::of(result, measure);
    let mut lines = Vec::new();
    if result.cost(measure).is_some() {
        if !entry.interval.is_empty() {
            lines.push(entry.interval.clone());
        }
        lines.push(format!("{} solved", result.counts.solved));
        lines.extend(caveats(result));
        if measure == Measure::Seconds {
            lines.push(engine(result));
        }
    } else if result.counts.begun > 0 {
        lines.push("no projections".into());
    }
    Cell {
        text: format!("{} {}", symbol(entry.rank), entry.value).trim_start().into(),
        is_bold: entry.rank != Rank::Unmarked,
        small_print: lines,
    }
}

fn engine(result: &MethodResult) -> String {
    match (result.profile.engine, result.device) {
        (_, Some(device @ (Device::Gpu | Device::Both))) => device.time().into(),
        (Engine::Unknown, _) => "engine unknown".into(),
        (engine, _) => engine.name().into(),
    }
}
