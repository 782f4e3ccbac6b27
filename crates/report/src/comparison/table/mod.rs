//! The tables that compare the methods. They share one grid, and each medium has its own cells.

mod captions;
mod entry;
mod page;
mod print;
mod section;
pub mod text;

use super::MethodComparison;
use super::result::MethodResult;
use super::row::ComparisonRow;
use crate::facets::as_a_beginning;
use crate::markup::{Cell, Table};
use crate::profile::Measure;
use entry::Criterion;
use magic_common::terminal::words::capitalised;
use section::Section;

impl MethodComparison {
    /// One table for the chosen measure and one for time, or one for the errors.
    fn tables_by(&self, table: fn(&Section, Criterion) -> Table) -> Vec<Table> {
        let mut tables = Vec::new();
        for section in Section::all_of(self) {
            tables.extend(section.criteria.iter().map(|&criterion| table(&section, criterion)));
        }
        tables
    }

    pub fn tables_for_a_page(&self) -> Vec<Table> {
        self.tables_by(page::table)
    }

    pub fn tables_in_print(&self) -> Vec<Table> {
        self.tables_by(print::table)
    }

    pub fn intervals_in_print(&self) -> Vec<Table> {
        self.tables_by(print::intervals)
    }
}

impl Section<'_> {
    /// A table without its caption. Whichever are more, the methods or the cases, go down the page.
    fn grid(&self, criterion: Criterion, cell: impl Fn(&MethodResult) -> Cell) -> Table {
        let has_methods_down = self.methods.len() > self.rows.len() || self.rows.len() == 1;
        let cell = |row: &ComparisonRow, method: usize| match row
            .results
            .binary_search_by(|result| result.method.cmp(self.methods[method]))
        {
            Ok(index) => cell(&row.results[index]),
            Err(_) => Cell::from(String::from("not run")),
        };
        let label = match criterion {
            // The table of iterations.tex has the plain word.
            Criterion::Cost(Measure::Iterations) => "cost-iterations",
            Criterion::Cost(measure) => measure.name(),
            Criterion::LeastError => "errors",
        };
        let mut table = Table { label: label.into(), is_grouped: true, ..Table::default() };
        if has_methods_down {
            table.keys.clone_from(&self.of_methods.titles);
            table.titles =
                (0..self.rows.len()).map(|row| as_a_beginning(&self.of_rows.phrase(row))).collect();
            if let [only] = &mut table.titles[..] {
                *only = capitalised(self.name(criterion));
            }
            for method in 0..self.methods.len() {
                let cells = self.rows.iter().map(|row| cell(row, method));
                table
                    .rows
                    .push(self.of_methods.values(method).map(Cell::from).chain(cells).collect());
            }
        } else {
            table.keys.clone_from(&self.of_rows.titles);
            table.titles =
                (0..self.methods.len()).map(|method| self.of_methods.phrase(method)).collect();
            for (index, row) in self.rows.iter().enumerate() {
                let cells = (0..self.methods.len()).map(|method| cell(row, method));
                table.rows.push(self.of_rows.values(index).map(Cell::from).chain(cells).collect());
            }
        }
        table
    }
}
