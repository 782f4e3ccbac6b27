//! Settings as the words of a command line: for repeating, finishing and submitting a run.

use super::{Plan, Planned, ProblemName, Protocol, Selection, defaults};
use crate::terminal::words::{joined, runs, shell_word};
use magic_solver::Kernel;
use std::collections::{BTreeMap, BTreeSet};

/// Shell text that runs a protocol to its end. `program` is shell text already.
pub fn to_finish(program: &str, protocol: &Protocol, more: &[&str]) -> String {
    let kernel = if protocol.reference_kernel { Kernel::Reference } else { Kernel::Auto };
    let commands = selections(&protocol.cells).into_iter().map(|selection| {
        let more = more.iter().map(|word| format!(" {}", shell_word(word)));
        format!("{program} {}{}", options(&selection, protocol, kernel, None), joined(more, ""))
    });
    joined(commands, " && ")
}

/// The options of the commands that make up a plan, as shell text, without its threads.
pub fn of_plan(plan: &Plan) -> Vec<String> {
    let Plan { protocol, kernel, budget, .. } = plan;
    let selections = selections(&protocol.cells);
    selections.iter().map(|selection| options(selection, protocol, *kernel, *budget)).collect()
}

/// Options at their default are left out.
fn options(
    selection: &Selection,
    protocol: &Protocol,
    kernel: Kernel,
    budget: Option<f64>,
) -> String {
    let limits = protocol.limits;
    let usual = |problem: &ProblemName| problem.usual_formulations() == selection.formulations;
    let formulations = joined(&selection.formulations, ",");
    let usual = if selection.problems.iter().all(usual) { &formulations } else { "" };
    let options = [
        ("orders", runs(&Vec::from_iter(selection.orders.iter().copied()), "..", ","), ""),
        ("formulations", formulations.clone(), usual),
        ("methods", joined(&selection.methods, ","), defaults::METHODS),
        ("starts", selection.starts.to_string(), defaults::STARTS),
        ("time-limit", format!("{}s", limits.time_limit_seconds), defaults::TIME_LIMIT),
        ("max-iterations", limits.max_iterations.to_string(), defaults::MAX_ITERATIONS),
        ("seed", protocol.seed.to_string(), defaults::SEED),
        ("kernel", kernel.to_string(), defaults::KERNEL),
        ("shard", protocol.shard.to_string(), defaults::SHARD),
        ("budget", budget.map_or("unlimited".into(), |seconds| format!("{seconds}s")), ""),
    ];
    let changed = options.iter().filter(|(_, value, default)| value != default);
    let words = changed.map(|(name, value, _)| format!("--{name} {}", shell_word(value)));
    joined(words.chain((!protocol.trap_detection).then(|| "--no-trap-detection".into())), " ")
}

fn enclosing(cells: &[Planned]) -> Selection {
    Selection {
        problems: cells.iter().map(|planned| planned.cell.problem).collect(),
        orders: cells.iter().map(|planned| planned.cell.order).collect(),
        formulations: cells.iter().map(|planned| planned.cell.formulation).collect(),
        methods: cells.iter().map(|planned| planned.cell.method).collect(),
        starts: cells.iter().map(|planned| planned.starts).max().unwrap_or(0),
    }
}

/// Few selections that name these cells together. A folder that was extended may need several.
fn selections(cells: &[Planned]) -> Vec<Selection> {
    let whole = enclosing(cells);
    if whole.cells().is_ok_and(|all| all == cells) {
        return vec![whole];
    }
    let mut selections: Vec<Selection> = cells.chunks(1).map(enclosing).collect();
    selections = join(selections, |one| &mut one.orders);
    selections = join(selections, |one| &mut one.formulations);
    selections = join(selections, |one| &mut one.methods);
    join(selections, |one| &mut one.problems)
}

/// Joins the selections that differ in one list alone.
fn join<T: Ord>(
    selections: Vec<Selection>,
    list: fn(&mut Selection) -> &mut BTreeSet<T>,
) -> Vec<Selection> {
    let mut joined = BTreeMap::<Selection, BTreeSet<T>>::new();
    for mut selection in selections {
        let items = std::mem::take(list(&mut selection));
        joined.entry(selection).or_default().extend(items);
    }
    let whole = |(mut selection, items)| {
        *list(&mut selection) = items;
        selection
    };
    joined.into_iter().map(whole).collect()
}
