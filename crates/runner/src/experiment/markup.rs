//! Tables and their entries, as all parts of a report write them.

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

/// The letters past ASCII that pdfLaTeX can set without a package.
const LATIN_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                             ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";

/// Any text, such as the name of a file, as LaTeX that needs no package. A character that pdfLaTeX
/// cannot set is written as its code point.
pub fn latex(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '~' | '^' => format!(r"\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '–' => "--".into(),
        '…' => r"\dots{}".into(),
        'µ' => r"$\mu$".into(),
        '≥' => r"$\geq$".into(),
        '≈' => r"$\approx$".into(),
        '★' => r"$\star$".into(),
        ' '..='~' => c.into(),
        _ if LATIN_LETTERS.contains(c) => c.into(),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    });
    escaped.collect()
}

/// Any text as Markdown.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if r"\`*_[]<|&~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
