//! The name of a method, which is built in or a plugin's.

use super::plugin_name::PluginName;
use anyhow::{Result, bail};
use magic_solver::Method;
use std::{fmt, str::FromStr};

/// The built-in methods sort first, in the order of their table.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MethodName {
    BuiltIn(Method),
    Plugin(PluginName),
}

impl MethodName {
    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(method) => method.name(),
            Self::Plugin(name) => name.text(),
        }
    }

    pub fn for_a_file(&self) -> String {
        self.plugin().map_or_else(|| self.name().into(), PluginName::for_a_file)
    }

    /// Its name in prose, for a caption.
    pub fn title(&self) -> String {
        self.built_in().map_or_else(|| self.name().into(), Method::title)
    }

    pub fn built_in(&self) -> Option<Method> {
        if let Self::BuiltIn(method) = self { Some(*method) } else { None }
    }

    pub fn plugin(&self) -> Option<&PluginName> {
        if let Self::Plugin(name) = self { Some(name) } else { None }
    }

    /// Whether a built-in method, or a family of them, has this name.
    pub fn is_taken(stem: &str) -> bool {
        let family =
            |name: &'static str| name.trim_end_matches(char::is_uppercase).trim_end_matches('-');
        stem == "auto" || Method::NAMES.iter().any(|name| family(name) == stem)
    }
}

/// The paper's method.
impl Default for MethodName {
    fn default() -> Self {
        Self::BuiltIn(Method::default())
    }
}

/// Whether a plugin defines the name is checked later.
impl FromStr for MethodName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let error = match text.parse() {
            Ok(method) => return Ok(Self::BuiltIn(method)),
            Err(error) => error,
        };
        match PluginName::read(text)? {
            Some(name) if !Self::is_taken(name.stem()) => Ok(Self::Plugin(name)),
            Some(_) if text.contains('[') => {
                bail!(
                    "{text}: a built-in method takes no brackets; write its number after a \
                     hyphen, as in relaxed-0.5"
                )
            }
            _ => Err(error.into()),
        }
    }
}

impl fmt::Display for MethodName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
