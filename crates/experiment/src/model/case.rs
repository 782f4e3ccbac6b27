use super::group::{Group, Series};
use super::instances::{File, NamedInstance};
use super::names::FormulationName;
use magic_solver::Error;
use magic_solver::catalogue::{BuiltProblem, Instance, check_runs_on_any_sets};
use std::fmt;

/// One method on one problem, in one formulation, at one order or on one instance. Its starts
/// differ only in their seeds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub group: Group,
    /// The index of its instance in the group's file.
    pub index: Option<u32>,
}

/// What holds for a group holds for each of its cases.
impl std::ops::Deref for Case {
    type Target = Group;

    fn deref(&self) -> &Group {
        &self.group
    }
}

impl Series {
    pub fn at(&self, order: usize) -> Case {
        let Self { problem, formulation, method } = self.clone();
        Case { group: Group { problem, formulation, method, file: None, order }, index: None }
    }

    /// The case of one instance of a file.
    pub fn on(&self, file: &File, index: u32) -> Case {
        let order = file.instances[index as usize].instance.order;
        let group = Group { file: Some(file.clone()), ..self.at(order).group };
        Case { group, index: Some(index) }
    }
}

impl Case {
    pub fn instance(&self) -> Option<&NamedInstance> {
        Some(&self.file.as_ref()?.instances[self.index? as usize])
    }

    /// Whether an earlier instance of its file is equal to its own, and so has the same rows.
    pub fn is_a_repeat(&self) -> bool {
        self.instance().is_some_and(|named| named.is_repeat)
    }

    /// The name of its instance. It is empty without a file.
    pub fn instance_name(&self) -> &str {
        self.instance().map_or("", |instance| &instance.name)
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
        let Group { problem, formulation, order, .. } = &self.group;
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
