use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// The number in a method's name, such as the 0.5 of `relaxed-0.5`. Parsing the name makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameter {
    /// Positive numbers order as their bits do.
    bits: u64,
    name: &'static str,
}

impl Parameter {
    /// `Method::name` gives a static text, so each distinct name is kept for good.
    pub(super) fn new(family: &str, value: f64) -> Self {
        static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let name = format!("{family}-{value}");
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        let name = names.get(name.as_str()).copied().unwrap_or_else(|| name.leak());
        names.insert(name);
        Self { bits: value.to_bits(), name }
    }

    /// The number.
    pub fn value(self) -> f64 {
        f64::from_bits(self.bits)
    }

    pub(super) const fn method_name(self) -> &'static str {
        self.name
    }
}
