//! Tables and their entries, as all parts of a report write them.

mod escape;
mod floats;
mod table;

pub use escape::{breakable, latex, power_of_ten, width, with_powers_of_ten};
pub use floats::latex_file;
pub use table::{Cell, Table, markdown_file};

use maud::{Markup, Render, html};

pub const TOO_LOW: &str =
    "A time marked > is too low: only the quickest starts of its case have ended.";

pub fn grid<R: IntoIterator<Item: Render>>(
    header: impl IntoIterator<Item = impl Render>,
    rows: impl Iterator<Item = R>,
) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { @for title in header { th { (title) } } } }
            tbody { @for row in rows { tr { @for entry in row { td { (entry) } } } } }
        } }
    }
}

pub fn or_dash(text: Option<String>) -> String {
    text.unwrap_or("–".into())
}

/// The number of solved starts. Starts of unknown outcome, called `word`, always stand beside it.
pub fn success_entry(
    solved: usize,
    (unknown, word): (usize, &str),
    starts: usize,
    say_of_how_many: bool,
) -> String {
    let of = if say_of_how_many { format!(" of {starts}") } else { String::new() };
    match unknown {
        0 => format!("{solved}{of}"),
        _ if unknown == starts => format!("{unknown} {word}"),
        _ => format!("{solved}{of} ({unknown} {word})"),
    }
}
