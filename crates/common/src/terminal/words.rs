//! Numbers and lists as people read them.

/// Three significant digits, without an exponent.
pub fn significant(value: f64) -> String {
    with_digits(value, 3)
}

pub fn with_digits(value: f64, digits: usize) -> String {
    let after_the_first = digits - 1;
    let rounded: f64 = format!("{value:.after_the_first$e}").parse().unwrap_or(value);
    let power = if rounded > 0.0 { rounded.log10().floor() as i32 } else { after_the_first as i32 };
    format!("{value:.*}", (after_the_first as i32 - power).clamp(0, 17) as usize)
}

fn trimmed(value: f64, digits: usize) -> String {
    let text = with_digits(value, digits);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// Any number to three digits, with an exponent if it is very small or very large.
pub fn number(value: f64) -> String {
    number_with(value, 3)
}

pub fn number_with(value: f64, digits: usize) -> String {
    if value < 0.0 {
        format!("-{}", number_with(-value, digits))
    } else if value == 0.0 || (1e-3..1e6).contains(&value) {
        trimmed(value.abs(), digits)
    } else {
        format!("{:e}", format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
    }
}

/// Seconds in a unit that suits them.
pub fn duration(seconds: f64) -> String {
    let (size, unit) = match seconds {
        0.0 => (1.0, "s"),
        ..1e-3 => (1e-6, "µs"),
        ..1.0 => (1e-3, "ms"),
        ..120.0 => (1.0, "s"),
        ..7200.0 => (60.0, "min"),
        ..172_800.0 => (3600.0, "h"),
        _ => (86_400.0, "days"),
    };
    format!("{} {unit}", trimmed(seconds / size, 3))
}

/// A measured time, for a table: three digits, and no unit above the second.
pub fn time(seconds: f64) -> String {
    time_with(seconds, 3)
}

pub fn time_with(seconds: f64, digits: usize) -> String {
    match seconds {
        ..0.999_5e-3 => format!("{} µs", with_digits(seconds * 1e6, digits)),
        ..0.999_5 => format!("{} ms", with_digits(seconds * 1e3, digits)),
        _ => format!("{} s", with_digits(seconds, digits)),
    }
}

/// A count or a mean of counts, such as `6.48` or `1.78 M`.
pub fn amount(value: f64) -> String {
    amount_with(value, 3)
}

pub fn amount_with(value: f64, digits: usize) -> String {
    match value {
        ..1e4 => trimmed(value, digits),
        ..1e6 => format!("{} k", trimmed(value / 1e3, digits)),
        ..1e9 => format!("{} M", trimmed(value / 1e6, digits)),
        _ => format!("{} G", trimmed(value / 1e9, digits)),
    }
}

/// A share in per cent, without the sign. It gets more decimals where it would otherwise read as
/// none or all.
pub fn per_cent(share: f64, decimals: usize) -> String {
    const ROUNDING_ERROR: f64 = 1e-10;
    let value = 100.0 * share;
    let from_an_end = value.min(100.0 - value);
    let rounds_to_an_end = from_an_end <= 0.5 / 10f64.powi(decimals as i32);
    if rounds_to_an_end && from_an_end > ROUNDING_ERROR {
        let decimals = 1 - from_an_end.log10().floor() as i32;
        return format!("{value:.*}", decimals as usize);
    }
    format!("{value:.decimals$}")
}

/// `1 start`, `2 starts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Rising numbers as runs: `3,5,8..10` with `to` being `..`.
pub fn runs(numbers: &[usize], to: &str, comma: &str) -> String {
    let texts = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}{to}{last}"),
        _ => run[0].to_string(),
    });
    joined(texts, comma)
}

/// `order 6`, `orders 3–5, 8`.
pub fn orders(orders: &[usize]) -> String {
    format!("order{} {}", if orders.len() == 1 { "" } else { "s" }, runs(orders, "–", ", "))
}

pub fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

pub fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// `a`, `a and b`, or `a, b and c`. Of many items, only the first few are named.
pub fn listed(items: &[impl ToString]) -> String {
    match items {
        [] => String::new(),
        [only] => only.to_string(),
        [first @ .., last] if items.len() <= 8 => {
            format!(
                "{} and {}",
                joined(first.iter().map(ToString::to_string), ", "),
                last.to_string()
            )
        }
        _ => some_of(items.iter().map(ToString::to_string).collect(), ", "),
    }
}

/// The columns that a terminal is assumed to have.
pub const LINE_WIDTH: usize = 100;

/// Lines of at most `width` characters, unless a word is longer.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Text for the terminal. If it needs several lines, each sentence begins a new one.
pub fn paragraph(text: &str) -> String {
    if text.chars().count() <= LINE_WIDTH {
        return text.into();
    }
    joined(text.split_inclusive(". ").flat_map(|sentence| wrapped(sentence, LINE_WIDTH)), "\n")
}

/// At most `most` characters, with the middle left out.
pub fn shortened(text: &str, most: usize) -> String {
    let characters = Vec::from_iter(text.chars());
    if characters.len() <= most {
        return text.into();
    }
    let head = most / 2;
    let tail = (most - head).saturating_sub(1);
    characters[..head].iter().chain(&['…']).chain(&characters[characters.len() - tail..]).collect()
}

/// The first few items, and how many more there are.
pub fn some_of(mut items: Vec<String>, separator: &str) -> String {
    let more = items.drain(items.len().min(8)..).count();
    if more > 0 {
        items.push(format!("and {more} more"));
    }
    items.join(separator)
}

/// Pads each column of a table to one width, on the left.
pub fn aligned(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    for column in 0..rows.first().map_or(0, Vec::len) {
        let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        for row in &mut rows {
            row[column] = format!("{:>width$}", row[column]);
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits_across_a_carry() {
        assert_eq!([0.000_012_34, 0.9996, 1228.78].map(significant), ["0.0000123", "1.00", "1229"]);
        assert_eq!([0.0025, 300.0, 864e3].map(duration), ["2.5 ms", "5 min", "10 days"]);
        assert_eq!([1.02e-5, 0.999_7e-3, 130.4].map(time), ["10.2 µs", "1.00 ms", "130 s"]);
    }

    #[test]
    fn a_share_reads_as_none_or_all_only_if_it_is() {
        let whole = |share| per_cent(share, 0);
        assert_eq!([0.0, 1e-17, 0.743, 1.0 - 1e-16].map(whole), ["0", "0", "74", "100"]);
        assert_eq!([0.000_059, 0.005, 0.9982].map(whole), ["0.0059", "0.50", "99.82"]);
        assert_eq!(per_cent(0.002, 1), "0.2");
        assert_eq!(per_cent(2999.0 / 3000.0, 1), "99.967");
    }

    #[test]
    fn lists_collapse_to_runs() {
        assert_eq!(runs(&[3, 5, 8, 9, 10], "..", ","), "3,5,8..10");
    }
}
