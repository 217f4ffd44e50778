//! What must be known of a whole value before any of it is printed: its cycles, and which parts
//! `print` cannot put under a quote.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Inspect, Quotable, View};

#[derive(Default)]
pub(super) struct Survey {
    /// If the value has a cycle, each part that is reached twice. Otherwise none.
    pub shared: FxHashSet<usize>,
    /// The parts that are, or hold, a struct, a set or a mutable pair.
    pub unquotable: FxHashSet<usize>,
}

/// A value whose parts are being visited.
struct Visit<V> {
    identity: usize,
    parts: std::vec::IntoIter<V>,
    unquotable: bool,
}

pub(super) fn survey<I: Inspect>(inspect: &I, value: &I::Value) -> Survey {
    let mut found = Survey::default();
    let mut finished = FxHashMap::<usize, bool>::default();
    let mut has_cycle = false;
    let mut path = vec![Visit { identity: 0, parts: vec![value.clone()].into_iter(), unquotable: false }];
    while let Some(mut visit) = path.pop() {
        let Some(part) = visit.parts.next() else {
            let Some(parent) = path.last_mut() else { break };
            finished.insert(visit.identity, true);
            if visit.unquotable {
                found.unquotable.insert(visit.identity);
                parent.unquotable = true;
            }
            continue;
        };
        let view = inspect.view(&part);
        let identity = view.has_parts().then(|| inspect.identity(&part));
        let met_before = identity.and_then(|identity| Some((identity, *finished.get(&identity)?)));
        if let Some((identity, is_finished)) = met_before {
            has_cycle |= !is_finished;
            found.shared.insert(identity);
            visit.unquotable |= found.unquotable.contains(&identity);
        }
        visit.unquotable |= matches!(view, View::Custom(Quotable::Never));
        path.push(visit);
        if let (Some(identity), None) = (identity, met_before) {
            finished.insert(identity, false);
            let unquotable = matches!(view, View::Struct(..) | View::Object(_) | View::Set(..) | View::MutablePair(..));
            path.push(Visit { identity, parts: view.into_parts().into_iter(), unquotable });
        }
    }
    if !has_cycle {
        found.shared.clear();
    }
    found
}
