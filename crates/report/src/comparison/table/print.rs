//! The comparison for a paper, where a cell is one number on one line.

use super::captions::Marking;
use super::entry::{ABSENT, Criterion, Entry, TimeUnit};
use super::section::Section;
use crate::comparison::MethodResult;
use crate::comparison::standing::Rank;
use crate::markup::{Cell, Table, with_powers_of_ten};
use crate::profile::Measure;
use magic_experiment::model::Device;

/// A sign after a number, for what limits its claim.
struct Caveat {
    sign: char,
    meaning: &'static str,
    applies: fn(&MethodResult, Criterion) -> bool,
}

const CAVEATS: [Caveat; 3] = [
    Caveat {
        sign: '*',
        meaning: "that starts are still open",
        applies: |result, _| result.counts.open > 0,
    },
    Caveat {
        sign: '†',
        meaning: "that starts were stopped before the cut-off, so the cost may be too high",
        applies: |result, criterion| result.cap.is_some() && criterion != Criterion::LeastError,
    },
    Caveat {
        sign: '‡',
        meaning: "time on a GPU",
        applies: |result, criterion| {
            criterion == Criterion::Cost(Measure::Seconds)
                && result.device.is_some_and(|device| device != Device::Cpu)
        },
    },
];

pub fn table(section: &Section, criterion: Criterion) -> Table {
    let mut content = section.content(&work(section, criterion), criterion);
    if section.results().any(|result| !solved(section, result, criterion).is_empty()) {
        content += ", with the number solved in brackets where some were not";
    }
    let unit = unit(section, criterion);
    let cell = |result: &MethodResult| {
        let entry = Entry::of(result, criterion, unit);
        let aside = solved(section, result, criterion) + &signs(result, criterion);
        cell(&entry.value, entry.rank, aside)
    };
    with_caption(section, criterion, &content, section.grid(criterion, cell))
}

/// The same grid, with the interval in the place of each number. A bound or an exact count stays.
pub fn intervals(section: &Section, criterion: Criterion) -> Table {
    let content = section.content(&work(section, criterion), criterion);
    let unit = unit(section, criterion);
    let cell = |result: &MethodResult| {
        let entry = Entry::of(result, criterion, unit);
        let text = match &*entry.interval {
            "" => entry.value,
            "no spread" => format!("{0} – {0}", entry.value),
            interval => interval.replace(" or more", " – ∞"),
        };
        cell(&text, entry.rank, signs(result, criterion))
    };
    let mut table = section.grid(criterion, cell);
    table.label += "-intervals";
    with_caption(section, criterion, &format!("the 95 % intervals of {content}"), table)
}

fn cell(text: &str, rank: Rank, aside: String) -> Cell {
    let text = with_powers_of_ten(text).replace("> ", ">").replace(" – ", "–");
    Cell { text, is_bold: rank != Rank::Unmarked, aside, ..Cell::default() }
}

fn has_a_number(result: &MethodResult, criterion: Criterion) -> bool {
    result.counts.begun > 0 && Entry::of(result, criterion, None).value != ABSENT
}

/// The number solved in brackets, unless all are, or the caption says that none is.
fn solved(section: &Section, result: &MethodResult, criterion: Criterion) -> String {
    let MethodResult { counts, .. } = result;
    if counts.solved == counts.starts
        || criterion == Criterion::LeastError
        || !has_a_number(result, criterion)
    {
        String::new()
    } else if section.common_starts.is_some() {
        format!("({})", counts.solved)
    } else {
        format!("({}/{})", counts.solved, counts.starts)
    }
}

fn signs(result: &MethodResult, criterion: Criterion) -> String {
    let applies =
        |caveat: &&Caveat| has_a_number(result, criterion) && (caveat.applies)(result, criterion);
    CAVEATS.iter().filter(applies).map(|caveat| caveat.sign).collect()
}

fn unit(section: &Section, criterion: Criterion) -> Option<TimeUnit> {
    let costs = section.results().filter_map(|result| result.cost(Measure::Seconds));
    let times = costs.filter_map(|cost| cost.shown.known_span()).flatten();
    (criterion == Criterion::Cost(Measure::Seconds)).then(|| TimeUnit::for_all(times.collect()))?
}

/// Such as `iterations`, or `CPU time in ms`.
fn work(section: &Section, criterion: Criterion) -> String {
    let name = section.name(criterion);
    unit(section, criterion).map_or(name.into(), |unit| format!("{name} in {}", unit.name))
}

fn with_caption(section: &Section, criterion: Criterion, content: &str, mut table: Table) -> Table {
    let mut sentences = vec![section.heading(content)];
    if criterion == Criterion::Cost(Measure::Seconds) {
        sentences.push(section.engines());
    }
    sentences.extend(section.ranks(&[criterion], Marking::Bold));
    table.caption = sentences.join(" ");

    let cells = || table.rows.iter().flatten();
    let mut notes = section.signs(&Vec::from_iter(cells().map(|cell| cell.text.clone())));
    for Caveat { sign, meaning, .. } in CAVEATS {
        if cells().any(|cell| cell.aside.contains(sign)) {
            notes.push(format!("The sign {sign} means {meaning}."));
        }
    }
    notes.extend(section.notes(&[criterion]));
    let note = (notes.join(" ") + &section.comparison.traps).trim().to_owned();
    table.notes.extend(Some(note).filter(|note| !note.is_empty()));
    table
}
