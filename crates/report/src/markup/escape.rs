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
    let following = text.chars().skip(1).map(Some).chain([None]);
    let escaped = text.chars().zip(following).map(|(c, next)| match c {
        // Two hyphens would become a dash.
        '-' if next == Some('-') => "-{}".into(),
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
        '‡' => r"$\ddagger$".into(),
        '∞' => r"$\infty$".into(),
        '“' => "``".into(),
        '”' | '"' => "''".into(),
        'α'..='ω' if c != 'ο' => format!(r"$\{}$", GREEK[c as usize - 'α' as usize]),
        '★' => r"$\star$".into(),
        '×' => r"$\times$".into(),
        _ if SUPERSCRIPTS.contains(&c) => format!("$^{{{}}}$", lowered(c)),
        ' '..='~' => c.into(),
        _ if LATIN_LETTERS.contains(c) => c.into(),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    });
    // Neighbouring superscripts share one exponent.
    String::from_iter(escaped).replace("}$$^{", "")
}

const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

fn lowered(superscript: char) -> char {
    let digit = SUPERSCRIPTS.iter().position(|&other| other == superscript);
    digit.and_then(|digit| char::from_digit(digit as u32, 10)).unwrap_or('-')
}

/// Such as `10⁻⁶`.
pub fn power_of_ten(exponent: i32) -> String {
    let raised = |c: char| SUPERSCRIPTS[c.to_digit(10).map_or(10, |digit| digit as usize)];
    format!("10{}", String::from_iter(exponent.to_string().chars().map(raised)))
}

/// Writes each number of a text as a paper would: `2.5e-6` becomes `2.5×10⁻⁶`.
pub fn with_powers_of_ten(text: &str) -> String {
    let rewritten = |word: &str| {
        let (digits, exponent) = word.split_once('e').filter(|_| word.parse::<f64>().is_ok())?;
        let power = power_of_ten(exponent.parse().ok()?);
        Some(if digits == "1" { power } else { format!("{digits}×{power}") })
    };
    joined(text.split(' ').map(|word| rewritten(word).unwrap_or(word.into())), " ")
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
        _ if SUPERSCRIPTS.contains(&character) => 0.9,
        '0'..='9' | '–' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' | '?' => 1.0,
        'm' | 'w' => 1.7,
        'a'..='z' | 'µ' => 1.15,
        'M' | 'W' => 2.1,
        _ if latex(&character.to_string()).contains("U+") => 9.0,
        _ => 1.65,
    };
    text.chars().map(of).sum()
}
