//! A protocol as JSON. A file is listed once, with its instances, and its cases as groups.

use super::group::Series;
use super::instances::{File, NamedInstance, as_text};
use super::limits::Limits;
use super::method_name::MethodName;
use super::names::{FormulationName, ProblemName};
use super::plugins::Plugins;
use super::protocol::{Planned, Protocol};
use super::shard::Shard;
use anyhow::{Context, Result, bail, ensure};
use magic_common::terminal::words::joined;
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
    #[serde(rename = "cells")]
    cases: Vec<StoredGroup>,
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
struct StoredGroup {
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sample: Option<u32>,
    /// The indices of its instances, separated by spaces, unless they are all of its file and
    /// order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    instances: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    #[serde(with = "super::by_name")]
    problem: ProblemName,
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    folder: Option<String>,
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

/// Such as `0:7 5:9`. A large file has millions of clues, so none gets a string of its own.
fn clues_as_text(clues: &[(usize, i64)]) -> String {
    let mut number = itoa::Buffer::new();
    let mut text = String::new();
    for &(cell, value) in clues {
        text += number.format(cell);
        text += ":";
        text += number.format(value);
        text += " ";
    }
    text.pop();
    text
}

impl StoredInstance {
    fn of(NamedInstance { name, instance, contradiction, content, .. }: &NamedInstance) -> Self {
        Self {
            name: name.clone(),
            order: instance.order,
            clues: clues_as_text(&instance.clues),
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
        let (Some(clues), Ok(values)) = (clues, values) else {
            bail!("the instance {} is damaged", self.name)
        };
        Ok(NamedInstance::new(
            self.name,
            Instance { order: self.order, values, clues },
            self.contradiction,
        ))
    }
}

impl StoredGroup {
    /// The cases share their group, their starts and their sample.
    fn of(cases: &[&Planned]) -> Self {
        let Planned { case, starts, sample } = cases[0];
        let Series { problem, formulation, method } = case.series();
        let is_a_part =
            case.file.as_ref().is_some_and(|file| cases.len() < of_order(file, case.order).count());
        let indices = cases.iter().filter_map(|planned| planned.case.index);
        Self {
            formulation,
            method,
            order: case.order,
            starts: *starts,
            problem,
            file: case.file.as_ref().map(|file| file.name.clone()),
            sample: *sample,
            instances: is_a_part.then(|| joined(indices, " ")),
        }
    }

    fn cases(&self, file: Option<&File>) -> Result<Vec<Planned>> {
        let Self { formulation, order, starts, sample, .. } = *self;
        let series =
            Series { problem: self.problem.clone(), formulation, method: self.method.clone() };
        let Some(file) = file else {
            return Ok(vec![Planned { case: series.at(order), starts, sample }]);
        };
        let listed =
            self.instances.as_ref().map(|text| text.split_whitespace().map(str::parse).collect());
        let listed: Option<BTreeSet<u32>> =
            listed.transpose().context("a list of instances is damaged")?;
        let indices = of_order(file, order)
            .filter(|index| listed.as_ref().is_none_or(|listed| listed.contains(index)));
        Ok(indices.map(|index| Planned { case: series.on(file, index), starts, sample }).collect())
    }
}

/// The indices of the instances of one order that are run.
fn of_order(file: &File, order: usize) -> impl Iterator<Item = u32> {
    file.to_run().filter(move |instance| instance.1 == order).map(|(index, _)| index)
}

impl Stored {
    fn read(self) -> Result<Protocol> {
        let Self { seed, limits, trap_detection, reference_kernel, shard, .. } = self;
        let mut files = BTreeSet::new();
        let mut cases = Vec::new();
        for StoredFile { problem, name, folder, instances } in self.files {
            let folder = folder.and_then(|hash| u64::from_str_radix(&hash, 16).ok());
            let instances =
                instances.into_iter().map(StoredInstance::read).collect::<Result<_>>()?;
            ensure!(
                files.insert(File::new(problem, name.clone(), folder, instances)),
                "the file {name} is listed twice"
            );
        }
        let by_name =
            BTreeMap::from_iter(files.iter().map(|file| ((&file.problem, &*file.name), file)));
        for group in self.cases {
            let file = group.file.as_deref().map(|name| {
                let file = by_name.get(&(&group.problem, name)).copied();
                file.with_context(|| format!("the file {name} is not listed"))
            });
            cases.extend(group.cases(file.transpose()?)?);
        }
        cases.sort_by(|a, b| a.case.cmp(&b.case));
        let baseline = self.baseline.map(|name| name.parse()).transpose()?;
        Ok(Protocol {
            seed,
            limits,
            trap_detection,
            reference_kernel,
            shard,
            cases,
            files,
            baseline,
            pooled: self.pooled,
            plugins: self.plugins,
        })
    }
}

impl Serialize for Protocol {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self { seed, limits, trap_detection, reference_kernel, shard, .. } = *self;
        let file = |file: &File| StoredFile {
            problem: file.problem.clone(),
            name: file.name.clone(),
            folder: file.folder.map(|hash| format!("{hash:016x}")),
            instances: file.instances.iter().map(StoredInstance::of).collect(),
        };
        let stored = Stored {
            seed,
            limits,
            trap_detection,
            reference_kernel,
            shard,
            cases: self.requests().map(|cases| StoredGroup::of(&cases)).collect(),
            files: self.files.iter().map(file).collect(),
            baseline: self.baseline.as_ref().map(MethodName::to_string),
            pooled: self.pooled.clone(),
            plugins: self.plugins.clone(),
        };
        stored.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Protocol {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Stored::deserialize(from)?.read().map_err(D::Error::custom)
    }
}
