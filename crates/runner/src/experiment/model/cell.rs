use super::names::{FormulationName, ProblemName};
use crate::experiment::paper;
use magic_solver::catalogue::Instance;
use magic_solver::{Error, Method, Problem};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// The starts that differ in their seeds alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Cell {
    #[serde(skip)]
    pub problem: ProblemName,
    #[serde(with = "super::by_name")]
    pub formulation: FormulationName,
    #[serde(with = "super::by_name")]
    pub method: Method,
    pub order: usize,
}

/// The cells that make one curve against the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: Method,
}

impl Cell {
    pub fn series(self) -> Series {
        Series { problem: self.problem, formulation: self.formulation, method: self.method }
    }

    pub fn has_the_papers_problem(self) -> bool {
        self.problem.text == paper::PROBLEM
    }

    /// Its problem, if its method can run on that.
    pub fn pose(self) -> Result<Arc<dyn Problem>, Error> {
        let Self { problem, formulation, method, order } = self;
        if !problem.has(formulation) {
            return Err(Error::Invalid(format!("{problem} has no {formulation} formulation")));
        }
        let instance = Instance { order, ..Instance::default() };
        let posed = (problem.definition().pose)(problem.text, formulation.text, &instance)?;
        posed.check(method).map(|()| posed)
    }
}

/// The formulation, with the problem and the method unless they are the paper's.
impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = Some(self.problem.text).filter(|&name| name != paper::PROBLEM);
        let method = Some(self.method.name()).filter(|&name| name != paper::METHOD);
        let words = [problem, Some(self.formulation.text), method].into_iter().flatten();
        f.write_str(&Vec::from_iter(words).join(" "))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} order {}", self.series(), self.order)
    }
}

#[cfg(test)]
impl Cell {
    pub fn of(formulation: &str, order: usize) -> Self {
        let formulation = formulation.parse().unwrap();
        Self { problem: ProblemName::default(), formulation, method: Method::default(), order }
    }
}
