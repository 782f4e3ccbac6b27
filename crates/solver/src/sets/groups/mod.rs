//! Disjoint groups of entries, laid out so that four are worked on at once.

mod lists;
mod passes;

pub(crate) use lists::Lists;
pub(crate) use passes::Fold;
pub(super) use passes::index_in;

use std::array::from_fn;
use std::ops::Range;

const LANES: usize = 4;
/// The index of a lane whose group has ended.
const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Groups {
    lists: Lists,
    bundles: Vec<Bundle>,
    /// The steps of all bundles, each in the indexing of its bundle.
    steps: Vec<u32>,
    spans: Vec<Span>,
    /// One past the greatest index.
    extent: usize,
}

/// A few successive groups that are folded side by side. `first` is the index of the first.
#[derive(Clone, Debug)]
struct Bundle {
    first: usize,
    steps: Range<usize>,
    indexing: Indexing,
}

#[derive(Clone, Copy, Debug)]
enum Indexing {
    /// The groups form a chain: each is the one before, shifted by one entry, as columns are. A
    /// step is an index of the chain's first group. The bundle has `width` groups, at most twelve,
    /// and begins `shift` groups along the chain.
    Adjacent { shift: u32, width: u32 },
    /// The groups consist of runs of the same lengths, as rows do. A step is four indices and a
    /// length.
    Runs,
    /// A step is four indices.
    Scattered,
}

/// Neighbouring entries. They all belong to `group`, unless the span `is_across`. Then the first
/// belongs to `group`, the second to the next group, and so on.
#[derive(Clone, Debug)]
struct Span {
    start: u32,
    length: u32,
    group: u32,
    is_across: bool,
}

fn runs(list: &[usize]) -> impl Iterator<Item = &[usize]> {
    list.chunk_by(|a, b| a + 1 == *b)
}

impl Groups {
    /// What `fold` may write past the last group.
    pub(crate) const SLACK: usize = LANES;

    pub(crate) fn new(lists: Lists) -> Self {
        let extent = lists.indices().iter().max().map_or(0, |last| last + 1);
        assert!(extent <= NONE as usize, "an index is past 2³² − 2");
        let mut groups = Self {
            lists: Lists::from_iter([[]; 0]),
            bundles: Vec::new(),
            steps: Vec::new(),
            spans: Vec::new(),
            extent,
        };
        let is_shifted =
            |pair: &&[&[usize]]| pair[0].iter().map(|index| index + 1).eq(pair[1].iter().copied());
        let all = Vec::from_iter(lists.iter());
        let mut first = 0;
        while first < all.len() {
            let chain = 1 + all[first..].windows(2).take_while(is_shifted).count();
            let members = &all[first..all.len().min(first + chain.max(LANES))];
            if chain >= LANES {
                groups.add_adjacent(first, members)
            } else {
                groups.add_apart(first, members)
            }
            first += members.len();
        }
        Self { lists, ..groups }
    }

    fn add_bundle<const N: usize>(
        &mut self,
        first: usize,
        indexing: Indexing,
        steps: impl Iterator<Item = [u32; N]>,
    ) {
        let begin = self.steps.len();
        self.steps.extend(steps.flatten());
        self.bundles.push(Bundle { first, steps: begin..self.steps.len(), indexing });
    }

    fn add_adjacent(&mut self, first: usize, members: &[&[usize]]) {
        let steps = self.steps.len()..self.steps.len() + members[0].len();
        self.steps.extend(members[0].iter().map(|&index| index as u32));
        // The last bundle steps back, and repeats some groups.
        let count = members.len();
        let most = if count > 2 * LANES { 3 * LANES } else { LANES };
        for at in (0..count).step_by(most).map(|at| at.min(count - LANES)) {
            let indexing =
                Indexing::Adjacent { shift: at as u32, width: most.min(count - at) as u32 };
            self.bundles.push(Bundle { first: first + at, steps: steps.clone(), indexing });
        }
        let length = members.len() as u32;
        let group = first as u32;
        let span = |&start: &usize| Span { start: start as u32, length, group, is_across: true };
        self.spans.extend(members[0].iter().map(span));
    }

    fn add_apart(&mut self, first: usize, members: &[&[usize]]) {
        let lengths = |list| runs(list).map(<[usize]>::len);
        let are_alike = members.iter().all(|list| lengths(list).eq(lengths(members[0])));
        if are_alike && 2 * lengths(members[0]).count() < members[0].len() {
            // A lane without a group repeats the last.
            let mut lanes: [_; LANES] = from_fn(|lane| runs(members[lane.min(members.len() - 1)]));
            let step = |length: usize| {
                let [a, b, c, d] =
                    from_fn(|lane| lanes[lane].next().map_or(0, |run| run[0] as u32));
                [a, b, c, d, length as u32]
            };
            self.add_bundle(first, Indexing::Runs, lengths(members[0]).map(step));
        } else {
            let step = |at| -> [u32; LANES] {
                from_fn(|lane| {
                    members
                        .get(lane)
                        .and_then(|list| list.get(at))
                        .map_or(NONE, |&index| index as u32)
                })
            };
            self.add_bundle(
                first,
                Indexing::Scattered,
                (0..members.iter().map(|list| list.len()).max().unwrap_or(0)).map(step),
            );
        }
        for (list, group) in members.iter().zip(first as u32..) {
            let span = |run: &[usize]| Span {
                start: run[0] as u32,
                length: run.len() as u32,
                group,
                is_across: false,
            };
            self.spans.extend(runs(list).map(span));
        }
    }

    pub(crate) fn lists(&self) -> &Lists {
        &self.lists
    }

    /// The number k, if the groups cover exactly the entries from 0 to k − 1.
    pub(crate) fn covered(&self) -> Option<usize> {
        (self.lists.indices().len() == self.extent).then_some(self.extent)
    }

    /// Room for one result of `fold` per group.
    pub(crate) fn results(&self) -> Vec<f64> {
        vec![0.0; self.lists.len() + Self::SLACK]
    }
}
