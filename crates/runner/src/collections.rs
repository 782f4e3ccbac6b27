//! Builds sets and maps by insertion. Their own `from_iter` compiles a whole sorting algorithm for
//! each type and caller, which lengthens the build.

use std::collections::{BTreeMap, BTreeSet};

pub fn set_of<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set
}

pub fn map_of<K: Ord, V>(entries: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, V> {
    let mut map = BTreeMap::new();
    map.extend(entries);
    map
}
