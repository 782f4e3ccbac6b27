//! The cost against each parameter that has at least three numbers.

use super::comparison::{ComparisonRow, MethodComparison, MethodResult, Quantity, Rule};
use super::profile::Measure;
use super::summary::Summary;
use super::view::ORDER;
use magic_experiment::model::{Label, MethodName};
use std::collections::{BTreeMap, BTreeSet};

const FEWEST_VALUES: usize = 3;

pub struct Sweep {
    /// Such as `theta of angle`.
    pub title: String,
    parameter: String,
    /// What the user calls the parameter.
    pub axis_title: String,
    /// They rise.
    pub values: Vec<f64>,
    pub rules: BTreeSet<Rule>,
    pub measure: Measure,
    pub curves: Vec<SweepCurve>,
    /// The labels of the methods that lack the measure.
    pub missing: Vec<String>,
}

/// The costs at one setting of all else.
pub struct SweepCurve {
    pub label: String,
    /// The method whose mark it has. Along a parameter of methods, that is the first of them.
    pub method: MethodName,
    /// Sorted by the value of the parameter.
    pub points: Vec<SweepPoint>,
}

#[derive(Clone, Copy)]
pub struct SweepPoint {
    pub value: f64,
    pub cost: Quantity,
    /// It is given if no start of its row is solved.
    pub least_error: Option<Quantity>,
}

/// A row of sweeps.csv.
#[derive(serde::Serialize, Default)]
pub struct SweepRow<'a> {
    panel: &'a str,
    parameter: &'a str,
    value: f64,
    curve: &'a str,
    cost: Option<f64>,
    low: Option<f64>,
    high: Option<f64>,
    exact: bool,
    unit: &'static str,
    least_error: Option<f64>,
    least_error_low: Option<f64>,
    least_error_high: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parameter<'a> {
    OfProblem { stem: &'a str, key: &'a str },
    OfMethod { stem: &'a str, key: &'a str },
    Order,
}

/// One cost, at one value of a parameter.
struct Point<'a> {
    value: f64,
    row: &'a ComparisonRow,
    result: &'a MethodResult,
}

/// All that is fixed along a curve, in words.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Setting {
    method: String,
    problem: String,
    /// The order or the file. It is empty along the orders.
    place: String,
}

fn numbers(label: &Label) -> impl Iterator<Item = (&str, f64)> {
    let numbers =
        label.parameters.iter().filter_map(|(key, value)| Some((&**key, value.number()?)));
    numbers.filter(|(_, value)| value.is_finite())
}

impl Setting {
    fn of(summary: &Summary, Point { row, result, .. }: &Point, along: Parameter) -> Self {
        let method = match along {
            Parameter::OfMethod { key, .. } => summary.label(&result.method).without(key),
            _ => result.label.clone(),
        };
        let problem = match along {
            Parameter::OfProblem { key, .. } => summary.problem(&row.subject.problem).without(key),
            _ => row.kind.clone(),
        };
        let place = match row.instance_name() {
            "" if along == Parameter::Order => String::new(),
            "" => summary.view.places([row.subject.clone()]),
            name => format!(
                "{name}, {} {}",
                summary.view.labels.get(ORDER).map_or(ORDER, String::as_str),
                row.order()
            ),
        };
        Self { method, problem, place }
    }

    fn parts(&self) -> [&str; 3] {
        [&self.method, &self.problem, &self.place]
    }
}

impl Sweep {
    pub fn all_of(comparison: &MethodComparison, summary: &Summary) -> Vec<Self> {
        let mut parameters = BTreeMap::<Parameter, Vec<Point>>::new();
        for row in &comparison.rows {
            for result in row.results.iter().filter(|result| result.counts.begun > 0) {
                let mut add = |parameter, value| {
                    parameters.entry(parameter).or_default().push(Point { value, row, result });
                };
                let problem = summary.problem(&row.subject.problem);
                for (key, value) in numbers(problem) {
                    add(Parameter::OfProblem { stem: &problem.stem, key }, value);
                }
                let method = summary.label(&result.method);
                for (key, value) in numbers(method) {
                    add(Parameter::OfMethod { stem: &method.stem, key }, value);
                }
                if row.subject.file.is_none() {
                    add(Parameter::Order, row.order() as f64);
                }
            }
        }
        parameters
            .into_iter()
            .filter_map(|(along, points)| Self::of(summary, along, points))
            .collect()
    }

    fn of(summary: &Summary, along: Parameter, points: Vec<Point>) -> Option<Self> {
        let measure = summary.view.work();
        let (points, missing): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|point| point.result.cost(measure).is_some());
        let mut values = Vec::from_iter(points.iter().map(|point| point.value));
        values.sort_by(f64::total_cmp);
        values.dedup();
        if values.len() < FEWEST_VALUES {
            return None;
        }
        let (owner, parameter) = match along {
            Parameter::OfProblem { key, .. } => {
                (Some(summary.problem(&points[0].row.subject.problem)), key)
            }
            Parameter::OfMethod { key, .. } => (Some(summary.label(&points[0].result.method)), key),
            Parameter::Order => (None, ORDER),
        };
        let axis_title = summary.view.labels.get(parameter).map_or(parameter, String::as_str);
        Some(Self {
            title: owner
                .map_or(axis_title.into(), |owner| format!("{axis_title} of {}", owner.title)),
            parameter: parameter.into(),
            axis_title: axis_title.into(),
            values,
            rules: points.iter().map(|point| point.row.rule_in(measure)).collect(),
            measure,
            curves: curves(summary, along, &points),
            missing: missing.iter().map(|point| point.result.label.clone()).collect(),
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = SweepRow<'_>> {
        let points = self
            .curves
            .iter()
            .flat_map(|curve| curve.points.iter().map(move |point| (curve, point)));
        points.map(|(curve, &SweepPoint { value, cost, least_error })| {
            let least_error = least_error.unwrap_or_default().for_csv();
            let Quantity { value: exact, low, high } = cost.for_csv();
            SweepRow {
                panel: &self.title,
                parameter: &self.parameter,
                value,
                curve: &curve.label,
                cost: if cost.is_a_lower_bound() { low } else { exact },
                low,
                high,
                exact: exact.is_some(),
                unit: self.measure.name(),
                least_error: least_error.value,
                least_error_low: least_error.low,
                least_error_high: least_error.high,
            }
        })
    }
}

/// The curves come in the order of the rows and methods. A label has only what differs among them.
fn curves(summary: &Summary, along: Parameter, points: &[Point]) -> Vec<SweepCurve> {
    let mut numbers = BTreeMap::<Setting, usize>::new();
    let mut curves = Vec::<SweepCurve>::new();
    let mut first_methods = BTreeMap::new();
    if let Parameter::OfMethod { key, .. } = along {
        for (method, label) in &summary.names.methods {
            if label.parameters.iter().any(|(other, _)| other == key) {
                first_methods.entry(label.without(key)).or_insert(method);
            }
        }
    }
    for point in points {
        let setting = Setting::of(summary, point, along);
        let method_of_the_setting = setting.method.clone();
        let number = *numbers.entry(setting).or_insert(curves.len());
        if number == curves.len() {
            let first = first_methods.get(&method_of_the_setting).copied();
            let method = first.unwrap_or(&point.result.method).clone();
            curves.push(SweepCurve { label: String::new(), method, points: Vec::new() });
        }
        let cost = point.result.cost(summary.view.work());
        curves[number].points.extend(cost.map(|cost| SweepPoint {
            value: point.value,
            cost: cost.shown,
            least_error: point.result.least_error,
        }));
    }
    let differs = [0, 1, 2].map(|part| {
        BTreeSet::from_iter(numbers.keys().map(|setting| setting.parts()[part])).len() > 1
    });
    for (setting, &number) in &numbers {
        let curve = &mut curves[number];
        let parts = setting.parts().into_iter().zip(differs);
        let parts = Vec::from_iter(parts.filter(|&(_, differs)| differs).map(|(part, _)| part));
        curve.label = if parts.is_empty() { setting.method.clone() } else { parts.join(", ") };
        curve.points.sort_by(|a, b| a.value.total_cmp(&b.value));
    }
    curves
}
