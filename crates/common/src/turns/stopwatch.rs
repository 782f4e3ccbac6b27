//! The CPU time of a start, also where the thread's clock is coarse.
//!
//! That clock is right to within one tick, which on Windows is 15.6 ms: longer than most starts.
//! Wall time is fine, and never less than CPU time. So a start is given its wall time, but at most
//! one tick more than the thread's clock shows.

use super::children;
use cpu_time::{ProcessTime, ThreadTime};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// A clock that ticks faster than this needs no help.
const FINE: Duration = Duration::from_micros(10);
const LONGEST_TICK: Duration = Duration::from_millis(100);

static TICK: LazyLock<Duration> = LazyLock::new(|| tick_of(thread_clock));

type Clock = fn() -> Duration;

fn thread_clock() -> Duration {
    ThreadTime::now().as_duration()
}

fn process_clock() -> Duration {
    ProcessTime::now().as_duration()
}

/// The least of a few steps of the clock, since an interrupt can lengthen any one.
fn tick_of(clock: Clock) -> Duration {
    let step = |_| {
        let before = clock();
        let began = Instant::now();
        loop {
            match clock().saturating_sub(before) {
                Duration::ZERO if began.elapsed() < 10 * LONGEST_TICK => {}
                Duration::ZERO => return LONGEST_TICK,
                step => return step,
            }
        }
    };
    (0..3).map(step).fold(LONGEST_TICK, Duration::min)
}

#[derive(Clone, Copy)]
pub struct Stopwatch {
    clock: Clock,
    tick: Duration,
    wall: Instant,
    cpu: Duration,
    /// The time of the children at the beginning, if they count.
    children: Option<Duration>,
}

impl Stopwatch {
    /// It measures the CPU time of this thread.
    pub fn start() -> Self {
        Self::on(thread_clock, *TICK)
    }

    /// It measures the CPU time of all threads of this process, and of the children that end.
    pub fn of_the_process() -> Self {
        let children = Some(children::cpu_time());
        Self { children, ..Self::on(process_clock, *TICK) }
    }

    fn on(clock: Clock, tick: Duration) -> Self {
        Self { clock, tick, wall: Instant::now(), cpu: clock(), children: None }
    }

    pub fn seconds(&self) -> f64 {
        let cpu = (self.clock)().saturating_sub(self.cpu);
        let own = if self.tick < FINE { cpu } else { self.wall.elapsed().min(cpu + self.tick) };
        let of_children = self.children.map(|before| children::cpu_time().saturating_sub(before));
        (own + of_children.unwrap_or_default()).as_secs_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WINDOWS_TICK: Duration = Duration::from_micros(15_625);

    fn coarse_clock() -> Duration {
        WINDOWS_TICK * (thread_clock().as_nanos() / WINDOWS_TICK.as_nanos()) as u32
    }

    #[test]
    fn on_a_coarse_clock_short_work_is_timed_and_waiting_is_not() {
        assert_eq!(tick_of(coarse_clock), WINDOWS_TICK);
        for _ in 0..20 {
            let stopwatch = Stopwatch::on(coarse_clock, WINDOWS_TICK);
            let began = Instant::now();
            while began.elapsed() < Duration::from_micros(50) {}
            assert!(stopwatch.seconds() >= 50e-6);
        }
        let stopwatch = Stopwatch::on(coarse_clock, WINDOWS_TICK);
        std::thread::sleep(4 * WINDOWS_TICK);
        assert!(stopwatch.seconds() <= 2.0 * WINDOWS_TICK.as_secs_f64());
    }
}
