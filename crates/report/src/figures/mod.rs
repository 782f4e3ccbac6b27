//! Figures. Each is data (`figure`, `axis`, `curve`), which `draw` writes as SVG and PNG, and
//! `pgfplots` as LaTeX. The other files each make one figure from the report.

mod axis;
mod convergence;
mod cumulative;
mod curve;
mod draw;
mod figure;
mod geometry;
mod growth;
mod marks;
mod methods;
pub mod pgfplots;
pub mod squares;
mod sweeps;

pub use convergence::convergence;
pub use cumulative::cumulative;
pub use figure::{CurvePoint, Figure, Shown};
pub use growth::growth;
pub use methods::{performance_profile, solved};
pub use sweeps::sweeps;
