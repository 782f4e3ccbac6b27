//! The methods beside each other. `docs/comparing.md` explains the figures.

mod entrant;
mod pairs;
pub mod table;

pub use entrant::{Entrant, MethodRow};
pub use pairs::Pair;

use super::profile::Measure;
use super::summary::Summary;
use crate::experiment::model::Cell;
use magic_solver::Method;
use std::collections::BTreeMap;

pub struct Contest {
    pub rounds: Vec<Round>,
    pub pairs: Vec<Pair>,
}

/// The methods that ran on one cell or file.
pub struct Round {
    /// With the default method.
    pub cell: Cell,
    pub entrants: Vec<Entrant>,
    /// For each fair measure, the standing of each entrant.
    standings: [Vec<Standing>; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Best,
    /// It cannot be told from the best.
    Level,
    Unmarked,
}

fn standings(entrants: &[Entrant], measure: Measure) -> Vec<Standing> {
    let costs = || entrants.iter().map(|entrant| entrant.cost(measure));
    let estimated = costs().flatten().filter_map(|cost| Some((cost.estimate()?, cost)));
    let best =
        estimated.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| costs().flatten().count() > 1);
    let standing = costs().map(|cost| match cost.zip(best) {
        Some((cost, (least, _))) if cost.estimate() == Some(least) => Standing::Best,
        Some((cost, (_, best))) if cost.ratio_interval(best)[0] <= 1.0 => Standing::Level,
        _ => Standing::Unmarked,
    });
    standing.collect()
}

impl Contest {
    /// Without a baseline, it is the first method of each round, and so `dr` where that ran.
    pub fn of(summary: &Summary, baseline: Option<Method>) -> Self {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (index, group) in summary.groups.iter().enumerate() {
            groups.entry(group.cell.without_method()).or_default().push(index);
        }
        let (mut rounds, mut pairs) = (Vec::new(), Vec::new());
        for (cell, groups) in groups {
            let mut entrants =
                Vec::from_iter(groups.iter().map(|&group| Entrant::of(summary, group)));
            let is_baseline = |one: &&Entrant| {
                baseline.is_none_or(|method| summary.groups[one.group].cell.method == method)
            };
            if let Some(baseline) = entrants.iter().find(is_baseline) {
                let others = entrants.iter().filter(|one| one.group != baseline.group);
                pairs.extend(others.map(|one| Pair::of(summary, one, baseline)));
            }
            let standings = Measure::FAIR.map(|measure| standings(&entrants, measure));
            entrants.iter_mut().for_each(Entrant::forget_replicates);
            rounds.push(Round { cell, entrants, standings });
        }
        Pair::judge(&mut pairs);
        Self { rounds, pairs }
    }

    pub fn method_rows<'a>(&'a self, summary: &'a Summary) -> impl Iterator<Item = MethodRow> {
        self.rounds.iter().flat_map(|round| &round.entrants).map(|entrant| entrant.row(summary))
    }
}
