//! How a message names an option in Python.

use runner::api::Mention;

/// For example, `--values any` is `values="any"` here.
pub fn in_python(mention: &Mention) -> String {
    match mention {
        Mention::Option(name) | Mention::Command(name) => (*name).into(),
        Mention::WithValue(name, value) if value.parse::<i64>().is_ok() => {
            format!("{name}={value}")
        }
        Mention::WithValue(name, value) => format!("{name}={value:?}"),
        Mention::On(name) => format!("{name}=True"),
        Mention::Off(name) => format!("{name}=False"),
    }
}
