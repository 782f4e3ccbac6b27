//! The tables that compare the methods.

mod entry;
mod section;
pub mod text;

use super::MethodComparison;
use super::result::MethodResult;
use super::row::ComparisonRow;
use super::standing::Rank;
use crate::markup::{Cell, Table};
use crate::profile::Measure;
use entry::{ABSENT, Criterion, Entry, caveats, engine};
use magic_experiment::model::MethodName;
use section::{Section, equal_work};
use std::collections::BTreeMap;

/// More methods than this stand in the rows, if there are fewer cases.
const MOST_METHODS_ACROSS: usize = 10;

impl MethodComparison {
    /// One table for the chosen measure and one for time, or one for the errors, for a page.
    pub fn tables(&self) -> Vec<Table> {
        self.tables_with(Rank::symbol)
    }

    /// The same for LaTeX.
    pub fn tables_in_print(&self) -> Vec<Table> {
        self.tables_with(Rank::symbol_in_print)
    }

    fn tables_with(&self, symbol: fn(Rank) -> &'static str) -> Vec<Table> {
        let mut tables = Vec::new();
        for section in Section::all_of(self) {
            tables
                .extend(section.criteria.iter().map(|&criterion| section.table(criterion, symbol)));
        }
        tables
    }
}

/// The name of a row, with the work within which its errors are compared.
fn title(row: &ComparisonRow) -> String {
    equal_work(row).map_or(row.name.clone(), |work| format!("{}, within {work}", row.name))
}

impl Section<'_> {
    fn table(&self, criterion: Criterion, symbol: fn(Rank) -> &'static str) -> Table {
        let methods =
            BTreeMap::from_iter(self.results().map(|result| (&result.method, &result.label)));
        let cell = |row: &ComparisonRow, method: &MethodName| match row
            .results
            .binary_search_by(|result| result.method.cmp(method))
        {
            Ok(index) => cell(&row.results[index], criterion, symbol),
            Err(_) => Cell::from(String::from("not run")),
        };
        let heading = self.heading(self.name(criterion), criterion);
        let legend = self.legend(&[criterion], symbol);
        let caption = format!("{heading} {legend}").trim_end().to_owned() + &self.comparison.traps;
        let label =
            if let Criterion::Cost(measure) = criterion { measure.name() } else { "errors" };
        let mut table = Table { label: label.into(), caption, ..Table::default() };
        if methods.len() > MOST_METHODS_ACROSS.max(self.rows.len()) {
            table.keys.push("Method".into());
            table.titles.extend(self.rows.iter().map(|row| title(row)));
            for (method, label) in methods {
                let cells = self.rows.iter().map(|row| cell(row, method));
                table.rows.push([label.clone().into()].into_iter().chain(cells).collect());
            }
        } else {
            table.keys.push("Case".into());
            table.titles.extend(methods.values().map(|label| label.to_string()));
            for row in &self.rows {
                let cells = methods.keys().map(|method| cell(row, method));
                table.rows.push([title(row).into()].into_iter().chain(cells).collect());
            }
        }
        table
    }
}

fn cell(result: &MethodResult, criterion: Criterion, symbol: fn(Rank) -> &'static str) -> Cell {
    let entry = Entry::of(result, criterion);
    let mut lines = Vec::new();
    if result.counts.begun > 0 && entry.value != ABSENT {
        if !entry.interval.is_empty() {
            lines.push(entry.interval.clone());
        }
        lines.push(format!("{} solved", result.counts.solved));
        lines.extend(caveats(result));
        if criterion == Criterion::Cost(Measure::Seconds) {
            lines.push(engine(result));
        }
    } else if result.counts.begun > 0 {
        lines.push("no projections".into());
    }
    Cell {
        text: format!("{} {}", symbol(entry.rank), entry.value).trim_start().into(),
        is_bold: entry.rank != Rank::Unmarked,
        aside: String::new(),
        small_print: lines,
    }
}
