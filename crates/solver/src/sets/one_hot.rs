use super::Projection;
use super::groups::{Fold, Groups, Lists, index_in};
use crate::vectors::{fill, vectorised};
use fearless_simd::prelude::*;

/// The points with a single 1, and zeros otherwise, within each of some disjoint groups.
///
/// The projection puts the 1 at the largest entry; of equal ones, at the first. Where a group may
/// also stay empty, it does so unless that entry is above ½.
#[derive(Clone)]
pub struct OneHot {
    groups: Groups,
    may_be_empty: bool,
    /// The largest entry of each group, and its index.
    largest: Vec<f64>,
    places: Vec<f64>,
}

impl OneHot {
    /// Exactly one 1 in each group, none of which is empty.
    pub fn new(groups: Vec<Vec<usize>>) -> Self {
        Self::of(groups.into_iter().collect())
    }

    pub(crate) fn of(groups: Lists) -> Self {
        let groups = Groups::new(groups);
        Self { may_be_empty: false, largest: groups.results(), places: groups.results(), groups }
    }

    /// Where the 1 is, if `entries` round to a single 1 among zeros.
    pub(crate) fn place(entries: &[f64]) -> Option<usize> {
        // This has no branches, because the place cannot be predicted.
        let mut count = 0;
        let mut place = 0;
        for (at, entry) in entries.iter().enumerate() {
            let is_nonzero = usize::from(entry.abs() > 0.5);
            count += is_nonzero;
            place += at * is_nonzero;
        }
        (count == 1 && (0.5..1.5).contains(&entries[place])).then_some(place)
    }

    /// At most one 1 in each group.
    pub fn at_most(groups: Vec<Vec<usize>>) -> Self {
        Self { may_be_empty: true, ..Self::new(groups) }
    }
}

impl Projection for OneHot {
    fn project(&mut self, point: &mut [f64]) {
        let Self { groups, may_be_empty, largest, places } = self;
        let fold = Fold { initial: [f64::NEG_INFINITY, 0.0], neutral: f64::NEG_INFINITY };
        vectorised!(simd => {
            let results = [&mut largest[..], &mut places[..]];
            groups.fold(simd, point, fold, results, #[inline(always)] |[largest, place], x, here| {
                [x.max(largest), x.simd_gt(largest).select(here, place)]
            })
        });
        match groups.covered() {
            Some(extent) => fill(&mut point[..extent], 0.0),
            None => groups.spread(point, largest, |_, _| 0.0),
        }
        let lists = groups.lists();
        let least = if *may_be_empty { 0.5 } else { f64::NEG_INFINITY };
        let largest = &largest[..lists.len()];
        let places = &places[..lists.len()];
        if vectorised!(simd => largest.iter().fold(true, |all, &largest| all & (largest > least))) {
            for &place in places {
                point[index_in(place)] = 1.0;
            }
            return;
        }
        for ((group, &largest), &place) in lists.iter().zip(largest).zip(places) {
            if largest > f64::NEG_INFINITY {
                point[index_in(place)] = f64::from(largest > least);
            } else {
                point[group[0]] = f64::from(!*may_be_empty);
            }
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.lists().to_vecs()
    }
}
