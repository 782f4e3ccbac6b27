//! The user's own LaTeX in the .tex files.
//!
//! All text is escaped on its way into LaTeX. So these files come from a second report, in which
//! each such label is one character that no text uses. The code takes its place at the very end.

use super::view::View;
use crate::markup::latex;

/// The beginning of a plane of Unicode that is for private use.
const FIRST_STAND_IN: char = '\u{F0000}';

/// The view of that second report, if one is needed.
pub fn with_stand_ins(view: &View) -> Option<View> {
    let mut second = view.without_latex();
    let stand_ins = view.latex_labels.keys().cloned().zip((FIRST_STAND_IN..).map(String::from));
    second.labels.extend(stand_ins);
    (!view.latex_labels.is_empty()).then_some(second)
}

pub fn with_code(mut file: String, view: &View) -> String {
    for (code, stand_in) in view.latex_labels.values().zip(FIRST_STAND_IN..) {
        // In a comment, it was not escaped.
        file = file
            .replace(&latex(&stand_in.to_string()), &format!("{{{code}}}"))
            .replace(stand_in, code);
    }
    file
}
