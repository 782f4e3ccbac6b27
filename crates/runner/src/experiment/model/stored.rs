//! A protocol as JSON. A file is listed once, with its instances, and its cells as groups.

use super::cell::Series;
use super::instances::{File, NamedInstance, as_text};
use super::limits::Limits;
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use super::plugins::Plugins;
use super::protocol::{Planned, Protocol};
use super::shard::Shard;
use crate::terminal::words::joined;
use anyhow::{Context, Result, ensure};
use magic_solver::catalogue::Instance;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Serialize, Deserialize)]
struct Stored {
    seed: u64,
    #[serde(flatten)]
    limits: Limits,
    trap_detection: bool,
    reference_kernel: bool,
    #[serde(with = "super::by_name")]
    shard: Shard,
    cells: Vec<Group>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Vec<StoredFile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    baseline: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pooled: BTreeSet<u64>,
    #[serde(default, skip_serializing_if = "Plugins::is_empty")]
    plugins: Plugins,
}

#[derive(Serialize, Deserialize)]
struct Group {
    #[serde(with = "super::by_name")]
    formulation: FormulationName,
    #[serde(with = "super::by_name")]
    method: MethodName,
    order: usize,
    starts: u32,
    #[serde(default, with = "super::by_name")]
    problem: ProblemName,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    #[serde(with = "super::by_name")]
    problem: ProblemName,
    name: String,
    instances: Vec<StoredInstance>,
}

#[derive(Serialize, Deserialize)]
struct StoredInstance {
    name: String,
    order: usize,
    /// `cell:value`, separated by spaces, with the cells counted from 0 in row order.
    clues: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    values: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    contradiction: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    content: Option<String>,
}

impl StoredInstance {
    fn of(NamedInstance { name, instance, contradiction, content, .. }: &NamedInstance) -> Self {
        Self {
            name: name.clone(),
            order: instance.order,
            clues: joined(
                instance.clues.iter().map(|(cell, value)| format!("{cell}:{value}")),
                " ",
            ),
            values: instance.values.as_ref().map(|values| joined(values, " ")),
            contradiction: contradiction.clone(),
            content: content.as_deref().map(as_text),
        }
    }

    fn read(self) -> Result<NamedInstance> {
        if let Some(text) = &self.content {
            let content = text.chars().map(u8::try_from).collect::<Result<_, _>>();
            let content =
                content.with_context(|| format!("the instance {} is damaged", self.name))?;
            return Ok(NamedInstance::of_content(self.name, self.order, content));
        }
        let clue = |text: &str| {
            text.split_once(':').and_then(|(cell, value)| cell.parse().ok().zip(value.parse().ok()))
        };
        let clues = self.clues.split_whitespace().map(clue).collect::<Option<_>>();
        let values =
            self.values.map(|text| text.split_whitespace().map(str::parse).collect()).transpose();
        let (clues, values) = clues
            .zip(values.ok())
            .with_context(|| format!("the instance {} is damaged", self.name))?;
        Ok(NamedInstance::new(
            self.name,
            Instance { order: self.order, values, clues },
            self.contradiction,
        ))
    }
}

impl Stored {
    fn read(self) -> Result<Protocol> {
        let Self { seed, limits, trap_detection, reference_kernel, shard, .. } = self;
        let (mut files, mut cells) = (BTreeSet::new(), Vec::new());
        for StoredFile { problem, name, instances } in self.files {
            let instances =
                instances.into_iter().map(StoredInstance::read).collect::<Result<_>>()?;
            ensure!(
                files.insert(File::new(problem, name.clone(), instances)),
                "the file {name} is listed twice"
            );
        }
        let by_name =
            BTreeMap::from_iter(files.iter().map(|file| ((&file.problem, &*file.name), file)));
        for Group { formulation, method, order, starts, problem, file } in self.cells {
            let series = Series { problem, formulation, method };
            let Some(name) = file else {
                cells.push(Planned { cell: series.at(order), starts });
                continue;
            };
            let file = by_name
                .get(&(&series.problem, &*name))
                .with_context(|| format!("the file {name} is not listed"))?;
            cells.extend(
                series
                    .on(file)
                    .filter(|cell| cell.order == order)
                    .map(|cell| Planned { cell, starts }),
            );
        }
        cells.sort_by(|a, b| a.cell.cmp(&b.cell));
        let (baseline, pooled) = (self.baseline.map(|name| name.parse()).transpose()?, self.pooled);
        Ok(Protocol {
            seed,
            limits,
            trap_detection,
            reference_kernel,
            shard,
            cells,
            files,
            baseline,
            pooled,
            plugins: self.plugins,
        })
    }
}

impl Serialize for Protocol {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self { seed, limits, trap_detection, reference_kernel, shard, .. } = *self;
        let group = |Planned { cell, starts }: &Planned| {
            let (Series { problem, formulation, method }, file) =
                (cell.series(), cell.file.as_ref().map(|file| file.name.clone()));
            Group { formulation, method, order: cell.order, starts: *starts, problem, file }
        };
        let file = |file: &File| StoredFile {
            problem: file.problem.clone(),
            name: file.name.clone(),
            instances: file.instances.iter().map(StoredInstance::of).collect(),
        };
        let (cells, files) = (
            self.groups().map(|cells| group(&cells[0])).collect(),
            self.files.iter().map(file).collect(),
        );
        let (baseline, pooled) =
            (self.baseline.as_ref().map(|method| method.to_string()), self.pooled.clone());
        Stored {
            seed,
            limits,
            trap_detection,
            reference_kernel,
            shard,
            cells,
            files,
            baseline,
            pooled,
            plugins: self.plugins.clone(),
        }
        .serialize(to)
    }
}

impl<'de> Deserialize<'de> for Protocol {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Stored::deserialize(from)?.read().map_err(D::Error::custom)
    }
}
