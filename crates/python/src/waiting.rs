//! Runs long work without the GIL, and looks for Ctrl-C meanwhile.

use pyo3::prelude::*;
use runner::api::Interrupt;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(50);

/// Calls `step` until it returns true. A step must be short.
pub fn repeat(py: Python, mut step: impl FnMut() -> PyResult<bool> + Send) -> PyResult<()> {
    loop {
        let done = py.detach(|| {
            let began = Instant::now();
            while began.elapsed() < INTERVAL {
                if step()? {
                    return Ok(true);
                }
            }
            PyResult::Ok(false)
        })?;
        if done {
            return Ok(());
        }
        py.check_signals()?;
    }
}

/// Runs `work` on another thread, and tells it of a Ctrl-C. If the work `saves` its results after
/// a Ctrl-C, this waits for that.
pub fn wait_for<T: Send + 'static>(
    py: Python,
    saves: bool,
    work: impl FnOnce(&Interrupt) -> T + Send + 'static,
) -> PyResult<T> {
    let interrupt = Interrupt::default();
    let told = interrupt.clone();
    let (sender, receiver) = channel();
    let worker = std::thread::Builder::new().spawn(move || drop(sender.send(work(&told))))?;
    // `detach` needs a closure that may cross threads, which a bare receiver prevents.
    let receiver = Mutex::new(receiver);
    let receive = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(INTERVAL);
    loop {
        match py.detach(receive) {
            Ok(value) => return Ok(value),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => panic!("the worker thread has failed"),
        }
        if let Err(signal) = py.check_signals() {
            interrupt.raise();
            if saves {
                let _ = py.detach(|| worker.join());
            }
            return Err(signal);
        }
    }
}
