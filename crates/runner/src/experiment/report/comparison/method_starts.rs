//! The starts that one method brings to one row of the comparison.

use crate::experiment::model::{Group, Status, Tolerance};
use crate::experiment::report::profile::Profile;
use crate::experiment::report::summary::{CaseSummary, GroupSummary, Summary};
use crate::experiment::report::tally::Tally;
use crate::experiment::statistics::restarts::Price;
use std::collections::BTreeSet;

/// What the CSV files give as the instance of a row over all files.
const ALL_FILES: &str = "all files";

pub struct MethodStarts<'a> {
    /// There is one, except in the row over all files.
    pub groups: Vec<GroupPart<'a>>,
}

pub struct GroupPart<'a> {
    pub summary: &'a GroupSummary,
    /// The instances of the group that count.
    pub instances: Vec<&'a CaseSummary>,
}

/// The fields that name a row in the CSV files.
pub struct Place {
    pub instance: String,
    /// It is 0 if the files of the row have different orders.
    pub order: usize,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub starts: usize,
    pub solved: usize,
    pub open: usize,
    pub failed: usize,
    pub begun: usize,
    pub instances: usize,
    pub instances_begun: usize,
}

impl<'a> MethodStarts<'a> {
    /// An instance that stands in several of the files counts once.
    pub fn of(summary: &'a Summary, groups: &[&'a GroupSummary]) -> Self {
        let mut seen = BTreeSet::new();
        let mut is_new = |part: &&CaseSummary| {
            groups.len() == 1 || seen.insert(part.case.instance().map(|named| named.digest))
        };
        let group = |&group: &&'a GroupSummary| GroupPart {
            summary: group,
            instances: summary.cases_of(group).iter().filter(&mut is_new).collect(),
        };
        Self { groups: groups.iter().map(group).collect() }
    }

    /// The first of its groups.
    pub fn group(&self) -> &'a Group {
        &self.groups[0].summary.group
    }

    pub fn place(&self, is_over_all_files: bool) -> Place {
        let order = self.group().order;
        let has_one_order = self.groups.iter().all(|group| group.summary.group.order == order);
        Place {
            instance: if is_over_all_files { ALL_FILES } else { self.group().file_name() }.into(),
            order: if has_one_order { order } else { 0 },
        }
    }

    /// Over several groups, it has the mean of their calls of the sets.
    pub fn profile(&self) -> Profile {
        let profiles = || self.groups.iter().map(|group| group.summary.profile);
        let prices = Vec::from_iter(profiles().filter_map(|profile| profile.projections));
        let mean = |of: fn(&Price) -> f64| prices.iter().map(of).sum::<f64>() / prices.len() as f64;
        let price =
            || Price::counted(mean(|price| price.set_up), mean(|price| price.per_iteration));
        Profile {
            projections: (!prices.is_empty()).then(price),
            tolerance: profiles()
                .filter_map(|profile| profile.tolerance)
                .reduce(Tolerance::spanning),
            ..self.groups[0].summary.profile
        }
    }

    pub fn counts(&self, instances_begun: usize) -> Counts {
        let total = |of: fn(&Tally) -> usize| {
            self.groups.iter().flat_map(|group| &group.instances).map(|part| of(&part.tally)).sum()
        };
        Counts {
            starts: total(Tally::starts),
            solved: total(Tally::solved),
            open: total(Tally::open),
            failed: total(|tally| tally.with(Status::Failed).len()),
            begun: total(|tally| tally.begun().count()),
            instances: self.instances(),
            instances_begun,
        }
    }

    /// Where each start draws its own problem, each is an instance.
    pub fn instances(&self) -> usize {
        let parts = self.groups.iter().flat_map(|group| &group.instances);
        let is_random = self.groups[0].summary.profile.is_random;
        parts.map(|part| if is_random { part.tally.starts() } else { 1 }).sum()
    }
}
