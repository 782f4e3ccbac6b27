//! The report in the terminal. It ends with the answer.

use super::Report;
use super::comparison;
use super::markup::Table;
use super::table1::NOT_RUN;
use magic_common::terminal::words::{joined, paragraph};

/// Table 1, or else the costs of the methods. The paper's cases stand beside the paper's counts.
pub fn text(report: &Report) -> String {
    let Report { table1, methods, comparison: with_the_paper, summary, .. } = report;
    let beside_the_paper =
        table1.of_the_paper.zip(with_the_paper.side_by_side(summary.view.order()));
    let mut parts = Vec::new();
    if !report.compares_methods() {
        let is_replaced =
            |index| beside_the_paper.as_ref().is_some_and(|(replaced, _)| *replaced == index);
        let tables = table1.tables.iter().enumerate().filter(|&(index, _)| !is_replaced(index));
        parts.extend(tables.map(|(_, table)| table.text(NOT_RUN)));
    }
    if let Some((index, table)) = beside_the_paper {
        let Table { caption, notes, .. } = &table1.tables[index];
        // With several methods, the notes of all tables follow together.
        let own_notes = if report.compares_methods() { &[][..] } else { notes };
        let notes = [own_notes, &table.notes].concat();
        parts.push(Table { caption: caption.clone(), notes, ..table }.text(NOT_RUN));
        parts.push(paragraphs(&with_the_paper.in_plain_words()));
    }
    if report.compares_methods() {
        parts.push(paragraphs(&table1.warnings));
        parts.push(comparison::text::table(methods));
        parts.push(paragraphs(&methods.sentences()));
    }
    joined(parts.iter().map(|part| part.trim_end()).filter(|part| !part.is_empty()), "\n\n") + "\n"
}

fn paragraphs(texts: &[String]) -> String {
    joined(texts.iter().map(|text| paragraph(text)), "\n")
}
