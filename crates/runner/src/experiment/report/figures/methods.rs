//! All methods in one panel: the share solved against work, and the performance profile.

use super::Figure;
use super::curve::Curve;
use super::figure::{Plot, STOPPED_STARTS};
use super::marks::Mark;
use crate::experiment::model::{Device, MethodName, Subject};
use crate::experiment::report::comparison::{
    InstanceCost, InstanceKey, MethodComparison, MethodResult, Row,
};
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{Summary, places};
use crate::terminal::words::{counted, joined};
use std::collections::{BTreeMap, BTreeSet};

const LOWER_BOUNDS: &str = "A curve ends, or turns thin, where it is only a lower bound, since \
                            an unsolved case may lie there.";

/// Rows of the comparison that the same methods ran, in one measure.
struct Panel<'a> {
    summary: &'a Summary,
    rows: &'a [&'a Row],
    measure: Measure,
}

impl Panel<'_> {
    /// For each method that has the measure, its result in each row.
    fn methods(&self) -> Vec<Vec<&MethodResult>> {
        let of_method = |index| Vec::from_iter(self.rows.iter().map(|row| &row.results[index]));
        let has_the_measure = |results: &Vec<&MethodResult>| {
            results.iter().all(|result| self.measure.applies_to(result.profile))
        };
        (0..self.rows[0].results.len()).map(of_method).filter(has_the_measure).collect()
    }

    fn mark(&self, method: &MethodName) -> Mark {
        Mark::of(method, &self.summary.methods())
    }

    fn notes(&self) -> Vec<String> {
        let mut engines = BTreeMap::<_, Vec<_>>::new();
        let mut open = 0;
        for results in self.methods() {
            let used =
                BTreeSet::from_iter(results.iter().map(|result| result.profile.engine.name()));
            engines.entry(joined(used, " or ")).or_default().push(&results[0].group.method);
            open += results.iter().map(|result| result.counts.open).sum::<usize>();
        }
        let mut notes = Vec::new();
        if self.measure == Measure::Seconds {
            let uses =
                engines.iter().map(|(engine, all)| format!("{engine} for {}", joined(all, ", ")));
            notes.push(format!("Engine: {}.", joined(uses, "; ")));
        }
        if open > 0 {
            notes.push(format!("Still open: {}.", counted(open, "start")));
        }
        notes
    }

    fn solved(&self) -> Plot {
        let mut curves = Vec::new();
        for results in self.methods() {
            let method = &results[0].group.method;
            let groups = Vec::from_iter(
                results
                    .iter()
                    .flat_map(|result| self.summary.get(&result.group))
                    .map(|group| (&group.tally, group.profile)),
            );
            curves.push(Curve::of_starts(
                method.to_string(),
                self.mark(method),
                &groups,
                self.measure,
            ));
        }
        let cases = self.rows.iter().map(|row| row.subject.clone());
        let results = self.rows.iter().flat_map(|row| &row.results);
        Plot {
            title: format!("{} {}", self.rows[0].subject.kind(), places(cases)),
            x_title: self.measure.title(Device::of_all(results.flat_map(|result| result.device))),
            y_title: "Starts solved (%)",
            measure: self.measure,
            notes: self.notes(),
            where_inexact: STOPPED_STARTS,
            curves,
        }
    }

    /// After Dolan and Moré: the share of the cases in which a method costs at most so many times
    /// the least. It has the cases in which every method's cost is known.
    fn performance_profile(&self) -> Plot {
        let methods = self.methods();
        let mut cases = BTreeMap::<&InstanceKey, Vec<&InstanceCost>>::new();
        for result in methods.iter().flatten() {
            for instance in result.cost(self.measure).iter().flat_map(|cost| &cost.of_instances) {
                cases.entry(&instance.key).or_default().push(instance);
            }
        }
        cases.retain(|_, costs| costs.len() == methods.len());
        let curves = methods.iter().enumerate().map(|(index, results)| {
            let method = &results[0].group.method;
            profile_curve(method.to_string(), self.mark(method), &cases, index)
        });
        let has_files = cases.keys().any(|key| key.subject.file.is_some() || key.start.is_some());
        let (noun, share) =
            if has_files { ("instance", "Instances (%)") } else { ("case", "Cases (%)") };
        let mut series = Vec::from_iter(self.rows.iter().map(|row| row.subject.kind()));
        series.dedup();
        Plot {
            title: format!("{}: {}", counted(cases.len(), noun), joined(series, ", ")),
            x_title: format!("Cost over the best, in {}", self.measure.name()),
            y_title: share,
            measure: self.measure,
            notes: self.notes(),
            where_inexact: LOWER_BOUNDS,
            curves: curves.collect(),
        }
    }
}

/// Each case has the costs of all methods, and `index` picks the method of this curve.
fn profile_curve(
    label: String,
    mark: Mark,
    cases: &BTreeMap<&InstanceKey, Vec<&InstanceCost>>,
    index: usize,
) -> Curve {
    let mut events = Vec::new();
    let mut bounds = Vec::new();
    for costs in cases.values() {
        let solved = costs.iter().filter(|instance| instance.is_solved);
        let Some(least) = solved.map(|instance| instance.cost).reduce(f64::min) else { continue };
        let ratio = costs[index].cost / least;
        if costs[index].is_solved {
            events.push((ratio, 1.0 / cases.len() as f64));
        } else {
            bounds.push(ratio.max(1.0));
        }
    }
    Curve::new(label, mark, events, bounds.into_iter().reduce(f64::min))
}

/// A row of panels for the rows of the comparison that have one key and the same methods.
fn figure<K: Ord>(
    comparison: &MethodComparison,
    summary: &Summary,
    key: fn(&Subject) -> K,
    plot: fn(&Panel) -> Plot,
) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for row in comparison.rows.iter().filter(|row| row.results.len() > 1 && !row.is_over_all_files)
    {
        let methods = Vec::from_iter(row.results.iter().map(|result| &result.group.method));
        alike.entry((key(&row.subject), methods)).or_default().push(row);
    }
    let panels = |rows: &Vec<&Row>| {
        Measure::FAIR.map(|measure| plot(&Panel { summary, rows, measure })).into()
    };
    let methods = summary.methods();
    let entry = |&method: &&MethodName| (method.to_string(), Mark::of(method, &methods));
    Figure::of_plots(alike.values().map(panels).collect(), methods.iter().map(entry).collect())
}

pub fn solved(comparison: &MethodComparison, summary: &Summary) -> Figure {
    figure(
        comparison,
        summary,
        |case| ((case.problem.clone(), case.formulation), case.file.is_some()),
        |panel| panel.solved(),
    )
}

pub fn performance_profile(comparison: &MethodComparison, summary: &Summary) -> Figure {
    figure(comparison, summary, |_| (), |panel| panel.performance_profile())
}
