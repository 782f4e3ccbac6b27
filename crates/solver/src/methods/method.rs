//! What the table of methods says of each, and the names of [`Method`].

use super::{Iteration, Method};
use crate::error::Error;
use crate::sets::Sets;
use std::{fmt, str::FromStr};

/// Takes the sets, the start, and the method's parameter if it has one.
type Begin = fn(Sets, &[f64], f64) -> Box<dyn Iteration>;

pub(crate) struct Entry {
    title: &'static str,
    /// `None` for a method that only an engine of squares runs. Such a method restarts by itself.
    begin: Option<Begin>,
    /// Whether it wants all that is affine as its first set.
    pub(crate) affine_first: bool,
}

pub(super) const fn on_sets(title: &'static str, begin: Begin) -> Entry {
    Entry { title, begin: Some(begin), affine_first: false }
}

pub(super) const fn on_squares(title: &'static str) -> Entry {
    Entry { title, begin: None, affine_first: false }
}

impl Entry {
    pub(super) const fn affine_first(self) -> Self {
        Self { affine_first: true, ..self }
    }
}

macro_rules! methods {
    (
        $($(#[$meta:meta])* $variant:ident = $name:literal, $entry:expr;)+
        [with a parameter]
        $($(#[$family_meta:meta])* $family:ident = $prefix:literal, $symbol:literal,
            $range:literal, $allows:expr, $family_entry:expr;)+
    ) => {
        /// An iteration rule. `FromStr` reads its name, in any letter case.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$meta])* $variant,)+
            $($(#[$family_meta])* $family(Parameter),)+
        }

        impl Method {
            /// Every method that has no parameter.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The names of all methods, with a capital letter for a parameter.
            pub const NAMES: &[&str] = &[$($name,)+ $(concat!($prefix, "-", $symbol),)+];

            /// The name that `Display` writes, its parameter included.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                    $(Self::$family(parameter) => parameter.method_name(),)+
                }
            }

            fn parameter(self) -> Option<f64> {
                match self {
                    $(Self::$family(parameter) => Some(parameter.value()),)+
                    _ => None,
                }
            }

            pub(crate) fn entry(self) -> Entry {
                match self {
                    $(Self::$variant => $entry,)+
                    $(Self::$family(_) => $family_entry,)+
                }
            }

            fn with_parameter(name: &str) -> Option<Result<Self, String>> {
                $(if let Some(rest) = name.strip_prefix($prefix) {
                    let value = rest.strip_prefix('-').and_then(|text| text.parse::<f64>().ok());
                    let Some(value) = value.filter($allows) else {
                        let (family, symbol) = ($prefix, $symbol);
                        return Some(Err(format!(
                            "{name:?} is not a method: in {family}-{symbol}, {symbol} must be {}",
                            $range
                        )));
                    };
                    return Some(Ok(Self::$family(Parameter::new($prefix, value))));
                })+
                None
            }
        }
    };
}
pub(super) use methods;

impl Method {
    /// Its name in prose, for a caption.
    pub fn title(self) -> String {
        let title = self.entry().title;
        if self.parameter().is_some() { format!("{title} ({self})") } else { title.into() }
    }

    /// Begins this method at `start`, on any sets. A method for squares only is an error.
    pub fn on_sets(self, sets: Sets, start: &[f64]) -> Result<Box<dyn Iteration>, Error> {
        if sets.is_empty() || start.is_empty() {
            return Err(Error::Invalid("a method needs a set, and a start with an entry".into()));
        }
        Ok(self.rule_on_sets()?(sets, start, self.parameter().unwrap_or_default()))
    }

    pub(crate) fn rule_on_sets(self) -> Result<Begin, Error> {
        let refusal = || Error::Invalid(format!("the {self} method works on magic squares only"));
        self.entry().begin.ok_or_else(refusal)
    }

    /// The length of the step, if the method is `dr` or differs from it only in that length.
    pub(crate) fn relaxation(self) -> Option<f64> {
        match self {
            Self::DouglasRachford => Some(1.0),
            Self::Relaxed(lambda) => Some(lambda.value()),
            _ => None,
        }
    }

    /// Whether it is `reduced`, perhaps under the name `reduced-1`.
    pub(crate) fn is_plain_reduced(self) -> bool {
        self == Self::Reduced || matches!(self, Self::ReducedWith(lambda) if lambda.value() == 1.0)
    }

    pub(crate) fn restarts_itself(self) -> bool {
        self.entry().begin.is_none()
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        if let Some(&method) =
            Self::ALL.iter().find(|method| method.name().eq_ignore_ascii_case(text))
        {
            return Ok(method);
        }
        if let Some(method) = Self::with_parameter(&text.to_lowercase()) {
            return method.map_err(Error::Invalid);
        }
        Err(Error::Invalid(format!(
            "unknown method {text:?}; choose from {}",
            Self::NAMES.join(", ")
        )))
    }
}
