//! Each tuned set gives the bits of its plain version: whatever it saw before, and on every vector
//! path.

use super::*;
use crate::vectors::PORTABLE;
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

type Lists = Vec<Vec<usize>>;

/// The points drift, jump, and are at times rounded so that many entries tie.
fn check<P: Projection>(size: usize, new: impl Fn() -> P, plain: impl Fn(&mut [f64])) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(size as u64);
    let mut used = new();
    let mut point = vec![0.5; size];
    for step in 0..240 {
        PORTABLE.set(step % 7 < 3);
        let stride = [0.01, 0.05, 0.3, 4.0][step / 5 % 4];
        point.iter_mut().for_each(|x| *x = 0.9 * *x + stride * random.random_range(-1.0..1.0));
        let tied = |&x: &f64| if step % 3 == 0 { (2.0 * x).round() / 2.0 } else { x };
        let bits = |project: &mut dyn FnMut(&mut [f64])| {
            let mut copy = Vec::from_iter(point.iter().map(tied));
            project(&mut copy);
            Vec::from_iter(copy.into_iter().map(f64::to_bits))
        };
        let expected = bits(&mut |x| plain(x));
        assert_eq!(bits(&mut |x| used.project(x)), expected, "step {step}");
        assert_eq!(bits(&mut |x| new().project(x)), expected, "step {step}, as after a restore");
    }
}

/// Rows, columns, a diagonal and shuffled groups of a square; and groups of different lengths.
fn layouts(n: usize) -> [Lists; 5] {
    let mut shuffled = Vec::from_iter(0..n * n);
    shuffled.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));
    let lines = |cell: &dyn Fn(usize, usize) -> usize| {
        (0..n).map(|a| (0..n).map(|b| cell(a, b)).collect()).collect()
    };
    [
        lines(&|a, b| a * n + b),
        lines(&|a, b| b * n + a),
        vec![(0..n).map(|a| a * n + a).collect()],
        lines(&|a, b| shuffled[a * n + b]),
        (0..n).map(|a| (a..n).map(|b| b * n + a).collect()).collect(),
    ]
}

fn ranked(indices: impl Iterator<Item = usize>, point: &[f64]) -> Vec<usize> {
    let mut indices = Vec::from_iter(indices);
    indices.sort_by(|&a, &b| point[a].total_cmp(&point[b]).then(a.cmp(&b)));
    indices
}

#[test]
fn sums_and_single_ones() {
    for (n, groups) in [1, 3, 4, 9].into_iter().flat_map(|n| layouts(n).map(|groups| (n, groups))) {
        check(
            n * n,
            || Sums::new(groups.clone(), 1.7),
            |point| {
                for group in &groups {
                    let sum: f64 = group.iter().map(|&i| point[i]).sum();
                    group.iter().for_each(|&i| point[i] += (1.7 - sum) / group.len() as f64);
                }
            },
        );
        for (new, least) in [(OneHot::new as fn(Lists) -> OneHot, f64::MIN), (OneHot::at_most, 0.5)]
        {
            check(
                n * n,
                || new(groups.clone()),
                |point| {
                    for group in &groups {
                        let best = group.iter().fold(group[0], |best, &i| {
                            if point[i] > point[best] { i } else { best }
                        });
                        let is_hot = point[best] > least;
                        group.iter().for_each(|&i| point[i] = f64::from(is_hot && i == best));
                    }
                },
            );
        }
    }
}

#[test]
fn permutations() {
    let all = [(100, vec![Vec::from_iter(0..100)]), (81, layouts(9)[3].clone())];
    for (size, groups) in all {
        let values = Vec::from_iter((0..groups[0].len()).map(|value| value as f64));
        check(
            size,
            || Permutations::new(groups.clone(), values.clone()),
            |point| {
                for group in &groups {
                    ranked(group.iter().copied(), point)
                        .iter()
                        .zip(&values)
                        .for_each(|(&i, &value)| point[i] = value);
                }
            },
        );
    }
}

#[test]
fn floors_and_pillars() {
    for (cells, depth) in [(4, 3), (9, 9), (16, 16), (36, 36), (70, 6), (100, 6)] {
        let ones = Vec::from_iter((0..depth).map(|floor| cells - floor * cells / depth));
        check(
            cells * depth,
            || Floors::new(cells, ones.clone()),
            |point| {
                for (floor, &ones) in ones.iter().enumerate() {
                    let rising = ranked((floor..cells * depth).step_by(depth), point);
                    rising
                        .iter()
                        .rev()
                        .enumerate()
                        .for_each(|(rank, &i)| point[i] = f64::from(rank < ones));
                }
            },
        );
        check(
            cells * depth,
            || Pillars::new(cells, depth),
            |point| {
                for pillar in point.chunks_mut(depth) {
                    let gain =
                        |height: usize| pillar[..height].iter().map(|x| x - 0.5).sum::<f64>();
                    let height = (1..=depth)
                        .fold(1, |best, next| if gain(next) > gain(best) { next } else { best });
                    pillar
                        .iter_mut()
                        .enumerate()
                        .for_each(|(floor, x)| *x = f64::from(floor < height));
                }
            },
        );
    }
}
