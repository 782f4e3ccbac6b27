use super::group::{Group, Series, Subject};
use super::instances::{File, NamedInstance};
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use magic_solver::catalogue::{BuiltProblem, Instance, check_runs_on_any_sets};
use magic_solver::{Error, Formulation};
use std::fmt;

/// One method on one problem, in one formulation, at one order or on one instance. Its starts
/// differ only in their seeds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub problem: ProblemName,
    pub formulation: FormulationName,
    pub method: MethodName,
    pub file: Option<File>,
    pub order: usize,
    /// The index of its instance in the file.
    pub index: Option<u32>,
}

impl Series {
    pub fn at(&self, order: usize) -> Case {
        let Self { problem, formulation, method } = self.clone();
        Case { problem, formulation, method, file: None, order, index: None }
    }

    /// The case of one instance of a file.
    pub fn on(&self, file: &File, index: u32) -> Case {
        let order = file.instances[index as usize].instance.order;
        Case { file: Some(file.clone()), index: Some(index), ..self.at(order) }
    }
}

impl Case {
    /// The instances of one file and order are summed up together.
    pub fn group(&self) -> Group {
        let Self { problem, formulation, method, file, order, .. } = self.clone();
        Group { problem, formulation, method, file, order }
    }

    pub fn is_in_the_group_of(&self, other: &Self) -> bool {
        self.order == other.order
            && self.file == other.file
            && self.method == other.method
            && self.formulation == other.formulation
            && self.problem == other.problem
    }

    /// The name under which the manifest keeps what it knows of this case's group.
    pub fn group_key(&self) -> String {
        self.group().key()
    }

    pub fn subject(&self) -> Subject {
        self.group().subject()
    }

    pub fn instance(&self) -> Option<&NamedInstance> {
        Some(&self.file.as_ref()?.instances[self.index? as usize])
    }

    /// The name of its instance. It is empty without a file.
    pub fn instance_name(&self) -> &str {
        self.instance().map_or("", |instance| &instance.name)
    }

    pub fn series(&self) -> Series {
        let Self { problem, formulation, method, .. } = self;
        Series { problem: problem.clone(), formulation: *formulation, method: method.clone() }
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

    /// Its problem, or `None` if that is a plugin's. It is an error if the method cannot run on it.
    pub fn build(&self) -> Result<Option<BuiltProblem>, Error> {
        // A plugin's method has the limits of the default one.
        let method = self.method.built_in().unwrap_or_default();
        let Some(problem) = self.problem.built_in() else {
            return self.check_for_a_plugin().and(check_runs_on_any_sets(method)).map(|()| None);
        };
        let empty = Instance { order: self.order, ..Instance::default() };
        let instance = self.instance().map_or(&empty, |named| &named.instance);
        let problem = problem.build(self.formulation, instance)?;
        problem.hooks().check(method)?;
        Ok(Some(problem))
    }

    fn check_for_a_plugin(&self) -> Result<(), Error> {
        let Self { problem, formulation, order, .. } = self;
        if formulation.text != FormulationName::CUSTOM {
            Err(Error::Invalid(format!("{problem} has no {formulation} formulation")))
        } else if *order == 0 {
            Err(Error::Invalid("an order must be at least 1".into()))
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.instance_name() {
            "" => write!(f, "{} order {}", self.series(), self.order),
            name => write!(f, "{} on {name}", self.series()),
        }
    }
}

#[cfg(test)]
impl Case {
    pub fn of(formulation: &str, order: usize) -> Self {
        let formulation = formulation.parse().unwrap();
        Series { problem: Default::default(), formulation, method: Default::default() }.at(order)
    }
}
