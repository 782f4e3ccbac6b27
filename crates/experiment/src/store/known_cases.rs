//! Finds the case that the fields of a row name, and its problem.

use crate::model::{Case, File, FormulationName, MethodName, Plugins, ProblemName, Series};
use anyhow::{Context, Result, ensure};
use magic_common::terminal::console::remark;
use magic_solver::catalogue::{BuiltProblem, Calls, calls_of_the_sets};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// The fields of a row that name its case. An empty problem is the paper's.
#[derive(Clone, Copy)]
pub struct CaseFields<'a> {
    pub problem: &'a str,
    pub formulation: &'a str,
    pub method: &'a str,
    pub order: usize,
    pub instance: &'a str,
}

pub struct KnownCases<'a> {
    instances: BTreeMap<(&'a ProblemName, &'a str), (&'a File, u32)>,
    plugins: &'a Plugins,
    unknown_methods: BTreeSet<MethodName>,
    /// Rows repeat their case, and finding one is slow. So the last one is remembered.
    last: Option<LastCase>,
}

struct LastCase {
    /// The fields that named it, except the order.
    names: [String; 4],
    known: KnownCase,
}

pub struct KnownCase {
    pub case: Case,
    calls: OnceCell<Option<Calls>>,
    /// It is `None` for a plugin's problem.
    pub problem: Option<BuiltProblem>,
}

impl KnownCase {
    /// The fixed calls of the sets, if both the problem and the method are built in.
    pub fn calls(&self) -> Option<Calls> {
        let count = || calls_of_the_sets(self.problem.as_ref()?, self.case.method.built_in()?);
        *self.calls.get_or_init(count)
    }
}

impl<'a> KnownCases<'a> {
    pub fn new(files: &'a BTreeSet<File>, plugins: &'a Plugins) -> Self {
        let mut instances = BTreeMap::new();
        for file in files {
            for (named, index) in file.instances.iter().zip(0..) {
                instances.insert((&file.problem, &*named.name), (file, index));
            }
        }
        Self { instances, plugins, unknown_methods: BTreeSet::new(), last: None }
    }

    pub fn find(&mut self, fields: CaseFields) -> Result<&KnownCase> {
        let names = [fields.problem, fields.formulation, fields.method, fields.instance];
        let last = match self.last.take() {
            Some(last) if last.names == names && last.known.case.order == fields.order => last,
            _ => {
                let case = self.case(fields)?;
                let known = KnownCase { problem: case.build()?, case, calls: OnceCell::new() };
                LastCase { names: names.map(String::from), known }
            }
        };
        Ok(&self.last.insert(last).known)
    }

    fn case(&mut self, fields: CaseFields) -> Result<Case> {
        let CaseFields { instance, order, .. } = fields;
        let problem: ProblemName = match fields.problem {
            "" => ProblemName::default(),
            name => name.parse()?,
        };
        let method: MethodName = fields.method.parse()?;
        if !fields.formulation.eq_ignore_ascii_case(FormulationName::CUSTOM) {
            self.plugins.check_problem(&problem)?;
        }
        if self.plugins.check_method(&method).is_err()
            && self.unknown_methods.insert(method.clone())
        {
            remark!(
                "The method {method} is not built in, and no manifest has it. It is assumed to \
                 come from a plugin."
            );
        }
        let series = Series { problem, formulation: fields.formulation.parse()?, method };
        if instance.is_empty() || instance.starts_with('#') {
            return Ok(series.at(order));
        }
        let (file, index) = self.instance(&series.problem, instance).with_context(|| {
            format!(
                "the instance {instance:?} is unknown; also give the folder whose manifest.json \
                 holds it"
            )
        })?;
        let known = file.instances[index as usize].instance.order;
        ensure!(known == order, "{instance} has order {known}, not {order}");
        Ok(series.on(&file, index))
    }

    /// A note may follow the name, and a spreadsheet may have changed its case.
    fn instance(&self, problem: &ProblemName, field: &str) -> Option<(File, u32)> {
        let name = field.rsplit_once(" #").map_or(field, |(name, _)| name.trim_end());
        let is_meant =
            |key: &(&ProblemName, &str)| key.0 == problem && key.1.eq_ignore_ascii_case(name);
        let edited =
            || self.instances.iter().find(|(key, _)| is_meant(key)).map(|(_, found)| found);
        let &(file, index) = self.instances.get(&(problem, field)).or_else(edited)?;
        Some((file.clone(), index))
    }
}
