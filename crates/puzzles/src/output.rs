//! The forms in which squares are printed. Each is streamed, and `verify` reads each back.

use super::question::{Question, Solution, whole_cells};
use anyhow::Result;
use magic_common::terminal::words::joined;
use magic_solver::{Fraction, Kind};
use serde::{Serialize, Serializer, ser::Error};
use serde_json::value::RawValue;
use std::io::Write;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Text,
    Csv,
    Json,
    Latex,
    Markdown,
}

impl Format {
    pub const NAMES: &[(&str, Self)] = &[
        ("text", Self::Text),
        ("csv", Self::Csv),
        ("json", Self::Json),
        ("latex", Self::Latex),
        ("markdown", Self::Markdown),
    ];
}

pub struct Printer<'a> {
    format: Format,
    question: Question,
    /// Whether fractions are written with decimals where these end.
    decimals: bool,
    to: &'a mut dyn Write,
    /// The methods that found the squares, each with the number of squares in a row that it found.
    methods: Vec<(&'static str, usize)>,
    /// The sums of the squares with free values, without immediate repeats.
    sums: Vec<Fraction>,
}

impl<'a> Printer<'a> {
    pub fn new(format: Format, question: Question, decimals: bool, to: &'a mut dyn Write) -> Self {
        Self { format, question, decimals, to, methods: Vec::new(), sums: Vec::new() }
    }

    pub fn print(&mut self, solution: &Solution, method: &'static str) -> Result<()> {
        match (self.format, self.methods.is_empty()) {
            (Format::Json, true) => self.open_json(solution.order())?,
            (Format::Json, false) => self.to.write_all(b",\n")?,
            (_, true) => {}
            (_, false) => self.to.write_all(b"\n")?,
        }
        match self.methods.last_mut() {
            Some((last, count)) if *last == method => *count += 1,
            _ => self.methods.push((method, 1)),
        }
        match solution {
            Solution::Fixed(square) => self.whole_numbers(square.cells()),
            Solution::Free(square) => {
                if self.sums.last() != Some(&square.line_sum()) {
                    self.sums.push(square.line_sum());
                }
                if let Some(cells) = whole_cells(square) {
                    return self.whole_numbers(&cells);
                }
                let cells = Vec::from_iter(square.cells().map(|value| self.spell(value)));
                let width = cells.iter().map(|entry| entry.0.len()).max();
                self.square(cells.chunks(square.order()).collect(), width)
            }
        }
    }

    fn whole_numbers(&mut self, cells: &[i64]) -> Result<()> {
        let ends = [cells.iter().min(), cells.iter().max()];
        let width = ends.into_iter().flatten().map(|end| end.to_string().len()).max();
        self.square(cells.chunks(cells.len().isqrt()).collect(), width)
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.to.flush()?)
    }

    fn spell(&self, value: Fraction) -> Spelled {
        Spelled(if self.decimals { format!("{value:#}") } else { value.to_string() })
    }

    /// The object is written member by member, since its squares may be too many to hold.
    fn member(&mut self, before: &str, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        write!(self.to, "{before}{}: ", serde_json::to_string(key)?)?;
        Ok(serde_json::to_writer(&mut self.to, value)?)
    }

    fn open_json(&mut self, order: usize) -> Result<()> {
        self.member("{", "order", &order)?;
        let question = self.question.clone();
        let kinds = match &question {
            Question::Fixed(puzzle) => {
                self.member(", ", "line_sum", &puzzle.line_sum())?;
                if !puzzle.has_usual_values() {
                    self.member(", ", "values", puzzle.values())?;
                }
                puzzle.kinds()
            }
            Question::Free(puzzle) => {
                self.member(", ", "values", "any")?;
                puzzle.kinds()
            }
        };
        if kinds != [Kind::Magic] {
            self.member(", ", "kind", &joined(kinds, ","))?;
        }
        Ok(writeln!(self.to, ", \"squares\": [")?)
    }

    /// `unique` is whether the sums allow only one completion, if that is known.
    pub fn finish(mut self, unique: Option<bool>) -> Result<()> {
        let (Format::Json, Some(&(first, _))) = (self.format, self.methods.first()) else {
            return Ok(());
        };
        self.member("\n], ", "method", first)?;
        if self.methods.len() > 1 {
            let each = self.methods.iter().flat_map(|&(method, count)| vec![method; count]);
            let list = serde_json::to_string(&Vec::from_iter(each))?.replace(',', ", ");
            self.member(", ", "methods", &RawValue::from_string(list)?)?;
        }
        if let [sum] = self.sums[..] {
            self.member(", ", "line_sum", &self.spell(sum))?;
        }
        if let Some(unique) = unique {
            self.member(", ", "unique", &unique)?;
        }
        Ok(writeln!(self.to, "}}")?)
    }

    fn square(&mut self, rows: Vec<&[impl Entry]>, width: Option<usize>) -> Result<()> {
        let mut digits = itoa::Buffer::new();
        let punctuation = match self.format {
            Format::Json => {
                self.to.write_all(b"  ")?;
                return Ok(serde_json::to_writer(&mut self.to, &rows)?);
            }
            Format::Csv => {
                let mut csv = csv::Writer::from_writer(Vec::new());
                for row in rows {
                    row.iter().try_for_each(|entry| csv.write_field(entry.text(&mut digits)))?;
                    csv.write_record(None::<&str>)?;
                }
                return Ok(self.to.write_all(&csv.into_inner()?)?);
            }
            Format::Text => Punctuation::text(),
            Format::Latex => Punctuation::latex(rows.len()),
            Format::Markdown => Punctuation::markdown(rows.len()),
        };
        let Punctuation { head, before_row, between, after_row, foot } = punctuation;
        let mut line = head.into_bytes();
        for row in rows {
            for (index, entry) in row.iter().enumerate() {
                let entry = entry.text(&mut digits);
                line.extend(if index > 0 { between } else { before_row }.bytes());
                line.resize(line.len() + width.unwrap_or(0) - entry.len(), b' ');
                line.extend(entry.as_bytes());
            }
            line.extend(after_row.bytes());
            self.to.write_all(&line)?;
            line.clear();
        }
        Ok(self.to.write_all(foot.as_bytes())?)
    }
}

/// The text around the numbers of a square.
struct Punctuation {
    head: String,
    before_row: &'static str,
    between: &'static str,
    after_row: &'static str,
    foot: &'static str,
}

impl Punctuation {
    fn text() -> Self {
        Self { head: String::new(), before_row: "", between: " ", after_row: "\n", foot: "" }
    }

    fn latex(order: usize) -> Self {
        Self {
            head: format!("$\\begin{{array}}{{|*{{{order}}}{{r|}}}} \\hline\n"),
            before_row: "  ",
            between: " & ",
            after_row: " \\\\ \\hline\n",
            foot: "\\end{array}$\n",
        }
    }

    fn markdown(order: usize) -> Self {
        let head = format!("|{}\n|{}\n", "   |".repeat(order), "--:|".repeat(order));
        Self { head, before_row: "| ", between: " | ", after_row: " |\n", foot: "" }
    }
}

/// An exact number as text. In JSON it is a number, unless it has a fraction bar.
struct Spelled(String);

impl Serialize for Spelled {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if self.0.contains('/') {
            return to.serialize_str(&self.0);
        }
        RawValue::from_string(self.0.clone()).map_err(S::Error::custom)?.serialize(to)
    }
}

trait Entry: Serialize {
    fn text<'a>(&'a self, digits: &'a mut itoa::Buffer) -> &'a str;
}

impl Entry for i64 {
    fn text<'a>(&self, digits: &'a mut itoa::Buffer) -> &'a str {
        digits.format(*self)
    }
}

impl Entry for Spelled {
    fn text(&self, _: &mut itoa::Buffer) -> &str {
        &self.0
    }
}
