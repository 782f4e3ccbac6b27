//! A table as data, with its writers for the terminal, Markdown and HTML. `floats.rs` writes LaTeX.

use super::escape::markdown;
use super::grid;
use magic_common::terminal::words::{aligned, joined};
use maud::{Markup, Render, html};

#[derive(Default)]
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
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub is_bold: bool,
    /// The lines below the text. Only HTML and LaTeX show them.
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
        let span = self.subtitles.len().max(1);
        for first in (0..self.titles.len()).rev().map(|index| self.keys.len() + span * index) {
            if self.rows.iter().all(|row| row[first].text == absent) {
                for row in &mut rows {
                    row.drain(first..first + span);
                }
            }
        }
        let rows = rows.into_iter().map(|row| row.join("   "));
        let notes: String = self.notes.iter().flat_map(|note| [note, "\n"]).collect();
        format!("{}\n\n{}\n\n{notes}", self.caption, joined(rows, "\n"))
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
            (grid(self.header(), self.rows.iter()))
            @for note in &self.notes { p.note { (note) } }
        }
    }
}

pub fn markdown_file(tables: &[Table]) -> String {
    joined(tables.iter().map(Table::markdown), "\n")
}
