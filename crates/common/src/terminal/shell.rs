//! Words of a command line, quoted so that a shell reads them back as the same text.

use super::words::joined;

#[derive(Clone, Copy, PartialEq)]
pub enum Shell {
    Posix,
    /// The same text serves PowerShell and cmd.
    Windows,
}

impl Shell {
    /// The shell into which a user of this platform pastes a command.
    pub const NATIVE: Self = if cfg!(windows) { Self::Windows } else { Self::Posix };

    /// An argument of a command.
    pub fn word(self, text: &str) -> String {
        match self {
            Self::Posix => posix_word(text),
            Self::Windows => windows_word(text),
        }
    }

    /// The first word of a command. PowerShell takes it for a string if it begins with a quote.
    pub fn program(self, path: &str) -> String {
        match self {
            Self::Posix => posix_word(path),
            Self::Windows => with_quoted_parts(path, ".\\"),
        }
    }

    /// Commands that run one after another. The PowerShell that comes with Windows has no `&&`.
    pub fn sequence(self, commands: impl IntoIterator<Item = String>) -> String {
        joined(commands, if self == Self::Posix { " && " } else { "\n  " })
    }
}

pub fn posix_word(text: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./,=:".contains(&byte);
    if !text.is_empty() && text.bytes().all(is_plain) {
        return text.into();
    }
    // Only a NUL cannot be quoted, and no argument or path holds one.
    shlex::Quoter::new().allow_nul(true).quote(text).unwrap_or_default().into_owned()
}

fn is_plain_on_windows(character: char) -> bool {
    character.is_alphanumeric() || "-_./\\:".contains(character)
}

/// Before a quotation mark, a backslash would be an escape, so a path gets `/` there instead.
fn windows_word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(is_plain_on_windows) {
        text.into()
    } else if text.contains(['$', '%']) {
        with_quoted_parts(&text.replace('\\', "/"), "./")
    } else if let Some(folder) = text.strip_suffix('\\') {
        double_quoted(&format!("{folder}/"))
    } else {
        double_quoted(text)
    }
}

/// Quotes only the special characters of a path. A quotation mark then stands between a `$` or a
/// `%` and the name after it, so neither shell finds a variable. `here` is the working directory.
fn with_quoted_parts(path: &str, here: &str) -> String {
    let characters = Vec::from_iter(path.chars());
    let mut word = String::new();
    if !path.starts_with(is_plain_on_windows) {
        word += here;
    }
    for run in characters.chunk_by(|&a, &b| is_plain_on_windows(a) == is_plain_on_windows(b)) {
        let part = String::from_iter(run);
        word += &if is_plain_on_windows(run[0]) { part } else { double_quoted(&part) };
    }
    word
}

/// A few rare characters have no spelling that both shells read alike. They get PowerShell's.
fn double_quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let begins_an_expression =
            character == '$' && characters.peek().is_some_and(|&next| "({$?^".contains(next));
        if begins_an_expression || "`\"“”„".contains(character) {
            quoted.push('`');
        }
        quoted.push(character);
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_words_keep_their_backslashes_and_name_no_variable() {
        for (text, word) in [
            (r"C:\runs\first", r"C:\runs\first"),
            (r"C:\my runs\Ann's", r#""C:\my runs\Ann's""#),
            (r"my runs\", r#""my runs/""#),
            ("dr,tuned", r#""dr,tuned""#),
            ("mine[step=1]", r#""mine[step=1]""#),
            (r"runs\$HOME 1", r#"runs/"$"HOME" "1"#),
            ("%PATH%", r#"./"%"PATH"%""#),
            ("a$(b)", r#"a"`$("b")""#),
        ] {
            assert_eq!(Shell::Windows.word(text), word);
        }
        let program = Shell::Windows.program(r"C:\Program Files\magic-dr.exe");
        assert_eq!(program, r#"C:\Program" "Files\magic-dr.exe"#);
    }
}
