//! LaTeX: the matrices, `array` and `tabular`, or their rows alone.

use super::part::{Part, first_line};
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

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let text = source.starting_at(line);
    let begin = line.match_indices(r"\begin{").find_map(|(at, begin)| {
        let name = line[at + begin.len()..].split('}').next()?;
        let is_table =
            ["matrix", "array", "tabular", "longtable"].iter().any(|kind| name.contains(kind));
        is_table.then_some((at, name))
    });
    let mut title = &line[..0];
    let (body, rest) = match begin {
        Some((at, name)) => {
            title = &line[..at];
            let inside = &source.starting_at(name)[name.len()..];
            let end = format!(r"\end{{{name}}}");
            let Some((body, rest)) =
                inside.strip_prefix('}').and_then(|body| body.split_once(&end))
            else {
                return Some(Err(source.error(&line[at..], format!("there is no {end} for this"))));
            };
            let body = past(body, '[', ']');
            let body = if name.contains("matrix") { body } else { past(body, '{', '}') };
            (body, past_markup(rest))
        }
        None if line.contains('&') && line.contains(r"\\") => {
            text.split_at(text.find("\n\n").unwrap_or(text.len()))
        }
        None if line.trim_start().starts_with(['\\', '$']) && is_markup(line) => {
            title = line;
            (&line[..0], first_line(text).1)
        }
        None => return None,
    };
    let lines = body.split(r"\\").map(past_rules).filter(|line| !line.is_empty());
    let rows = lines.enumerate().map(move |(index, line)| {
        let mut row = Row::new(source, line, line.split('&').map(bare))?;
        row.after_gap = index == 0;
        Ok(row)
    });
    Some(Ok(Part::new(rows, rest).below(title)))
}

/// Whether the line is a command such as `\caption{…}`, or the delimiter of a formula.
fn is_markup(line: &str) -> bool {
    !line.contains('&') && (line.trim_start().starts_with('\\') || !line.contains(char::is_numeric))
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
