//! LaTeX: the matrices, `array` and `tabular`, or their rows alone.

use super::part::{Part, first_line};
use super::plain::is_empty;
use crate::input::row::Row;
use crate::input::source::Source;
use anyhow::Result;

const RULES: [&str; 4] = [r"\hline", r"\toprule", r"\midrule", r"\bottomrule"];
/// Commands that leave their text as it is, or print nothing.
const STYLES: &str = "textbf mathbf textit emph text textrm mathrm boxed bm boldsymbol underline \
                      bf it bfseries large Large small displaystyle quad qquad enspace strut \
                      centering mbox hbox null relax empty noindent ignorespaces mathstrut space \
                      thinspace enskip hfil hfill hss";
/// Commands whose first argument is not shown.
const HIDING: &str =
    "phantom hphantom vphantom hspace vspace color textcolor cellcolor rowcolor colorbox";
/// The bound keeps a caption that is never closed from costing a search of the whole file.
const MOST_LINES_OF_A_CAPTION: usize = 20;

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let text = source.starting_at(line);
    let begin = line.match_indices(r"\begin{").find_map(|(at, begin)| {
        let name = line[at + begin.len()..].split('}').next()?;
        let is_table =
            ["matrix", "array", "tabular", "longtable"].iter().any(|kind| name.contains(kind));
        is_table.then_some((at, name))
    });
    let mut titles = Vec::new();
    let (body, rest) = match begin {
        Some((at, name)) => {
            let inside = &source.starting_at(name)[name.len()..];
            let end = format!(r"\end{{{name}}}");
            let Some((body, rest)) =
                inside.strip_prefix('}').and_then(|body| body.split_once(&end))
            else {
                return Some(Err(source.error(&line[at..], format!("there is no {end} for this"))));
            };
            let body = past(body, '[', ']');
            let body = if name.contains("matrix") { body } else { past(body, '{', '}') };
            let mut rest = past_markup(rest);
            titles.push(&line[..at]);
            titles.extend(take_markup_below(source, &mut rest));
            (body, rest)
        }
        None if line.contains('&') && line.contains(r"\\") => {
            text.split_at(text.find("\n\n").unwrap_or(text.len()))
        }
        None if is_markup(line) => {
            let (title, rest) = first_line_or_caption(text);
            titles.push(title);
            (&line[..0], rest)
        }
        None => return None,
    };
    let lines = body.split(r"\\").map(past_rules).filter(|line| !line.is_empty());
    let rows = lines.enumerate().map(move |(index, line)| {
        let mut row = Row::new(source, line, line.split('&').map(bare))?;
        row.after_gap = index == 0;
        Ok(row)
    });
    Some(Ok(Part::new(rows, rest).with_titles(titles)))
}

/// Whether the line is a command such as `\caption{…}`, or the delimiter of a formula.
fn is_markup(line: &str) -> bool {
    let line = line.trim_start();
    let is_a_delimiter = line.starts_with('$') && !line.contains(char::is_numeric);
    !line.contains('&') && (line.starts_with('\\') || is_a_delimiter)
}

/// The first line of a text, and what follows it. A caption counts as one line, however it is broken.
fn first_line_or_caption(text: &str) -> (&str, &str) {
    let (line, later) = first_line(text);
    let Some((_, arguments)) = line.split_once(r"\caption") else { return (line, later) };
    // A caption that lacks its closing brace must not swallow a table.
    let may_go_on =
        |line: &&str| !is_empty(line) && !line.contains('&') && !line.contains(r"\begin{");
    let further = later.split_inclusive('\n').take(MOST_LINES_OF_A_CAPTION).take_while(may_go_on);
    let limit = text.len() - later.len() + further.map(str::len).sum::<usize>();
    let arguments = &text[line.len() - arguments.len()..limit];
    let end = limit - past(past(arguments, '[', ']'), '{', '}').len();
    if end > line.len() { text.split_at(end) } else { (line, later) }
}

/// Takes the markup that belongs to the table above, such as its caption, from the start of `text`.
/// That markup ends with the table's environments, or else with the file or at an empty line.
fn take_markup_below<'a>(source: Source<'a>, text: &mut &'a str) -> Vec<&'a str> {
    let before_the_next = text.split(r"\begin{").next().unwrap_or(text);
    let mut rest = before_the_next.trim_end_matches([' ', '\t']);
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let (line, later) = first_line_or_caption(rest);
        if !is_empty(line) && !is_markup(line) {
            break;
        }
        lines.push(line);
        rest = later;
    }
    let count = match lines.iter().rposition(|line| line.contains(r"\end{")) {
        Some(last_end) => last_end + 1,
        None if source.starting_at(rest).trim_start().is_empty() => lines.len(),
        None => lines.iter().position(|line| is_empty(line)).unwrap_or(0),
    };
    *text = source.starting_at(lines.get(count).unwrap_or(&rest));
    lines.truncate(count);
    lines
}

/// Skips what closes a formula after its matrix, such as `\right)$.`
fn past_markup(text: &str) -> &str {
    let (line, later) = first_line(text);
    if line.contains(char::is_numeric) || line.contains(r"\begin") { text } else { later }
}

/// Skips a bracketed argument at the start of `text`, if there is one.
fn past(text: &str, open: char, close: char) -> &str {
    let text = text.trim_start();
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth <= 0
    });
    end.filter(|_| text.starts_with(open)).map_or(text, |end| &text[end + 1..])
}

fn past_rules(line: &str) -> &str {
    // `\\[2pt]` spaces the rows.
    let mut line = if line.starts_with('[') { past(line, '[', ']') } else { line };
    loop {
        line = line.trim();
        let partial = line.strip_prefix(r"\cline").map(|rest| past(rest, '{', '}'));
        match partial.or_else(|| RULES.iter().find_map(|rule| line.strip_prefix(rule))) {
            Some(rest) => line = rest,
            None => return line,
        }
    }
}

/// A cell without its dollars, braces, spacing, colour and type style.
fn bare(mut cell: &str) -> &str {
    loop {
        let before = cell.len();
        cell = cell.trim_matches(|c: char| c.is_whitespace() || "$~".contains(c));
        for space in [r"\,", r"\;", r"\:", r"\!", r"\ ", r"\quad", r"\qquad"] {
            cell = cell.trim_start_matches(space).trim_end_matches(space);
        }
        cell = cell.strip_suffix('\\').unwrap_or(cell);
        cell = past_a_command(cell).unwrap_or(cell);
        if cell.starts_with('{') && past(cell, '{', '}').is_empty() {
            cell = &cell[1..cell.len() - 1];
        }
        if let Some(at) = cell.rfind('\\').filter(|&at| past_a_command(&cell[at..]) == Some("")) {
            cell = &cell[..at];
        }
        if cell.len() == before {
            return cell;
        }
    }
}

fn past_a_command(text: &str) -> Option<&str> {
    let command = text.strip_prefix('\\')?;
    let rest = command.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_among =
        |names: &str| names.split(' ').any(|name| name == &command[..command.len() - rest.len()]);
    // White text may be a hidden answer, or a clue on a dark cell.
    let is_hiding =
        is_among(HIDING) && !(is_among("color textcolor") && rest.starts_with("{white}"));
    if is_hiding {
        return Some(past(past(rest, '[', ']'), '{', '}'));
    }
    is_among(STYLES).then_some(rest)
}
