//! A problem together with its hooks.

use super::hooks::{Defaults, Hooks};
use super::problem::Problem;
use crate::methods::Method;
use crate::sets::Sets;
use std::ops::Deref;
use std::sync::Arc;

/// A problem that is ready to be searched. It dereferences to the [`Problem`].
#[derive(Clone)]
pub struct BuiltProblem {
    problem: Arc<dyn Problem>,
    hooks: Arc<dyn Hooks>,
}

impl BuiltProblem {
    /// A problem that has hooks of its own.
    pub fn with_hooks(problem: impl Problem + Hooks + 'static) -> Self {
        let problem = Arc::new(problem);
        Self { hooks: problem.clone(), problem }
    }

    /// A problem with the default hooks.
    pub fn plain(problem: Arc<dyn Problem>) -> Self {
        Self { problem, hooks: Arc::new(Defaults) }
    }

    /// What it adds for speed and for display.
    pub fn hooks(&self) -> &dyn Hooks {
        &*self.hooks
    }

    /// The lengths of a point's axes.
    pub fn shape(&self) -> Vec<usize> {
        self.hooks.shape().unwrap_or_else(|| vec![self.dimension()])
    }

    /// Lets `decode` write into `cells`. A user's problem learns the length of its solutions only
    /// when it first decodes a point, which then fails, and is repeated here with that length.
    pub(crate) fn fill(&self, cells: &mut Vec<i64>, decode: impl Fn(&mut [i64]) -> bool) -> bool {
        if decode(cells) {
            return true;
        }
        if cells.len() == self.cells() {
            return false;
        }
        cells.resize(self.cells(), 0);
        decode(cells)
    }

    /// The sets that `method` runs on.
    pub fn sets_for(&self, method: Method) -> Sets {
        let special = method.entry().affine_first.then(|| self.hooks.sets_with_affine_first());
        special.flatten().unwrap_or_else(|| self.sets())
    }

    /// The number of sets that `method` runs on.
    pub fn set_count(&self, method: Method) -> usize {
        self.hooks.set_count(method).unwrap_or_else(|| self.sets_for(method).len())
    }
}

impl Deref for BuiltProblem {
    type Target = dyn Problem;

    fn deref(&self) -> &Self::Target {
        &*self.problem
    }
}
