//! How LaTeX tables are laid out on the pages of an `article`.

use crate::experiment::markup::latex;
use crate::terminal::words::joined;
use std::ops::Range;

/// LaTeX can hold only so many floats back, so the page is cleared after this number.
const FLOATS_IN_WAITING: usize = 12;

/// The floats as one file.
pub fn in_one_file(floats: &[String]) -> String {
    joined(floats.chunks(FLOATS_IN_WAITING).map(|floats| floats.join("\n")), "\\clearpage\n")
}

/// Splits rows of these heights into parts that fit on a page.
pub fn pages(heights: &[usize], page_height: usize) -> Vec<Range<usize>> {
    let mut pages = Vec::new();
    let mut first = 0;
    let mut filled = 0;
    for (index, height) in heights.iter().enumerate() {
        if filled + height > page_height && index > first {
            pages.push(first..index);
            first = index;
            filled = 0;
        }
        filled += height;
    }
    pages.push(first..heights.len());
    pages
}

/// A name as LaTeX that can be broken into lines, however long its words are.
pub fn breakable(name: &str) -> String {
    let word = |word: &str| {
        if word.len() <= 11 {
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
    joined(name.split(' ').map(word), " ")
}
