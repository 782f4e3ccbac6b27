//! How long the open starts of a folder will still take.

use super::model::{Case, Device, Limits, Record, Status};
use super::searches::{Gpu, TimeEstimate};
use super::store::{CaseRows, Results};
use anyhow::Result;
use magic_common::terminal::words::{counted, duration};

/// An estimate needs this many decided starts in a group, and at most as many that are under way.
const ENOUGH_DECIDED: usize = 10;
/// The seconds of a shorter start say little about its pace.
const SECONDS_WITH_A_PACE: f64 = 0.01;

/// What will run the starts.
#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub threads: usize,
    pub gpu: Option<&'a Gpu>,
}

/// The starts that are short of some limits, and the wall time that they need, in seconds.
pub struct Remaining<'a> {
    machine: Machine<'a>,
    /// The starts of the groups that have enough decided ones.
    estimated: usize,
    others: usize,
    on_threads: Load,
    on_the_card: Load,
}

/// The wall time of one device.
#[derive(Default)]
struct Load {
    /// What the estimated starts are likely to need.
    likely: f64,
    /// What the other starts need if each runs to its limit.
    at_worst: f64,
    /// A start cannot be shared, so these are the least times: that of a usual estimated start,
    /// and that of the longest other start.
    usual_start: f64,
    longest_start: f64,
}

/// How a device runs the starts of one group.
#[derive(Clone, Copy)]
struct Pace {
    device: Device,
    seconds_per_iteration: f64,
    starts_at_once: usize,
}

/// The starts of one group so far. Its seconds are those of the device that will run the rest.
#[derive(Default)]
struct GroupWork {
    decided: usize,
    under_way: usize,
    not_begun: usize,
    seconds: f64,
    at_worst: f64,
    longest: f64,
}

impl Pace {
    fn of(cases: &[CaseRows], limits: Limits, machine: Machine) -> Result<Self> {
        let case: &Case = cases[0].case;
        let mut pace = match machine.gpu.and_then(|gpu| gpu.kernel_of(case)) {
            Some(checked) => Self {
                device: Device::Gpu,
                seconds_per_iteration: checked.seconds_per_iteration,
                starts_at_once: checked.kernel.starts_at_once,
            },
            None => Self {
                device: Device::Cpu,
                seconds_per_iteration: TimeEstimate::of(case, limits)?.seconds_per_iteration,
                starts_at_once: machine.threads,
            },
        };
        let rows = cases.iter().flat_map(|rows| rows.stored());
        let is_measured = |row: &&Record| {
            if case.runs_in_python() { row.iterations > 0 } else { pace.is_shown_by(row) }
        };
        let measured = rows.filter(is_measured);
        let seconds: f64 = measured.clone().map(|row| row.seconds).sum();
        if seconds > 0.0 {
            let iterations: f64 = measured.map(|row| row.iterations.max(1) as f64).sum();
            pace.seconds_per_iteration = seconds / iterations;
        } else if case.runs_in_python() {
            // Nothing is known of a plugin's pace, so only the time limit bounds a start.
            pace.seconds_per_iteration = limits.time_limit_seconds;
        }
        Ok(pace)
    }

    fn is_shown_by(self, row: &Record) -> bool {
        row.device == self.device && row.seconds > SECONDS_WITH_A_PACE
    }

    /// What the work of a row takes on this device.
    fn seconds_of(self, row: &Record) -> f64 {
        if row.device == self.device {
            row.seconds
        } else {
            row.iterations as f64 * self.seconds_per_iteration
        }
    }
}

impl GroupWork {
    fn of(cases: &[CaseRows], limits: Limits, pace: Pace) -> Self {
        let max_iterations = limits.max_iterations.of(cases[0].case);
        let left = |iterations: u64, seconds: f64| {
            let iterations_left = max_iterations.saturating_sub(iterations) as f64;
            (limits.time_limit_seconds - seconds).min(iterations_left * pace.seconds_per_iteration)
        };
        let mut work = Self::default();
        for rows in cases {
            let not_begun = rows.count_not_begun();
            work.not_begun += not_begun;
            work.add_open(not_begun, left(0, 0.0));
            for row in rows.stored() {
                work.seconds += pace.seconds_of(row);
                if row.status == Status::Open && limits.status(row) == Status::Open {
                    work.under_way += 1;
                    work.add_open(1, left(row.iterations, row.seconds));
                } else {
                    work.decided += 1;
                }
            }
        }
        work
    }

    fn add_open(&mut self, count: usize, seconds_each: f64) {
        self.at_worst += count as f64 * seconds_each;
        if count > 0 {
            self.longest = self.longest.max(seconds_each);
        }
    }
}

impl Load {
    fn likely(&self) -> f64 {
        self.likely.max(self.usual_start)
    }

    fn at_worst(&self) -> f64 {
        (self.likely + self.at_worst).max(self.usual_start).max(self.longest_start)
    }
}

impl<'a> Remaining<'a> {
    pub fn of(results: &Results, limits: Limits, machine: Machine<'a>) -> Result<Self> {
        let (on_threads, on_the_card) = Default::default();
        let mut remaining = Self { machine, estimated: 0, others: 0, on_threads, on_the_card };
        for group in results.groups() {
            let pace = Pace::of(&group, limits, machine)?;
            remaining.add(&GroupWork::of(&group, limits, pace), pace);
        }
        Ok(remaining)
    }

    fn add(&mut self, work: &GroupWork, pace: Pace) {
        let load =
            if pace.device == Device::Gpu { &mut self.on_the_card } else { &mut self.on_threads };
        let open = work.under_way + work.not_begun;
        let at_once = pace.starts_at_once as f64;
        if work.decided >= ENOUGH_DECIDED.max(work.under_way) {
            // The work of the starts under way counts too, since they are the slow ones.
            let per_decision = work.seconds / work.decided as f64;
            self.estimated += open;
            load.likely += work.at_worst.min(open as f64 * per_decision) / at_once;
            load.usual_start = load.usual_start.max(per_decision.min(work.longest));
        } else {
            self.others += open;
            load.at_worst += work.at_worst / at_once;
            load.longest_start = load.longest_start.max(work.longest);
        }
    }

    pub fn open(&self) -> usize {
        self.estimated + self.others
    }

    /// The threads and the card work at the same time.
    fn wall_time(&self, of: fn(&Load) -> f64) -> String {
        duration(of(&self.on_threads).max(of(&self.on_the_card)))
    }

    fn here(&self) -> String {
        let threads = counted(self.machine.threads, "thread");
        match self.machine.gpu {
            Some(_) => format!("on this GPU and {threads}"),
            None => format!("on {threads} here"),
        }
    }

    /// Such as `at most 2 h on 2 threads here`.
    pub fn time_in_words(&self) -> String {
        let bound = if self.others > 0 { "at most" } else { "about" };
        format!("{bound} {} {}", self.wall_time(Load::at_worst), self.here())
    }

    /// One or two sentences, which lead to the command that finishes the run.
    pub fn in_words(&self) -> String {
        let likely = self.wall_time(Load::likely);
        let at_worst = self.wall_time(Load::at_worst);
        let here = self.here();
        match (self.estimated, self.others) {
            (_, 0) => {
                format!("Judging by the decided starts, finishing takes about {likely} {here}:")
            }
            (0, _) => format!(
                "At worst, if every one runs to its limit, finishing takes {at_worst} {here}:"
            ),
            (estimated, _) => format!(
                "Judging by the decided starts, {estimated} of them need about {likely}.\n\
                 At worst, if the others all run to their limit, finishing takes {at_worst} {here}:"
            ),
        }
    }
}
