//! The comparison with the paper for the terminal. It must need no manual.

use super::comparison::{Agreement, Comparison, PaperRow};
use super::reported::STARTS;
use crate::markup::{Table, or_dash, success_entry};
use magic_common::terminal::words::{listed, orders};

const EXPLANATION: &str = "The paper counts the solved starts of 100. This program is far faster, \
                           so “with equal work” counts only our starts that were solved within \
                           about as many iterations as the paper could make.";

impl Comparison {
    fn of_its_method(&self) -> impl Iterator<Item = &PaperRow> {
        self.rows.iter().filter(|row| row.method == super::METHOD)
    }

    /// The paper's counts beside ours, if a case is in the paper. `order` is the title of orders.
    pub fn side_by_side(&self, order: &str) -> Option<Table> {
        self.rows.iter().find(|row| row.verdict != Agreement::NotInPaper)?;
        let mut table = Table {
            keys: ["", order].map(String::from).into(),
            titles: ["Paper", "Ours with equal work", "Ours in all", "Mean (max) time"]
                .map(String::from)
                .into(),
            notes: vec![EXPLANATION.into()],
            ..Table::default()
        };
        for row in self.of_its_method() {
            let within = row.solved_within_estimate.zip(row.undecided_within_estimate);
            let theirs = row
                .paper_starts
                .map(|_| row.paper_solved.map_or("illegible".into(), |solved| solved.to_string()));
            table.add_row([
                row.formulation.into(),
                row.order.to_string(),
                or_dash(theirs),
                or_dash(within.map(|(solved, undecided)| {
                    success_entry(solved, (undecided, "unknown"), row.starts, false)
                })),
                success_entry(
                    row.solved_at_our_limit,
                    (row.open, "open"),
                    row.starts,
                    row.starts != STARTS,
                ),
                // The notes say which times are a GPU's.
                row.time.split(", ").take(1).collect(),
            ]);
        }
        Some(table)
    }

    /// Such as `binary orders 3–5 and integer order 3`.
    fn cases(&self, keep: impl Fn(&PaperRow) -> bool) -> Option<String> {
        let rows = Vec::from_iter(self.of_its_method().filter(|row| keep(row)));
        let of_a_formulation = |rows: &[&PaperRow]| {
            format!(
                "{} {}",
                rows[0].formulation,
                orders(&Vec::from_iter(rows.iter().map(|row| row.order)))
            )
        };
        let cases = Vec::from_iter(
            rows.chunk_by(|a, b| a.formulation == b.formulation).map(of_a_formulation),
        );
        (!cases.is_empty()).then(|| listed(&cases))
    }

    /// Where we agree with the paper, and where that is not known yet.
    pub fn in_plain_words(&self) -> Vec<String> {
        let findings = [
            (Agreement::Agrees, "agree with the paper's"),
            (Agreement::More, "are higher than the paper's"),
            (Agreement::Fewer, "are lower than the paper's"),
        ];
        let clause = |(verdict, words)| {
            Some(format!("{words} at {}", self.cases(|row| row.verdict == verdict)?))
        };
        let clauses = Vec::from_iter(findings.into_iter().filter_map(clause));
        let mut sentences = Vec::new();
        if !clauses.is_empty() {
            sentences.push(format!("With equal work, our counts {}.", clauses.join(", and ")));
        }
        let is_unjudged = |row: &PaperRow| row.verdict == Agreement::TooLittleWork;
        if let Some(cases) = self.cases(|row| is_unjudged(row) && row.open > 0) {
            sentences.push(format!("The comparison is still open at {cases}."));
        }
        if let Some(cases) = self.cases(|row| is_unjudged(row) && row.open == 0) {
            sentences.push(format!(
                "Too few starts or iterations were run for a comparison at {cases}."
            ));
        }
        sentences
    }
}
