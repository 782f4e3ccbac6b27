//! A request is a struct, and a table that says how each of its fields is read.

use super::value::Value;
use anyhow::{Context, Result, bail};
use magic_common::terminal::options::option;
use magic_common::terminal::words::joined;

pub struct Keyword<R> {
    /// Its name, with `_` between the words, as in Python.
    pub name: &'static str,
    pub help: &'static str,
    /// What the help shows for its value. It is empty for a flag, and ends in `...` if it repeats.
    pub placeholder: &'static str,
    pub default: Option<&'static str>,
    pub(super) set: fn(&mut R, &Value) -> Result<()>,
}

impl<R> Keyword<R> {
    /// Its name on the command line and in TOML.
    pub fn option(&self) -> String {
        self.name.replace('_', "-")
    }
}

pub trait Request: Default + 'static {
    const KEYWORDS: &[Keyword<Self>];

    /// The defaults, and then the `given` values in their order.
    fn of(given: &[(String, Value)]) -> Result<Self> {
        Self::default().with(given)
    }

    fn with(mut self, given: &[(String, Value)]) -> Result<Self> {
        for (name, value) in given {
            let named = || match Self::keyword(name) {
                Some((keyword, _)) => option(keyword.name).to_string(),
                None => name.clone(),
            };
            self.set(name, value).with_context(named)?;
        }
        Ok(self)
    }

    /// The keyword of a name, and whether the name negates it. A flag that is on by default has
    /// a second name, which begins with `no_`.
    fn keyword(name: &str) -> Option<(&'static Keyword<Self>, bool)> {
        let name = name.to_lowercase().replace('-', "_");
        Self::KEYWORDS.iter().find_map(|keyword| {
            let negates =
                keyword.default == Some("true") && name.strip_prefix("no_") == Some(keyword.name);
            (negates || keyword.name == name).then_some((keyword, negates))
        })
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<()> {
        match Self::keyword(name) {
            Some((keyword, false)) => (keyword.set)(self, value),
            Some((keyword, true)) => (keyword.set)(self, &Value::Flag(!super::read::flag(value)?)),
            None => {
                bail!("the keys are {}", joined(Self::KEYWORDS.iter().map(Keyword::option), ", "))
            }
        }
    }
}

/// Defines a request. Each field has its help, its type, the function that reads it, a placeholder,
/// and perhaps a default as a user would write it.
macro_rules! request {
    ($(#[$doc:meta])* $request:ident {
        $(
            $(#[doc = $help:expr])+
            $name:ident: $type:ty = $read:expr, $placeholder:literal $(, $default:expr)?;
        )+
    }) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $request {
            $($(#[doc = $help])+ pub $name: $type,)+
        }

        impl $crate::api::request::Request for $request {
            const KEYWORDS: &[$crate::api::request::Keyword<Self>] = &[$(
                $crate::api::request::Keyword {
                    name: stringify!($name),
                    help: concat!($($help),+),
                    placeholder: $placeholder,
                    default: [$(Some($default),)? None][0],
                    set: |request, value| $read(value).map(|read| request.$name = read.into()),
                }
            ),+];
        }

        impl Default for $request {
            fn default() -> Self {
                let mut request = Self { $($name: Default::default()),+ };
                for keyword in <Self as $crate::api::request::Request>::KEYWORDS {
                    let Some(text) = keyword.default else { continue };
                    let value = $crate::api::value::Value::Text(text.into());
                    (keyword.set)(&mut request, &value).expect("a default is valid");
                }
                request
            }
        }
    };
}
pub(super) use request;
