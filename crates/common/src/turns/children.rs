//! The child processes of this process, in which a plugin may do its work.

use std::time::Duration;

/// The CPU time of the children that have ended and have been waited for.
#[cfg(unix)]
pub fn cpu_time() -> Duration {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let Ok(usage) = getrusage(UsageWho::RUSAGE_CHILDREN) else { return Duration::ZERO };
    Duration::from_micros((usage.user_time() + usage.system_time()).num_microseconds() as u64)
}

/// Whether a child is alive, or has not been waited for. Its time is then not in [`cpu_time()`].
#[cfg(unix)]
pub fn some_are_uncounted() -> bool {
    use rustix::process::{WaitId, WaitIdOptions, waitid};
    // This only looks, so the plugin still gets the exit status. Without a child, it fails.
    let only_look = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    waitid(WaitId::All, only_look).is_ok()
}

/// Windows keeps no account of a process's children.
#[cfg(not(unix))]
pub fn cpu_time() -> Duration {
    Duration::ZERO
}

#[cfg(not(unix))]
pub fn some_are_uncounted() -> bool {
    false
}
