//! All methods in one panel: the share solved against work, and the performance profile.

use super::Figure;
use super::curve::Curve;
use super::figure::Plot;
use super::marks::Mark;
use crate::experiment::model::Cell;
use crate::experiment::report::contest::{Contest, Entrant, Round};
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{CellSummary, Summary, places};
use crate::terminal::words::{counted, joined};
use magic_solver::Method;
use std::collections::{BTreeMap, BTreeSet};

/// Rounds that the same methods ran, in one measure.
struct Panel<'a> {
    summary: &'a Summary,
    rounds: &'a [&'a Round],
    measure: Measure,
}

impl Panel<'_> {
    fn groups(&self, place: usize) -> Vec<&CellSummary> {
        self.rounds.iter().map(|round| &self.summary.groups[round.entrants[place].group]).collect()
    }

    /// The places of the methods that have the measure.
    fn places(&self) -> impl Iterator<Item = usize> {
        let has_it = |&place: &usize| {
            self.groups(place).iter().all(|one| self.measure.factor(one.profile).is_some())
        };
        (0..self.rounds[0].entrants.len()).filter(has_it)
    }

    /// `curve` takes the place of a method, its label and its mark.
    fn plot(
        &self,
        title: String,
        axes: [String; 2],
        curve: impl Fn(usize, String, Mark) -> Curve,
    ) -> Plot {
        let (methods, mut engines) = (self.summary.methods(), BTreeMap::<_, Vec<_>>::new());
        let curves = self.places().map(|place| {
            let groups = self.groups(place);
            let used = BTreeSet::from_iter(groups.iter().map(|one| one.profile.engine.name()));
            let method = groups[0].cell.method;
            engines.entry(joined(used, " or ")).or_default().push(method);
            curve(place, method.to_string(), Mark::of(method, &methods))
        });
        let curves = curves.collect();
        let engines = engines
            .iter()
            .map(|(engine, methods)| format!("{engine} for {}", joined(methods, ", ")));
        let open: usize =
            self.places().flat_map(|place| self.groups(place)).map(CellSummary::open).sum();
        let notes = [
            (self.measure == Measure::Seconds)
                .then(|| format!("Engine: {}.", joined(engines, "; "))),
            (open > 0).then(|| format!("Still open: {}.", counted(open, "start"))),
        ];
        Plot {
            title,
            axes,
            measure: self.measure,
            notes: notes.into_iter().flatten().collect(),
            curves,
        }
    }
}

/// A row of panels for the rounds with one key and the same methods.
fn figure<K: Ord>(
    contest: &Contest,
    summary: &Summary,
    key: fn(Cell) -> K,
    plot: fn(&Panel) -> Plot,
) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for round in contest.rounds.iter().filter(|round| round.entrants.len() > 1) {
        let methods = round.entrants.iter().map(|one| summary.groups[one.group].cell.method);
        alike.entry((key(round.cell), Vec::from_iter(methods))).or_default().push(round);
    }
    let row = |rounds: &Vec<&Round>| {
        Measure::FAIR.map(|measure| plot(&Panel { summary, rounds, measure })).into()
    };
    let methods = summary.methods();
    let entry = |&method: &Method| (method.to_string(), Mark::of(method, &methods));
    Figure::of_plots(alike.values().map(row).collect(), methods.iter().map(entry).collect())
}

pub fn solved(contest: &Contest, summary: &Summary) -> Figure {
    figure(
        contest,
        summary,
        |cell| (cell.series(), cell.file.is_some()),
        |panel| {
            let cells = panel.rounds.iter().map(|round| round.cell);
            let title = format!("{} {}", panel.rounds[0].cell.series(), places(cells));
            panel.plot(
                title,
                [panel.measure.title().into(), "Starts solved (%)".into()],
                |place, label, mark| {
                    Curve::of_starts(label, mark, &panel.groups(place), panel.measure)
                },
            )
        },
    )
}

/// After Dolan and Moré: the share of the cells in which a method costs at most so many times the best.
pub fn performance_profile(contest: &Contest, summary: &Summary) -> Figure {
    figure(
        contest,
        summary,
        |_| (),
        |panel| {
            let mut costs = BTreeMap::<_, BTreeMap<_, _>>::new();
            let places = Vec::from_iter(panel.places());
            for (round, place) in panel
                .rounds
                .iter()
                .flat_map(|round| places.iter().map(move |&place| (round, place)))
            {
                let entrant: &Entrant = &round.entrants[place];
                let parts = panel.summary.parts(panel.summary.groups[entrant.group].cell);
                for (part, cost) in parts.iter().zip(entrant.cost_of_instances(panel.measure)) {
                    costs
                        .entry(part.cell.without_method())
                        .or_default()
                        .extend(cost.map(|cost| (place, cost)));
                }
            }
            costs.retain(|_, costs| costs.len() == places.len());
            let has_files = costs.keys().any(|cell| cell.file.is_some());
            let (noun, y) =
                if has_files { ("instance", "Instances (%)") } else { ("cell", "Cells (%)") };
            let series = BTreeSet::from_iter(panel.rounds.iter().map(|round| round.cell.series()));
            let title = format!("{}: {}", counted(costs.len(), noun), joined(series, ", "));
            let x = format!("Cost over the best, in {}", panel.measure.name());
            panel.plot(title, [x, y.into()], |place, label, mark| {
                let ratios =
                    costs.values().filter(|costs| costs[&place].is_finite()).map(|costs| {
                        let best = costs.values().copied().fold(f64::INFINITY, f64::min);
                        if costs[&place] == best { 1.0 } else { costs[&place] / best }
                    });
                let events = ratios
                    .filter(|ratio| ratio.is_finite())
                    .map(|ratio| (ratio, 1.0 / costs.len() as f64));
                Curve::new(label, mark, events.collect(), None)
            })
        },
    )
}
