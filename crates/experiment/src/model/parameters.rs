//! The parameters in a name such as `mine[first=1,second=[0.5,1.5]]`.

use anyhow::{Context, Result, bail, ensure};
use magic_common::terminal::words::joined;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The most names that the sweeps of one option may give.
const MAX_COMBINATIONS: usize = 1000;

/// The value of one keyword argument.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Flag(bool),
    Whole(i128),
    Real(f64),
    Word(String),
    /// The `None` of Python.
    None,
}

impl Argument {
    pub(super) fn of_number(number: f64) -> Self {
        let is_whole = number.fract() == 0.0 && number.abs() < 1e16;
        if is_whole { Self::Whole(number as i128) } else { Self::Real(number) }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Whole(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }

    /// Numbers come first, by their size. The other values follow, by their spelling.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self.number(), other.number()) {
            (Some(ours), Some(theirs)) => ours.total_cmp(&theirs),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => self.to_string().cmp(&other.to_string()),
        }
    }

    fn read(text: &str) -> Result<Self> {
        let text = text.trim();
        let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
        Ok(match (text.to_lowercase().parse(), text.parse(), text.parse::<f64>()) {
            (Ok(flag), ..) => Self::Flag(flag),
            (_, Ok(whole), _) => Self::Whole(whole),
            (.., Ok(real)) if real.is_nan() => bail!("NaN is not a value"),
            (.., Ok(real)) => Self::of_number(real),
            _ if text == "None" => Self::None,
            _ if is_word => Self::Word(text.into()),
            _ => bail!("{text:?} is not a number, true, false, None or a word"),
        })
    }
}

/// Each value has one spelling.
impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Whole(number) => number.fmt(f),
            Self::Real(number) if (1e-4..1e16).contains(&number.abs()) => number.fmt(f),
            Self::Real(number) => write!(f, "{number:e}"),
            Self::Word(word) => word.fmt(f),
            Self::None => "None".fmt(f),
        }
    }
}

/// A name, and for each of its keys the values that it takes in turn.
pub(super) struct Sweep<'a> {
    pub name: &'a str,
    pub values: BTreeMap<&'a str, Vec<Argument>>,
}

impl<'a> Sweep<'a> {
    pub fn read(text: &'a str) -> Result<Self> {
        let text = text.trim();
        let Some((name, rest)) = text.split_once('[') else {
            return Ok(Self { name: text, values: BTreeMap::new() });
        };
        let values =
            read_values(rest).with_context(|| format!("cannot read the parameters of {text:?}"))?;
        Ok(Self { name: name.trim(), values })
    }

    pub fn combinations(&self) -> usize {
        self.values.values().map(Vec::len).fold(1, usize::saturating_mul)
    }

    /// The brackets of each combination, with sorted keys. Without a key there is one empty text.
    pub fn brackets(&self) -> Vec<String> {
        let mut combinations = vec![Vec::new()];
        for (key, values) in &self.values {
            let mut longer = Vec::new();
            for known in &combinations {
                for value in values {
                    longer.push([&known[..], &[format!("{key}={value}")]].concat());
                }
            }
            combinations = longer;
        }
        let text = |pairs: Vec<String>| {
            if pairs.is_empty() { String::new() } else { format!("[{}]", joined(pairs, ",")) }
        };
        combinations.into_iter().map(text).collect()
    }
}

/// `text` follows the opening bracket.
fn read_values(text: &str) -> Result<BTreeMap<&str, Vec<Argument>>> {
    let inside = text.strip_suffix(']').context("they must end with ]")?;
    let mut values = BTreeMap::new();
    for pair in split_at_outer_commas(inside)?.into_iter().filter(|pair| !pair.trim().is_empty()) {
        let (key, value) = pair.split_once('=').with_context(|| {
            format!(
                "expected key=value, not {pair:?}; a list of values needs brackets, as in \
                 step=[0.5,1]"
            )
        })?;
        let key = key.trim();
        let value = value.trim();
        let is_identifier = key.starts_with(|c: char| !c.is_ascii_digit())
            && key.chars().all(|c| c.is_alphanumeric() || c == '_');
        ensure!(is_identifier, "{key:?} is not the name of an argument");
        let list = value.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(value);
        let arguments = list.split(',').map(Argument::read).collect::<Result<_>>();
        let arguments = arguments.with_context(|| format!("the value of {key}"))?;
        ensure!(values.insert(key, arguments).is_none(), "{key} is given twice");
    }
    Ok(values)
}

fn split_at_outer_commas(text: &str) -> Result<Vec<&str>> {
    let mut parts = Vec::new();
    let mut depth = 0usize;
    let mut beginning = 0;
    for (index, character) in text.char_indices() {
        match character {
            '[' => depth += 1,
            ']' => {
                depth =
                    depth.checked_sub(1).with_context(|| format!("{text:?} has a ] without a ["))?
            }
            ',' if depth == 0 => {
                parts.push(&text[beginning..index]);
                beginning = index + 1;
            }
            _ => {}
        }
    }
    ensure!(
        depth == 0,
        "{text:?} has a [ that is not closed; put the whole list in quotation marks"
    );
    parts.push(&text[beginning..]);
    Ok(parts)
}

/// `mine-[0.3,0.5][a=1]` gives `mine-0.3` and `mine-0.5`, and the rest. Any other name gives one
/// empty text, and is itself the rest.
fn split_a_list_of_numbers(text: &str) -> Result<(Vec<String>, &str)> {
    let Some((stem, rest)) =
        text.split_once('[').filter(|(stem, _)| stem.trim_end().ends_with('-'))
    else {
        return Ok((vec![String::new()], text));
    };
    let (list, rest) = rest.split_once(']').with_context(|| format!("{text:?} lacks a ]"))?;
    let with_stem = |number: &str| {
        let number = number.trim();
        ensure!(number.parse::<f64>().is_ok(), "in {text:?}, {number:?} is not a number");
        Ok(format!("{}{number}", stem.trim()))
    };
    let is_well_ended = rest.trim().is_empty() || rest.trim().starts_with('[');
    ensure!(is_well_ended, "in {text:?}, only parameters in brackets may follow the list");
    Ok((list.split(',').map(with_stem).collect::<Result<_>>()?, rest))
}

/// The names in lists with commas. A sweep gives a name for each of its combinations.
pub fn expand_names(lists: &[String]) -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    let mut swept = 0usize;
    for list in lists {
        // In `dr, tuned` a shell ends the first word after the comma.
        let list = list.strip_suffix(',').filter(|_| lists.len() > 1).unwrap_or(list);
        for text in split_at_outer_commas(list)? {
            let (heads, brackets) = split_a_list_of_numbers(text)?;
            let sweep = Sweep::read(brackets)?;
            if !sweep.values.is_empty() || heads.len() > 1 {
                swept = swept.saturating_add(sweep.combinations().saturating_mul(heads.len()));
            }
            ensure!(
                swept <= MAX_COMBINATIONS,
                "{swept} combinations of parameters are past the limit of {MAX_COMBINATIONS}"
            );
            for head in heads {
                let name = |brackets: &String| format!("{head}{}{brackets}", sweep.name);
                names.extend(sweep.brackets().iter().map(name));
            }
        }
    }
    Ok(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(list: &str) -> Result<Vec<String>> {
        expand_names(&[list.into()]).map(Vec::from_iter)
    }

    #[test]
    fn lists_give_their_product_in_one_spelling() {
        let names = expand("dr, m[ b=[1.0, 1e-8], a=[TRUE,Fast] ],m[a=true,b=+1],n[]").unwrap();
        let expected = "dr m[a=Fast,b=1] m[a=Fast,b=1e-8] m[a=true,b=1] m[a=true,b=1e-8] n";
        assert_eq!(names.join(" "), expected);
        assert_eq!(expand("m[a=-0.0,b=.50,c=1e3]").unwrap(), ["m[a=0,b=0.5,c=1000]"]);
        let names = expand("reduced-[0.3, 1],m-[2][a=[1,2]]").unwrap();
        assert_eq!(names.join(" "), "m-2[a=1] m-2[a=2] reduced-0.3 reduced-1");
    }

    #[test]
    fn malformed_parameters_name_their_cause() {
        let digits = "[0,1,2,3,4,5,6,7,8,9]";
        let too_many = format!("m[a={digits},b={digits},c={digits},d=[1,2]]");
        for (list, cause) in [
            ("m[a=1", "not closed"),
            ("m]", "without a ["),
            ("m[a=1]x", "must end with"),
            ("m[a=1,2]", "needs brackets"),
            ("m[a=1,a=2]", "given twice"),
            ("m[a=[]]", "is not a number"),
            ("m[a=[[1]]]", "is not a number"),
            ("m[a=nan]", "NaN"),
            ("m-[1,x]", "is not a number"),
            ("m-[]", "is not a number"),
            ("m-[1]5", "may follow the list"),
            ("m[=1]", "not the name"),
            (&too_many, "2000 combinations"),
        ] {
            let message = format!("{:#}", expand(list).unwrap_err());
            assert!(message.contains(cause), "{list}: {message}");
        }
    }
}
