//! Hash tables. A path remembers what it last found or put under a key, so that `hash-ref` is proved
//! after `hash-has-key?` or `hash-set!`.

use scvc_syntax::table::{Effect, Implementation, Primitive};

use crate::engine::Engine;
use crate::engine::heap::{Path, Place, Value};
use crate::shape::{Kinds, Shape};

impl Engine<'_> {
    /// Runs a primitive whose first operand is a table.
    pub(super) fn use_table(&mut self, path: &mut Path, row: &Primitive, operands: &[Value]) -> Option<Value> {
        let table = operands[0];
        if row.effect == Effect::Writes {
            // Removing an entry adds nothing to the store, but it does outdate what paths remember.
            let written = self.add_contents(&self.shape(path, table).clone(), None, &Shape::default(), false);
            path.forget(written);
        }
        if let (Implementation::Runtime("hash_lookup"), &[_, key]) = (row.implementation, operands)
            && let Some(found) = self.recall(path, table, key)
        {
            return Some(found);
        }
        let result = self.result_by_row(path, row, operands)?;
        let (table, key, contents) = match (row.implementation, operands) {
            (Implementation::Runtime("hash_lookup"), &[_, key]) => (table, key, result),
            (Implementation::Runtime("hash_insert"), &[_, key, value]) => (table, key, value),
            (Implementation::Runtime("hash_set"), &[_, key, value]) => (result, key, value),
            _ => return Some(result),
        };
        // Any other key may change, or be wrapped, and then no longer find its entry.
        if !self.kinds(path, key).intersects(self.world.changeable | Kinds::ADDRESSED) {
            self.remember_contents(path, table, Place::Key(key), contents);
        }
        Some(result)
    }

    /// Whether a row looks up a key that has no parts, in a table that has no guard. No guard can see that.
    pub(super) fn is_plain_lookup(&self, path: &Path, row: &Primitive, operands: &[Value]) -> bool {
        matches!((row.implementation, operands), (Implementation::Runtime("hash_lookup"), &[table, key])
            if !self.is_foreign(path, table) && !self.kinds(path, key).intersects(Kinds::ADDRESSED))
    }

    fn recall(&self, path: &Path, table: Value, key: Value) -> Option<Value> {
        let is_here = |place: &Place| matches!(*place, Place::Key(known) if self.surely_same(path, known, key));
        path.recent
            .iter()
            .find(|recent| recent.container == table && is_here(&recent.place))
            .map(|recent| recent.contents)
    }
}
