use crate::terminal::Interrupt;
use crate::terminal::words::duration;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Instant;

/// When work must stop: after some wall time, at Ctrl-C, or when its results are no longer wanted.
#[derive(Clone)]
pub struct Deadline {
    began: Instant,
    pub seconds: f64,
    interrupt: Interrupt,
    pub(super) cancel: Interrupt,
    /// The turns that are saving their work.
    saving: Arc<AtomicUsize>,
}

impl Deadline {
    pub fn new(seconds: f64, interrupt: &Interrupt) -> Self {
        Self {
            began: Instant::now(),
            seconds,
            interrupt: interrupt.clone(),
            cancel: Interrupt::default(),
            saving: Arc::default(),
        }
    }

    /// A deadline `seconds` from now, which Ctrl-C ends as it ends this one.
    pub fn after(&self, seconds: f64) -> Self {
        Self { began: Instant::now(), seconds, ..self.clone() }
    }

    pub fn elapsed(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub fn has_passed(&self) -> bool {
        self.elapsed() >= self.seconds || self.was_interrupted() || self.cancel.raised()
    }

    /// Ends the turns and keeps their work, as Ctrl-C does.
    pub fn interrupt(&self) {
        self.interrupt.raise();
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupt.raised()
    }

    /// Runs `save`, which is waited for however long the disk takes. A turn whose output is no
    /// longer wanted saves nothing.
    pub fn save(&self, save: impl FnOnce() -> anyhow::Result<()>) -> anyhow::Result<()> {
        self.saving.fetch_add(1, SeqCst);
        let saved = if self.cancel.raised() { Ok(()) } else { save() };
        self.saving.fetch_sub(1, SeqCst);
        saved
    }

    pub(super) fn is_saving(&self) -> bool {
        self.saving.load(SeqCst) > 0
    }

    /// The end of a sentence about the work that this deadline stopped, such as "in 60 s".
    pub fn ending(&self) -> String {
        if self.was_interrupted() {
            return "before the interruption".into();
        }
        format!("in {}", duration(self.seconds))
    }
}
