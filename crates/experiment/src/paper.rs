//! What a run takes from the paper: its problem, its method, and the work that its limit bought.

pub const PROBLEM: &str = "magic";
pub const METHOD: &str = "dr";
const TIME_LIMIT_MICROSECONDS: f64 = 1800e6;

/// The iterations that fitted in the paper's 1800 s, estimated from its mean times.
pub fn estimated_iterations(formulation: &str, order: usize) -> u64 {
    let size = (order * order) as f64;
    let microseconds = match formulation {
        "binary" => 150.0 + 24.0 * size,
        _ => 100.0 + 0.5 * size,
    };
    (TIME_LIMIT_MICROSECONDS / microseconds) as u64
}
