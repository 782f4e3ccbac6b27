//! The comparison on a page, where a cell has room for its interval and its caveats.

use super::entry::{ABSENT, Criterion, Entry, caveats, engine};
use super::section::Section;
use crate::comparison::MethodResult;
use crate::comparison::standing::Rank;
use crate::markup::{Cell, Table};
use crate::profile::Measure;

pub fn table(section: &Section, criterion: Criterion) -> Table {
    let heading = section.heading_with_intervals(section.name(criterion), criterion);
    let caption = format!("{heading} {}", section.legend(&[criterion]));
    Table {
        caption: caption.trim_end().to_owned() + &section.comparison.traps,
        ..section.grid(criterion, |result| cell(result, criterion))
    }
}

fn cell(result: &MethodResult, criterion: Criterion) -> Cell {
    let entry = Entry::of(result, criterion, None);
    let mut small_print = Vec::new();
    if entry.value == ABSENT {
        small_print.push("no projections".into());
    } else if result.counts.begun > 0 {
        small_print.extend(Some(entry.interval).filter(|interval| !interval.is_empty()));
        small_print.push(format!("{} solved", result.counts.solved));
        small_print.extend(caveats(result));
        if criterion == Criterion::Cost(Measure::Seconds) {
            small_print.push(engine(result));
        }
    }
    Cell {
        text: format!("{} {}", entry.rank.symbol(), entry.value).trim_start().into(),
        is_bold: entry.rank != Rank::Unmarked,
        small_print,
        ..Cell::default()
    }
}
