//! A TOML file whose keys are the keywords of a request.

use super::request::Request;
use super::value::Value;
use anyhow::{Context, Result, bail, ensure};
use magic_common::text;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use toml::Spanned;

pub fn read<R: Request>(path: &Path) -> Result<R> {
    let content = text::read(path, 1)?;
    let name = text::name(path);
    let table: BTreeMap<Spanned<String>, toml::Value> =
        toml::from_str(&content).with_context(|| format!("cannot read {name} as TOML"))?;
    let mut request = R::default();
    let mut seen = BTreeSet::new();
    for (key, value) in table {
        let line = content[..key.span().start].matches('\n').count() + 1;
        let key = key.get_ref().to_lowercase().replace('_', "-");
        let is_known = R::keyword(&key).is_some();
        let set = || {
            ensure!(seen.insert(key.clone()), "it is given twice");
            ensure!(key != "config", "one config file cannot name another");
            match value {
                toml::Value::Table(labels) if key.ends_with("label") => {
                    request.set(&key, &entries(labels)?)
                }
                _ => request.set(&key, &typed(value)?),
            }
        };
        let unknown = if is_known { "" } else { "unknown key " };
        set().with_context(|| format!("{name}, line {line}: {unknown}`{key}`"))?;
    }
    Ok(request)
}

/// A table of labels, as the list that a command line gives.
fn entries(labels: toml::Table) -> Result<Value> {
    let entry = |(name, text)| Ok(Value::Text(format!("{name}={}", typed(text)?.word()?)));
    labels.into_iter().map(entry).collect::<Result<_>>().map(Value::List)
}

fn typed(value: toml::Value) -> Result<Value> {
    Ok(match value {
        toml::Value::Boolean(flag) => Value::Flag(flag),
        toml::Value::Integer(number) => Value::Whole(number.into()),
        toml::Value::Float(number) => Value::Real(number),
        toml::Value::String(text) => Value::Text(text),
        toml::Value::Array(items) => {
            Value::List(items.into_iter().map(typed).collect::<Result<_>>()?)
        }
        _ => bail!("it must be a text, a number or a list of them"),
    })
}
