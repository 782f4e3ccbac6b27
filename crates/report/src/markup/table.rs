//! A table as data, with its writers for the terminal, Markdown and HTML. `floats.rs` writes LaTeX.

use super::escape::markdown;
use super::grid;
use magic_common::terminal::words::{aligned, joined, paragraph};
use maud::{Markup, Render, html};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Table {
    /// Its LaTeX label begins with this.
    pub label: String,
    pub caption: String,
    /// The titles of the first columns, which name a row.
    pub keys: Vec<String>,
    /// The titles of the other columns. With `subtitles`, each stands over that many columns.
    pub titles: Vec<String>,
    pub subtitles: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
    pub notes: Vec<String>,
    /// Whether the keys that a row shares with the row above are left out. Markdown keeps them.
    pub is_grouped: bool,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub is_bold: bool,
    /// What follows the text in LaTeX, such as a count in brackets.
    pub aside: String,
    /// The lines below the text on a page.
    pub small_print: Vec<String>,
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl Render for Cell {
    fn render(&self) -> Markup {
        html! {
            @if self.is_bold { b { (self.text) } } @else { (self.text) }
            @for line in &self.small_print { small { (line) } }
        }
    }
}

impl Table {
    pub fn add_row(&mut self, entries: impl IntoIterator<Item = String>) {
        self.rows.push(entries.into_iter().map(Cell::from).collect());
    }

    pub(super) fn columns_under(&self, titles: Range<usize>) -> Range<usize> {
        let span = self.subtitles.len().max(1);
        self.keys.len() + span * titles.start..self.keys.len() + span * titles.end
    }

    /// For each of some rows, the number of its keys that are left out. The last key never is.
    pub(super) fn repeats(&self, rows: &[Vec<Cell>]) -> Vec<usize> {
        let most = if self.is_grouped { self.keys.len().saturating_sub(1) } else { 0 };
        let shared = |pair: &[Vec<Cell>]| {
            (0..most).take_while(|&key| pair[0][key].text == pair[1][key].text).count()
        };
        std::iter::once(0).chain(rows.windows(2).map(shared)).collect()
    }

    /// The rows without the keys that are left out.
    fn shown_rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.rows.iter().zip(self.repeats(&self.rows)).map(|(row, repeats)| {
            let mut row = row.clone();
            row[..repeats].fill(Cell::default());
            row
        })
    }

    /// The title of each column, in one line.
    fn header(&self) -> Vec<String> {
        let mut header = self.keys.clone();
        for title in &self.titles {
            if self.subtitles.is_empty() {
                header.push(title.clone());
            }
            header
                .extend(self.subtitles.iter().map(|sub| format!("{title} {}", sub.to_lowercase())));
        }
        header
    }

    /// The header and the rows, each column padded to one width.
    fn aligned(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let header = self.header().iter().map(|title| escape(title)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| escape(&cell.text)).collect());
        aligned([header].into_iter().chain(rows).collect())
    }

    /// It leaves out the columns under a title whose first entries are all `absent`.
    pub fn text(&self, absent: &str) -> String {
        let mut rows = self.aligned(str::to_owned);
        for title in (0..self.titles.len()).rev() {
            let columns = self.columns_under(title..title + 1);
            if self.rows.iter().all(|row| row[columns.start].text == absent) {
                for row in &mut rows {
                    row.drain(columns.clone());
                }
            }
        }
        let rows = rows.into_iter().map(|row| row.join("   "));
        let notes: String =
            self.notes.iter().flat_map(|note| [paragraph(note), "\n".into()]).collect();
        format!("{}\n\n{}\n\n{notes}", paragraph(&self.caption), joined(rows, "\n"))
    }

    fn markdown(&self) -> String {
        let mut rows = self.aligned(markdown);
        let rule = |title: &String| "-".repeat(title.chars().count().max(2) - 1) + ":";
        rows.insert(1, rows[0].iter().map(rule).collect());
        let rows = rows.into_iter().map(|row| format!("| {} |", row.join(" | ")));
        let notes: String =
            self.notes.iter().map(|note| format!("\n{}\n", markdown(note))).collect();
        format!("{}\n\n{}\n{notes}", markdown(&self.caption), joined(rows, "\n"))
    }
}

impl Render for Table {
    fn render(&self) -> Markup {
        html! {
            p { (self.caption) }
            (grid(self.header(), self.shown_rows()))
            @for note in &self.notes { p.note { (note) } }
        }
    }
}

pub fn markdown_file(tables: &[Table]) -> String {
    joined(tables.iter().map(Table::markdown), "\n")
}
