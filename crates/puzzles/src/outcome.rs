//! How a search ended.

use super::question::Solution;
use anyhow::Result;
use magic_common::terminal::words::counted;

/// Takes each square, with the name of the method that found it.
pub type OnSquare<'a> = &'a mut dyn FnMut(Solution, &'static str) -> Result<()>;

/// What the user is told after the squares.
#[derive(Default)]
pub struct Outcome {
    /// Why there are fewer squares than were asked for.
    pub shortfall: Option<String>,
    pub remark: Option<String>,
    /// Whether the sums allow only one completion, for free values.
    pub unique: Option<bool>,
}

impl Outcome {
    pub fn short(why: String) -> Self {
        Self { shortfall: Some(why), ..Self::default() }
    }

    pub fn with_remark(remark: String) -> Self {
        Self { remark: Some(remark), ..Self::default() }
    }

    /// The search found only `found` of `count` squares. `why` continues that sentence.
    pub fn too_few(found: usize, count: usize, why: &str) -> Self {
        Self::short(match found {
            0 => format!("Nothing was found{why}."),
            _ => format!("Found only {} of {count}{why}.", counted(found, "distinct square")),
        })
    }

    pub fn unproved(found: usize, count: usize, why: &str) -> Self {
        let claim = if found == 0 { "none exists" } else { "there are no more" };
        Self::too_few(found, count, &format!("{why}. This does not prove that {claim}"))
    }
}
