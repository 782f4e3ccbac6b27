//! Tables as LaTeX floats for `\input`. They need no package, and fit the page of an `article` of
//! 10 to 12 points, in one column or two. Widths are in those of a digit in `\footnotesize`.

use super::escape::{breakable, latex, width};
use super::table::{Cell, Table};
use magic_common::terminal::words::joined;
use std::ops::Range;

const PAGE_WIDTH: f64 = 77.5;
/// A wider table spans both columns of a page that has two.
const COLUMN_WIDTH: f64 = 45.0;
const BETWEEN_COLUMNS: f64 = 1.45;
/// A wider text is broken into lines.
const WIDEST_TEXT: f64 = 21.0;
/// A title is broken into lines, unless it fits its entries or this width.
const SHORT_TITLE: f64 = 16.5;
const BOLD: f64 = 1.16;
/// The lines of a page, and the height of a line of the caption in those.
const PAGE_LINES: f64 = 43.0;
const CAPTION_LINE: f64 = 1.25;
/// However long the notes are, a float has at least so many lines of rows.
const FEWEST_LINES: f64 = 6.0;
/// LaTeX can hold only so many floats back, so the page is cleared after this number.
const FLOATS_IN_WAITING: usize = 12;

/// The floats of all tables as one file. `tag` ends each label.
pub fn latex_file(tables: &[Table], tag: &str) -> String {
    let floats =
        Vec::from_iter(tables.iter().flat_map(|table| MeasuredTable::of(table).floats(tag)));
    joined(floats.chunks(FLOATS_IN_WAITING).map(|floats| floats.join("\n")), "\\clearpage\n")
}

struct MeasuredTable<'a> {
    table: &'a Table,
    /// The columns under each title.
    span: usize,
    /// The width of each column.
    widths: Vec<f64>,
}

/// The lines that a text takes in a box of this width, where no line is quite full.
fn lines_of(text: &str, room: f64) -> f64 {
    if width(text) <= room { 1.0 } else { (1.2 * width(text) / room).ceil() }
}

/// A text that is no wider than `room`. `ragged` says on which side its lines end unevenly.
fn fitted(text: &str, room: f64, ragged: &str) -> String {
    if width(text) <= room {
        return latex(text);
    }
    format!(r"\parbox[t]{{{:.1}em}}{{\{ragged} {}\strut}}", 0.5 * room, breakable(text, room))
}

impl Cell {
    fn lines(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.text).chain(&self.small_print)
    }

    fn width(&self) -> f64 {
        let first = width(&self.text).min(WIDEST_TEXT) * if self.is_bold { BOLD } else { 1.0 };
        self.small_print.iter().map(|line| width(line).min(WIDEST_TEXT)).fold(first, f64::max)
    }

    fn height(&self) -> f64 {
        self.lines().map(|line| lines_of(line, WIDEST_TEXT)).sum()
    }

    fn latex(&self, ragged: &str) -> String {
        let mut lines = Vec::from_iter(self.lines().map(|line| fitted(line, WIDEST_TEXT, ragged)));
        if self.is_bold {
            lines[0] = format!(r"\textbf{{{}}}", lines[0]);
        }
        match &lines[..] {
            [only] => only.clone(),
            _ => {
                format!(r"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{}\end{{tabular}}", lines.join(r"\\ "))
            }
        }
    }
}

/// Splits items of these sizes into parts that fit in `room`.
fn parts(sizes: impl Iterator<Item = f64>, room: f64) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut part = 0..0;
    let mut filled = 0.0;
    for size in sizes {
        if filled + size > room && !part.is_empty() {
            parts.push(part.clone());
            part.start = part.end;
            filled = 0.0;
        }
        filled += size;
        part.end += 1;
    }
    parts.push(part);
    parts
}

impl<'a> MeasuredTable<'a> {
    fn of(table: &'a Table) -> Self {
        let span = table.subtitles.len().max(1);
        let mut widths = Vec::from_iter(table.keys.iter().map(|key| width(key)));
        for title in &table.titles {
            let least = width(title).min(SHORT_TITLE) / span as f64;
            let subtitle =
                |index| table.subtitles.get(index).map_or(0.0, |text: &&str| width(text));
            widths.extend((0..span).map(|index| subtitle(index).max(least)));
        }
        for row in &table.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = width.max(cell.width());
            }
        }
        Self { table, span, widths }
    }

    fn columns_under(&self, titles: Range<usize>) -> Range<usize> {
        let keys = self.table.keys.len();
        keys + self.span * titles.start..keys + self.span * titles.end
    }

    fn width_of(&self, columns: Range<usize>) -> f64 {
        self.widths[columns].iter().map(|width| width + BETWEEN_COLUMNS).sum()
    }

    /// The width that a title may take.
    fn room_of(&self, title: usize) -> f64 {
        self.width_of(self.columns_under(title..title + 1)) - BETWEEN_COLUMNS + 1e-9
    }

    /// A table that is too wide or too long for a page becomes several floats. Each has the
    /// caption and the notes, since a reader may take only one.
    fn floats(&self, tag: &str) -> Vec<String> {
        let Table { keys, titles, rows, .. } = self.table;
        let of_keys = self.width_of(0..keys.len());
        let of_titles = (0..titles.len()).map(|title| self.room_of(title) + BETWEEN_COLUMNS);
        let mut floats = Vec::new();
        for titles in parts(of_titles, PAGE_WIDTH + BETWEEN_COLUMNS - of_keys) {
            let columns = self.columns_under(titles.clone());
            let is_wide = of_keys + self.width_of(columns.clone()) > COLUMN_WIDTH;
            let height = |row: &Vec<Cell>| {
                let cells = row[..keys.len()].iter().chain(&row[columns.clone()]);
                cells.map(Cell::height).fold(1.0, f64::max)
                    + if has_small_print(row) { 0.4 } else { 0.0 }
            };
            for rows in parts(rows.iter().map(height), self.lines_for_rows(&titles, is_wide)) {
                let number =
                    if floats.is_empty() { "".into() } else { format!(":{}", floats.len() + 1) };
                let label = format!("tab:{}-{tag}{number}", self.table.label);
                floats.push(self.float(rows, &titles, is_wide, &label));
            }
        }
        floats
    }

    fn lines_for_rows(&self, titles: &Range<usize>, is_wide: bool) -> f64 {
        let room = if is_wide { PAGE_WIDTH } else { COLUMN_WIDTH };
        let header =
            titles.clone().map(|title| lines_of(&self.table.titles[title], self.room_of(title)));
        let caption = CAPTION_LINE * (1.0 + lines_of(&self.table.caption, room / CAPTION_LINE));
        let notes: f64 = self.table.notes.iter().map(|note| lines_of(note, room) + 0.3).sum();
        (PAGE_LINES - header.fold(1.0, f64::max) - 1.0 - caption - notes).max(FEWEST_LINES)
    }

    fn header(&self, titles: &Range<usize>) -> String {
        let Table { keys, subtitles, .. } = self.table;
        let title =
            |index: usize, ragged| fitted(&self.table.titles[index], self.room_of(index), ragged);
        let keys = joined(keys.iter().map(|key| latex(key)), " & ");
        if subtitles.is_empty() {
            let titles = joined(titles.clone().map(|index| title(index, "raggedleft")), " & ");
            return format!("    {keys} & {titles} \\\\\n");
        }
        let spanning =
            |index| format!(r"\multicolumn{{{}}}{{c}}{{{}}}", self.span, title(index, "centering"));
        format!(
            "    {}{} \\\\\n    {keys}{} \\\\\n",
            "& ".repeat(self.table.keys.len()),
            joined(titles.clone().map(spanning), " & "),
            format!(" & {}", subtitles.join(" & ")).repeat(titles.len())
        )
    }

    fn float(
        &self,
        rows: Range<usize>,
        titles: &Range<usize>,
        is_wide: bool,
        label: &str,
    ) -> String {
        let table = self.table;
        let columns = self.columns_under(titles.clone());
        let mut body = String::new();
        for row in &table.rows[rows] {
            let keys = row[..table.keys.len()].iter().map(|cell| cell.latex("raggedright"));
            let entries = row[columns.clone()].iter().map(|cell| cell.latex("raggedleft"));
            let gap = if has_small_print(row) { r" \noalign{\smallskip}" } else { "" };
            body += &format!("    {} \\\\{gap}\n", joined(keys.chain(entries), " & "));
        }
        let is_a_number =
            |key: usize| table.rows.iter().all(|row| row[key].text.parse::<f64>().is_ok());
        let alignment = |key| if is_a_number(key) { 'r' } else { 'l' };
        let alignments =
            String::from_iter((0..table.keys.len()).map(alignment)) + &"r".repeat(columns.len());
        let note = |note: &String| {
            format!(
                "  \\par\\smallskip{{\\raggedright {}\\par}}\n",
                breakable(note, COLUMN_WIDTH / 2.0)
            )
        };
        let notes = String::from_iter(table.notes.iter().map(note));
        let float = if is_wide { "table*" } else { "table" };
        let header = self.header(titles);
        let caption = breakable(&table.caption, COLUMN_WIDTH / 2.0);
        format!(
            r"\begin{{{float}}}[htbp]
  \centering\sloppy
  \caption{{{caption}}}
  \label{{{label}}}
  \smallskip\footnotesize\setlength{{\tabcolsep}}{{3pt}}
  \begin{{tabular}}{{@{{}}{alignments}@{{}}}}
    \hline
{header}    \hline
{body}    \hline
  \end{{tabular}}
{notes}\end{{{float}}}
"
        )
    }
}

fn has_small_print(row: &[Cell]) -> bool {
    row.iter().any(|cell| !cell.small_print.is_empty())
}
