//! `report` and `status`.

use super::read;
use super::request::request;
use crate::experiment::model::{Cell, FormulationName, MethodName, ProblemName, defaults};
use crate::experiment::{cluster, merging, run};
use crate::terminal::words::joined;
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MERGED: &str = "results/merged";

request! {
    ReportRequest {
        /// Where to write; results already there are merged in [default: the one folder given, or else
        /// results/merged]
        out: Option<PathBuf> = read::path, "DIR";
        /// Render only these problems, into --out
        problems: BTreeSet<ProblemName> = read::names::<ProblemName>, "NAMES";
        /// Render only these orders, into --out
        orders: BTreeSet<usize> = read::orders, "ORDERS";
        /// Render only these formulations, into --out
        formulations: BTreeSet<FormulationName> = read::names::<FormulationName>, "NAMES";
        /// Render only these methods, into --out
        methods: BTreeSet<MethodName> = read::names::<MethodName>, "NAMES";
        /// What pairs.csv sets the other methods beside [default: that of the run]
        baseline: Option<MethodName> = read::parsed::<MethodName>, "NAME";
        /// Join results of different seeds as independent samples
        pool: bool = read::flag, "";
        /// Merge results even if they come from different versions of a plugin
        accept_edits: bool = read::flag, "";
        /// Also send the next round of the folder's Slurm campaign, as the job that `submit` sends does
        carry_on: bool = read::flag, "";
    }
}

pub struct StatusRequest(pub Option<PathBuf>);

impl ReportRequest {
    /// `None` if the folder has a campaign, which was carried on.
    pub fn run(&self, inputs: &[PathBuf]) -> Result<Option<run::Outcome>> {
        let inputs = &super::patterns::expand_all(inputs)[..];
        fn allows<T: Ord>(list: &BTreeSet<T>, item: &T) -> bool {
            list.is_empty() || list.contains(item)
        }
        let Self { problems, orders, formulations, methods, baseline, pool, .. } = self;
        let keep = |cell: &Cell| {
            allows(problems, &cell.problem)
                && allows(orders, &cell.order)
                && allows(formulations, &cell.formulation)
                && allows(methods, &cell.method)
        };
        let is_part = problems.len() + orders.len() + formulations.len() + methods.len() > 0;
        ensure!(
            !is_part || self.out.is_some(),
            "a part needs --out, so that its source stays whole"
        );
        for input in inputs.iter().filter(|input| !input.exists() && !methods.is_empty()) {
            let name = input.to_string_lossy();
            ensure!(
                name.parse::<magic_solver::Method>().is_err(),
                "{name} is not a folder; separate methods by commas, as in --methods {},{name}",
                joined(methods, ",")
            );
        }
        let named = methods
            .iter()
            .map(|one| one.name())
            .chain(problems.iter().map(|one| one.name()))
            .collect();
        let how = merging::Rendering {
            named,
            part: is_part.then_some(&keep),
            pool: *pool,
            accept_edits: self.accept_edits,
            baseline: baseline.clone(),
        };
        let out = match (&self.out, inputs) {
            (Some(out), _) => out,
            (None, [only]) if only.is_dir() && !pool => only,
            _ => Path::new(MERGED),
        };
        if self.carry_on {
            ensure!(
                self.out.is_none() && out == inputs[0],
                "--carry-on takes one result folder, and no --out"
            );
            if cluster::carry_on(&std::path::absolute(out)?)? {
                return Ok(None);
            }
        }
        merging::report(inputs, out, &how).map(Some)
    }
}

impl StatusRequest {
    pub fn run(&self) -> Result<String> {
        cluster::status(self.0.as_deref().unwrap_or(Path::new(defaults::OUT)))
    }
}
