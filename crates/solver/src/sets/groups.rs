//! Disjoint groups of entries, laid out so that four are worked on at once.

use fearless_simd::{f64x4, prelude::*, u64x4};
use std::array::from_fn;
use std::ops::Range;

const LANES: usize = 4;
/// The index of a lane whose group has ended.
const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Groups {
    lists: Vec<Vec<usize>>,
    bundles: Vec<Bundle>,
    /// Of all bundles, each in its layout.
    steps: Vec<u32>,
    spans: Vec<Span>,
    /// One past the greatest index.
    extent: usize,
    entries: usize,
}

/// A few groups, from `first` on.
#[derive(Clone, Debug)]
struct Bundle {
    first: usize,
    steps: Range<usize>,
    layout: Layout,
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    /// Each group is the one before, shifted by one entry, as columns are. A step is an index of the first
    /// group of such a chain. The bundle has so many groups, up to twelve, and begins so far along the chain.
    Adjacent { shift: u32, width: u32 },
    /// The groups consist of runs of the same lengths, as rows do. A step is four indices and a length.
    Runs,
    /// A step is four indices.
    Scattered,
}

/// Neighbouring entries: all of one group, or else one of each group from that on.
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

    pub(crate) fn new(lists: Vec<Vec<usize>>) -> Self {
        let extent = lists.iter().flatten().max().map_or(0, |last| last + 1);
        assert!(extent <= NONE as usize, "an index is past 2³² − 2");
        let (entries, (bundles, steps, spans)) =
            (lists.iter().map(Vec::len).sum(), Default::default());
        let mut groups = Self { lists: Vec::new(), bundles, steps, spans, extent, entries };
        let is_shifted = |pair: &&[Vec<usize>]| {
            pair[0].iter().map(|index| index + 1).eq(pair[1].iter().copied())
        };
        let mut first = 0;
        while first < lists.len() {
            let chain = 1 + lists[first..].windows(2).take_while(is_shifted).count();
            let members = &lists[first..lists.len().min(first + chain.max(LANES))];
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
        layout: Layout,
        steps: impl Iterator<Item = [u32; N]>,
    ) {
        let begin = self.steps.len();
        self.steps.extend(steps.flatten());
        self.bundles.push(Bundle { first, steps: begin..self.steps.len(), layout });
    }

    fn add_adjacent(&mut self, first: usize, members: &[Vec<usize>]) {
        let steps = self.steps.len()..self.steps.len() + members[0].len();
        self.steps.extend(members[0].iter().map(|&index| index as u32));
        // The last bundle steps back, and repeats some groups.
        let (count, most) =
            (members.len(), if members.len() > 2 * LANES { 3 * LANES } else { LANES });
        for at in (0..count).step_by(most).map(|at| at.min(count - LANES)) {
            let layout = Layout::Adjacent { shift: at as u32, width: most.min(count - at) as u32 };
            self.bundles.push(Bundle { first: first + at, steps: steps.clone(), layout });
        }
        let (length, group) = (members.len() as u32, first as u32);
        let span = |&start: &usize| Span { start: start as u32, length, group, is_across: true };
        self.spans.extend(members[0].iter().map(span));
    }

    fn add_apart(&mut self, first: usize, members: &[Vec<usize>]) {
        let lengths = |list| runs(list).map(<[usize]>::len);
        let are_alike = members.iter().all(|list| lengths(list).eq(lengths(&members[0])));
        if are_alike && 2 * lengths(&members[0]).count() < members[0].len() {
            // A lane without a group repeats the last.
            let mut lanes: [_; LANES] = from_fn(|lane| runs(&members[lane.min(members.len() - 1)]));
            let step = |length: usize| {
                let [a, b, c, d] =
                    from_fn(|lane| lanes[lane].next().map_or(0, |run| run[0] as u32));
                [a, b, c, d, length as u32]
            };
            self.add_bundle(first, Layout::Runs, lengths(&members[0]).map(step));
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
                Layout::Scattered,
                (0..members.iter().map(Vec::len).max().unwrap_or(0)).map(step),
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

    pub(crate) fn lists(&self) -> &[Vec<usize>] {
        &self.lists
    }

    /// The entries up to the last in a group, if each of them is in one.
    pub(crate) fn covered(&self) -> Option<usize> {
        (self.entries == self.extent).then_some(self.extent)
    }

    /// Room for one result of `fold` per group.
    pub(crate) fn results(&self) -> Vec<f64> {
        vec![0.0; self.lists.len() + Self::SLACK]
    }

    /// Folds the entries of each group, in their order, into a state of `K` numbers. The first of those go
    /// to `results`. A step with the `neutral` entry must leave them as they are. A step also gets the
    /// index of its entry, which [`index_in`] reads.
    #[inline(always)]
    pub(crate) fn fold<S: Simd, const K: usize, const R: usize>(
        &self,
        simd: S,
        point: &[f64],
        (initial, neutral): ([f64; K], f64),
        mut results: [&mut [f64]; R],
        step: impl Fn([f64x4<S>; K], f64x4<S>, f64x4<S>) -> [f64x4<S>; K],
    ) {
        let point = &point[..self.extent];
        let mut store = |state: [f64x4<S>; K], first: usize| {
            for (result, lanes) in results.iter_mut().zip(state) {
                result[first..first + LANES].copy_from_slice(lanes.as_slice());
            }
        };
        for Bundle { first, steps, layout } in &self.bundles {
            let mut state = [f64x4::splat(simd, 0.0); K];
            for (lanes, value) in state.iter_mut().zip(initial) {
                *lanes = f64x4::splat(simd, value);
            }
            let steps = &self.steps[steps.clone()];
            match *layout {
                Layout::Adjacent { shift, width } if width as usize == LANES => {
                    [state] = fold_adjacent(simd, point, (steps, shift), [0], state, &step);
                }
                Layout::Adjacent { shift, width } => {
                    let last = width as usize - LANES;
                    let offsets = [0, LANES.min(last), last];
                    let states = fold_adjacent(simd, point, (steps, shift), offsets, state, &step);
                    for (state, offset) in states.into_iter().zip(offsets) {
                        store(state, first + offset);
                    }
                    continue;
                }
                Layout::Runs => {
                    for &[a, b, c, d, length] in steps.as_chunks().0 {
                        let (mut at, one) = (
                            u64x4::load_array(simd, [a, b, c, d].map(u64::from)),
                            u64x4::splat(simd, 1),
                        );
                        let run =
                            |start: u32| &point[start as usize..start as usize + length as usize];
                        let (a, b, c, d) = (run(a), run(b), run(c), run(d));
                        for k in 0..length as usize {
                            state = step(
                                state,
                                f64x4::load_array(simd, [a[k], b[k], c[k], d[k]]),
                                at.bitcast(),
                            );
                            at += one;
                        }
                    }
                }
                Layout::Scattered => {
                    for indices in steps.as_chunks::<LANES>().0 {
                        let entries = indices
                            .map(|index| point.get(index as usize).copied().unwrap_or(neutral));
                        let at = u64x4::load_array(simd, indices.map(u64::from));
                        state = step(state, f64x4::load_array(simd, entries), at.bitcast());
                    }
                }
            }
            store(state, *first);
        }
    }

    /// Gives each entry in a group a new value, from its own and from that of its group.
    #[inline(always)]
    pub(crate) fn spread(
        &self,
        point: &mut [f64],
        values: &[f64],
        formula: impl Fn(f64, f64) -> f64,
    ) {
        for &Span { start, length, group, is_across } in &self.spans {
            let (start, length, group) = (start as usize, length as usize, group as usize);
            let (fours, rest) = point[start..start + length].as_chunks_mut::<LANES>();
            if is_across {
                let (their_fours, their_rest) = values[group..group + length].as_chunks::<LANES>();
                for (four, theirs) in fours.iter_mut().zip(their_fours) {
                    *four = from_fn(|lane| formula(four[lane], theirs[lane]));
                }
                rest.iter_mut().zip(their_rest).for_each(|(x, &value)| *x = formula(*x, value));
            } else {
                let value = values[group];
                fours.iter_mut().for_each(|four| *four = four.map(|x| formula(x, value)));
                rest.iter_mut().for_each(|x| *x = formula(*x, value));
            }
        }
    }

    /// Gives each entry in a group the value of its group.
    #[inline(always)]
    pub(crate) fn assign<S: Simd>(&self, simd: S, point: &mut [f64], values: &[f64]) {
        for &Span { start, length, group, is_across } in &self.spans {
            let (start, length, group) = (start as usize, length as usize, group as usize);
            let span = &mut point[start..start + length];
            match (length, is_across) {
                // Three vectors that overlap are faster than a loop.
                (8..=12, true) => {
                    let values = &values[group..group + length];
                    for at in [0, LANES, length - LANES] {
                        f64x4::from_slice(simd, &values[at..at + LANES])
                            .store_slice(&mut span[at..at + LANES]);
                    }
                }
                (8..=12, false) => {
                    let value = f64x4::splat(simd, values[group]);
                    for at in [0, LANES, length - LANES] {
                        value.store_slice(&mut span[at..at + LANES]);
                    }
                }
                (_, true) => span.copy_from_slice(&values[group..group + length]),
                (_, false) => span.fill(values[group]),
            }
        }
    }
}

/// Folds the groups at `V` offsets along a chain side by side.
#[inline(always)]
fn fold_adjacent<S: Simd, const K: usize, const V: usize>(
    simd: S,
    point: &[f64],
    (steps, shift): (&[u32], u32),
    offsets: [usize; V],
    initial: [f64x4<S>; K],
    step: &impl Fn([f64x4<S>; K], f64x4<S>, f64x4<S>) -> [f64x4<S>; K],
) -> [[f64x4<S>; K]; V] {
    let (mut states, width) = ([initial; V], offsets[V - 1] + LANES);
    let lanes = offsets.map(|offset| from_fn(|lane| u64::from(shift) + (offset + lane) as u64));
    for &index in steps {
        let entries = &point[index as usize + shift as usize..][..width];
        for part in 0..V {
            let at = u64x4::load_array(simd, lanes[part]) + u64::from(index);
            let x = f64x4::from_slice(simd, &entries[offsets[part]..][..LANES]);
            states[part] = (*step)(states[part], x, at.bitcast());
        }
    }
    states
}

/// `fold` passes an index as the bits of a float, so that it can be selected like an entry.
#[inline(always)]
pub(super) fn index_in(bits: f64) -> usize {
    bits.to_bits() as usize
}
