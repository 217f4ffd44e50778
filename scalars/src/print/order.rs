//! The order in which a table prints: that of its keys, if they are all of one ordered kind.

use std::cmp::Ordering;

use super::{Inspect, View};
use crate::Datum;

pub(super) fn sort_by_keys<I: Inspect>(inspect: &I, entries: &mut Vec<(I::Value, I::Value)>) {
    let atom = |(key, _): &(I::Value, _)| if let View::Atom(atom) = inspect.view(key) { Some(atom) } else { None };
    let Some(keys) = entries.iter().map(atom).collect::<Option<Vec<Datum>>>() else { return };
    if keys.iter().all(|key| compare(&keys[0], key).is_some()) {
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&left, &right| compare(&keys[left], &keys[right]).unwrap_or(Ordering::Equal));
        *entries = order.into_iter().map(|index| entries[index].clone()).collect();
    }
}

fn compare(left: &Datum, right: &Datum) -> Option<Ordering> {
    match (left, right) {
        (Datum::Number(left), Datum::Number(right)) if left.is_real() && right.is_real() => left.compare(right),
        (Datum::Symbol(left), Datum::Symbol(right))
        | (Datum::Keyword(left), Datum::Keyword(right))
        | (Datum::String(left), Datum::String(right)) => Some(left.cmp(right)),
        (Datum::Bytes(left), Datum::Bytes(right)) => Some(left.cmp(right)),
        _ => None,
    }
}
