//! A key that came from a table is in it.
//!
//! A *listing* is a place in a task that takes the keys out of a table. It marks the keys and the table with its
//! number, and a lookup that finds the same number on both succeeds, unless the table may lose entries or a key may
//! change. The marks travel like any others, through `sort`, loops and the user's own functions.
//!
//! That is sound if both marks come from one time that the listing ran: see [`super::listings`].

use rustc_hash::FxHashSet;
use scvc_core::table::{Implementation, Primitive, Runtime};

use crate::domain::{AbstractValue, Kinds, Predicate, Range};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Value};

fn listings_of(tables: &AbstractValue) -> impl Iterator<Item = u32> {
    tables
        .predicates()
        .filter_map(|predicate| if let Predicate::Listed(number) = predicate { Some(number) } else { None })
}

impl Engine<'_> {
    /// The marked result of a row that takes keys or entries out of a table, if it can be part of a listing.
    pub(super) fn list_keys(&mut self, path: &mut Path, row: &Primitive, table: Value) -> Option<AbstractValue> {
        use Runtime::{EntryAfter, HashKeys, HashToList};
        let Implementation::Runtime(function @ (HashKeys | HashToList | EntryAfter)) = row.implementation else {
            return None;
        };
        self.run.level.follows_keys.then_some(())?;
        let (label, tables) = (self.label(), self.abstraction(path, table).clone());
        let (keys, values) = (self.contents(&tables, None), self.contents(&tables, Some(Range::ALL)));
        self.are_steady(&keys).then_some(())?;
        // A later step through a table belongs to the listing that the first one began.
        let earlier = listings_of(&tables).next().filter(|_| function == EntryAfter);
        let number = earlier.or_else(|| self.begin_listing(path))?;
        self.mark(path, table, Predicate::Listed(number));
        let keys = keys.marked(Predicate::KeyOf(number), true);
        if function == HashKeys {
            return Some(self.list_of(label, &keys));
        }
        let entries = self.pairs_of(path, label.part(0), [keys, values]);
        if function == HashToList {
            return Some(self.list_of(label, &entries));
        }
        let positions = AbstractValue::number(Kinds::EXACT_INTEGER, Range::between(1.0, (1u64 << 59) as f64));
        Some(self.pairs_of(path, label, [entries, positions]).join(&AbstractValue::of(Kinds::FALSE)))
    }

    /// Whether a table surely has a key, since that was taken from it.
    pub(super) fn has_listed_key(&mut self, path: &Path, table: Value, key: Value) -> bool {
        let (tables, keys) = (self.abstraction(path, table).clone(), self.abstraction(path, key));
        if !listings_of(&tables).any(|number| keys.answer(Predicate::KeyOf(number)) == Some(true)) {
            return false;
        }
        // A guard may look up another key, run code, or stand for a table that shrinks. An immutable table takes only
        // chaperones, which may at most put a copy in the place of a key.
        let is_fixed = !tables.kinds().contains(Kinds::MUTABLE_HASH) && self.kinds(path, key).within(Kinds::IMMEDIATE);
        (is_fixed || !(self.is_foreign(path, table) || self.may_be_interposed(path, table, Kinds::HASH)))
            && !self.may_shrink(&tables)
            && !self.may_be_weak(path, table)
    }

    /// Whether these keys always hash and compare as they did when they were put in. A float may be boxed anew, and
    /// Racket's `apply` gives a copy of a list where the engine sees the list itself.
    fn are_steady(&mut self, keys: &AbstractValue) -> bool {
        let texts = (Kinds::STRING | Kinds::BYTES) - self.world.changeable;
        let structs = if self.world.is_open || self.outline.finds_carriers { Kinds::empty() } else { Kinds::STRUCT };
        let pairs = if self.outline.has_identity_tables { Kinds::empty() } else { Kinds::PAIR };
        let steady = Kinds::IMMEDIATE | Kinds::EXACT_INTEGER | pairs | texts | structs;
        let (mut waiting, mut seen) = (vec![keys.clone()], FxHashSet::default());
        while let Some(values) = waiting.pop() {
            if !values.kinds().within(steady) {
                return false;
            }
            for address in Address::all(&values, Kinds::ADDRESSED).filter(|&address| seen.insert(address)) {
                if !matches!(self.store.constructor(address), Constructor::Pair | Constructor::Struct(_)) {
                    return false;
                }
                waiting
                    .extend((0..self.store.cell_count(address)).map(|index| self.read_field(address, index).clone()));
            }
        }
        true
    }

    /// Records that the tables among some values may lose entries.
    pub fn note_removal(&mut self, values: &AbstractValue) {
        if self.level.follows_keys && values.kinds().contains(Kinds::MUTABLE_HASH) {
            self.write(self.world.shrinking_tables, &values.only(Kinds::MUTABLE_HASH), false);
        }
    }

    pub fn may_shrink(&mut self, tables: &AbstractValue) -> bool {
        tables.members(Kinds::MUTABLE_HASH).any(|table| {
            matches!(self.store.constructor(Address(table.id)), Constructor::Unknown(_))
                || self.read(self.world.shrinking_tables).has(table)
        })
    }
}
