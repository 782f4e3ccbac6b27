//! The fused binary kernel of `dr` on an NVIDIA card, with the same bits as on a CPU.
//!
//! A [`Card`] compiles a [`Kernel`] for an order, and a [`Batch`] advances many searches with it.
//! This library is for the program `magic-dr`. **It is not part of the project's promise of
//! compatibility.**

mod batch;
mod card;
mod check;
mod error;
mod kernel;
mod layout;
mod nvrtc;

pub use batch::Batch;
pub use card::Card;
pub use check::CheckedKernel;
pub use error::Error;
pub use kernel::Kernel;
pub use layout::ORDERS;
