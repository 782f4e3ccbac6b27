//! Whether a campaign is under way, done or stopped.

use super::ledger::{Ledger, Settings};
use super::round::open_shards;
use super::slurm::Queue;
use crate::store::Results;
use magic_common::terminal::program;
use magic_common::terminal::shell::posix_word;
use magic_common::terminal::words::joined;
use std::path::Path;

pub enum Stage {
    UnderWay,
    Done,
    Stopped { message: String, is_as_asked: bool },
}

impl Stage {
    pub fn of(ledger: &Ledger, queue: &Queue, results: &Results, out: &Path) -> Self {
        let Ledger { settings, jobs, ending, .. } = ledger;
        if open_shards(settings, results).is_empty() {
            return Self::Done;
        } else if jobs.has_live_report(queue) {
            return Self::UnderWay;
        }
        let is_cancelled = |id| queue.state(id, None).is_some();
        let reason = match ending {
            Some(ending) => ending.reason.trim_end_matches('.'),
            None if jobs.reports.iter().any(is_cancelled) => "Its report job was cancelled",
            None if jobs.reports.is_empty() => "No report job was sent",
            None => {
                "Its report job was cancelled, or ended without sending a round; see \
                 logs/report.log"
            }
        };
        let tasks = if jobs.has_live_array(queue) {
            " Its tasks run on, but no round will follow."
        } else {
            ""
        };
        Self::Stopped {
            message: format!(
                "The campaign has stopped. {reason}.{tasks}\nThis continues it:\n  {}",
                command(settings, out)
            ),
            is_as_asked: ending.as_ref().is_some_and(|ending| ending.is_as_asked),
        }
    }
}

/// The `submit` that asks for these settings.
fn command(settings: &Settings, out: &Path) -> String {
    let Settings {
        shards, threads, rounds, max_running, sbatch, report_options, environment, ..
    } = settings;
    let quoted = |words: &[String]| joined(words.iter().map(|word| posix_word(word)), " ");
    let mut words = vec![
        format!("--shards={shards}"),
        format!("--rounds={rounds}"),
        format!("--out={}", out.display()),
    ];
    words.extend(threads.map(|threads| format!("--threads={threads}")));
    words.extend(max_running.map(|most| format!("--max-running={most}")));
    if !report_options.is_empty() {
        words.push(format!("--report-options={}", quoted(report_options)));
    }
    let for_sbatch = Vec::from_iter(
        sbatch.name.iter().map(|name| format!("--job-name={name}")).chain(sbatch.for_array()),
    );
    if !for_sbatch.is_empty() {
        words.push("--".into());
        words.extend(for_sbatch);
    }
    let variables = environment.as_shell();
    let program = program::as_typed();
    let words = quoted(&words);
    let commands = settings
        .commands(out)
        .into_iter()
        .map(|options| format!("{variables}{program} submit {options} {words}"));
    joined(commands, " && ")
}
