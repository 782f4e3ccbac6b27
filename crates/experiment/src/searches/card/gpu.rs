//! The card of a run, with a checked kernel for each order that has work.

use crate::model::{Case, Plan};
use crate::store::CardUsed;
use anyhow::{Context, Result};
use magic_common::terminal::options::flag;
use magic_common::terminal::{Interrupt, program};
use magic_gpu::{Card, CheckedKernel};
use magic_solver::catalogue::BuiltProblem;
use magic_solver::{Kernel, Method, ProblemSearch};
use rayon::prelude::*;
use std::collections::BTreeMap;

pub struct Gpu {
    card: Card,
    kernels: BTreeMap<usize, CheckedKernel>,
}

fn refusal() -> String {
    format!("{} cannot be used", flag("gpu"))
}

/// The problem of a case that suits a GPU.
pub(super) fn problem_of(case: &Case) -> Result<BuiltProblem> {
    case.build()?.context("a GPU runs only built-in problems")
}

/// The search of a seed, on the CPU's fused kernel, whose state the card shares.
pub(super) fn begin(problem: &BuiltProblem, seed: u64) -> ProblemSearch {
    ProblemSearch::begin(problem, Method::DouglasRachford, Kernel::Auto, seed)
        .expect("dr runs on every magic square, with the kernel that this CPU has")
}

impl Gpu {
    pub fn open() -> Result<Self> {
        let card = Card::open(program::nvrtc_folders()).with_context(refusal)?;
        Ok(Self { card, kernels: BTreeMap::new() })
    }

    /// Compiles and checks the kernels of these cases. After Ctrl-C, some may be missing.
    pub fn prepare(&mut self, cases: &[&Case], plan: &Plan, interrupt: &Interrupt) -> Result<()> {
        let checked = |case: &&Case| {
            let problem = problem_of(case)?;
            let kernel = CheckedKernel::new(&self.card, case.order, |seed| begin(&problem, seed))?;
            anyhow::Ok((case.order, kernel))
        };
        let threads = plan.thread_count().min(cases.len()).max(1);
        let threads = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let kernels: Result<_> = threads.install(|| {
            cases.par_iter().take_any_while(|_| !interrupt.raised()).map(checked).collect()
        });
        self.kernels = kernels.with_context(refusal)?;
        Ok(())
    }

    /// The kernel of a case, if it has been prepared.
    pub fn kernel_of(&self, case: &Case) -> Option<&CheckedKernel> {
        if case.suits_a_gpu() { self.kernels.get(&case.order) } else { None }
    }

    pub fn name(&self) -> &str {
        &self.card.name
    }

    /// What the manifest says of it, unless it has no work.
    pub fn as_used(&self) -> Option<CardUsed> {
        (!self.kernels.is_empty()).then(|| CardUsed {
            card: self.card.name.clone(),
            compute_capability: self.card.compute_capability(),
            driver: self.card.driver_version.clone(),
            nvrtc: self.card.nvrtc_version(),
        })
    }
}
