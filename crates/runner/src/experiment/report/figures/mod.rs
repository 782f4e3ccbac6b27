//! Figures, as panels over one legend. Lengths are in pixels of the PNG.

mod axes;
mod canvas;
mod convergence;
mod cumulative;
mod curve;
mod figure;
mod growth;
mod marks;
mod methods;
pub mod squares;

pub use convergence::convergence;
pub use cumulative::cumulative;
pub use figure::{CurvePoint, Figure};
pub use growth::growth;
pub use methods::{performance_profile, solved};
