//! Finds the cell that the fields of a row name, and its problem.

use crate::experiment::model::{
    Cell, File, FormulationName, MethodName, Plugins, ProblemName, Series,
};
use crate::terminal::console::remark;
use anyhow::{Context, Result, ensure};
use magic_solver::catalogue::BuiltProblem;
use std::collections::{BTreeMap, BTreeSet};

/// The fields of a row that name its cell. An empty problem is that of format version 1.
#[derive(Clone, Copy)]
pub struct CellFields<'a> {
    pub problem: &'a str,
    pub formulation: &'a str,
    pub method: &'a str,
    pub order: usize,
    pub instance: &'a str,
}

pub struct KnownCells<'a> {
    instances: BTreeMap<(&'a ProblemName, &'a str), (&'a File, u32)>,
    plugins: &'a Plugins,
    unknown_methods: BTreeSet<MethodName>,
    /// Rows repeat their cell, and reading one is slow. So the last one is kept, with its fields.
    last: Option<([String; 4], KnownCell)>,
}

pub struct KnownCell {
    pub cell: Cell,
    /// It is `None` for a plugin's.
    pub problem: Option<BuiltProblem>,
}

impl<'a> KnownCells<'a> {
    pub fn new(files: &'a BTreeSet<File>, plugins: &'a Plugins) -> Self {
        let mut instances = BTreeMap::new();
        for file in files {
            for (named, index) in file.instances.iter().zip(0..) {
                instances.insert((&file.problem, &*named.name), (file, index));
            }
        }
        Self { instances, plugins, unknown_methods: BTreeSet::new(), last: None }
    }

    pub fn find(&mut self, fields: CellFields) -> Result<&KnownCell> {
        let names = [fields.problem, fields.formulation, fields.method, fields.instance];
        let last = match self.last.take() {
            Some(last) if last.0 == names && last.1.cell.order == fields.order => last,
            _ => {
                let cell = self.cell(fields)?;
                (names.map(String::from), KnownCell { problem: cell.build()?, cell })
            }
        };
        Ok(&self.last.insert(last).1)
    }

    fn cell(&mut self, fields: CellFields) -> Result<Cell> {
        let CellFields { instance, order, .. } = fields;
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
                "The method {method} is not built in, and no manifest has it. It is taken to be a plugin's."
            );
        }
        let cell = Series { problem, formulation: fields.formulation.parse()?, method }.at(order);
        if instance.is_empty() || instance.starts_with('#') {
            return Ok(cell);
        }
        let (file, index) = self.instance(&cell.problem, instance).with_context(|| {
            format!("the instance {instance:?} is unknown; give the folder whose manifest.json holds it too")
        })?;
        let known = file.instances[index as usize].instance.order;
        ensure!(known == order, "{instance} has order {known}, not {order}");
        Ok(Cell { file: Some(file), index: Some(index), ..cell })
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
