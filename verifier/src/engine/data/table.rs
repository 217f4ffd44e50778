//! Hash tables. A path remembers what it last found or put under a key, so that `hash-ref` is proved
//! after `hash-has-key?` or `hash-set!`. It remembers a count in the same way, which is also the length of
//! a list of the entries.
//!
//! A weak table may lose entries at any allocation. Nothing is remembered of its count, nor of a key that the
//! collector could take.

use scvc_core::table::{Effect, Implementation, Op, Primitive, Runtime};

use super::equality::compares_by_value;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Place, Value};
use crate::engine::numbers::Definition;

impl Engine<'_> {
    /// Runs a primitive whose first operand is a table.
    pub(super) fn use_table(&mut self, path: &mut Path, row: &Primitive, operands: &[Value]) -> Option<Value> {
        let table = operands[0];
        if row.effect == Effect::Writes {
            // Removing an entry adds nothing to the store, but it does outdate what paths remember.
            let written =
                self.add_contents(&self.abstraction(path, table).clone(), None, &AbstractValue::default(), false);
            path.forget(written);
        }
        if row.implementation == Implementation::Runtime(Runtime::Weaken) {
            self.write(self.world.weak_tables, &self.abstraction(path, table).clone(), false);
        }
        if matches!(row.implementation, Implementation::Runtime(Runtime::HashDelete | Runtime::HashDeleteAll)) {
            self.note_removal(&self.abstraction(path, table).clone());
        }
        let asked = match (row.implementation, operands) {
            (Implementation::Runtime(Runtime::HashLookup), &[_, key]) => Some(Place::Key(key)),
            (Implementation::Runtime(Runtime::HashCount), _) => Some(Place::Count),
            _ => None,
        };
        if let Some(found) = asked.as_ref().and_then(|place| self.recall(path, table, place)) {
            return Some(found);
        }
        let result = match self.list_keys(path, row, table) {
            Some(list) => self.fresh(list),
            None => self.result_by_row(path, row, operands)?,
        };
        if matches!(asked, Some(Place::Key(key)) if self.has_listed_key(path, table, key)) {
            self.restrict(path, result, !Kinds::ABSENT)?;
        }
        // A changed copy of a table has the chaperones of the original.
        if matches!(row.implementation, Implementation::Runtime(Runtime::HashSet | Runtime::HashRemove))
            && self.may_be_interposed(path, table, Kinds::HASH)
        {
            self.show_to_chaperone(path, result);
        }
        if matches!(row.implementation, Implementation::Runtime(Runtime::HashKeys | Runtime::HashToList))
            && let Some(count) = self.recall(path, table, &Place::Count)
        {
            self.tighten(path, count)?;
            let abstraction = self.abstraction(path, result).with_size(self.abstraction(path, count).range());
            let size = Definition::Size(self.sum_of(path, count));
            return (!abstraction.is_empty()).then(|| self.computed(abstraction, Some(size)));
        }
        let (table, place, contents) = match (asked, row.implementation, operands) {
            (Some(place), ..) => (table, place, result),
            (_, Implementation::Runtime(Runtime::HashInsert), &[_, key, value]) => (table, Place::Key(key), value),
            (_, Implementation::Runtime(Runtime::HashSet), &[_, key, value]) => (result, Place::Key(key), value),
            _ => return Some(result),
        };
        // A key may no longer find its entry if it is wrapped, or if it or the equal key in the table changes.
        let unsteady = self.world.changeable | Kinds::ADDRESSED;
        let is_unsteady = matches!(place, Place::Key(key) if self.kinds(path, key).equal_kinds().intersects(unsteady));
        let is_immortal = matches!(place, Place::Key(key) if compares_by_value(Op::Eq, self.abstraction(path, key)));
        if !is_unsteady && (is_immortal || !self.may_be_weak(path, table)) {
            self.remember_contents(path, table, place, contents);
        }
        Some(result)
    }

    /// A weak table that the store lists under another address than its own could be any mutable table.
    pub(super) fn may_be_weak(&mut self, path: &Path, table: Value) -> bool {
        if !self.kinds(path, table).contains(Kinds::MUTABLE_HASH) {
            return false;
        }
        let weak = self.read(self.world.weak_tables).clone();
        Address::all(&weak, Kinds::MUTABLE_HASH).any(|weak| {
            !matches!(self.store.constructor(weak), Constructor::Container(..))
                || Address::all(self.abstraction(path, table), Kinds::MUTABLE_HASH).any(|address| address == weak)
        })
    }
}
