//! What printing would read. Data under a contract or an impersonator must be read through that first.

use std::collections::HashMap;

use super::{Inspect, View};

/// The cells of a container or a struct that printing shows, in order. A table has each key before its value.
pub fn shown_parts<I: Inspect>(inspect: &I, value: &I::Value) -> Vec<I::Value> {
    match inspect.view(value) {
        View::Pair(first, second) | View::MutablePair(first, second) => vec![first, second],
        View::Box(content) => vec![content],
        View::Vector(parts) | View::Struct(_, parts) | View::Prefab(_, _, parts) => parts,
        View::Hash(_, entries) => entries.into_iter().flat_map(<[_; 2]>::from).collect(),
        _ => Vec::new(),
    }
}

/// Whether printing comes to a value that `is_wanted`, and to no cycle.
pub fn shows_any<I: Inspect>(inspect: &I, value: I::Value, is_wanted: impl Fn(&I::Value) -> bool) -> bool {
    let (mut is_finished, mut is_found) = (HashMap::new(), false);
    let mut open = vec![(None, vec![value])];
    while let Some((owner, parts)) = open.last_mut() {
        let Some(part) = parts.pop() else {
            is_finished.extend(owner.map(|owner| (owner, true)));
            open.pop();
            continue;
        };
        is_found |= is_wanted(&part);
        let parts = shown_parts(inspect, &part);
        let Some(identity) = (!parts.is_empty()).then(|| inspect.identity(&part)) else { continue };
        match is_finished.get(&identity) {
            Some(false) => return false,
            Some(true) => {}
            None => {
                is_finished.insert(identity, false);
                open.push((Some(identity), parts));
            }
        }
    }
    is_found
}
