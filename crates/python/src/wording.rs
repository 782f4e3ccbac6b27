//! The program's messages name options. These are rewritten as Python's keywords.

use runner::api::{self, Request};

fn names<R: Request>() -> impl Iterator<Item = (&'static str, bool)> {
    R::KEYWORDS.iter().map(|keyword| (keyword.name, keyword.placeholder.is_empty()))
}

/// `--values any` becomes `values="any"`. A user's own text, which is in double quotes, stays.
pub fn with_keywords(message: &str) -> String {
    let parts = message.split('"').enumerate();
    let parts = parts.map(|(at, part)| if at % 2 == 0 { rewritten(part) } else { part.into() });
    Vec::from_iter(parts).join("\"")
}

fn rewritten(text: &str) -> String {
    let mut parts = text.split("--");
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let begins_a_word = result.is_empty() || result.ends_with([' ', '`', '(']);
        let keyword = as_keyword(part, result.ends_with('`')).filter(|_| begins_a_word);
        result += &keyword.unwrap_or_else(|| format!("--{part}"));
    }
    result.replace("`magic-dr complete`", "`complete`")
}

/// `text` follows a `--`. Within backticks, the rest is the option's value.
fn as_keyword(text: &str, is_quoted: bool) -> Option<String> {
    let end = text.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(text.len());
    let (name, rest) = (text[..end].replace('-', "_"), &text[end..]);
    let (name, is_on) = name.strip_prefix("no_").map_or((&*name, "True"), |name| (name, "False"));
    let mut known = (names::<api::ExperimentRequest>().chain(names::<api::SudokuRequest>()))
        .chain(names::<api::FindRequest>().chain(names::<api::RulesRequest>()))
        .chain(names::<api::ReadRequest>());
    let (_, is_flag) = known.find(|(known, _)| *known == name)?;
    Some(match rest.strip_prefix(' ').and_then(|rest| rest.split_once('`')).filter(|_| is_quoted) {
        Some((value, rest)) if value.parse::<i64>().is_ok() => format!("{name}={value}`{rest}"),
        Some((value, rest)) => format!("{name}={value:?}`{rest}"),
        None if is_flag && !rest.starts_with(':') => format!("{name}={is_on}{rest}"),
        None => format!("{name}{rest}"),
    })
}
