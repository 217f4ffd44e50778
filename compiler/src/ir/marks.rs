//! Which calls can see an immediate mark.
//!
//! A function *reads the mark* if it has an [`Operation::ImmediateMark`], or tail-calls a function that
//! reads the mark. Whether a call of such a function is a tail call is part of the program's meaning,
//! so no pass may change that. For every other callee it is not, and a mark on the call can be dropped.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

use super::*;

/// At least the callees that read the mark. No pass makes a new one, so the set stays valid.
#[derive(Debug, Default)]
pub struct MarkReaders {
    functions: EntitySet<FunctionId>,
    /// For each entry, whether that of some closure or wrapper reads the mark.
    entries: [bool; Entry::COUNT],
}

impl MarkReaders {
    pub fn of(unit: &Unit) -> MarkReaders {
        let reads =
            |function: &Function| function.instructions().any(|next| next.operation == Operation::ImmediateMark);
        let direct = unit.functions.iter().filter(|(_, function)| reads(function));
        let mut pending: Vec<Callee> = direct.map(|(id, _)| Callee::Direct(id)).collect();
        let mut readers = MarkReaders::default();
        if pending.is_empty() {
            return readers;
        }
        let mut leading_to = ways_to_callees(unit);
        while let Some(callee) = pending.pop() {
            match callee {
                Callee::Direct(id) => _ = readers.functions.insert(id),
                Callee::Closure(entry) => readers.entries[entry.index()] = true,
            }
            pending.extend(leading_to.remove(&callee).unwrap_or_default());
        }
        readers
    }

    pub fn contains(&self, callee: Callee) -> bool {
        match callee {
            Callee::Direct(id) => self.functions.contains(id),
            Callee::Closure(entry) => self.entries[entry.index()],
        }
    }
}

/// For each callee, the callees that hand their mark on to it.
fn ways_to_callees(unit: &Unit) -> FxHashMap<Callee, Vec<Callee>> {
    let mut callers: FxHashMap<Callee, Vec<Callee>> = FxHashMap::default();
    for (id, function) in &unit.functions {
        for block in function.blocks.values() {
            if let Exit::TailCall(callee, _) = block.exit {
                callers.entry(callee).or_default().push(Callee::Direct(id));
            }
        }
    }
    for entries in unit.tables.procedures.values().map(|procedure| &procedure.entries).chain([&unit.tables.forwarders])
    {
        for (entry, function) in Entry::all().zip(entries) {
            if let Some(id) = *function {
                callers.entry(Callee::Direct(id)).or_default().push(Callee::Closure(entry));
            }
        }
    }
    callers
}
