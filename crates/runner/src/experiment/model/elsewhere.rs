//! A user's problem, as the process that keeps the folder sees it.

use magic_solver::Problem;
use magic_solver::catalogue::{Definition, Instance};
use magic_solver::sets::Sets;

/// The one formulation of a user's problem.
pub(super) const CUSTOM: &str = "custom";

pub(super) static DEFINITION: Definition = Definition {
    names: &[],
    spell: |_| None,
    formulations: [&[CUSTOM], &[]],
    noun: |_| "solution".into(),
    files: None,
    pose: |_, _, &Instance { order, .. }| match order {
        0 => Err(magic_solver::Error::Invalid("an order must be at least 1".into())),
        _ => Ok(std::sync::Arc::new(Elsewhere { cells: order * order })),
    },
};

/// Stands for a user's problem, whose code runs only in a worker process. It trusts that one's check.
pub(super) struct Elsewhere {
    pub(super) cells: usize,
}

impl Problem for Elsewhere {
    fn dimension(&self) -> usize {
        self.cells
    }

    fn cells(&self) -> usize {
        self.cells
    }

    fn sets(&self) -> Sets {
        Sets::new()
    }

    fn decode(&self, _: &[f64], _: &mut [i64]) -> bool {
        false
    }

    fn is_solved_by(&self, _: &[i64]) -> bool {
        true
    }
}
