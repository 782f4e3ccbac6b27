//! The answers to requests about puzzles, as text.

use super::exit::Exit;
use super::flags::Flags;
use crate::api::{
    self, Answer, CountRequest, EffortRequest, Error, FindRequest, Interrupt, Outcome,
    PrintRequest, ReadRequest, RulesRequest, Subject, SudokuRequest, Task, Value,
};
use anyhow::Result;
use magic_common::terminal::console::{
    print, raise_when_the_reader_leaves, reader_has_left, remark, stream,
};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct File {
    /// A file with a grid, a table, lists, JSON or LaTeX. The name - means standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Flags<ReadRequest>,
}

impl File {
    pub fn subject(&self) -> Result<(Subject, ReadRequest)> {
        Ok((Subject::file(&self.file)?, self.reading.request()?))
    }

    pub fn subject_or_order(&self) -> Result<(Subject, ReadRequest)> {
        match self.file.to_str().filter(|name| name.parse::<i128>().is_ok()) {
            Some(order) => of_order(order),
            None => self.subject(),
        }
    }
}

pub fn of_order(order: &str) -> Result<(Subject, ReadRequest)> {
    Ok((Subject::Order(api::order(&Value::Text(order.into()))?), ReadRequest::default()))
}

#[derive(clap::Args)]
pub struct Search {
    #[command(flatten)]
    rules: Flags<RulesRequest>,
    #[command(flatten)]
    effort: Flags<EffortRequest>,
}

#[derive(clap::Args)]
pub struct Find {
    #[command(flatten)]
    find: Flags<FindRequest>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    print: Flags<PrintRequest>,
}

impl Search {
    /// While the file is awaited, Ctrl-C just ends the process, and no clock runs.
    fn read(&self, (subject, reading): (Subject, ReadRequest)) -> Result<(Task, Interrupt)> {
        let rules = self.rules.request()?;
        let effort = self.effort.request()?;
        let interrupt = interrupt()?;
        let task = Task::read(subject, &rules, &reading, &effort, &interrupt)?;
        for remark in &task.remarks {
            remark!("{remark}");
        }
        Ok((task, interrupt))
    }

    pub fn count(&self, subject: (Subject, ReadRequest), request: &CountRequest) -> Result<Exit> {
        let (mut task, interrupt) = self.read(subject)?;
        let (count, outcome) = task.count(request)?;
        if outcome.shortfall.is_none() {
            print(&format!("{count}\n"))?;
        }
        Ok(Exit::after(&outcome, &interrupt))
    }
}

/// It is raised by a signal, and when nobody reads the output any more.
fn interrupt() -> Result<Interrupt> {
    let interrupt = Interrupt::by_signals()?;
    raise_when_the_reader_leaves(&interrupt);
    Ok(interrupt)
}

impl Find {
    pub fn run(&self, subject: (Subject, ReadRequest)) -> Result<Exit> {
        let request = self.find.request()?;
        let how = self.print.request()?;
        let (mut task, interrupt) = self.search.read(subject)?;
        let mut has_printed = false;
        let searched = stream(|out| {
            let mut printer = task.printer(&how, out);
            let outcome = task.solve(&request, &mut |solution, method| {
                has_printed = true;
                let Some(printer) = &mut printer else { return Ok(()) };
                printer.print(&solution, method)?;
                // A listing has too many squares to flush each.
                if method == "exact" { Ok(()) } else { printer.flush() }
            })?;
            if let Some(printer) = printer {
                printer.finish(outcome.unique)?;
            }
            Ok(outcome)
        });
        match searched {
            Ok(_) if has_printed && reader_has_left() => Ok(Exit::Done),
            Ok(outcome) => Ok(Exit::after(&outcome, &interrupt)),
            Err(Error::Impossible(reason)) => Ok(Exit::after(&Outcome::short(reason), &interrupt)),
            Err(Error::BadInput(error)) => Err(error),
        }
    }
}

pub fn verify((subject, reading): (Subject, ReadRequest), rules: &RulesRequest) -> Result<Exit> {
    let mut exit = Exit::Done;
    let mut number = 0;
    let remark = stream(|out| {
        api::verify(subject, rules, &reading, &mut |verdict, is_one_of_several| {
            number += 1;
            if is_one_of_several {
                write!(out, "square {number}: ")?;
            }
            if !verdict.holds() {
                exit = Exit::No;
            }
            Ok(writeln!(out, "{verdict}")?)
        })
    })?;
    if let Some(remark) = remark {
        remark!("{remark}");
    }
    Ok(exit)
}

pub fn sudoku((subject, reading): (Subject, ReadRequest), request: &SudokuRequest) -> Result<Exit> {
    let mut interrupt = Interrupt::default();
    let begin = |remark: Option<String>| {
        if let Some(remark) = remark {
            remark!("{remark}");
        }
        interrupt = self::interrupt()?;
        Ok(interrupt.clone())
    };
    let outcome = stream(|out| {
        request.solve(subject, &reading, begin, &mut |answer| {
            match answer {
                Answer::Solved(solution) => writeln!(out, "{}", solution.spell())?,
                Answer::NotFound(count) => {
                    (0..count).try_for_each(|_| writeln!(out, "unsolved"))?
                }
                Answer::Impossible(reason) => {
                    remark!("{reason}");
                    writeln!(out, "unsolved")?
                }
            }
            Ok(out.flush()?)
        })
    })?;
    let exit = Exit::after(&outcome, &interrupt);
    Ok(if interrupt.raised() && !reader_has_left() { Exit::Interrupted } else { exit })
}
