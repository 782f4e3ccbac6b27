use super::Iteration;
use crate::aligned::Aligned;
use crate::sets::{Fold, Groups, Sets};
use crate::vectors::{fill, update, vectorised};

/// A weight that shrinks for long must not reach 0, or the mean would be 0/0.
const LEAST_WEIGHT: f64 = 1e-150;

/// Douglas–Rachford in the product space, in a metric that adapts, after Veit Elser's metric
/// tuning.
///
/// Each [group](crate::sets::Projection::groups) c of each set has a weight g, at first 1. With p
/// the mean of the copies, each entry weighted by the g of its group in that copy, a step is
///
/// ```text
/// xᵢ ← xᵢ + dᵢ,    dᵢ = Pᵢ(2p − xᵢ) − p,    g ← g + γ (e / ē − g)
/// ```
///
/// where e is the sum of dᵢ² over the group, and ē its mean over all groups. So a constraint that
/// stays violated gains weight. With γ = 0 it is [`DouglasRachford`](super::DouglasRachford). The
/// iterate is the copies, and then the weights.
pub struct TunedDouglasRachford {
    sets: Sets,
    gamma: f64,
    /// The groups of each set, and the number of all groups before them.
    groups: Vec<(Groups, usize)>,
    /// The copies, and then the weights of the groups.
    state: Aligned,
    errors: Vec<f64>,
    mean: Aligned,
    /// The sum of the weights of each entry.
    total: Aligned,
    scratch: Aligned,
}

impl TunedDouglasRachford {
    /// Begins with every copy equal to `start`.
    ///
    /// # Panics
    /// If there is no set or `start` is empty.
    pub fn new(sets: Sets, start: &[f64], gamma: f64) -> Self {
        assert!(!sets.is_empty() && !start.is_empty(), "needs a set and a dimension");
        let mut count = 0;
        let mut groups = Vec::new();
        for set in &sets {
            let mut lists = set.groups(start.len());
            for list in &mut lists {
                list.sort_unstable();
            }
            let before = count;
            count += lists.len();
            groups.push((Groups::new(lists.into_iter().collect()), before));
        }
        let state = Aligned::of(&[start.repeat(sets.len()), vec![1.0; count]].concat());
        let [mean, total, scratch] = [start; 3].map(Aligned::of);
        Self {
            sets,
            gamma,
            groups,
            state,
            errors: vec![0.0; count + Groups::SLACK],
            mean,
            total,
            scratch,
        }
    }

    fn project_reflection(&mut self, set: usize) {
        let copy = &self.state[set * self.mean.len()..];
        update([&mut self.scratch], [&self.mean, copy], |_, [p, x]| [2.0 * p - x]);
        self.sets[set].project(&mut self.scratch);
    }

    fn tune(&mut self) {
        let gamma = self.gamma;
        let weights = &mut self.state[self.sets.len() * self.mean.len()..];
        // Eight sums side by side do not wait for each other.
        let (eights, rest) = self.errors[..weights.len()].as_chunks::<8>();
        let sums =
            eights.iter().fold([0.0; 8], |sums, eight| std::array::from_fn(|k| sums[k] + eight[k]));
        let mean = sums.iter().chain(rest).sum::<f64>() / weights.len() as f64;
        if mean > 0.0 {
            update([weights], [&self.errors], move |[g], [e]| {
                [(g + gamma * (e / mean - g)).max(LEAST_WEIGHT)]
            });
        }
    }

    fn average(&mut self) {
        let Self { groups, state, mean, total, scratch, .. } = self;
        let (copies, weights) = state.split_at(groups.len() * mean.len());
        let count = groups.len();
        for (set, (copy, (groups, before))) in
            copies.chunks_exact(scratch.len()).zip(&*groups).enumerate()
        {
            if groups.covered() != Some(scratch.len()) {
                fill(scratch, 1.0);
            }
            vectorised!(simd => groups.assign(simd, scratch, &weights[*before..]));
            if set == 0 {
                // Adding 0 turns −0 into 0, as a sum that begins at 0 does.
                update([mean, total], [copy, scratch], |_, [x, g]| [0.0 + g * x, g]);
            } else if set + 1 < count {
                update([mean, total], [copy, scratch], |[sum, total], [x, g]| {
                    [sum + g * x, total + g]
                });
            } else {
                // The pass over the last copy also divides.
                update([mean], [total, copy, scratch], |[sum], [total, x, g]| {
                    [(sum + g * x) / (total + g)]
                });
                return;
            }
        }
        update([mean], [total], |[sum], [total]| [sum / total]);
    }
}

impl Iteration for TunedDouglasRachford {
    fn step(&mut self) {
        for set in 0..self.sets.len() {
            self.project_reflection(set);
            let Self { groups, state, errors, mean, scratch, .. } = self;
            let copy = &mut state[set * mean.len()..];
            let (groups, before) = &groups[set];
            update([scratch, copy], [mean], |[projected, x], [p]| {
                [projected - p, x + (projected - p)]
            });
            vectorised!(simd => {
                let errors = &mut errors[*before..];
                let fold = Fold { initial: [0.0], neutral: 0.0 };
                groups.fold(simd, scratch, fold, [errors], #[inline(always)] |[e], d, _| {
                    [e + d * d]
                })
            });
        }
        self.tune();
        self.average();
    }

    fn shadow(&self) -> &[f64] {
        &self.mean
    }

    fn iterate(&self) -> &[f64] {
        &self.state
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        self.state.copy_from_slice(iterate);
        self.average();
    }

    fn last_projection(&mut self) -> &[f64] {
        self.project_reflection(self.sets.len() - 1);
        &self.scratch
    }
}
