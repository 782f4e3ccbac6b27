//! Finds the cell that the fields of a row name, and its problem.

use crate::experiment::model::plugins::{any_method, any_problem};
use crate::experiment::model::{Cell, File, Plugins, ProblemName, Series};
use anyhow::{Context, Result, ensure};
use magic_solver::Problem;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// More posed problems are not kept: there may be one for each of thousands of instances.
const MOST_POSED: usize = 256;

pub struct KnownCells {
    instances: BTreeMap<(ProblemName, &'static str), (File, u32)>,
    posed: BTreeMap<Cell, Arc<dyn Problem>>,
    /// Reading a problem's name is slow, and rows repeat it.
    last_problem: (String, ProblemName),
    plugins: Plugins,
}

impl KnownCells {
    pub fn new(files: &BTreeSet<File>, plugins: Plugins) -> Self {
        let instances = files.iter().flat_map(|&file| {
            (file.contents().instances.iter().zip(0..))
                .map(move |(one, index)| ((file.problem, &*one.name), (file, index)))
        });
        Self {
            instances: instances.collect(),
            posed: BTreeMap::new(),
            last_problem: Default::default(),
            plugins,
        }
    }

    /// An empty problem is that of format version 1.
    pub fn cell(
        &mut self,
        [problem, formulation, method, instance]: [&str; 4],
        order: usize,
    ) -> Result<Cell> {
        if self.last_problem.0 != problem {
            self.last_problem = (
                problem.into(),
                if problem.is_empty() { Default::default() } else { any_problem(problem)? },
            );
        }
        let (problem, method) =
            (self.last_problem.1, method.parse().or_else(|_| any_method(method))?);
        self.plugins.check_problem(problem)?;
        self.plugins.check_method(method)?;
        let cell = Series { problem, formulation: formulation.parse()?, method }.at(order);
        if instance.is_empty() || instance.starts_with('#') {
            return Ok(cell);
        }
        // A note may follow the name, and a spreadsheet may have changed its case.
        let edited = || {
            let name = instance.rsplit_once(" #").map_or(instance, |(name, _)| name.trim_end());
            self.instances
                .iter()
                .find(|(key, _)| key.0 == problem && key.1.eq_ignore_ascii_case(name))
                .map(|(_, found)| found)
        };
        let &(file, index) = self.instances.get(&(problem, instance)).or_else(edited).with_context(|| {
            format!("the instance {instance:?} is unknown; give the folder whose manifest.json holds it too")
        })?;
        let known = file.instances[index as usize].instance.order;
        ensure!(known == order, "{instance} has order {known}, not {order}");
        Ok(Cell { file: Some(file), index: Some(index), ..cell })
    }

    pub fn problem(&mut self, cell: Cell) -> Result<&dyn Problem> {
        if !self.posed.contains_key(&cell) {
            if self.posed.len() == MOST_POSED {
                self.posed.clear();
            }
            self.posed.insert(cell, cell.pose()?);
        }
        Ok(&*self.posed[&cell])
    }
}
