use super::cell::{Cell, Series};
use super::instances::File;
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use super::protocol::{Planned, Protocol};
use anyhow::{Context, Result};
use magic_solver::Error;
use std::collections::BTreeSet;

/// The cells that one request can name.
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
}

impl Selection {
    /// The least that holds these cells.
    pub fn enclosing(cells: &[Planned]) -> Self {
        Self {
            problems: cells.iter().map(|planned| planned.cell.problem.clone()).collect(),
            files: cells.iter().filter_map(|planned| planned.cell.file.clone()).collect(),
            orders: cells
                .iter()
                .map(|planned| &planned.cell)
                .filter(|cell| cell.file.is_none())
                .map(|cell| cell.order)
                .collect(),
            formulations: cells.iter().map(|planned| planned.cell.formulation).collect(),
            methods: cells.iter().map(|planned| planned.cell.method.clone()).collect(),
            starts: cells.iter().map(|planned| planned.starts).max().unwrap_or(0),
        }
    }

    /// The cells that exist, sorted, and why the others were left out. One past a size limit is an error.
    pub fn cells(&self) -> Result<(Vec<Planned>, Vec<String>)> {
        let (mut cells, mut reasons) = (Vec::new(), Vec::new());
        Protocol::check_size(self.size())?;
        for cell in self.combinations() {
            match cell.build() {
                Ok(_) => cells.push(Planned { cell, starts: self.starts }),
                Err(Error::Invalid(reason) | Error::Impossible(reason)) if cell.order > 0 => {
                    reasons.extend((!reasons.contains(&reason)).then_some(reason));
                }
                Err(error) if cell.file.is_some() => {
                    return Err(error).context(cell.instance_name().to_owned());
                }
                Err(error) => return Err(error.into()),
            }
        }
        cells.sort_by(|a, b| a.cell.cmp(&b.cell));
        Ok((cells, reasons))
    }

    /// The fewest starts that its files can make, so that too many are refused before they are listed.
    fn size(&self) -> u64 {
        self.files.iter().map(|file| file.to_run().count() as u64).max().unwrap_or(0)
            * u64::from(self.starts)
    }

    fn combinations(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        for problem in &self.problems {
            let usual = problem.usual_formulations();
            let has_a_choice = !self.formulations.is_empty() && problem.built_in().is_some();
            let files = Vec::from_iter(self.files.iter().filter(|file| file.problem == *problem));
            for &formulation in if has_a_choice { &self.formulations } else { &usual } {
                for method in self.methods.iter().cloned() {
                    let series = Series { problem: problem.clone(), formulation, method };
                    if files.is_empty() {
                        cells.extend(self.orders.iter().map(|&order| series.at(order)));
                    }
                    cells.extend(files.iter().flat_map(|file| series.on(file)));
                }
            }
        }
        cells
    }
}
