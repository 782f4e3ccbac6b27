//! An option that a message names. The message gives it as data, and the front end spells it.

use std::fmt;
use std::sync::{PoisonError, RwLock};

/// Each name has `_` between its words, as the field of its request has.
pub enum Mention {
    /// An option that takes a value.
    Option(&'static str),
    /// An option together with one value.
    WithValue(&'static str, String),
    /// A flag that is turned on.
    On(&'static str),
    /// A flag that is turned off.
    Off(&'static str),
    /// A command of the program, which is a function in Python.
    Command(&'static str),
}

pub type Spelling = fn(&Mention) -> String;

static SPELLING: RwLock<Spelling> = RwLock::new(on_the_command_line);

/// From now on, all messages name their options in this way. A process has one front end, which
/// calls this before its first request.
pub fn set_spelling(spelling: Spelling) {
    *SPELLING.write().unwrap_or_else(PoisonError::into_inner) = spelling;
}

pub fn on_the_command_line(mention: &Mention) -> String {
    let hyphenated = |name: &str| name.replace('_', "-");
    match mention {
        Mention::Option(name) | Mention::On(name) => format!("--{}", hyphenated(name)),
        Mention::WithValue(name, value) => format!("--{} {value}", hyphenated(name)),
        Mention::Off(name) => format!("--no-{}", hyphenated(name)),
        Mention::Command(name) => format!("magic-dr {name}"),
    }
}

pub fn option(name: &'static str) -> Mention {
    Mention::Option(name)
}

pub fn option_with(name: &'static str, value: impl ToString) -> Mention {
    Mention::WithValue(name, value.to_string())
}

pub fn flag(name: &'static str) -> Mention {
    Mention::On(name)
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelling = *SPELLING.read().unwrap_or_else(PoisonError::into_inner);
        f.write_str(&spelling(self))
    }
}
