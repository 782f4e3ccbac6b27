//! The account of one start, wherever it runs: its limits, its clock, its checkpoint and its
//! row.

use super::running_start::Progress;
use crate::model::{Device, Limits, Record, Status, stored_seconds};
use crate::store::Durability;
use crate::store::checkpoint::Checkpoints;
use anyhow::Result;
use magic_common::terminal::console::remark;

/// What the accounts of all starts of a run share.
pub struct RunRules {
    /// The limits of the folder. A start that reaches one is decided.
    pub ends_at: Limits,
    /// The limits of this run, which may be lower. A start that reaches one stays open.
    pub pauses_at: Limits,
    pub checkpoints: Checkpoints,
    /// Whether checkpoints from an earlier run may exist.
    pub is_resuming: bool,
    /// Where the earlier runs of the folder ran the cases that suit a GPU.
    pub earlier_device: Device,
}

/// The account of one start, for one turn.
pub struct StartAccount<'a> {
    rules: &'a RunRules,
    pub row: Record,
    device: Device,
    /// The seconds of the earlier turns from which this one goes on, and where those ran.
    earlier_seconds: f64,
    earlier_device: Device,
    /// The cause and the place of the start's failure, if it has failed.
    pub failure: Option<String>,
}

impl RunRules {
    /// Whether this run should give the start another turn.
    pub fn lets_go_on(&self, row: &Record) -> bool {
        row.status == Status::Open && self.pauses_at.status(row) == Status::Open
    }
}

impl<'a> StartAccount<'a> {
    pub fn open(rules: &'a RunRules, row: Record, device: Device) -> Self {
        Self { rules, row, device, earlier_seconds: 0.0, earlier_device: device, failure: None }
    }

    /// Gives the snapshot of the start's checkpoint, and sets the clock to its time. Without a
    /// checkpoint, the start begins from its seed.
    pub fn load_checkpoint(&mut self) -> Option<Vec<u8>> {
        if !self.rules.is_resuming && self.row.iterations == 0 {
            return None;
        }
        match self.rules.checkpoints.load(&self.row) {
            Ok(checkpoint) => {
                let checkpoint = checkpoint?;
                self.earlier_seconds = checkpoint.seconds;
                self.earlier_device = self.device_of_the_checkpoint();
                Some(checkpoint.snapshot)
            }
            Err(damage) => {
                self.discard_checkpoint(damage);
                None
            }
        }
    }

    /// A checkpoint does not name its device. Its row does, unless a crash came between the two.
    fn device_of_the_checkpoint(&self) -> Device {
        let Record { case, seconds, device, .. } = &self.row;
        if *seconds == self.earlier_seconds || !case.suits_a_gpu() {
            *device
        } else {
            self.rules.earlier_device
        }
    }

    /// Removes a damaged checkpoint, and sets the clock back for a replay from the seed.
    pub fn discard_checkpoint(&mut self, damage: impl std::fmt::Display) {
        remark!(
            "The checkpoint {} is damaged ({damage}); that start is replayed from its seed.",
            self.rules.checkpoints.path(&self.row).display()
        );
        self.rules.checkpoints.remove(&self.row);
        self.earlier_seconds = 0.0;
        self.earlier_device = self.device;
    }

    pub fn save_checkpoint(&self, snapshot: &[u8], durability: Durability) -> Result<()> {
        self.rules.checkpoints.save(&self.row, snapshot, durability)
    }

    /// The iteration past which this run does not take the start.
    pub fn last_iteration(&self) -> u64 {
        self.rules.pauses_at.max_iterations.of(&self.row.case)
    }

    /// The seconds that the start had left in this run when the turn began.
    pub fn seconds_allowed(&self) -> f64 {
        self.rules.pauses_at.time_limit_seconds - self.earlier_seconds
    }

    pub fn may_go_on(&self) -> bool {
        self.rules.lets_go_on(&self.row)
    }

    pub fn seconds_of_the_turn(&self) -> f64 {
        self.row.seconds - self.earlier_seconds
    }

    /// Writes the progress into the row, after so many seconds of this turn. A start that ends
    /// after its time limit has not met it.
    pub fn settle(&mut self, progress: Progress, seconds_of_the_turn: f64) {
        let limits = self.rules.ends_at;
        let row = &mut self.row;
        row.iterations = progress.iterations;
        row.projections = progress.projections;
        row.seconds = stored_seconds(self.earlier_seconds + seconds_of_the_turn);
        row.device = self.earlier_device;
        if seconds_of_the_turn > 0.0 {
            row.device = row.device.and(self.device);
        }
        row.status = match progress.status {
            Status::Open => limits.status(row),
            _ if row.seconds > limits.time_limit_seconds => Status::TimeLimit,
            ending => ending,
        };
        row.errors = progress.errors;
        row.solution = if row.status == Status::Solved { progress.solution } else { None };
        if row.status == Status::Failed {
            self.failure = progress.failure.map(|cause| format!("{cause} ({})", row.place()));
        }
    }

    /// Writes the row of a start whose time was up in the middle of an iteration.
    pub fn settle_out_of_time(&mut self, seconds_of_the_turn: f64) {
        let seconds = self.earlier_seconds + seconds_of_the_turn;
        self.row.seconds = stored_seconds(seconds.max(self.rules.pauses_at.time_limit_seconds));
        self.row.status = self.rules.ends_at.status(&self.row);
    }
}
