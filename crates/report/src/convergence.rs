//! The quartiles of the error against the work, for problems with a tolerance.

use super::profile::Profile;
use super::summary::Summary;
use crate::statistics::{quantile, six_digits};
use magic_experiment::model::{Errors, Group, Record, Status, sampled_iterations};
use magic_experiment::store::Results;

/// The errors of one group.
pub struct Convergence {
    pub group: Group,
    pub profile: Profile,
    pub starts: usize,
    points: Vec<Quartiles>,
    /// The iteration at which more than half of the starts are solved.
    half_solved_at: Option<u64>,
}

/// A start that has failed counts as an infinite error.
#[derive(Clone, Copy)]
pub struct Quartiles {
    pub iteration: u64,
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
}

/// A row of convergence.csv.
#[derive(serde::Serialize, Default)]
pub struct ConvergenceRow<'a> {
    problem: &'a str,
    instance: &'a str,
    order: usize,
    formulation: &'a str,
    method: &'a str,
    iteration: u64,
    projections: Option<f64>,
    starts: usize,
    q1: Option<f64>,
    median: Option<f64>,
    q3: Option<f64>,
}

/// A start that has sampled errors, or has failed before its first.
struct Start<'a> {
    status: Status,
    iterations: u64,
    errors: Option<&'a Errors>,
}

impl<'a> Start<'a> {
    fn of(row: &'a Record) -> Option<Self> {
        let errors = row.errors.as_deref().filter(|errors| !errors.samples.is_empty());
        let has_failed_at_once = row.status == Status::Failed && row.errors.is_none();
        (errors.is_some() || has_failed_at_once).then_some(Self {
            status: row.status,
            iterations: row.iterations,
            errors,
        })
    }

    /// `sample` is the index of `iteration` among the sampled ones, if it is one of them.
    fn error_at(&self, iteration: u64, sample: Option<usize>) -> Option<f64> {
        match self.errors {
            Some(errors) if iteration < self.iterations => errors.samples.get(sample?).copied(),
            Some(errors) if iteration == self.iterations || self.status == Status::Solved => {
                Some(errors.last)
            }
            _ => (self.status == Status::Failed).then_some(f64::INFINITY),
        }
    }
}

impl Convergence {
    pub fn of_all_groups(results: &Results, summary: &Summary) -> Vec<Self> {
        let mut all = Vec::new();
        for group in summary.groups.iter().filter(|group| group.tally.has_errors) {
            let rows = summary
                .cases_of(group)
                .iter()
                .flat_map(|part| results.rows_of(&part.case).stored());
            let starts = Vec::from_iter(rows.filter_map(Start::of));
            if starts.iter().any(|start| start.errors.is_some()) {
                let points = points(&starts);
                all.push(Self {
                    group: group.group.clone(),
                    profile: group.profile,
                    starts: starts.len(),
                    points,
                    half_solved_at: half_solved_at(&starts),
                });
            }
        }
        all
    }

    /// The points up to that at which the median reaches the tolerance. Past it, they only repeat
    /// the last errors of solved starts.
    pub fn until_solved(&self) -> Vec<Quartiles> {
        let end = self.half_solved_at.unwrap_or(u64::MAX);
        let before = self.points.partition_point(|point| point.iteration < end);
        let mut points = Vec::from_iter(self.points.iter().take(before + 1).copied());
        if let [.., earlier, last] = &mut points[..]
            && last.iteration > end
        {
            // The upper quartile is known only at the samples, and falls about geometrically.
            let share =
                (end - earlier.iteration) as f64 / (last.iteration - earlier.iteration) as f64;
            let upper = earlier.upper.powf(1.0 - share) * last.upper.powf(share);
            *last = Quartiles { iteration: end, upper: upper.max(last.median), ..*last };
        }
        points
    }

    /// The calls of the sets up to an iteration, if the method makes any.
    pub fn projections(&self, iteration: u64) -> Option<f64> {
        self.profile.mean_calls.map(|calls| calls.up_to(iteration))
    }

    pub fn rows(&self) -> impl Iterator<Item = ConvergenceRow<'_>> {
        let finite = |error: f64| error.is_finite().then(|| six_digits(error));
        self.points.iter().map(move |point| ConvergenceRow {
            problem: self.group.problem.name(),
            instance: self.group.file_name(),
            order: self.group.order,
            formulation: self.group.formulation.text,
            method: self.group.method.name(),
            iteration: point.iteration,
            projections: self.projections(point.iteration).map(|calls| (calls * 1e3).round() / 1e3),
            starts: self.starts,
            q1: finite(point.lower),
            median: finite(point.median),
            q3: finite(point.upper),
        })
    }
}

fn half_solved_at(starts: &[Start]) -> Option<u64> {
    let solved = starts.iter().filter(|start| start.status == Status::Solved);
    let mut iterations = Vec::from_iter(solved.map(|start| start.iterations));
    iterations.sort_unstable();
    iterations.get(starts.len() / 2).copied()
}

/// They end where the first undecided start stopped, or else where the last start ended.
fn points(starts: &[Start]) -> Vec<Quartiles> {
    let stopped = starts.iter().filter(|start| !start.status.is_final());
    let last_end = starts.iter().map(|start| start.iterations).max().unwrap_or(0);
    let end = stopped.map(|start| start.iterations).min().unwrap_or(last_end);
    let sampled = sampled_iterations().take_while(|&iteration| iteration <= end).enumerate();
    let mut iterations =
        Vec::from_iter(sampled.map(|(sample, iteration)| (iteration, Some(sample))));
    iterations.push((end, None));
    iterations.dedup_by_key(|(iteration, _)| *iteration);
    let quartiles = |(iteration, sample)| {
        let errors = starts.iter().map(|start| start.error_at(iteration, sample));
        let mut errors: Vec<f64> = errors.collect::<Option<_>>()?;
        let [lower, median, upper] = [0.25, 0.5, 0.75].map(|share| quantile(&mut errors, share));
        Some(Quartiles { iteration, lower, median, upper })
    };
    iterations.into_iter().filter_map(quartiles).collect()
}
