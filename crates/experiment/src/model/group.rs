//! The sets of cases that a report shows as one.

use super::instances::File;
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use magic_common::terminal::words;
use magic_solver::Formulation;
use std::collections::BTreeSet;
use std::fmt;

/// The cases that make one curve against the order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: MethodName,
}

/// The cases of one method on all instances of one file and order. Without a file, it is one case.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: MethodName,
    pub file: Option<File>,
    pub order: usize,
}

/// What methods are compared on: a group without its method.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Subject {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub file: Option<File>,
    pub order: usize,
}

impl Group {
    /// The name under which the manifest keeps what it knows of this group.
    pub fn key(&self) -> String {
        let Self { problem, formulation, method, order, .. } = self;
        format!("{problem} {formulation} {method} {order} {}", self.file_name()).trim_end().into()
    }

    /// It is empty without a file.
    pub fn file_name(&self) -> &str {
        self.file.as_ref().map_or("", |file| &file.name)
    }

    pub fn series(&self) -> Series {
        let Self { problem, formulation, method, .. } = self;
        Series { problem: problem.clone(), formulation: *formulation, method: method.clone() }
    }

    pub fn subject(&self) -> Subject {
        let Self { problem, formulation, file, order, .. } = self;
        Subject {
            problem: problem.clone(),
            formulation: *formulation,
            file: file.clone(),
            order: *order,
        }
    }

    pub fn has_the_papers_problem(&self) -> bool {
        self.file.is_none() && self.problem.is_the_papers()
    }

    /// Whether it is the paper's method on the paper's binary problem, at an order that a GPU runs.
    pub fn suits_a_gpu(&self) -> bool {
        self.has_the_papers_problem()
            && self.formulation.text == Formulation::Binary.name()
            && self.method == MethodName::default()
            && magic_gpu::ORDERS.contains(&self.order)
    }

    /// Whether its starts need a worker process.
    pub fn runs_in_python(&self) -> bool {
        self.problem.plugin().is_some() || self.method.plugin().is_some()
    }
}

impl Subject {
    /// Its problem and formulation in a few words, such as `integer` or `sudoku binary`.
    pub fn kind(&self) -> String {
        kind(&self.problem, self.formulation)
    }
}

/// `orders 3–5`, `on a.dat, b.dat`, or `on 40 files`.
pub fn places(subjects: impl IntoIterator<Item = Subject>) -> String {
    let subjects = Vec::from_iter(subjects);
    let files = BTreeSet::from_iter(subjects.iter().filter_map(|subject| subject.file.as_ref()));
    match files.len() {
        0 => words::orders(&Vec::from_iter(subjects.iter().map(|subject| subject.order))),
        1..=3 => format!("on {}", words::joined(files.iter().map(|file| &file.name), ", ")),
        count => format!("on {count} files"),
    }
}

/// The problem unless it is the paper's, and the formulation if there is a choice.
fn kind(problem: &ProblemName, formulation: FormulationName) -> String {
    match problem {
        ProblemName::Plugin(_) => problem.to_string(),
        _ if problem.is_the_papers() => formulation.to_string(),
        _ => format!("{problem} {formulation}"),
    }
}

/// The method is left out if it is the paper's.
impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&kind(&self.problem, self.formulation))?;
        if self.method != MethodName::default() {
            write!(f, " {}", self.method)?;
        }
        Ok(())
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            None => write!(f, "{} order {}", self.series(), self.order),
            Some(file) => write!(f, "{} on {}", self.series(), file.name),
        }
    }
}
