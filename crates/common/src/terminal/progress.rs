//! A bar on a terminal; elsewhere a few plain lines, ever further apart.

use crate::terminal::console::remark;
use crate::terminal::words::duration;
use indicatif::{ProgressBar, ProgressStyle};
use std::time::Instant;

/// Quick work shows nothing.
const QUIET_SECONDS: f64 = 0.3;
const FIRST_LINE_SECONDS: f64 = 5.0;

pub struct ProgressLine {
    bar: ProgressBar,
    began: Instant,
    next_draw: f64,
    share: Option<f64>,
    message: String,
}

impl Default for ProgressLine {
    fn default() -> Self {
        let bar = ProgressBar::new(1000);
        let next_draw = if bar.is_hidden() { FIRST_LINE_SECONDS } else { QUIET_SECONDS };
        Self { bar, began: Instant::now(), next_draw, share: None, message: String::new() }
    }
}

impl ProgressLine {
    /// Hides the bar while `write` writes to the terminal.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    /// `share` is the part of the work that is done.
    pub fn set(&mut self, share: f64, message: String) {
        self.share = Some(share);
        self.message = message;
    }

    /// For work of unknown size, which gets no bar.
    pub fn set_without_share(&mut self, message: String) {
        self.share = None;
        self.message = message;
    }

    pub fn draw(&mut self) {
        let elapsed = self.began.elapsed().as_secs_f64();
        if elapsed < self.next_draw || self.message.is_empty() {
            return;
        }
        if self.bar.is_hidden() {
            remark!("[{}] {}", duration(elapsed.round()), self.message);
            self.next_draw = (2.0 * elapsed).min(elapsed + 1800.0);
        } else {
            let template = match self.share {
                Some(_) => "{elapsed_precise} {bar:24} {wide_msg}",
                None => "{elapsed_precise} {wide_msg}",
            };
            let style = ProgressStyle::with_template(template);
            self.bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.set_position((1e3 * self.share.unwrap_or(0.0)) as u64);
            self.bar.set_message(self.message.clone());
            self.next_draw = elapsed + 0.1;
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
