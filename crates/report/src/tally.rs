//! The starts of a case, or of several cases together, sorted by their status.

use super::profile::Profile;
use crate::statistics::{Work, quantile};
use magic_experiment::model::{Device, Protocol, Record, Starts, Status};
use magic_experiment::store::CaseRows;

#[derive(Clone, Default)]
pub struct Tally {
    /// The stored starts of each status, indexed by it.
    starts: [Vec<Work>; Status::ALL.len()],
    /// The open starts that the manifest only implies.
    not_begun: usize,
    /// The seconds of all starts on each device, indexed by it.
    seconds_on: [f64; Device::ALL.len()],
    /// Starts that the settings of the manifest cannot have made.
    pub foreign: usize,
    /// Whether a start has errors, as those on a problem with a tolerance do.
    pub has_errors: bool,
}

pub struct Iterations {
    pub least: u64,
    pub greatest: u64,
    pub mean: f64,
    pub quartiles: [f64; 3],
}

/// The work of a start that has not begun.
const NO_WORK: Work = Work { start: 0, seconds: 0.0, iterations: 0, projections: 0 };

impl Tally {
    pub fn of(rows: CaseRows, profile: Profile, settings: Option<&Protocol>) -> Self {
        let mut tally = Self { not_begun: rows.count_not_begun(), ..Self::default() };
        for row in rows.stored() {
            let Record { start, seconds, iterations, .. } = *row;
            let estimate = || Some(profile.mean_calls?.up_to(iterations).round() as u64);
            let projections = row.projections.or_else(estimate).unwrap_or(0);
            let work = Work { start, seconds, iterations, projections };
            tally.starts[row.status as usize].push(work);
            tally.seconds_on[row.device as usize] += seconds;
            tally.has_errors |= row.errors.is_some();
        }
        if let Some(settings) = settings {
            let planned = settings.planned(rows.case);
            let planned = planned.map_or(Starts::NONE, |planned| settings.starts_of(planned));
            tally.foreign = rows.stored().filter(|row| !settings.explains(row, planned)).count();
        }
        tally
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::default();
        for part in parts {
            for (all, more) in sum.starts.iter_mut().zip(&part.starts) {
                all.extend(more);
            }
            for (all, more) in sum.seconds_on.iter_mut().zip(part.seconds_on) {
                *all += more;
            }
            sum.not_begun += part.not_begun;
            sum.foreign += part.foreign;
            sum.has_errors |= part.has_errors;
        }
        sum
    }

    pub fn seconds_on(&self, device: Device) -> f64 {
        self.seconds_on[device as usize]
    }

    /// Where its starts have run. It is `None` if none has.
    pub fn device(&self) -> Option<Device> {
        Device::ALL.into_iter().filter(|&device| self.seconds_on(device) > 0.0).reduce(Device::and)
    }

    /// The stored starts of one status.
    pub fn with(&self, status: Status) -> &[Work] {
        &self.starts[status as usize]
    }

    /// The stored starts.
    pub fn all(&self) -> impl Iterator<Item = &Work> {
        self.starts.iter().flatten()
    }

    /// The starts that have begun, each with its status.
    pub fn begun(&self) -> impl Iterator<Item = (Status, &Work)> {
        let with_status = |status| self.with(status).iter().map(move |work| (status, work));
        let all = Status::ALL.into_iter().flat_map(with_status);
        all.filter(|&(status, work)| status != Status::Open || work.iterations > 0)
    }

    /// The starts that more work might yet solve.
    pub fn stopped(&self) -> impl Iterator<Item = &Work> {
        Status::ALL
            .into_iter()
            .filter(|status| !status.is_final())
            .flat_map(|status| self.with(status))
            .chain(std::iter::repeat_n(&NO_WORK, self.not_begun))
    }

    pub fn starts(&self) -> usize {
        self.starts.iter().map(Vec::len).sum::<usize>() + self.not_begun
    }

    pub fn solved(&self) -> usize {
        self.with(Status::Solved).len()
    }

    pub fn open(&self) -> usize {
        self.with(Status::Open).len() + self.not_begun
    }

    /// The mean and the longest time of the solved starts.
    pub fn times(&self) -> Option<(f64, f64)> {
        let seconds = self.with(Status::Solved).iter().map(|work| work.seconds);
        let longest = seconds.clone().reduce(f64::max)?;
        Some((seconds.sum::<f64>() / self.solved() as f64, longest))
    }

    /// Whether the times leave out open starts, which are the slow ones.
    pub fn times_too_low(&self) -> bool {
        self.solved() > 0 && self.open() > 0
    }

    pub fn total_seconds(&self) -> f64 {
        self.all().fold(0.0, |total, work| total + work.seconds)
    }

    /// The time of all starts, failed and open ones too, for each solution.
    pub fn expected_seconds(&self) -> Option<f64> {
        (self.solved() > 0).then(|| self.total_seconds() / self.solved() as f64)
    }

    /// The iterations of the solved starts, if there are any.
    pub fn iterations(&self) -> Option<Iterations> {
        let counts = self.with(Status::Solved).iter().map(|work| work.iterations);
        Some(Iterations {
            least: counts.clone().min()?,
            greatest: counts.clone().max()?,
            mean: counts.map(|count| count as f64).sum::<f64>() / self.solved() as f64,
            quartiles: self.iteration_quartiles()?,
        })
    }

    /// The three quartiles of the iterations of the solved starts.
    fn iteration_quartiles(&self) -> Option<[f64; 3]> {
        let mut counts: Vec<f64> =
            self.with(Status::Solved).iter().map(|work| work.iterations as f64).collect();
        (!counts.is_empty()).then(|| [0.25, 0.5, 0.75].map(|share| quantile(&mut counts, share)))
    }
}
