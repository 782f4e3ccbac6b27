//! The answer in words: which method won where, and why none did elsewhere.

use super::MethodComparison;
use super::findings::{Finding, Findings};
use super::row::{ComparisonRow, Scope};
use super::topics::Topic;
use crate::view::View;
use magic_common::terminal::words::{counted, listed};
use std::collections::BTreeMap;

/// With more different ties, the sentence no longer names their methods.
const MOST_TIES: usize = 3;

/// `at integer orders 4–6 and for sudoku binary on top95.txt`
fn places_in_words(rows: &[&ComparisonRow], view: &View) -> String {
    let (over_all, single): (Vec<&ComparisonRow>, Vec<&ComparisonRow>) =
        rows.iter().partition(|row| row.is_over_all_files());
    let mut parts =
        Vec::from_iter(over_all.iter().map(|row| format!("for {} over all files", row.kind)));
    let is_whole = |row: &ComparisonRow| row.scope == Scope::Whole;
    let are_alike = |a: &&ComparisonRow, b: &&ComparisonRow| {
        a.kind == b.kind
            && a.subject.file.is_some() == b.subject.file.is_some()
            && is_whole(a) == is_whole(b)
    };
    for rows in single.chunk_by(are_alike) {
        let preposition = if rows[0].subject.file.is_some() { "for" } else { "at" };
        let places = if is_whole(rows[0]) {
            view.places(rows.iter().map(|row| row.subject.clone()))
        } else {
            format!("on {}", listed(&Vec::from_iter(rows.iter().map(|row| row.instance_name()))))
        };
        parts.push(format!("{preposition} {} {places}", rows[0].kind));
    }
    listed(&parts)
}

impl MethodComparison {
    /// One sentence or two for each topic that has a finding.
    pub fn sentences(&self) -> Vec<String> {
        let mut topics = BTreeMap::<Topic, BTreeMap<String, Vec<&ComparisonRow>>>::new();
        let mut open = 0;
        for row in self.rows.iter().filter(|row| row.results.len() > 1) {
            for Finding { topic, clause } in
                Findings::of(row, !self.is_pooled, self.view.measure.is_some())
            {
                topics.entry(topic).or_default().entry(clause).or_default().push(row);
            }
            if !row.is_over_all_files() {
                open += row.results.iter().map(|result| result.counts.open).sum::<usize>();
            }
        }
        if let Some(ties) = topics.get_mut(&Topic::Tie).filter(|ties| ties.len() > MOST_TIES) {
            let mut rows = Vec::from_iter(std::mem::take(ties).into_values().flatten());
            rows.sort_by_key(|row| &row.subject);
            ties.insert("the cheapest methods cannot be told apart".into(), rows);
        }
        let mut sentences = Vec::new();
        if open > 0 {
            let verb = if open == 1 { "is" } else { "are" };
            let open = counted(open, "start");
            sentences.push(format!("These results may change, since {open} {verb} still open."));
        }
        for (topic, findings) in topics {
            let mut findings = Vec::from_iter(findings);
            // A finding over all files says the most, so it comes first.
            findings.sort_by_key(|(_, rows)| {
                (!rows.iter().any(|row| row.is_over_all_files()), &rows[0].subject)
            });
            let placed = |(clause, rows): &(String, Vec<&ComparisonRow>)| {
                let comma = if topic == Topic::TradeOff { "," } else { "" };
                format!("{clause}{comma} {}", places_in_words(rows, &self.view))
            };
            sentences.push(topic.sentence(findings.iter().map(placed).collect()));
        }
        sentences
    }
}
