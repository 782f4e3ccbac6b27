use super::Iteration;
use crate::sets::Sets;

/// A weight that shrinks for long must not reach 0, or the mean would be 0/0.
const LEAST_WEIGHT: f64 = 1e-150;

/// Douglas–Rachford in the product space, in a metric that adapts, after Veit Elser's metric tuning.
///
/// Each [group](crate::sets::Projection::groups) c of each set has a weight g, at first 1. With p the mean
/// of the copies, each entry weighted by the g of its group in that copy, a step is
///
/// ```text
/// xᵢ ← xᵢ + dᵢ,    dᵢ = Pᵢ(2p − xᵢ) − p,    g ← g + γ (e / ē − g)
/// ```
///
/// where e is the sum of dᵢ² over the group, and ē its mean over all groups. So a constraint that stays
/// violated gains weight. With γ = 0 it is [`DouglasRachford`](super::DouglasRachford). The iterate is
/// the copies, and then the weights.
pub struct TunedDouglasRachford {
    sets: Sets,
    gamma: f64,
    /// For each entry of each copy, its group. One past the last stands for none, and has the weight 1.
    group_of: Vec<u32>,
    state: Vec<f64>,
    errors: Vec<f64>,
    mean: Vec<f64>,
    scratch: Vec<f64>,
}

impl TunedDouglasRachford {
    /// Begins with every copy equal to `start`.
    ///
    /// # Panics
    /// If there is no set or `start` is empty.
    pub fn new(sets: Sets, start: &[f64], gamma: f64) -> Self {
        assert!(!sets.is_empty() && !start.is_empty(), "needs a set and a dimension");
        let of_sets = Vec::from_iter(sets.iter().map(|set| set.groups(start.len())));
        let count: usize = of_sets.iter().map(Vec::len).sum();
        let mut group_of = vec![count as u32; sets.len() * start.len()];
        let groups = of_sets
            .iter()
            .enumerate()
            .flat_map(|(set, groups)| groups.iter().map(move |group| (set, group)));
        for ((set, group), index) in groups.zip(0..) {
            group.iter().for_each(|entry| group_of[set * start.len() + entry] = index);
        }
        let state = [start.repeat(sets.len()), vec![1.0; count + 1]].concat();
        Self {
            sets,
            gamma,
            group_of,
            state,
            errors: vec![0.0; count + 1],
            mean: start.to_vec(),
            scratch: start.to_vec(),
        }
    }

    fn project_reflection(&mut self, set: usize) {
        let copy = &self.state[set * self.mean.len()..];
        for ((reflection, p), x) in self.scratch.iter_mut().zip(&self.mean).zip(copy) {
            *reflection = 2.0 * p - x;
        }
        self.sets[set].project(&mut self.scratch);
    }

    fn tune(&mut self) {
        let errors = &self.errors[..self.errors.len() - 1];
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        if mean > 0.0 {
            for (g, error) in self.state[self.group_of.len()..].iter_mut().zip(errors) {
                *g = (*g + self.gamma * (error / mean - *g)).max(LEAST_WEIGHT);
            }
        }
    }

    fn average(&mut self) {
        let ((copies, weights), dimension) =
            (self.state.split_at(self.group_of.len()), self.mean.len());
        self.mean.fill(0.0);
        self.scratch.fill(0.0);
        for (copy, groups) in
            copies.chunks_exact(dimension).zip(self.group_of.chunks_exact(dimension))
        {
            for (((sum, total), x), &group) in
                self.mean.iter_mut().zip(&mut self.scratch).zip(copy).zip(groups)
            {
                *sum += weights[group as usize] * x;
                *total += weights[group as usize];
            }
        }
        self.mean.iter_mut().zip(&self.scratch).for_each(|(sum, total)| *sum /= total);
    }
}

impl Iteration for TunedDouglasRachford {
    fn step(&mut self) {
        self.errors.fill(0.0);
        for set in 0..self.sets.len() {
            self.project_reflection(set);
            let first = set * self.mean.len();
            let entries = self.state[first..].iter_mut().zip(&self.group_of[first..]);
            for (((x, &group), projected), p) in entries.zip(&self.scratch).zip(&self.mean) {
                *x += projected - p;
                self.errors[group as usize] += (projected - p) * (projected - p);
            }
        }
        self.tune();
        self.average();
    }

    fn shadow(&self) -> &[f64] {
        &self.mean
    }

    fn iterate(&self) -> &[f64] {
        &self.state[..self.state.len() - 1]
    }

    fn set_iterate(&mut self, iterate: &[f64]) {
        let length = self.state.len() - 1;
        self.state[..length].copy_from_slice(iterate);
        self.average();
    }

    fn last_projection(&mut self) -> &[f64] {
        self.project_reflection(self.sets.len() - 1);
        &self.scratch
    }
}
