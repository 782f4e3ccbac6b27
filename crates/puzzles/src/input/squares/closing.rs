//! Lines of words that close a square, such as `Magic constant: 15`.

use super::stated_sum::states_a_sum;
use crate::input::formats::Rows;
use crate::input::row::Row;
use crate::input::source::Source;
use crate::input::titles::{has_text, is_end_marker, is_title};
use std::cell::OnceCell;
use std::collections::VecDeque;

/// Marks the lines of words that end the file, those that stand directly below a square and above
/// an empty line, and sums that the file puts below. Any other may be the title of the next square.
pub fn mark<'a>(source: Source<'a>, rows: Rows<'a>) -> Rows<'a> {
    let mut rows = rows.peekable();
    // Each object of a JSON file is marked alone, so the whole file is looked at only on demand.
    let habit = OnceCell::new();
    let mut ready = VecDeque::new();
    let mut above = RowsAbove::default();
    Box::new(std::iter::from_fn(move || {
        if let Some(row) = ready.pop_front() {
            return Some(row);
        }
        let first = match rows.next()? {
            Ok(row) if above.can_be_closed_by(&row) => row,
            row => return Some(row.inspect(|row| above.add(row))),
        };
        let mut run = vec![first];
        let next = loop {
            match rows.next() {
                Some(Ok(row)) if is_words(&row) || row.has_no_entry() => run.push(row),
                next => break next,
            }
        };
        let closing = match &next {
            None => run.len(),
            Some(Ok(next)) if is_end_marker(next) && rows.peek().is_none() => run.len(),
            Some(Ok(next)) => count_closing(source, &run, next, &habit),
            Some(Err(_)) => run.iter().position(|row| row.after_gap).unwrap_or(0),
        };
        for row in &mut run[..closing] {
            row.is_closing = is_words(row);
        }
        ready.extend(run.into_iter().map(Ok).chain(next));
        ready.iter().flatten().filter(|row| !row.is_closing).for_each(|row| above.add(row));
        ready.pop_front()
    }))
}

/// On which side of its squares a file states their sums, as its two ends show.
enum Habit {
    Above,
    Below,
    Unknown,
}

impl Habit {
    fn of(source: Source) -> Self {
        let lines = source.text.lines().filter(|line| !line.trim().is_empty());
        let is_above = meets_a_sum_before_cells(source, lines.clone());
        match (is_above, meets_a_sum_before_cells(source, lines.rev())) {
            (true, false) => Self::Above,
            (false, true) => Self::Below,
            _ => Self::Unknown,
        }
    }
}

/// It goes past titles and footers, and past one lone number, such as a count or an end marker.
fn meets_a_sum_before_cells<'a>(source: Source<'a>, lines: impl Iterator<Item = &'a str>) -> bool {
    let mut has_met_a_lone_number = false;
    for line in lines {
        if states_a_sum(line) {
            return true;
        }
        let is_a_lone_number = line.trim().parse::<i64>().is_ok();
        if is_a_lone_number && !has_met_a_lone_number {
            has_met_a_lone_number = true;
        } else if may_hold_cells(source, line) {
            return false;
        }
    }
    false
}

fn may_hold_cells<'a>(source: Source<'a>, line: &'a str) -> bool {
    let numbers = line.split(|c: char| !c.is_numeric()).filter(|digits| !digits.is_empty());
    match numbers.take(9).count() {
        _ if !line.contains(char::is_alphabetic) => {
            !line.trim().chars().all(|c| "-=*_~`".contains(c))
        }
        0..3 => false,
        9 => true,
        _ => line.contains(['&', '[']) || !Row::split(source, line).is_ok_and(|row| is_words(&row)),
    }
}

/// What has been passed on so far.
#[derive(Default)]
struct RowsAbove {
    has_cells: bool,
    /// The last `count` rows have this many fields each.
    fields: usize,
    count: usize,
}

impl RowsAbove {
    fn add(&mut self, row: &Row) {
        self.has_cells |= !row.has_no_entry() && !is_words(row);
        let goes_on = row.len() == self.fields && !row.after_gap;
        self.count = if goes_on { self.count + 1 } else { 1 };
        self.fields = row.len();
    }

    /// A row of blanks with a label, such as `second,,,`, looks like a line of words. It is a
    /// row if it has as many fields as those above, and they are too few for a square.
    fn can_be_closed_by(&self, row: &Row) -> bool {
        let is_a_missing_row =
            row.len() == self.fields && self.count < self.fields && !row.after_gap;
        let is_only_a_sum =
            || states_a_sum(row.text) && (0..row.len()).all(|at| !row.field(at).is_empty());
        self.has_cells && is_words(row) && (!is_a_missing_row || is_only_a_sum())
    }
}

fn is_words(row: &Row) -> bool {
    has_text(row) && is_title(row, None)
}

/// How many rows of a run of words close the square above. `next` follows the run. Where the empty
/// lines do not tell to which square a sum belongs, the habit of the file does.
fn count_closing(source: Source, run: &[Row], next: &Row, habit: &OnceCell<Habit>) -> usize {
    let first_gap = run.iter().chain([next]).position(|row| row.after_gap);
    let Some(sum) = run.iter().position(|row| states_a_sum(row.text)) else {
        return first_gap.unwrap_or(0);
    };
    let has_a_gap_above = first_gap.is_some_and(|gap| gap <= sum);
    // The first row of a list or a matrix is after a gap, even without an empty line.
    let below = source.text.get(source.offset(run[sum].text)..source.offset(next.text));
    let is_an_empty_line = |line: &str| line.ends_with('\n') && line.trim().is_empty();
    let has_a_gap_below =
        below.is_some_and(|text| text.split_inclusive('\n').any(is_an_empty_line));
    match habit.get_or_init(|| Habit::of(source)) {
        Habit::Above if !has_a_gap_above && !has_a_gap_below => 0,
        Habit::Below if has_a_gap_above == has_a_gap_below => sum + 1,
        _ => first_gap.unwrap_or(0),
    }
}
