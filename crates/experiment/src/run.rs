//! The experiment: opens the folder, runs what is open, and says where things stand.

use super::model::{Device, Plan, Protocol, Status, Subject};
use super::offers::Offers;
use super::recognition::Probing;
use super::remaining::Machine;
use super::searches::{self, Faults, Gpu, Setup};
use super::store::checkpoint::Checkpoints;
use super::store::{Folder, Results, Run, Wanted, merge};
use anyhow::{Context, Result};
use magic_common::terminal::Interrupt;
use magic_common::terminal::console::remark;
use magic_common::terminal::options::option;
use magic_common::terminal::words::{self, counted, duration, listed, paragraph, some_of};
use magic_common::turns::Deadline;
use std::collections::BTreeSet;
use std::path::Path;
use std::time::{Duration, SystemTime};

pub struct Ended<Report> {
    pub report: Report,
    /// Where things stand, in a few lines.
    pub closing: String,
}

/// `publish` makes the outputs of the folder: from time to time during the run, and at its end.
pub fn run<Report>(
    plan: &Plan,
    probing: &Probing,
    out: &Path,
    interrupt: &Interrupt,
    publish: impl Fn(&Results) -> Report,
) -> Result<Ended<Report>> {
    let seconds = plan.budget.unwrap_or(f64::INFINITY) - probing.charged_seconds();
    let mut deadline = Deadline::new(seconds.max(0.0), interrupt);
    let kernel = plan.kernel.resolve()?;
    let mut gpu = plan.gpu.then(Gpu::open).transpose()?;
    let mut folder = Folder::open(out)?;
    let mut results = folder.read()?;
    let settings = results.extend(&plan.protocol, out)?;
    if settings.limits != plan.protocol.limits {
        remark!(
            "The folder keeps its limit of {} per start. A start that reaches {} pauses there, and \
             stays open.",
            settings.limits,
            plan.protocol.limits
        );
    }

    let wanted =
        Vec::from_iter(results.wanted_by(&plan.protocol).filter(|wanted| wanted.len() > 0));
    let has_plugins_to_run = wanted.iter().any(|wanted| wanted.case.runs_in_python());
    let progress_before = progress(&results);
    let mut faults = Faults::default();
    if wanted.is_empty() {
        remark!("Nothing to run in {}. Its tables and figures are written again.", out.display());
        folder.save(&results)?;
    } else if seconds < 0.0 {
        // The probes have used the whole budget, which is said below.
        folder.save(&results)?;
    } else {
        if let Some(gpu) = &mut gpu {
            let cases = wanted.iter().map(|wanted| wanted.case).filter(|case| case.suits_a_gpu());
            gpu.prepare(&Vec::from_iter(cases), plan, interrupt)?;
            // Compiling must not use up a short budget, or no run would make progress.
            deadline = deadline.after(deadline.seconds);
        }
        announce(plan, &wanted, kernel, gpu.as_ref(), out);
        announce_the_end(plan, seconds);
        Checkpoints::of(out).adopt(&merge::sources(&[out.into()]), &results)?;
        let run = Run::begin(&settings, kernel, gpu.as_ref().and_then(Gpu::as_used), plan);
        if let Some(manifest) = &mut results.manifest {
            manifest.runs.push(run);
        }
        let mut search = || {
            folder.save_as_journal(&results)?;
            let setup = Setup {
                plan,
                folders_limits: settings.limits,
                gpu: gpu.as_ref(),
                without_warm_up: &probing.hanging,
                deadline: deadline.clone(),
                publish: &|results| drop(publish(results)),
            };
            let faults = searches::run(setup, &mut folder, &mut results)?;
            results.touch_last_run();
            folder.save(&results).map(|()| faults)
        };
        faults = search().context(
            "the run stopped, but the stored results are intact, and the same command continues it",
        )?;
    }
    Checkpoints::of(out).tidy(&results);

    let report = publish(&results);
    if let Some(cause) = faults.first_failure {
        remark!("{} failed. The first cause: {cause}.", counted(faults.failed, "start"));
    }
    if !interrupt.raised() && faults.fault.is_none() {
        let is_stuck = has_plugins_to_run && progress(&results) == progress_before;
        let advice = unfinished_generator(&results, plan).into_iter();
        for advice in advice.chain(no_progress(plan).filter(|_| is_stuck)) {
            remark!("{}", paragraph(&advice));
        }
    }
    if let Some(fault) = faults.fault {
        anyhow::bail!(
            "{fault:#}\nThat start stays open. The other results are in {}.",
            out.display()
        );
    }
    let machine = Machine { threads: plan.thread_count(), gpu: gpu.as_ref() };
    let offers = Offers { results: &results, settings: &settings, plan, machine, folder: out };
    let closing = format!(
        "{} {}. Results are in {}.\n{}",
        if interrupt.raised() { "Interrupted after" } else { "Done in" },
        duration(probing.seconds + deadline.elapsed()),
        out.display(),
        offers.in_words()?
    );
    Ok(Ended { report, closing })
}

fn announce(
    plan: &Plan,
    wanted: &[Wanted],
    kernel: magic_solver::Kernel,
    gpu: Option<&Gpu>,
    folder: &Path,
) {
    let Protocol { cases, shard, .. } = &plan.protocol;
    let subjects = BTreeSet::from_iter(cases.iter().map(|planned| planned.case.subject()));
    let mut kinds = Vec::from_iter(subjects.iter().map(Subject::kind));
    kinds.dedup();
    let methods = BTreeSet::from_iter(cases.iter().map(|planned| planned.case.method.clone()));
    let orders = BTreeSet::from_iter(cases.iter().map(|planned| planned.case.order));
    let on_threads =
        format!("on {} with the {kernel} kernel", counted(plan.thread_count(), "thread"));
    let (place, division) = match gpu {
        Some(gpu) => (String::new(), division(plan, wanted, gpu, &on_threads)),
        None => (format!(" {on_threads},"), String::new()),
    };
    let running = format!(
        "Running {} ({}; {}; {}; {} each{}){place} into {}.{division}",
        counted(wanted.iter().map(Wanted::len).sum(), "open start"),
        some_of(kinds, ", "),
        listed(&Vec::from_iter(methods)),
        words::orders(&Vec::from_iter(orders)),
        counted(cases[0].starts as usize, "start"),
        if shard.count > 1 { format!("; shard {shard}") } else { String::new() },
        folder.display()
    );
    remark!("{}", paragraph(&running));
}

/// `seconds` are what is left of the budget.
fn announce_the_end(plan: &Plan, seconds: f64) {
    let Protocol { limits, trap_detection, .. } = &plan.protocol;
    let stop = match plan.budget {
        Some(budget) => {
            let end = humantime::format_rfc3339_seconds(
                SystemTime::now() + Duration::from_secs_f64(seconds),
            );
            format!("or when its budget of {} is spent ({end})", duration(budget))
        }
        None => "and has no budget".into(),
    };
    let trapped = if *trap_detection { ", trapped" } else { "" };
    let ending = format!(
        "A start ends when solved{trapped} or at {limits}. This run stops when none is open, \
         {stop}. Ctrl-C saves everything."
    );
    remark!("{}", paragraph(&ending));
}

/// Sentences that say which starts run on the card, and which on the threads.
fn division(plan: &Plan, wanted: &[Wanted], gpu: &Gpu, on_threads: &str) -> String {
    let on = |device| wanted.iter().filter(move |wanted| plan.device_of(wanted.case) == device);
    let starts = |device| counted(on(device).map(Wanted::len).sum(), "start");
    let orders = Vec::from_iter(on(Device::Gpu).map(|wanted| wanted.case.order));
    let mut sentences = if orders.is_empty() {
        " No start that the GPU can run is open.".into()
    } else {
        let orders = words::orders(&orders);
        format!(" The GPU ({}) runs {} of binary dr, {orders}.", gpu.name(), starts(Device::Gpu))
    };
    if on(Device::Cpu).next().is_some() {
        sentences += &format!(" The CPU runs {} {on_threads}.", starts(Device::Cpu));
    }
    sentences
}

/// It grows whenever a start advances or is decided.
fn progress(results: &Results) -> u128 {
    let rows = results.cases().flat_map(|rows| rows.stored());
    rows.map(|row| u128::from(row.iterations) + u128::from(row.status != Status::Open)).sum()
}

/// Why a run of plugins has advanced no start.
fn no_progress(plan: &Plan) -> Option<String> {
    let budget = plan.budget.filter(|&budget| budget > 0.0)?;
    Some(format!(
        "No start has advanced within the budget of {}. Before it records a start, each run makes \
         up to 48 iterations of each plugin, to recognise it and to warm it up. So the same command \
         would do no more. Give a larger {}, or `unlimited`.",
        duration(budget),
        option("budget")
    ))
}

/// Advice, if the budget has cut off a start that each run must replay from its seed.
fn unfinished_generator(results: &Results, plan: &Plan) -> Option<String> {
    let budget = plan.budget?;
    let replayed = results
        .wanted_by(&plan.protocol)
        .flat_map(|wanted| wanted.begun)
        .filter(|row| row.case.method.plugin().is_some());
    let longest =
        replayed.max_by(|a, b| a.seconds.total_cmp(&b.seconds)).filter(|row| row.iterations > 0)?;
    Some(format!(
        "A generator cannot be saved, so each run begins an open start of {} again. One has run \
         for {} without ending. If it needs more than the budget of {}, no such run will finish \
         it. Give a larger {}, or `unlimited`, or a lower limit per start in a new folder.",
        longest.case.method,
        duration(longest.seconds),
        duration(budget),
        option("budget")
    ))
}
