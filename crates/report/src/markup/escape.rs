//! Users' text as text, in each language of markup.

use magic_common::terminal::words::joined;

/// The letters past ASCII that pdfLaTeX can set without a package.
const LATIN_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                             ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";

/// The names of the small Greek letters, in the order of Unicode.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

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
        '†' => r"$\dagger$".into(),
        '“' => "``".into(),
        '”' | '"' => "''".into(),
        'α'..='ω' if c != 'ο' => format!(r"$\{}$", GREEK[c as usize - 'α' as usize]),
        '★' => r"$\star$".into(),
        ' '..='~' => c.into(),
        _ if LATIN_LETTERS.contains(c) => c.into(),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    });
    escaped.collect()
}

/// Text as LaTeX that can be broken into lines, even within a word that is wider than `room`.
pub fn breakable(text: &str, room: f64) -> String {
    let word = |word: &str| {
        if width(word) <= room {
            return latex(word);
        }
        let mut text = String::new();
        for character in word.chars() {
            text += &latex(&character.to_string());
            // A break is cheaper after a sign than within letters.
            text +=
                if character.is_ascii_alphanumeric() { r"\penalty500{}" } else { r"\penalty0{}" };
        }
        text
    };
    joined(text.split(' ').map(word), " ")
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

/// About the width that LaTeX gives a text, in the widths of a digit. It errs on the wide side.
pub fn width(text: &str) -> f64 {
    let of = |character: char| match character {
        '.' | ',' | ':' | ';' | 'i' | 'l' | '[' | ']' | '|' | '!' | '\'' => 0.6,
        ' ' | '(' | ')' | '-' | 'f' | 'j' | 'r' | 's' | 't' | '_' => 0.8,
        '0'..='9' | '–' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' | '?' => 1.0,
        'm' | 'w' => 1.7,
        'a'..='z' | 'µ' => 1.15,
        'M' | 'W' => 2.1,
        _ if latex(&character.to_string()).contains("U+") => 9.0,
        _ => 1.65,
    };
    text.chars().map(of).sum()
}
