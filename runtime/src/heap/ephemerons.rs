//! The entries of weak and ephemeron tables in a major collection. A minor one takes them all for strong.
//!
//! Marking leaves such entries alone. Afterwards, an entry whose key is alive is marked, which may bring more keys and
//! tables to life. An entry whose key is not yet alive waits under that key, so a chain of any length takes linear time.

use rustc_hash::FxHashMap;
use scvc_scalars::Retention;

use super::major::Marked;
use crate::value::Value;

/// Marks the entries that stay, and takes the others out of their tables.
pub fn settle(heap: &mut Marked) {
    let mut waiting: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
    let (mut kept, mut pending, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(table) = heap.weak_tables.pop() {
        let holds_values = table.retention() == Retention::Weak;
        table.for_each(&mut |key, value| {
            // A number can always be made again. A key under a contract lives as long as the value itself, so
            // that removing the contract changes nothing.
            let is_alive = key.is_number() || heap.is_alive(key.underlying());
            if is_alive { &mut kept } else { waiting.entry(key.underlying()).or_default() }.extend([key, value]);
            kept.extend(holds_values.then_some(value));
        });
        while let Some(value) = kept.pop() {
            heap.trace(value, &mut pending, &mut |marked| kept.extend(waiting.remove(&marked).into_iter().flatten()));
        }
        tables.push(table);
    }
    tables.into_iter().for_each(|table| table.drop_keys(|key| !heap.is_alive(key)));
}
