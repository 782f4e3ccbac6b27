//! Figure 11: the share of a case's starts that is solved, against time or iterations.

use super::curve::{Curve, Shape, Steps};
use super::figure::{Figure, Panel, STOPPED_STARTS};
use super::marks::Mark;
use crate::paper;
use crate::profile::Measure;
use crate::summary::{GroupSummary, Summary};
use crate::tally::Tally;
use magic_common::terminal::words;
use magic_experiment::model::{Device, Group, Series};
use std::collections::{BTreeMap, BTreeSet};

/// With more files than there are marks, one curve stands for them all.
const MOST_FILES: usize = 14;
/// Open starts without a solution show nothing until they have made this many iterations.
const FEWEST_ITERATIONS: f64 = 1000.0;
const MOST_NOTES_ON_OPEN_STARTS: usize = 8;

/// What a curve stands for. It has the same mark in every panel.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    File(String),
    Order(usize),
}

/// What all panels share.
struct Sheet<'a> {
    summary: &'a Summary,
    measure: Measure,
    files: usize,
    places: Vec<Place>,
    has_only_the_papers_problem: bool,
    has_one_method: bool,
}

/// One row of panels per problem and method, with a panel for each formulation.
pub fn cumulative(summary: &Summary, measure: Measure) -> Figure {
    let mut sheet = Sheet {
        summary,
        measure,
        files: summary.distinct(|group| Some((&group.file.as_ref()?.name, group.order))).len(),
        places: Vec::new(),
        has_one_method: summary.methods().len() == 1,
        has_only_the_papers_problem: summary.groups.iter().all(|one| {
            one.group.problem.is_the_papers() && !summary.is_renamed(&one.group.problem)
        }),
    };
    let places = BTreeSet::from_iter(summary.groups.iter().map(|group| sheet.place_of(group)));
    sheet.places.extend(places);

    let mut rows = BTreeMap::<_, Vec<Panel>>::new();
    for groups in summary.groups.chunk_by(|a, b| a.group.series() == b.group.series()) {
        let Group { problem, method, .. } = &groups[0].group;
        rows.entry((problem, method)).or_default().push(sheet.panel(groups));
    }
    let mut figure = Figure::of_rows(rows.into_values().collect());
    figure.legend_title = if sheet.files == 0 { summary.view.order() } else { "" }.into();
    figure
}

fn says_something(GroupSummary { tally, open, .. }: &GroupSummary) -> bool {
    tally.solved() > 0 || open.fewest_iterations() >= FEWEST_ITERATIONS
}

impl Sheet<'_> {
    fn place_of(&self, summary: &GroupSummary) -> Place {
        match &summary.group.file {
            None => Place::Order(summary.group.order),
            Some(_) if self.files > MOST_FILES => Place::File("all files".into()),
            Some(_) => Place::File(words::shortened(&summary.name, 40)),
        }
    }

    fn curve(&self, place: Place, groups: &[&GroupSummary]) -> Curve {
        let mark = Mark::nth(self.places.partition_point(|other| *other < place));
        let label = match place {
            Place::Order(order) if self.files == 0 => order.to_string(),
            Place::Order(_) => self.summary.view.places([groups[0].group.subject()]),
            Place::File(name) => name,
        };
        let tally = Tally::sum(groups.iter().map(|group| &group.tally));
        Curve { label, mark, shape: Shape::Steps(Steps::of_starts(&[&tally], self.measure)) }
    }

    /// `groups` are those of one series.
    fn panel(&self, groups: &[GroupSummary]) -> Panel {
        let mut places = BTreeMap::<Place, Vec<&GroupSummary>>::new();
        for group in groups {
            places.entry(self.place_of(group)).or_default().push(group);
        }
        places.retain(|_, groups| groups.iter().copied().any(says_something));
        let curves = places.into_iter().map(|(place, groups)| self.curve(place, &groups)).collect();
        let device = Device::of_all(groups.iter().flat_map(|group| group.tally.device()));
        let x_title = self.measure.title(device);
        let titles = [&*x_title, "Starts solved (%)"];
        let title = self.title(&groups[0].group.series());
        Panel::of_steps(title, titles, self.measure, curves, self.notes(groups), STOPPED_STARTS)
    }

    fn title(&self, Series { problem, formulation, method }: &Series) -> String {
        let method = &self.summary.label(method).text;
        if !self.has_only_the_papers_problem {
            format!("{}, {formulation}, {method}", self.summary.problem(problem).text)
        } else if method == paper::METHOD && self.has_one_method {
            format!("{} formulation", words::capitalised(formulation.text))
        } else {
            format!("{method}, {formulation}")
        }
    }

    fn notes(&self, groups: &[GroupSummary]) -> Vec<String> {
        let open =
            self.summary.open_work(groups.iter()).into_iter().take(MOST_NOTES_ON_OPEN_STARTS);
        let mut notes = Vec::from_iter(open.map(|open| format!("Open: {open}.")));
        let unsolved = groups.iter().filter(|group| group.tally.solved() + group.tally.open() == 0);
        let unsolved = Vec::from_iter(unsolved.map(|group| group.group.subject()));
        for subjects in unsolved.chunk_by(|a, b| a.file.is_some() == b.file.is_some()) {
            let at = if subjects[0].file.is_some() { "" } else { "at " };
            notes.push(format!(
                "No success {at}{}.",
                self.summary.view.places(subjects.iter().cloned())
            ));
        }
        if self.measure == Measure::Seconds {
            notes.extend(self.summary.engines(&Vec::from_iter(groups)));
        }
        notes
    }
}
