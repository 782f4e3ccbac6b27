//! Removes what programs print around numbers and lists. Spaces replace it, so that no place moves.

/// How the name of a type of numbers begins.
const TYPES: [&str; 9] = [
    "np.int",
    "np.uint",
    "np.float",
    "np.longlong",
    "numpy.",
    "Fraction",
    "Rational",
    "Integer",
    "Decimal",
];
/// No wrapped number is longer.
const LONGEST: usize = 64;

pub fn without_wrappers(text: String) -> String {
    if !text.contains('(') && !text.contains("Out[") {
        return text;
    }
    let mut bytes = text.into_bytes();
    for line in bytes.split_mut(|&byte| byte == b'\n') {
        if let Some(length) = prompt(line) {
            line[..length].fill(b' ');
        }
        for at in 0..line.len() {
            if line[at] == b'(' {
                unwrap_at(line, at);
            }
        }
    }
    String::from_utf8(bytes).expect("only ASCII was overwritten")
}

/// The length of a prompt such as `In[1]:=`, `Out[1]=`, `Out[1]//MatrixForm=` or `Out[1]:`.
fn prompt(line: &[u8]) -> Option<usize> {
    let begins = |prompt: &[u8]| line.trim_ascii_start().starts_with(prompt);
    if !begins(b"Out[") && !begins(b"In[") {
        return None;
    }
    let end = line.iter().take(LONGEST).position(|byte| b"=:".contains(byte))?;
    let length = end + if line[end..].starts_with(b":=") { 2 } else { 1 };
    line[..length].is_ascii().then_some(length)
}

/// Turns `np.int64(8)` into `8`, `Fraction(1, 2)` into `1/2`, and `Matrix(3, 3, [` into `Matrix([`.
fn unwrap_at(line: &mut [u8], open: usize) {
    let is_in_a_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'.';
    let start = open - line[..open].iter().rev().take(LONGEST).take_while(is_in_a_name).count();
    let is_inside = |byte: &&u8| byte.is_ascii_digit() || b" ,.+-e'na".contains(byte);
    let end = open + 1 + line[open + 1..].iter().take(LONGEST).take_while(is_inside).count();
    let name = &line[start..open];
    if name.eq_ignore_ascii_case(b"matrix") && line.get(end) == Some(&b'[') {
        line[open + 1..end].fill(b' ');
    } else if TYPES.iter().any(|prefix| name.starts_with(prefix.as_bytes()))
        && line.get(end) == Some(&b')')
    {
        let inner = line[open + 1..end].iter().filter(|byte| !b" '".contains(byte));
        let number = Vec::from_iter(inner.map(|&byte| if byte == b',' { b'/' } else { byte }));
        line[start..=end].fill(b' ');
        line[start..][..number.len()].copy_from_slice(&number);
    }
}
