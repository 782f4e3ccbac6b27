//! Tables as LaTeX floats for `\input`. They need no package. TeX chooses the size of their type,
//! and whether they take one column or two.

use super::escape::{breakable, latex, width};
use super::table::{Cell, Table};
use magic_common::terminal::words::{joined, wrapped};
use std::ops::Range;

const MEASURING: &str = include_str!("measuring.tex");
/// A table with more lines, or the width of more digits, fits no page in type that can be read.
const MOST_LINES: f64 = 45.0;
const MOST_DIGITS: f64 = 100.0;
/// The characters in a line of a title, and of a name at the left. Longer ones are wrapped.
const TITLE_LINE: usize = 14;
const NAME_LINE: usize = 26;
/// A word of a caption may be broken if it is wider than so many digits.
const WIDEST_WORD: f64 = 22.0;
/// LaTeX can hold only so many floats back, so the page is cleared after this number.
const FLOATS_IN_WAITING: usize = 12;

/// The floats of all tables as one file. `tag` ends each label.
pub fn latex_file(tables: &[Table], tag: &str) -> String {
    let mut floats = Vec::new();
    for table in tables {
        for (index, part) in Part::all_of(table).iter().enumerate() {
            let number = if index == 0 { String::new() } else { format!(":{}", index + 1) };
            floats.push(part.float(&format!("tab:{}-{tag}{number}", table.label)));
        }
    }
    let floats =
        joined(floats.chunks(FLOATS_IN_WAITING).map(|floats| floats.join("\n")), "\\clearpage\n");
    format!("{MEASURING}\n{floats}")
}

/// The lines of a text. A long one is broken after its commas first. A word that is longer than a name's line is cut.
fn lines(text: &str, length: usize) -> Vec<String> {
    let cut = |line: &String| {
        let characters = Vec::from_iter(line.chars());
        Vec::from_iter(characters.chunks(NAME_LINE).map(String::from_iter))
    };
    let clauses = if text.chars().count() > length {
        text.split_inclusive(", ").collect()
    } else {
        vec![text]
    };
    let lines = Vec::from_iter(clauses.into_iter().flat_map(|clause| wrapped(clause, length)));
    lines.iter().flat_map(cut).collect()
}

fn widest_line(text: &str, length: usize) -> f64 {
    lines(text, length).iter().map(|line| width(line)).fold(0.0, f64::max)
}

fn stacked(text: &str, length: usize, alignment: char) -> String {
    match &lines(text, length)[..] {
        [] | [_] => latex(text),
        lines => {
            let lines = joined(lines.iter().map(|line| latex(line)), r"\\");
            format!(r"\shortstack[{alignment}]{{\strut {lines}}}")
        }
    }
}

/// Splits items of these sizes into the fewest even parts that fit in `room`. No part has one
/// item alone, unless that is all.
fn even_parts(sizes: &[f64], room: f64) -> Vec<Range<usize>> {
    let parts = |count: usize| {
        let boundary = move |part: usize| part * sizes.len() / count;
        (0..count).map(move |part| boundary(part)..boundary(part + 1))
    };
    let fits = |&count: &usize| parts(count).all(|part| sizes[part].iter().sum::<f64>() <= room);
    let most = (sizes.len() / 2).max(1);
    parts((1..most).find(fits).unwrap_or(most)).collect()
}

/// Some rows of a table, under some of its titles. Each part has the caption and the notes, since
/// a reader may take only one.
struct Part<'a> {
    table: &'a Table,
    rows: &'a [Vec<Cell>],
    titles: Range<usize>,
}

impl<'a> Part<'a> {
    fn all_of(table: &'a Table) -> Vec<Self> {
        let keys = table.keys.len();
        let width_of = |column: usize| {
            let of_a_cell = |cell: &Cell| widest_line(&cell.text, NAME_LINE) + width(&cell.aside);
            let heading = match column.checked_sub(keys) {
                None => widest_line(&table.keys[column], TITLE_LINE),
                Some(entry) => {
                    table.subtitles.iter().cycle().nth(entry).map_or(0.0, |text| width(text))
                }
            };
            1.0 + table.rows.iter().map(|row| of_a_cell(&row[column])).fold(heading, f64::max)
        };
        let under_a_title = |title: usize| {
            let entries: f64 = table.columns_under(title..title + 1).map(width_of).sum();
            entries.max(1.0 + widest_line(&table.titles[title], TITLE_LINE))
        };
        let height = |row: &Vec<Cell>| {
            row[..keys].iter().map(|key| lines(&key.text, NAME_LINE).len()).fold(1, usize::max)
                as f64
        };
        let widths = Vec::from_iter((0..table.titles.len()).map(under_a_title));
        let heights = Vec::from_iter(table.rows.iter().map(height));
        let mut parts = Vec::new();
        for titles in even_parts(&widths, MOST_DIGITS - (0..keys).map(width_of).sum::<f64>()) {
            for rows in even_parts(&heights, MOST_LINES) {
                parts.push(Self { table, rows: &table.rows[rows], titles: titles.clone() });
            }
        }
        parts
    }

    fn columns(&self) -> Range<usize> {
        self.table.columns_under(self.titles.clone())
    }

    /// Asides stand in a column of their own, so that the numbers line up.
    fn has_asides(&self, column: usize) -> bool {
        self.rows.iter().any(|row| !row[column].aside.is_empty())
    }

    fn alignments(&self) -> String {
        let is_a_number =
            |cell: &Cell| !cell.text.contains(|c: char| c.is_alphabetic() && c != 'e');
        let of_a_key =
            |key: usize| if self.rows.iter().all(|row| is_a_number(&row[key])) { "r" } else { "l" };
        let of_an_entry = |column| if self.has_asides(column) { r"r@{\,}l" } else { "r" };
        (0..self.table.keys.len()).map(of_a_key).chain(self.columns().map(of_an_entry)).collect()
    }

    fn header(&self) -> String {
        let Table { keys, titles, subtitles, .. } = self.table;
        let title = |index: usize| {
            let columns = self.table.columns_under(index..index + 1);
            match columns.map(|column| 1 + usize::from(self.has_asides(column))).sum() {
                1 => stacked(&titles[index], TITLE_LINE, 'r'),
                span => {
                    let title = stacked(&titles[index], span * TITLE_LINE / 2, 'c');
                    format!(r"\multicolumn{{{span}}}{{c}}{{{title}}}")
                }
            }
        };
        let titles = joined(self.titles.clone().map(title), " & ");
        let names = joined(keys.iter().map(|key| stacked(key, TITLE_LINE, 'l')), " & ");
        if subtitles.is_empty() {
            return format!("    {names} & {titles} \\\\\n");
        }
        let subtitles = format!(" & {}", subtitles.join(" & ")).repeat(self.titles.len());
        format!("    {}{titles} \\\\\n    {names}{subtitles} \\\\\n", "& ".repeat(keys.len()))
    }

    fn entry(cell: &Cell, has_asides: bool) -> String {
        // A number and its prefix, as in `16.3 k`, need only a thin space.
        let text = latex(&cell.text);
        let text = match text.rsplit_once(' ') {
            Some((number, prefix @ ("k" | "M" | "G"))) => format!(r"{number}\,{prefix}"),
            _ => text,
        };
        let text = if cell.is_bold { format!(r"\textbf{{{text}}}") } else { text };
        if has_asides { format!("{text} & {}", latex(&cell.aside)) } else { text }
    }

    fn body(&self) -> String {
        let keys = self.table.keys.len();
        let repeats = self.table.repeats(self.rows);
        let columns =
            Vec::from_iter(self.columns().map(|column| (column, self.has_asides(column))));
        let mut body = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let name = |key: usize| {
                if key < repeats[index] {
                    String::new()
                } else {
                    stacked(&row[key].text, NAME_LINE, 'l')
                }
            };
            let entries =
                columns.iter().map(|&(column, has_asides)| Self::entry(&row[column], has_asides));
            let ends_a_group = repeats.get(index + 1).is_some_and(|&next| next < repeats[index]);
            let gap = if ends_a_group { "[2pt]" } else { "" };
            body +=
                &format!("    {} \\\\{gap}\n", joined((0..keys).map(name).chain(entries), " & "));
        }
        body
    }

    fn float(&self, label: &str) -> String {
        let caption = breakable(&self.table.caption, WIDEST_WORD);
        let [alignments, header, body] = [self.alignments(), self.header(), self.body()];
        let note = |note: &String| {
            format!("%\n  \\par\\smallskip{{\\raggedright {}\\par}}", breakable(note, WIDEST_WORD))
        };
        let notes = String::from_iter(self.table.notes.iter().map(note));
        format!(
            r"\magicdrtable{{%
  \caption{{{caption}}}%
  \label{{{label}}}%
}}{{%
  \begin{{tabular}}{{@{{}}{alignments}@{{}}}}
    \hline
{header}    \hline
{body}    \hline
  \end{{tabular}}%
}}{{{notes}}}
"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_even_and_leave_no_item_alone() {
        let lengths = |count: usize, room| {
            Vec::from_iter(even_parts(&vec![1.0; count], room).into_iter().map(|part| part.len()))
        };
        assert_eq!(lengths(45, 45.0), [45]);
        assert_eq!(lengths(46, 45.0), [23, 23]);
        assert_eq!(lengths(5, 1.0), [2, 3]);
        assert_eq!(lengths(1, 0.5), [1]);
    }
}
