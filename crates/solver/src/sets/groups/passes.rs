//! The passes over all groups: from their entries to one result each, and back.

use super::{Bundle, Groups, Indexing, LANES, Span};
use fearless_simd::{f64x4, prelude::*, u64x4};
use std::array::from_fn;

/// How a fold over the entries of a group begins. Its state has `K` numbers.
#[derive(Clone, Copy)]
pub(crate) struct Fold<const K: usize> {
    pub(crate) initial: [f64; K],
    /// An entry that leaves the results as they are. It fills the lanes of shorter groups.
    pub(crate) neutral: f64,
}

impl Groups {
    /// Folds the entries of each group, in their order, and writes the first `R` numbers of each
    /// state to `results`. A step gets the state, the entry, and the index of the entry, which
    /// [`index_in`] reads.
    #[inline(always)]
    pub(crate) fn fold<S: Simd, const K: usize, const R: usize>(
        &self,
        simd: S,
        point: &[f64],
        Fold { initial, neutral }: Fold<K>,
        mut results: [&mut [f64]; R],
        step: impl Fn([f64x4<S>; K], f64x4<S>, f64x4<S>) -> [f64x4<S>; K],
    ) {
        let point = &point[..self.extent];
        let mut store = |state: [f64x4<S>; K], first: usize| {
            for (result, lanes) in results.iter_mut().zip(state) {
                result[first..first + LANES].copy_from_slice(lanes.as_slice());
            }
        };
        for Bundle { first, steps, indexing } in &self.bundles {
            let mut state = [f64x4::splat(simd, 0.0); K];
            for (lanes, value) in state.iter_mut().zip(initial) {
                *lanes = f64x4::splat(simd, value);
            }
            let steps = &self.steps[steps.clone()];
            match *indexing {
                Indexing::Adjacent { shift, width } if width as usize == LANES => {
                    [state] = fold_adjacent(simd, point, (steps, shift), [0], state, &step);
                }
                Indexing::Adjacent { shift, width } => {
                    let last = width as usize - LANES;
                    let offsets = [0, LANES.min(last), last];
                    let states = fold_adjacent(simd, point, (steps, shift), offsets, state, &step);
                    for (state, offset) in states.into_iter().zip(offsets) {
                        store(state, first + offset);
                    }
                    continue;
                }
                Indexing::Runs => {
                    for &[a, b, c, d, length] in steps.as_chunks().0 {
                        let mut at = u64x4::load_array(simd, [a, b, c, d].map(u64::from));
                        let one = u64x4::splat(simd, 1);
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
                Indexing::Scattered => {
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
                for (x, &value) in rest.iter_mut().zip(their_rest) {
                    *x = formula(*x, value);
                }
            } else {
                let value = values[group];
                for four in fours {
                    *four = four.map(|x| formula(x, value));
                }
                for x in rest {
                    *x = formula(*x, value);
                }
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
    let mut states = [initial; V];
    let width = offsets[V - 1] + LANES;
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
pub(crate) fn index_in(bits: f64) -> usize {
    bits.to_bits() as usize
}
