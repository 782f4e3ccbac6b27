//! Starts on a GPU. The card is one more kind of worker: it takes starts from a schedule, and gives
//! back the same rows and checkpoints as a thread.

mod case_batch;
mod gpu;
mod worker;

pub use gpu::Gpu;
pub use worker::CardWorker;
