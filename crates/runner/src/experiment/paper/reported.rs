//! What the paper reports, and an estimate of how much work its time limit bought.

pub const STARTS: usize = 100;
const TIME_LIMIT_MICROSECONDS: f64 = 1800e6;

/// One case of the paper's Table 1. A figure is `None` where it is absent or illegible in our copy.
#[derive(serde::Deserialize)]
pub struct Reported {
    formulation: String,
    order: usize,
    pub solved: Option<usize>,
    pub mean_seconds: Option<f64>,
    pub max_seconds: Option<f64>,
}

pub fn reported(formulation: &str, order: usize) -> Option<Reported> {
    let mut table = csv::Reader::from_reader(include_str!("table1.csv").as_bytes());
    let mut rows = table.deserialize::<Reported>().flatten();
    rows.find(|row| (&*row.formulation, row.order) == (formulation, order))
}

/// The iterations that fitted in the paper's 1800 s, estimated from its mean times.
pub fn estimated_iterations(formulation: &str, order: usize) -> u64 {
    let size = (order * order) as f64;
    let microseconds = match formulation {
        "binary" => 150.0 + 24.0 * size,
        _ => 100.0 + 0.5 * size,
    };
    (TIME_LIMIT_MICROSECONDS / microseconds) as u64
}
