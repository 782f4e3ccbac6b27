//! The costs of all methods in one table, as HTML and as LaTeX.

use super::entrant::Scaled;
use super::{Contest, Round, Standing};
use crate::experiment::markup::{grid, latex};
use crate::experiment::report::profile::{Engine, Measure};
use crate::experiment::report::summary::{CellSummary, Summary};
use crate::experiment::report::table::row_name;
use crate::experiment::statistics::restarts::Basis;
use crate::terminal::words::{amount, joined, time};
use maud::{Markup, html};

/// More columns of methods do not fit a printed page.
const PRINTED_COLUMNS: usize = 5;

pub struct CostTable {
    measure: Measure,
    methods: Vec<&'static str>,
    rows: Vec<(String, Vec<Entry>)>,
}

struct Entry {
    value: String,
    /// Its interval, and what else there is to say.
    small: Vec<String>,
    standing: Standing,
}

impl Entry {
    fn word(word: &str) -> Self {
        Self { value: word.into(), small: Vec::new(), standing: Standing::Unmarked }
    }

    fn of(group: &CellSummary, cost: Scaled, measure: Measure, standing: Standing) -> Self {
        let text = if measure == Measure::Seconds { time } else { amount };
        let [low, high] = cost.interval().map(text);
        let (value, interval) = match cost.estimate() {
            Some(estimate) => (text(estimate), format!("{low} – {high}")),
            None => (format!("> {low}"), format!("{} solved", group.solved())),
        };
        let remarks = [
            (cost.0.basis == Basis::Poisson).then(|| "few solved".into()),
            (group.open() > 0).then(|| format!("{} open", group.open())),
            (measure == Measure::Seconds).then(|| match group.profile.engine {
                Engine::Unknown => "engine unknown".into(),
                engine => engine.name().into(),
            }),
        ];
        Self {
            value,
            small: [interval].into_iter().chain(remarks.into_iter().flatten()).collect(),
            standing,
        }
    }

    fn html(&self) -> Markup {
        html! {
            @match self.standing {
                Standing::Best => b { "★ " (self.value) },
                Standing::Level => b { "≈ " (self.value) },
                Standing::Unmarked => (self.value),
            }
            @for line in &self.small { small { (line) } }
        }
    }

    fn latex(&self) -> String {
        let value = match (self.standing, latex(&self.value)) {
            (Standing::Best, value) => format!(r"$\star$ \textbf{{{value}}}"),
            (Standing::Level, value) => format!(r"$\approx$ \textbf{{{value}}}"),
            (_, value) => value,
        };
        let small = self.small.iter().map(|line| format!(r"\\{{\tiny {}}}", latex(line)));
        format!(r"\shortstack[r]{{\strut {value}{}}}", joined(small, ""))
    }
}

impl CostTable {
    /// One for each fair measure.
    pub fn all(contest: &Contest, summary: &Summary) -> [Self; 2] {
        let methods = summary.methods();
        [0, 1].map(|index| {
            let measure = Measure::FAIR[index];
            let row = |round: &Round| {
                let mut entries = Vec::from_iter(methods.iter().map(|_| Entry::word("not run")));
                for (entrant, &standing) in round.entrants.iter().zip(&round.standings[index]) {
                    let group = &summary.groups[entrant.group];
                    entries[methods.partition_point(|&one| one < group.cell.method)] =
                        match entrant.cost(measure) {
                            Some(cost) => Entry::of(group, cost, measure, standing),
                            None if entrant.cost(Measure::Seconds).is_some() => Entry::word("–"),
                            None => Entry::word("not begun"),
                        };
                }
                (format!("{} {}", round.cell.series(), row_name(round.cell)), entries)
            };
            let names = methods.iter().map(|method| method.name()).collect();
            Self { measure, methods: names, rows: contest.rounds.iter().map(row).collect() }
        })
    }

    fn caption(&self, [best, level]: [&str; 2]) -> String {
        let (unit, note) = match self.measure {
            Measure::Seconds => (
                "CPU time",
                "A fused kernel is written for one method, and is faster than the general engine",
            ),
            _ => ("Projections", "A method that makes no projections has a dash"),
        };
        format!(
            "{unit} per solution with restarts, and the 95 percent interval. {best} is the least of its row, and \
             {level} cannot be told from it. {note}."
        )
    }

    pub fn html(&self) -> Markup {
        let rows = self.rows.iter().map(|(name, entries)| {
            [html! { (name) }].into_iter().chain(entries.iter().map(Entry::html))
        });
        html! {
            p { (self.caption(["★", "≈"])) }
            div.costs { (grid(["Cell"].iter().chain(&self.methods), rows)) }
        }
    }

    /// Floats for `\input`, which need no package.
    pub fn latex(&self) -> String {
        let float = |(part, methods): (usize, &[&str])| {
            let rows = self.rows.iter().map(|(name, entries)| {
                let entries = entries[part * PRINTED_COLUMNS..][..methods.len()].iter();
                format!("    {} & {} \\\\\n", latex(name), joined(entries.map(Entry::latex), " & "))
            });
            format!(
                r"\begin{{table}}[htbp]
  \centering\footnotesize
  \begin{{tabular}}{{l{}}}
    \hline
    Cell & {} \\
    \hline
{}    \hline
  \end{{tabular}}
  \caption{{{}}}
  \label{{tab:{}-{}}}
\end{{table}}
",
                "r".repeat(methods.len()),
                joined(methods.iter().map(|name| latex(name)), " & "),
                joined(rows, ""),
                self.caption([r"$\star$", r"$\approx$"]),
                self.measure.name(),
                part + 1
            )
        };
        joined(self.methods.chunks(PRINTED_COLUMNS).enumerate().map(float), "\n")
    }
}
