//! The answers to requests about puzzles, as text.

use super::exit::Exit;
use super::flags::Flags;
use crate::api::{
    self, Answer, CountRequest, EffortRequest, Error, FindRequest, Interrupt, Outcome,
    PrintRequest, ReadRequest, RulesRequest, Subject, SudokuRequest, Task, Value,
};
use crate::terminal::console::{print, reader_has_left, remark, stream};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct File {
    /// A grid, a table, lists, JSON or LaTeX, as people's tools write them; - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Flags<ReadRequest>,
}

impl File {
    pub fn subject(&self) -> Result<(Subject, ReadRequest)> {
        Ok((Subject::File(self.file.clone()), self.reading.request()?))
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
    /// Until the file is read, Ctrl-C just ends the process.
    fn read(&self, (subject, reading): (Subject, ReadRequest)) -> Result<(Task, Interrupt)> {
        let task = Task::read(subject, &self.rules.request()?, &reading)?;
        task.remarks.iter().for_each(|remark| remark!("{remark}"));
        Ok((task, Interrupt::by_signals()?))
    }

    pub fn count(&self, subject: (Subject, ReadRequest), request: &CountRequest) -> Result<Exit> {
        let effort = self.effort.request()?;
        let (task, interrupt) = self.read(subject)?;
        let (count, outcome) = task.count(request, &effort, &interrupt)?;
        if outcome.shortfall.is_none() {
            print(&format!("{count}\n"))?;
        }
        Ok(Exit::after(&outcome, &interrupt))
    }
}

impl Find {
    pub fn run(&self, subject: (Subject, ReadRequest)) -> Result<Exit> {
        let (request, effort) = (self.find.request()?, self.search.effort.request()?);
        let (how, (task, interrupt)) = (self.print.request()?, self.search.read(subject)?);
        let searched = stream(|out| {
            let mut printer = task.printer(&how, out)?;
            let outcome = task.solve(&request, &effort, &interrupt, &mut |solution, method| {
                if request.all && reader_has_left() {
                    interrupt.raise();
                }
                printer.print(&solution, method)
            })?;
            Ok(printer.finish(outcome.unique).map(|()| outcome)?)
        });
        match searched {
            Ok(_) if request.all && reader_has_left() => Ok(Exit::Done),
            Ok(outcome) => Ok(Exit::after(&outcome, &interrupt)),
            Err(Error::Impossible(reason)) => Ok(Exit::after(&Outcome::short(reason), &interrupt)),
            Err(Error::BadInput(error)) => Err(error),
        }
    }
}

pub fn verify((subject, reading): (Subject, ReadRequest), rules: &RulesRequest) -> Result<Exit> {
    let (mut exit, mut number) = (Exit::Done, 0);
    let remark = stream(|out| {
        api::verify(subject, rules, &reading, &mut |verdict, is_one_of_several| {
            number += 1;
            if is_one_of_several {
                write!(out, "square {number}: ")?;
            }
            exit = if verdict.holds() { exit } else { Exit::No };
            Ok(writeln!(out, "{verdict}")?)
        })
    })?;
    remark.inspect(|remark| remark!("{remark}"));
    Ok(exit)
}

pub fn sudoku((subject, reading): (Subject, ReadRequest), request: &SudokuRequest) -> Result<Exit> {
    let mut interrupt = Interrupt::default();
    let begin = |remark: Option<String>| {
        remark.inspect(|remark| remark!("{remark}"));
        interrupt = Interrupt::by_signals()?;
        Ok(interrupt.clone())
    };
    let outcome = request.solve(subject, &reading, begin, &mut |answer| match answer {
        Answer::Solved(solution) => print(&(solution.spell() + "\n")),
        Answer::NotFound => print("unsolved\n"),
        Answer::Impossible(reason) => {
            remark!("{reason}");
            print("unsolved\n")
        }
    })?;
    let exit = Exit::after(&outcome, &interrupt);
    Ok(if interrupt.raised() { Exit::Interrupted } else { exit })
}
