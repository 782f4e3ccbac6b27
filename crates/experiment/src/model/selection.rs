use super::group::Series;
use super::instances::File;
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use super::protocol::{Planned, Protocol};
use anyhow::{Context, Result};
use magic_solver::Error;
use std::collections::BTreeSet;

/// The cases that one request can name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selection {
    pub problems: BTreeSet<ProblemName>,
    /// A problem runs on its files if it has any, and otherwise at the orders.
    pub files: BTreeSet<File>,
    pub orders: BTreeSet<usize>,
    /// If there is none, each problem has its usual ones.
    pub formulations: BTreeSet<FormulationName>,
    pub methods: BTreeSet<MethodName>,
    pub starts: u32,
    /// How many instances of each file are run, if not all.
    pub sample: Option<u32>,
}

impl Selection {
    /// The smallest selection that contains these cases.
    pub fn enclosing<'a>(cases: impl Iterator<Item = &'a Planned> + Clone) -> Self {
        let starts = cases.clone().map(|planned| planned.starts).max().unwrap_or(0);
        let sample = cases.clone().filter_map(|planned| planned.sample).max();
        let mut groups = Vec::from_iter(cases.map(|planned| &planned.case));
        groups.dedup_by(|a, b| a.group == b.group);
        let groups = || groups.iter();
        Self {
            problems: groups().map(|case| case.problem.clone()).collect(),
            files: groups().filter_map(|case| case.file.clone()).collect(),
            orders: groups().filter(|case| case.file.is_none()).map(|case| case.order).collect(),
            formulations: groups().map(|case| case.formulation).collect(),
            methods: groups().map(|case| case.method.clone()).collect(),
            starts,
            sample,
        }
    }

    /// The cases that can be run, sorted, and the reasons why the others were left out. A case
    /// that is past a size limit is an error. A sample is drawn from `seed`.
    pub fn cases(&self, seed: u64) -> Result<(Vec<Planned>, Vec<String>)> {
        Protocol::check_size(self.size())?;
        let mut cases = Vec::new();
        let mut reasons = Vec::new();
        for planned in self.combinations(seed) {
            let case = &planned.case;
            match case.build() {
                Ok(_) => cases.push(planned),
                Err(Error::Invalid(reason) | Error::Impossible(reason)) if case.order > 0 => {
                    if !reasons.contains(&reason) {
                        reasons.push(reason);
                    }
                }
                Err(error) if case.file.is_some() => {
                    return Err(error).context(case.instance_name().to_owned());
                }
                Err(error) => return Err(error.into()),
            }
        }
        cases.sort_by(|a, b| a.case.cmp(&b.case));
        Ok((cases, reasons))
    }

    /// A lower bound on its starts, so that too many are refused before they are listed.
    fn size(&self) -> u64 {
        let instances = self.files.iter().map(|file| file.distinct().count()).max().unwrap_or(0);
        (instances as u64).min(self.sample.unwrap_or(u32::MAX).into()) * u64::from(self.starts)
    }

    fn series(&self, problem: &ProblemName) -> Vec<Series> {
        let usual = problem.usual_formulations();
        let has_a_choice = !self.formulations.is_empty() && problem.built_in().is_some();
        let mut all = Vec::new();
        for &formulation in if has_a_choice { &self.formulations } else { &usual } {
            for method in self.methods.iter().cloned() {
                all.push(Series { problem: problem.clone(), formulation, method });
            }
        }
        all
    }

    fn combinations(&self, seed: u64) -> Vec<Planned> {
        let mut cases = Vec::new();
        let mut add = |case, sample| cases.push(Planned { case, starts: self.starts, sample });
        for problem in &self.problems {
            let all_series = self.series(problem);
            let files = Vec::from_iter(self.files.iter().filter(|file| file.problem == *problem));
            for series in all_series.iter().filter(|_| files.is_empty()) {
                for &order in &self.orders {
                    add(series.at(order), None);
                }
            }
            for file in files {
                let drawn = self.sample.and_then(|count| file.sample(count, seed));
                let sample = self.sample.filter(|_| drawn.is_some());
                let indices =
                    drawn.unwrap_or_else(|| file.to_run().map(|(index, _)| index).collect());
                for series in &all_series {
                    for &index in &indices {
                        add(series.on(file, index), sample);
                    }
                }
            }
        }
        cases
    }
}
