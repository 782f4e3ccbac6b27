use super::cell::Cell;
use super::names::{FormulationName, ProblemName};
use super::protocol::Planned;
use anyhow::Result;
use magic_solver::{Error, Method};
use std::collections::{BTreeMap, BTreeSet};

/// The cells that one request can name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selection {
    pub problems: BTreeSet<ProblemName>,
    pub orders: BTreeSet<usize>,
    /// If there is none, each problem has its usual ones.
    pub formulations: BTreeSet<FormulationName>,
    pub methods: BTreeSet<Method>,
    pub starts: u32,
}

impl Selection {
    /// Every combination that is defined, sorted. A method with none is an error.
    pub fn cells(&self) -> Result<Vec<Planned>> {
        let (mut cells, mut refusals) = (Vec::new(), BTreeMap::new());
        for cell in self.combinations() {
            match cell.pose() {
                Ok(_) => cells.push(Planned { cell, starts: self.starts }),
                Err(error @ Error::Invalid(_)) if cell.order > 0 => {
                    _ = refusals.insert(cell.method, error)
                }
                Err(error) => return Err(error.into()),
            }
        }
        refusals.retain(|&method, _| cells.iter().all(|planned| planned.cell.method != method));
        refusals.pop_first().map_or(Ok(cells), |(_, error)| Err(error.into()))
    }

    fn combinations(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        for &problem in &self.problems {
            let usual = problem.usual_formulations();
            for &formulation in
                if self.formulations.is_empty() { &usual } else { &self.formulations }
            {
                for &method in &self.methods {
                    cells.extend(self.orders.iter().map(|&order| Cell {
                        problem,
                        formulation,
                        method,
                        order,
                    }));
                }
            }
        }
        cells
    }
}
