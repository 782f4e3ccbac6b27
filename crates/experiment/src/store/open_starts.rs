//! The open starts of a group, and how far they have come.

use super::case_rows::CaseRows;
use crate::model::{Group, Status, places};
use magic_common::terminal::words::{amount, counted, duration};

pub struct OpenStarts {
    group: Group,
    count: usize,
    total_seconds: f64,
    seconds: Span,
    iterations: Span,
}

/// Open starts of neighbouring groups, in words.
pub struct OpenWork<'a> {
    /// They are of one series.
    pub groups: Vec<&'a Group>,
    /// `1000 starts, each run for … so far`
    pub work: String,
}

#[derive(Clone, Copy)]
struct Span {
    least: f64,
    most: f64,
}

impl Span {
    const EMPTY: Self = Self { least: f64::INFINITY, most: 0.0 };

    fn with(self, value: f64) -> Self {
        Self { least: self.least.min(value), most: self.most.max(value) }
    }

    fn around(spans: impl Iterator<Item = Self>) -> Self {
        spans.flat_map(|span| [span.least, span.most]).fold(Self::EMPTY, Self::with)
    }

    fn in_words(self, text: fn(f64) -> String) -> String {
        let [least, most] = [self.least, self.most].map(text);
        if least == most { least } else { format!("{least} to {most}") }
    }
}

impl OpenStarts {
    /// `cases` are those of one group. An instance that repeats another does not count.
    pub fn of(cases: &[CaseRows]) -> Self {
        let mut open = Self {
            group: cases[0].case.group.clone(),
            count: 0,
            total_seconds: 0.0,
            seconds: Span::EMPTY,
            iterations: Span::EMPTY,
        };
        for rows in cases.iter().filter(|rows| !rows.case.is_a_repeat()) {
            for row in rows.stored().filter(|row| row.status == Status::Open) {
                open.add(1, row.seconds, row.iterations);
            }
            if let not_begun @ 1.. = rows.count_not_begun() {
                open.add(not_begun, 0.0, 0);
            }
        }
        open
    }

    fn add(&mut self, count: usize, seconds: f64, iterations: u64) {
        self.count += count;
        self.total_seconds += seconds;
        self.seconds = self.seconds.with(seconds);
        self.iterations = self.iterations.with(iterations as f64);
    }

    /// It is infinite if no start is open.
    pub fn fewest_iterations(&self) -> f64 {
        self.iterations.least
    }

    /// Groups of a series share an entry when their open starts have had about the same time.
    fn is_like(&self, other: &Self) -> bool {
        let kind = |open: &Self| (open.group.series(), open.group.file.is_some());
        let typical = |open: &Self| (open.total_seconds / open.count as f64).max(0.01);
        kind(self) == kind(other) && (typical(self) / typical(other)).ln().abs() < 1.0
    }
}

impl<'a> OpenWork<'a> {
    pub fn of(groups: impl IntoIterator<Item = &'a OpenStarts>) -> Vec<Self> {
        let open = Vec::from_iter(groups.into_iter().filter(|open| open.count > 0));
        open.chunk_by(|a, b| a.is_like(b)).map(Self::of_alike).collect()
    }

    fn of_alike(groups: &[&'a OpenStarts]) -> Self {
        let count = groups.iter().map(|open| open.count).sum();
        let seconds = Span::around(groups.iter().map(|open| open.seconds));
        let iterations = Span::around(groups.iter().map(|open| open.iterations));
        let so_far = if iterations.most == 0.0 {
            "not begun".into()
        } else {
            let iterations = iterations.in_words(amount);
            format!("{} and {iterations} iterations each so far", seconds.in_words(duration))
        };
        Self {
            groups: groups.iter().map(|open| &open.group).collect(),
            work: format!("{}, {so_far}", counted(count, "start")),
        }
    }

    /// Such as `binary orders 7–16`.
    pub fn cases(&self) -> String {
        let places = places(self.groups.iter().map(|group| group.subject()));
        format!("{} {places}", self.groups[0].series())
    }
}
