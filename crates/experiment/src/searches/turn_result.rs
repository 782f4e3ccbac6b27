//! What every kind of worker gives back.

use super::account::StartAccount;
use super::estimate::TimeEstimate;
use crate::model::{Case, Record, WorkDone};
use crate::store::Durability;

/// What a turn did with the starts of one case.
pub struct TurnResult {
    pub case: Case,
    pub rows: Vec<Record>,
    pub estimate: TimeEstimate,
    pub durability: Durability,
    pub work: WorkDone,
    /// The first fault of the user's code. Its start is not among the rows.
    pub fault: Option<anyhow::Error>,
    /// The cause and the place of the first start that has failed.
    pub failure: Option<String>,
}

impl TurnResult {
    pub fn none_of(case: &Case, estimate: TimeEstimate) -> Self {
        Self {
            case: case.clone(),
            rows: Vec::new(),
            estimate,
            durability: Durability::Cached,
            work: WorkDone::default(),
            fault: None,
            failure: None,
        }
    }

    pub fn add(&mut self, account: StartAccount) {
        self.failure = self.failure.take().or(account.failure);
        self.rows.push(account.row);
    }
}
