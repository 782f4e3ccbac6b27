//! Settings as the words of a command line: for repeating, finishing and submitting a run.

use super::{File, Origin, Plan, ProblemName, Protocol, Selection, defaults};
use magic_common::terminal::shell::Shell;
use magic_common::terminal::words::{joined, runs};
use magic_solver::Kernel;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The options that say how a command runs its starts, and not which.
#[derive(Clone, Default)]
pub struct Manner {
    pub budget: Option<f64>,
    pub threads: Option<usize>,
    pub kernel: Kernel,
    pub gpu: bool,
    pub plugins: Vec<PathBuf>,
    pub accept_edits: bool,
    /// The files of instances by their names. For the others, the folder's copies serve.
    pub instances: BTreeMap<String, PathBuf>,
    /// The options for the report.
    pub view: Vec<String>,
}

impl Manner {
    pub fn of(plan: &Plan) -> Self {
        Self {
            budget: plan.budget,
            threads: plan.threads,
            kernel: plan.kernel,
            gpu: plan.gpu,
            plugins: plan.code.paths.clone(),
            accept_edits: plan.code.accept_edits,
            instances: plan.paths.clone(),
            view: plan.view.clone(),
        }
    }
}

/// Shell text that runs a protocol to its end, on the instances that `folder` keeps, and otherwise
/// in the `given` manner. `program` is shell text already.
pub fn to_finish(
    program: &str,
    protocol: &Protocol,
    given: &Manner,
    folder: &Path,
    more: &[&str],
) -> String {
    // A plugin that was not given is known by its name alone.
    let path_of = |origin: &Origin| {
        let name = Path::new(origin.file.as_deref().unwrap_or("FILE.py"));
        given.plugins.iter().find(|path| path.ends_with(name)).cloned().unwrap_or(name.into())
    };
    let origins = protocol.plugins.methods.values().chain(protocol.plugins.problems.values());
    let manner = Manner {
        threads: given.threads,
        kernel: if protocol.reference_kernel { Kernel::Reference } else { given.kernel },
        gpu: given.gpu,
        view: given.view.clone(),
        plugins: BTreeSet::from_iter(origins.map(path_of)).into_iter().collect(),
        ..Manner::default()
    };
    let shell = Shell::NATIVE;
    let more = joined(more.iter().map(|word| format!(" {}", shell.word(word))), "");
    let commands = commands(protocol, &manner, folder, shell).into_iter();
    shell.sequence(commands.map(|options| format!("{program} {options}{more}")))
}

/// The options of the commands that make up a protocol, as shell text.
pub fn commands(protocol: &Protocol, manner: &Manner, folder: &Path, shell: Shell) -> Vec<String> {
    let spell = |selection| options(selection, protocol, manner, folder, shell);
    selections(protocol).iter().map(spell).collect()
}

/// Options at their default are left out.
fn options(
    selection: &Selection,
    protocol: &Protocol,
    manner: &Manner,
    folder: &Path,
    shell: Shell,
) -> String {
    let Manner { kernel, budget, .. } = manner;
    let limits = protocol.limits;
    let usual = |problem: &ProblemName| problem.usual_formulations() == selection.formulations;
    let formulations = joined(&selection.formulations, ",");
    let usual = if selection.problems.iter().all(usual) { &formulations } else { "" };
    let options = [
        ("problems", joined(&selection.problems, ","), defaults::PROBLEMS),
        ("orders", runs(&Vec::from_iter(selection.orders.iter().copied()), "..", ","), ""),
        ("formulations", formulations.clone(), usual),
        ("methods", joined(&selection.methods, ","), defaults::METHODS),
        (
            "baseline",
            joined(
                protocol.baseline.iter().filter(|method| selection.methods.contains(method)),
                "",
            ),
            "",
        ),
        ("starts", selection.starts.to_string(), defaults::STARTS),
        ("sample", joined(selection.sample, ""), ""),
        ("time-limit", format!("{}s", limits.time_limit_seconds), defaults::TIME_LIMIT),
        ("max-iterations", limits.max_iterations.to_string(), defaults::MAX_ITERATIONS),
        ("seed", protocol.seed.to_string(), defaults::SEED),
        ("threads", joined(manner.threads, ""), ""),
        ("kernel", kernel.to_string(), defaults::KERNEL),
        ("shard", protocol.shard.to_string(), defaults::SHARD),
        ("budget", budget.map_or("unlimited".into(), |seconds| format!("{seconds}s")), ""),
    ];
    let path_word = |path: &Path| shell.word(&path.to_string_lossy());
    let mut words = Vec::new();
    if !manner.plugins.is_empty() {
        words.push("--plugin".into());
        words.extend(manner.plugins.iter().map(|path| path_word(path)));
        if manner.accept_edits {
            words.push("--accept-edits".into());
        }
    }
    if !selection.files.is_empty() {
        let path = |file: &File| {
            manner.instances.get(&file.name).cloned().unwrap_or_else(|| folder.join(&file.name))
        };
        words.push("--instances".into());
        words
            .extend(BTreeSet::from_iter(selection.files.iter().map(|file| path_word(&path(file)))));
    }
    for (name, value, default) in options {
        if value != default {
            words.push(format!("--{name} {}", shell.word(&value)));
        }
    }
    if !protocol.trap_detection {
        words.push("--no-trap-detection".into());
    }
    // A command that has nothing for the GPU would be refused.
    if manner.gpu && suits_a_gpu(selection, protocol.seed) {
        words.push("--gpu".into());
    }
    words.extend(manner.view.iter().map(|word| shell.word(word)));
    words.join(" ")
}

fn suits_a_gpu(selection: &Selection, seed: u64) -> bool {
    let mut cases = selection.cases(seed).into_iter().flat_map(|(cases, _)| cases);
    cases.any(|planned| planned.case.suits_a_gpu())
}

/// Few selections that name these cases together. A folder that was extended may need several.
fn selections(protocol: &Protocol) -> Vec<Selection> {
    let whole = Selection::enclosing(protocol.cases.iter());
    // Every problem that takes files is given all of them.
    let names = BTreeSet::from_iter(whole.files.iter().map(|file| &file.name));
    let with_files = whole.problems.iter().filter(|problem| protocol.plugins.takes_files(problem));
    if whole.files.len() == names.len() * with_files.count()
        && whole.cases(protocol.seed).is_ok_and(|(all, _)| all == protocol.cases)
    {
        return vec![whole];
    }
    let mut selections: Vec<Selection> =
        protocol.requests().map(|cases| Selection::enclosing(cases.into_iter())).collect();
    let (with_files, without): (Vec<_>, Vec<_>) =
        selections.into_iter().partition(|selection| selection.orders.is_empty());
    selections = [
        join(without, |selection| &mut selection.orders),
        join(with_files, |selection| &mut selection.files),
    ]
    .concat();
    selections = join(selections, |selection| &mut selection.formulations);
    selections = join(selections, |selection| &mut selection.methods);
    join(selections, |selection| &mut selection.problems)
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
