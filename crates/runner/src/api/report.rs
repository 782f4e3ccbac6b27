//! `report` and `status`.

use super::merging;
use super::publishing::{Published, publish_a_round};
use super::read;
use super::view::request_with_a_view;
use anyhow::{Result, ensure};
use magic_common::terminal::words::joined;
use magic_experiment::cluster;
use magic_experiment::model::{Case, FormulationName, MethodName, ProblemName, defaults};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MERGED: &str = "results/merged";

request_with_a_view! {
    ReportRequest {
        /// The folder to write. Results that it holds already are merged in
        /// [default: the folder given, if it is only one, or else results/merged]
        out: Option<PathBuf> = read::path, "DIR";
        /// Report only these problems. `p` means every p[…], and `p[m=5]` those with that value. This needs --out
        problems: BTreeSet<ProblemName> = read::names::<ProblemName>, "NAMES";
        /// Report only these orders. This needs --out
        orders: BTreeSet<usize> = read::orders, "ORDERS";
        /// Report only these formulations. This needs --out
        formulations: BTreeSet<FormulationName> = read::names::<FormulationName>, "NAMES";
        /// Report only these methods. This needs --out
        methods: BTreeSet<MethodName> = read::names::<MethodName>, "NAMES";
        /// The method with which pairs.csv compares the others [default: that of the run]
        baseline: Option<MethodName> = read::parsed::<MethodName>, "NAME";
        /// Join results of different seeds as independent samples
        pool: bool = read::flag, "";
        /// Merge results even if they come from different versions of a plugin
        accept_edits: bool = read::flag, "";
        /// Also send the next round of the folder's Slurm campaign, as the report job does
        carry_on: bool = read::flag, "";
    }
}

pub struct StatusRequest(pub Option<PathBuf>);

impl ReportRequest {
    /// Returns `None` if the folder has a Slurm campaign, which was carried on.
    pub fn run(&self, inputs: &[PathBuf]) -> Result<Option<Published>> {
        let inputs = &super::patterns::expand_all(inputs)[..];
        fn allows<T: Ord>(list: &BTreeSet<T>, item: &T) -> bool {
            list.is_empty() || list.contains(item)
        }
        let Self { problems, orders, formulations, methods, pool, .. } = self;
        let keep = |case: &Case| {
            (problems.is_empty() || problems.iter().any(|name| name.includes(&case.problem)))
                && allows(orders, &case.order)
                && allows(formulations, &case.formulation)
                && allows(methods, &case.method)
        };
        let is_part = problems.len() + orders.len() + formulations.len() + methods.len() > 0;
        ensure!(
            !is_part || self.out.is_some(),
            "a report on a part of the results needs --out, so that the source folder stays whole"
        );
        for input in inputs.iter().filter(|input| !input.exists() && !methods.is_empty()) {
            let name = input.to_string_lossy();
            ensure!(
                name.parse::<magic_solver::Method>().is_err(),
                "{name} is not a folder; separate methods by commas, as in --methods {},{name}",
                joined(methods, ",")
            );
        }
        let how = merging::Rendering {
            methods,
            problems,
            part: is_part.then_some(&keep),
            pool: *pool,
            accept_edits: self.accept_edits,
            view: self.view(),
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
            let out = &std::path::absolute(out)?;
            if cluster::carry_on(out, &|results, is_done| {
                publish_a_round(results, &how.view, out, is_done)
            })? {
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
