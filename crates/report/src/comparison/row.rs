//! A row of the comparison: the methods that ran on the same thing.

use super::cost::Rule;
use super::error_ranking::EqualWork;
use super::result::MethodResult;
use super::sample::Part;
use super::standing::Standing;
use crate::facets::Facet;
use crate::profile::Measure;
use crate::statistics::instances::FEWEST_INSTANCES;
use crate::summary::{CaseSummary, GroupSummary, Summary};
use magic_experiment::model::{MethodName, Subject};
use std::collections::{BTreeMap, BTreeSet};

pub struct ComparisonRow {
    /// What the methods ran on. Over all files, it is the first of them.
    pub subject: Subject,
    pub scope: Scope,
    pub rule: Rule,
    /// Whether the starts of each method are one run. That takes the place of `rule`, except in time.
    pub has_a_fixed_start: bool,
    /// Its problem and formulation in a few words.
    pub kind: String,
    /// Its title in a table of pairs.
    pub name: String,
    pub facets: Vec<Facet>,
    pub results: Vec<MethodResult>,
    /// It is given if no start is solved, and the methods are compared by their least errors.
    pub equal_work: Option<EqualWork>,
    /// How the methods stand in what decides. One method alone has no standing.
    pub standing: Option<Standing>,
}

/// How much of its subject a row covers.
#[derive(Clone, PartialEq)]
pub enum Scope {
    Whole,
    /// One instance of a file that has too few for a median.
    Instance {
        name: String,
    },
    AllFiles {
        have_one_order: bool,
    },
}

/// The cases of a row, before anything is worked out.
pub(super) struct Outline<'a> {
    pub subject: Subject,
    pub scope: Scope,
    pub rule: Rule,
    /// Such as `5`, `top95.txt (95)` or `over all 3 files`.
    pub place: String,
    /// The parts of each method.
    pub methods: Vec<Vec<Part<'a>>>,
}

impl ComparisonRow {
    /// What the CSV files give as its instance.
    pub fn instance_name(&self) -> &str {
        match &self.scope {
            Scope::Whole => self.subject.file.as_ref().map_or("", |file| &file.name),
            Scope::Instance { name } => name,
            Scope::AllFiles { .. } => "all files",
        }
    }

    /// It is 0 if the files of the row have different orders.
    pub fn order(&self) -> usize {
        if self.scope == (Scope::AllFiles { have_one_order: false }) {
            0
        } else {
            self.subject.order
        }
    }

    pub fn rule_in(&self, measure: Measure) -> Rule {
        if self.has_a_fixed_start && measure != Measure::Seconds { Rule::OneRun } else { self.rule }
    }

    pub fn is_over_all_files(&self) -> bool {
        matches!(self.scope, Scope::AllFiles { .. })
    }
}

impl<'a> Outline<'a> {
    /// A row for each order, file or single instance, and then those over all files.
    pub fn all_of(summary: &'a Summary) -> Vec<Self> {
        let mut outlines = Vec::new();
        let mut on_files = BTreeMap::<_, Vec<&GroupSummary>>::new();
        for (subject, groups) in summary.by_subject() {
            if subject.file.is_some() {
                let kind = (subject.problem.clone(), subject.formulation);
                on_files.entry(kind).or_default().extend(&groups);
            }
            outlines.extend(Self::of_subject(summary, subject, &groups));
        }
        outlines
            .extend(on_files.values().filter_map(|groups| Self::over_all_files(summary, groups)));
        outlines
    }

    fn of_subject(
        summary: &'a Summary,
        subject: Subject,
        groups: &[&'a GroupSummary],
    ) -> Vec<Self> {
        let is_random = groups[0].profile.is_random;
        let on_one_instance =
            if summary.view.is_without_restarts { Rule::MedianOfStarts } else { Rule::Restarts };
        let methods_with = |rule, keep: &dyn Fn(&&CaseSummary) -> bool| {
            let part = |&group: &&'a GroupSummary| Part {
                summary: group,
                cases: summary.cases_of(group).iter().filter(keep).collect(),
                is_each_start_an_instance: is_random || rule == Rule::MedianOfStarts,
            };
            let parts = groups.iter().map(part).filter(|part| !part.cases.is_empty());
            Vec::from_iter(parts.map(|part| vec![part]))
        };
        let cases = groups.iter().flat_map(|group| summary.cases_of(group));
        let instances = BTreeMap::from_iter(cases.map(|part| (part.case.index, &part.case)));
        if is_random || !(2..FEWEST_INSTANCES).contains(&instances.len()) {
            let largest = groups.iter().max_by_key(|group| group.tally.starts());
            let rule =
                if is_random || instances.len() > 1 { Rule::Median } else { on_one_instance };
            return vec![Self {
                subject,
                scope: Scope::Whole,
                rule,
                place: largest.map(|group| group.name.clone()).unwrap_or_default(),
                methods: methods_with(rule, &|_| true),
            }];
        }
        let one_by_one = instances.into_values().map(|case| Self {
            subject: subject.clone(),
            scope: Scope::Instance { name: case.instance_name().into() },
            rule: on_one_instance,
            place: case.instance_name().into(),
            methods: methods_with(on_one_instance, &|part| part.case.index == case.index),
        });
        one_by_one.collect()
    }

    /// `None` for one file, or for too few instances. One that stands in several files counts once.
    fn over_all_files(summary: &'a Summary, groups: &[&'a GroupSummary]) -> Option<Self> {
        let mut methods = BTreeMap::<&MethodName, Vec<Part>>::new();
        let mut seen = BTreeSet::new();
        for &group in groups {
            let method = &group.group.method;
            let is_new = |part: &&CaseSummary| {
                seen.insert((method, part.case.instance().map(|named| named.digest)))
            };
            let cases = summary.cases_of(group).iter().filter(is_new).collect();
            let is_each_start_an_instance = group.profile.is_random;
            methods.entry(method).or_default().push(Part {
                summary: group,
                cases,
                is_each_start_an_instance,
            });
        }
        let count = |parts: &Vec<Part>| parts.iter().map(Part::count_instances).sum::<usize>();
        let files = BTreeSet::from_iter(groups.iter().map(|group| &group.group.file)).len();
        if files < 2 || methods.values().all(|parts| count(parts) < FEWEST_INSTANCES) {
            return None;
        }
        let subject = groups[0].group.subject();
        let have_one_order = groups.iter().all(|group| group.group.order == subject.order);
        let sample = if groups.iter().any(|group| group.is_a_sample) { "a sample of " } else { "" };
        Some(Self {
            subject,
            scope: Scope::AllFiles { have_one_order },
            rule: Rule::Median,
            place: format!("over {sample}all {files} files"),
            methods: methods.into_values().collect(),
        })
    }
}
