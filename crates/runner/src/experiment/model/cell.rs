use super::elsewhere::Elsewhere;
use super::instances::{File, NamedInstance};
use super::names::{FormulationName, ProblemName};
use crate::experiment::paper;
use magic_solver::catalogue::Instance;
use magic_solver::{Error, Method, Problem, Solution};
use std::fmt;
use std::sync::Arc;

/// The starts that differ in their seeds alone; or, as a *group*, those of all instances of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: Method,
    pub file: Option<File>,
    pub order: usize,
    /// Of its instance in the file. A group has none.
    pub index: Option<u32>,
}

/// The cells that make one curve against the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: Method,
}

impl Series {
    pub fn at(self, order: usize) -> Cell {
        let Self { problem, formulation, method } = self;
        Cell { problem, formulation, method, file: None, order, index: None }
    }

    /// The cells of the instances that are run.
    pub fn on(self, file: File) -> impl Iterator<Item = Cell> {
        file.to_run().map(move |(index, order)| Cell {
            file: Some(file),
            index: Some(index),
            ..self.at(order)
        })
    }
}

impl Cell {
    /// The instances of one file and order are summed up together.
    pub fn group(self) -> Self {
        Self { index: None, ..self }
    }

    /// What the cells that differ in their method alone have in common.
    pub fn without_method(self) -> Self {
        Self { method: Method::default(), ..self }
    }

    pub fn instance(self) -> Option<&'static NamedInstance> {
        Some(&self.file?.contents().instances[self.index? as usize])
    }

    /// The name of its instance, or else of its file, or else nothing.
    pub fn instance_name(self) -> &'static str {
        self.instance()
            .map(|one| &*one.name)
            .or(self.file.map(|file| &*file.contents().name))
            .unwrap_or("")
    }

    pub fn series(self) -> Series {
        Series { problem: self.problem, formulation: self.formulation, method: self.method }
    }

    pub fn has_the_papers_problem(self) -> bool {
        self.problem.text == paper::PROBLEM && self.file.is_none()
    }

    /// Whether its starts need a worker process.
    pub fn runs_in_python(self) -> bool {
        self.problem.is_external() || self.method.is_external()
    }

    /// Checks `cells` against its `problem`. Those of a user's problem were checked by that one's code.
    pub fn solution(self, problem: &dyn Problem, cells: &[i64]) -> Option<Solution> {
        let elsewhere = Elsewhere { cells: cells.len() };
        Solution::check(if self.problem.is_external() { &elsewhere } else { problem }, cells)
    }

    /// Its problem, if its method can run on that.
    pub fn pose(self) -> Result<Arc<dyn Problem>, Error> {
        let empty = Instance { order: self.order, ..Instance::default() };
        let posed = self
            .problem
            .pose(self.formulation, self.instance().map_or(&empty, |one| &one.instance))?;
        posed.check(self.method).map(|()| posed)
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
        match self.instance_name() {
            "" => write!(f, "{} order {}", self.series(), self.order),
            name => write!(f, "{} on {name}", self.series()),
        }
    }
}

#[cfg(test)]
impl Cell {
    pub fn of(formulation: &str, order: usize) -> Self {
        let formulation = formulation.parse().unwrap();
        Series { problem: ProblemName::default(), formulation, method: Method::default() }.at(order)
    }
}
