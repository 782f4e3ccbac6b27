//! The methods beside each other. `docs/comparing.md` explains the figures.

mod cost;
mod error_ranking;
mod findings;
mod methods_csv;
mod pairs;
mod ranking;
mod result;
mod row;
mod sample;
mod sentences;
mod standing;
mod table;
mod topics;

pub use cost::{Quantity, Rule};
pub use methods_csv::MethodRow;
pub use pairs::Pair;
pub use result::MethodResult;
pub use row::ComparisonRow;
pub use table::text;

use super::facets::Facet;
use super::profile::Measure;
use super::summary::{Summary, note_on_missing, note_on_traps};
use super::view::View;
use error_ranking::ErrorRanking;
use magic_experiment::model::{Label, MethodName, Tolerance};
use pairs::BaselineComparison;
use ranking::{Clocks, Ranking};
use result::Cap;
use row::Outline;
use sample::Sample;
use standing::{Rank, Standing};
use std::collections::BTreeMap;

pub struct MethodComparison {
    pub rows: Vec<ComparisonRow>,
    pub pairs: Vec<Pair>,
    labels: BTreeMap<MethodName, Label>,
    view: View,
    has_several_cpus: bool,
    is_pooled: bool,
    /// What a caption says of trap detection.
    traps: String,
}

impl MethodComparison {
    /// If no baseline is given, each row takes its first method, which is `dr` where that ran.
    pub fn of(summary: &Summary, baseline: Option<&MethodName>) -> Self {
        let mut comparison = Self {
            rows: Vec::new(),
            pairs: Vec::new(),
            labels: summary
                .methods()
                .into_iter()
                .map(|name| (name.clone(), summary.label(name).clone()))
                .collect(),
            view: summary.view.clone(),
            has_several_cpus: summary.cpus() > 1,
            is_pooled: summary.is_pooled(),
            traps: note_on_traps(summary.groups.iter().map(|group| &group.tally)),
        };
        for outline in Outline::all_of(summary) {
            comparison.add_row(summary, outline, baseline);
        }
        Pair::judge(&mut comparison.pairs);
        comparison
    }

    fn add_row(&mut self, summary: &Summary, outline: Outline, baseline: Option<&MethodName>) {
        let Outline { subject, scope, rule, place, methods } = outline;
        let samples = Vec::from_iter(methods.into_iter().map(Sample::of));
        let clocks = Clocks::of(&samples, self.has_several_cpus);
        let mut rankings = Measure::ALL.map(|measure| Ranking::of(&samples, rule, measure, clocks));
        let standings = [self.view.work(), Measure::Seconds]
            .map(|measure| rankings[measure as usize].standing());
        let by_errors = ErrorRanking::of(&samples, rule, self.view.work(), clocks);

        let is_baseline =
            |sample: &Sample| baseline.is_none_or(|baseline| *baseline == sample.group().method);
        let mut comparisons = Vec::new();
        if let Some(baseline) = samples.iter().position(is_baseline) {
            for method in (0..samples.len()).filter(|&method| method != baseline) {
                comparisons.push(BaselineComparison::of(
                    [method, baseline],
                    &samples,
                    &mut rankings,
                    by_errors.as_ref(),
                    self.view.work(),
                    clocks,
                ));
            }
        }

        let mut results = results(summary, &samples, rankings, &standings);
        let standing = match (&by_errors, self.view.measure, standings) {
            (Some(by_errors), ..) => add_errors(by_errors, &mut results),
            (None, Some(_), [chosen, _]) => chosen,
            (None, None, standings) => deciding(standings, &results),
        };
        let equal_work = by_errors.map(|ranking| ranking.equal_work);
        let tolerances = results.iter().filter_map(|result| result.profile.tolerance);
        let tolerance = tolerances.reduce(Tolerance::spanning);
        let mut facets = Facet::of_a_case(summary, &subject, &place, tolerance);
        facets.extend(equal_work.map(|work| Facet::of_equal_work(&work.in_words())));
        let tolerance = tolerance.map(|span| format!(", tolerance {span}")).unwrap_or_default();
        let kind = summary.kind(&subject);
        let name = format!("{kind} {place}{tolerance}");
        let mut begun = samples.iter().filter(|sample| !sample.instances.is_empty()).peekable();
        let has_a_fixed_start = begun.peek().is_some()
            && begun.all(|sample| sample.one_run(Measure::Iterations).is_some());
        let row = ComparisonRow {
            subject,
            scope,
            rule,
            has_a_fixed_start,
            kind,
            name,
            facets,
            results,
            equal_work,
            standing,
        };
        self.pairs
            .extend(comparisons.into_iter().map(|compared| Pair::of(&row, &samples, compared)));
        self.rows.push(row);
    }

    /// Whether several methods ran on the same order or file.
    pub fn has_several_methods(&self) -> bool {
        self.rows.iter().any(|row| row.results.len() > 1)
    }

    pub fn has_rule(&self, rule: Rule) -> bool {
        self.rows.iter().any(|row| row.rule == rule && row.equal_work.is_none())
    }

    fn all_results(&self) -> impl Iterator<Item = &MethodResult> {
        self.rows.iter().flat_map(|row| &row.results)
    }

    /// A note on the methods that lack the chosen measure, if any do.
    pub fn note_on_missing(&self) -> Option<String> {
        let begun = self.all_results().filter(|result| result.counts.begun > 0);
        let missing = begun.filter(|result| !self.view.work().applies_to(result.profile));
        note_on_missing(missing.map(|result| &result.label))
    }

    pub fn method_rows(&self) -> impl Iterator<Item = MethodRow> {
        let rows = self.rows.iter();
        rows.flat_map(|row| row.results.iter().map(|result| MethodRow::of(row, result)))
    }
}

/// Projections do not depend on the machine, so they decide. But a method that makes none can only
/// be beaten in seconds, and until it is, the seconds decide.
fn deciding(
    [in_projections, in_seconds]: [Option<Standing>; 2],
    results: &[MethodResult],
) -> Option<Standing> {
    let in_seconds = in_seconds?;
    let mut without = (0..results.len()).filter(|&method| !results[method].profile.has_projections);
    if without.all(|method| in_seconds.beaten().any(|beaten| beaten == method)) {
        in_projections.or(Some(in_seconds))
    } else {
        Some(in_seconds)
    }
}

fn results(
    summary: &Summary,
    samples: &[Sample],
    rankings: [Ranking; Measure::ALL.len()],
    standings: &[Option<Standing>],
) -> Vec<MethodResult> {
    let mut costs = rankings.map(|ranking| ranking.costs);
    let mut ranks = Measure::ALL.map(|_| vec![Rank::Unmarked; samples.len()]);
    for standing in standings.iter().flatten() {
        ranks[standing.measure as usize] = standing.ranks(samples.len());
    }
    let mut results = Vec::new();
    for (index, sample) in samples.iter().enumerate() {
        let costs = costs.each_mut().map(|costs| costs[index].take());
        let cutoff = costs[Measure::Iterations as usize].as_ref().and_then(|cost| cost.cutoff);
        let is_cut_short = cutoff.is_some_and(|cutoff| cutoff.is_cut_short);
        let method = sample.group().method.clone();
        results.push(MethodResult {
            label: summary.label(&method).text.clone(),
            method,
            profile: sample.profile(),
            device: sample.device(),
            counts: sample.counts(),
            cap: if is_cut_short { Cap::of(sample, summary.is_pooled()) } else { None },
            costs,
            ranks: ranks.each_ref().map(|ranks| ranks[index]),
            least_error: None,
            rank_by_error: Rank::Unmarked,
        });
    }
    results
}

fn add_errors(ranking: &ErrorRanking, results: &mut [MethodResult]) -> Option<Standing> {
    let standing = ranking.standing();
    let ranks = standing.as_ref().map(|standing| standing.ranks(results.len()));
    for (method, result) in results.iter_mut().enumerate() {
        result.least_error = ranking.least_error(method);
        result.rank_by_error = ranks.as_ref().map_or(Rank::Unmarked, |ranks| ranks[method]);
    }
    standing
}
