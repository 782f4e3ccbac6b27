//! What the paper reports.

pub const STARTS: usize = 100;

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
