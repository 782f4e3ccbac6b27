//! Long work without the GIL, and with an ear for Ctrl-C.

use pyo3::prelude::*;
use runner::api::Interrupt;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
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

/// Runs `work` on another thread, and tells it of a Ctrl-C. If it `saves` results then, that is waited for.
pub fn wait_for<T: Send + 'static>(
    py: Python,
    saves: bool,
    work: impl FnOnce(&Interrupt) -> T + Send + 'static,
) -> PyResult<T> {
    let (interrupt, (sender, receiver)) = (Interrupt::default(), channel());
    let (told, receiver) = (interrupt.clone(), Mutex::new(receiver));
    let worker = std::thread::Builder::new().spawn(move || drop(sender.send(work(&told))))?;
    loop {
        match py.detach(|| {
            receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |receiver| {
                receiver.recv_timeout(INTERVAL)
            })
        }) {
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
