//! The rows of one case. A start that is planned and has not begun takes no memory.

use crate::model::seeds::CaseSeeds;
use crate::model::{Case, Protocol, Record, Starts};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct CaseRows<'a> {
    pub case: &'a Case,
    /// The starts that the manifest implies. Each has a row, even if none is stored.
    pub planned: Starts,
    /// The settings that imply those starts.
    pub(super) plan: Option<&'a Protocol>,
    pub(super) stored: &'a BTreeMap<u32, Record>,
}

/// One row, which is either stored or implied.
pub enum StoredOrImplied<'a> {
    Stored(&'a Record),
    NotBegun { start: u32, start_seed: u32 },
}

impl<'a> CaseRows<'a> {
    /// The rows that say more than the manifest does.
    pub fn stored(self) -> impl Iterator<Item = &'a Record> + Clone {
        self.stored.values()
    }

    /// The starts whose rows are only implied.
    pub fn not_begun(self) -> Vec<Starts> {
        self.planned.without(self.stored.keys().copied())
    }

    pub fn count_not_begun(self) -> usize {
        self.planned.len()
            - self.stored.keys().filter(|&&start| self.planned.contains(start)).count()
    }

    #[expect(clippy::len_without_is_empty, reason = "a case has at least one row")]
    pub fn len(self) -> usize {
        self.stored.len() + self.count_not_begun()
    }

    /// Without settings no start is implied, so any seeds will do.
    fn seeds(self) -> CaseSeeds {
        self.plan.map_or_else(CaseSeeds::default, |plan| plan.seeds_of(self.case))
    }

    /// One row for each start, in their order.
    pub fn all(self) -> impl Iterator<Item = StoredOrImplied<'a>> {
        let seeds = self.seeds();
        let mut stored = self.stored().peekable();
        let mut implied = self.not_begun().into_iter().flat_map(Starts::iter).peekable();
        std::iter::from_fn(move || {
            let is_next = |row: &&Record| implied.peek().is_none_or(|&start| row.start < start);
            stored.next_if(is_next).map(StoredOrImplied::Stored).or_else(|| {
                implied.next().map(|start| StoredOrImplied::NotBegun {
                    start,
                    start_seed: seeds.of_start(start),
                })
            })
        })
    }

    /// One record for each start, in their order.
    pub fn records(self) -> impl Iterator<Item = Record> {
        self.all().map(move |row| match row {
            StoredOrImplied::Stored(record) => record.clone(),
            StoredOrImplied::NotBegun { start, start_seed } => {
                Record::not_begun(self.case.clone(), start, start_seed)
            }
        })
    }

    /// The row of a start, if there is one.
    pub fn get(self, start: u32) -> Option<Record> {
        let implied = || Record::not_begun(self.case.clone(), start, self.seeds().of_start(start));
        self.stored.get(&start).cloned().or_else(|| self.planned.contains(start).then(implied))
    }
}

/// The starts of one case that a request would still run.
pub struct Wanted<'a> {
    pub case: &'a Case,
    pub begun: Vec<&'a Record>,
    pub not_begun: Vec<Starts>,
}

impl Wanted<'_> {
    pub fn len(&self) -> usize {
        self.begun.len() + self.count_not_begun()
    }

    pub fn count_not_begun(&self) -> usize {
        self.not_begun.iter().map(|starts| starts.len()).sum()
    }
}
