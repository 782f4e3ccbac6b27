use super::deadline::Deadline;
use crate::terminal::progress::ProgressLine;
use anyhow::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc::channel};
use std::time::Duration;

/// How often the progress is drawn while no turn ends.
const TICK: Duration = Duration::from_millis(50);

/// Past the deadline, turns are given up once none has ended for this many ticks. Fewer would lose
/// the work of a turn on a busy machine, and more would delay the end.
const TICKS_OF_GRACE: u32 = 4;

pub type Turn<T> = Box<dyn FnOnce(&Deadline) -> T + Send>;

pub trait Policy {
    type Output: Send + 'static;

    /// The turns that may be running or waiting. With more than one, no thread is ever idle.
    const TURNS_PER_THREAD: usize;

    /// `None` if no turn is ready now. The work ends when no turn is running either.
    fn next_turn(&mut self) -> Option<Turn<Self::Output>>;

    /// Takes the outputs in the order in which their turns end. An error ends the work.
    fn take(&mut self, output: Self::Output, progress: &mut ProgressLine) -> Result<()>;

    /// It is called many times a second, whether a turn has ended or not. An error ends the work.
    fn tick(&mut self, _progress: &mut ProgressLine) -> Result<()> {
        Ok(())
    }
}

pub struct Threads {
    count: usize,
    pool: Option<ThreadPool>,
    pub deadline: Deadline,
    pub progress: ProgressLine,
}

impl Threads {
    pub fn new(count: usize, deadline: Deadline) -> Self {
        Self { count, pool: None, deadline, progress: ProgressLine::default() }
    }

    /// Runs the turns of `policy`, and begins none after the deadline. A turn that does not notice
    /// the deadline, such as a long set-up, is left on its thread, and its output is dropped.
    pub fn run<P: Policy>(&mut self, policy: &mut P) -> Result<()> {
        let (sender, receiver) = channel();
        let mut under_way = 0;
        let mut outcome = Ok(());
        let mut late_ticks = 0;
        loop {
            let most =
                if self.deadline.has_passed() { 0 } else { P::TURNS_PER_THREAD * self.count };
            let turns = std::iter::from_fn(|| policy.next_turn());
            let turns = Vec::from_iter(turns.take(most.saturating_sub(under_way)));
            under_way += turns.len();
            for turn in turns {
                let sender = sender.clone();
                let deadline = self.deadline.clone();
                self.pool(under_way)?.spawn(move || {
                    let _ = sender.send(catch_unwind(AssertUnwindSafe(|| turn(&deadline))));
                });
            }
            if under_way == 0 {
                return outcome;
            } else if late_ticks == TICKS_OF_GRACE {
                self.deadline.cancel.raise();
                return outcome;
            }
            let is_late = self.deadline.has_passed() && !self.deadline.is_saving();
            late_ticks = if is_late { late_ticks + 1 } else { 0 };
            if let Ok(output) = receiver.recv_timeout(TICK) {
                under_way -= 1;
                late_ticks = 0;
                let output = output.unwrap_or_else(|panic| resume_unwind(panic));
                outcome = outcome.and_then(|()| policy.take(output, &mut self.progress));
            }
            outcome = outcome.and_then(|()| policy.tick(&mut self.progress));
            if outcome.is_err() {
                self.deadline.cancel.raise();
            }
            self.progress.draw();
        }
    }

    /// Starting many threads costs more than an easy puzzle does, so the first turn gets just one.
    fn pool(&mut self, turns: usize) -> Result<&ThreadPool> {
        let threads = if turns > 1 { self.count } else { 1 };
        let pool = match self.pool.take().filter(|pool| pool.current_num_threads() >= threads) {
            Some(pool) => pool,
            None => ThreadPoolBuilder::new().num_threads(threads).build()?,
        };
        Ok(self.pool.insert(pool))
    }

    /// Runs one turn for each item, with its index. The outputs are in the order of the items, so
    /// that no timing can change them. Past the deadline, the last ones may be missing.
    pub fn round<I: Send + 'static, T: Send + 'static>(
        &mut self,
        items: Vec<I>,
        work: impl Fn(usize, I, &Deadline) -> T + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        let work = Arc::new(work);
        self.in_order(items.into_iter().enumerate().map(|(index, item)| {
            let work = work.clone();
            Box::new(move |deadline: &Deadline| (index, work(index, item, deadline))) as _
        }))
    }

    /// Runs a single turn. It gives `None` past the deadline.
    pub fn one<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Deadline) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let turn = Box::new(|deadline: &Deadline| (0usize, work(deadline))) as _;
        Ok(self.in_order(std::iter::once(turn))?.pop())
    }

    fn in_order<T: Send + 'static>(
        &mut self,
        turns: impl Iterator<Item = Turn<(usize, T)>>,
    ) -> Result<Vec<T>> {
        let mut round = Round { turns, outputs: BTreeMap::new() };
        self.run(&mut round)?;
        Ok((0..).map_while(|index| round.outputs.remove(&index)).collect())
    }
}

struct Round<I, T> {
    turns: I,
    outputs: BTreeMap<usize, T>,
}

impl<T: Send + 'static, I: Iterator<Item = Turn<(usize, T)>>> Policy for Round<I, T> {
    type Output = (usize, T);
    const TURNS_PER_THREAD: usize = 1024;

    fn next_turn(&mut self) -> Option<Turn<(usize, T)>> {
        self.turns.next()
    }

    fn take(&mut self, (index, output): (usize, T), _: &mut ProgressLine) -> Result<()> {
        self.outputs.insert(index, output);
        Ok(())
    }
}
