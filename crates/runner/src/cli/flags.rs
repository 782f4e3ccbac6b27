//! The keywords of a request as options of the command line.

use crate::api::{Keyword, Request, Value};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use magic_common::terminal::words::joined;
use magic_solver::{Method, catalogue::PROBLEMS};
use std::marker::PhantomData;
use std::path::PathBuf;

/// The options that were given.
pub struct Flags<R> {
    pub given: Vec<(String, Value)>,
    request: PhantomData<R>,
}

impl<R: Request> Flags<R> {
    pub fn request(&self) -> anyhow::Result<R> {
        R::of(&self.given)
    }
}

fn options<R>(keyword: &Keyword<R>) -> Vec<Arg> {
    let option = Arg::new(keyword.name).long(keyword.option());
    let mut help = keyword.help.trim().to_owned();
    if keyword.placeholder.starts_with("METHOD") {
        help += &format!(" {}", Method::NAMES.join(", "));
    } else if keyword.placeholder == "PROBLEMS" {
        help += &format!(" {}", joined(PROBLEMS.iter().flat_map(|problem| problem.names), ", "));
    }
    if let Some(default) = keyword.default {
        help += &format!(" [default: {default}]");
    }
    let with_value = option.clone().value_name(keyword.placeholder);
    let option = match keyword.placeholder {
        "" => option.action(ArgAction::SetTrue),
        "FILE..." => with_value
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .num_args(1..)
            .action(ArgAction::Append),
        "METHODS" | "PROBLEMS" | "FORMULATIONS" => with_value.num_args(1..),
        "DIR" | "FILE" => with_value.value_parser(value_parser!(PathBuf)),
        list if list.ends_with("...") => with_value.action(ArgAction::Append),
        _ => with_value.allow_hyphen_values(true),
    };
    let negation = (keyword.default == Some("true")).then(|| {
        let negation =
            Arg::new(format!("no_{}", keyword.name)).long(format!("no-{}", keyword.option()));
        let help = format!("Turn --{} off", keyword.option());
        negation.action(ArgAction::SetTrue).overrides_with(keyword.name).help(help)
    });
    [option.help(help)].into_iter().chain(negation).collect()
}

fn value(matches: &ArgMatches, name: &str) -> Option<Value> {
    let mut items: Vec<Value> = match (matches.try_get_many(name), matches.try_get_many(name)) {
        (Ok(texts), _) => texts?.cloned().map(Value::Text).collect(),
        (_, Ok(paths)) => paths?.cloned().map(Value::Path).collect(),
        _ => return matches.get_flag(name).then_some(Value::Flag(true)),
    };
    if items.len() == 1 { items.pop() } else { Some(Value::List(items)) }
}

impl<R: Request> clap::Args for Flags<R> {
    fn augment_args(command: Command) -> Command {
        command.args(R::KEYWORDS.iter().flat_map(options))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<R: Request> clap::FromArgMatches for Flags<R> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let names = R::KEYWORDS.iter().flat_map(options).map(|option| option.get_id().to_string());
        let given = names.filter_map(|name| value(matches, &name).map(|value| (name, value)));
        Ok(Self { given: given.collect(), request: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
