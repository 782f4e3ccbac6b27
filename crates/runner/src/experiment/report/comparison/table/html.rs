//! The table of costs for report.html.

use super::Entry;
use crate::experiment::markup::grid;
use crate::experiment::report::comparison::MethodComparison;
use crate::experiment::report::comparison::ranking::Rank;
use crate::experiment::report::profile::Measure;
use maud::{Markup, html};

/// One table for each fair measure.
pub fn tables(comparison: &MethodComparison) -> Markup {
    html! { @for measure in Measure::FAIR { (table(comparison, measure)) } }
}

fn table(comparison: &MethodComparison, measure: Measure) -> Markup {
    let costs = comparison.grid(measure);
    let header = ["Case"].into_iter().chain(costs.methods.iter().map(|method| &method[..]));
    let rows = costs.rows.iter().map(|(name, entries)| {
        let entries = entries.iter().map(|(cost, small_print)| entry(cost, small_print));
        [html! { (name) }].into_iter().chain(entries)
    });
    html! {
        p { (comparison.caption(measure, Rank::symbol)) }
        div.costs { (grid(header, rows)) }
    }
}

fn entry(cost: &Entry, small_print: &[String]) -> Markup {
    html! {
        @if cost.rank == Rank::Unmarked {
            (cost.value)
        } @else {
            b { (cost.rank.symbol()) " " (cost.value) }
        }
        @for line in small_print { small { (line) } }
    }
}
