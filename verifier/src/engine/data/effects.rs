//! What a primitive does besides giving its result: its own effects, and the user's code that it may run.

use scvc_core::table::{Callbacks, Effect, Implementation, Op, Primitive};

use super::equality::compares_by_value;
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Path, Value};

impl Engine<'_> {
    fn kinds_of_all(&self, path: &Path, operands: &[Value]) -> Kinds {
        operands.iter().fold(Kinds::empty(), |kinds, &operand| kinds | self.kinds(path, operand))
    }

    pub(super) fn note_effects(&mut self, path: &Path, row: &Primitive, operands: &[Value]) {
        if let Some(index) = row.shows_identity(self.outline.has_identity_tables || self.world.is_open) {
            self.note_identity(path, operands[index], Kinds::ADDRESSED);
        }
        if row.hashes.is_some_and(|key| !compares_by_value(Op::Eq, self.abstraction(path, operands[key]))) {
            self.run.effects.add_side_effect();
        }
        match row.effect {
            Effect::Pure => {}
            Effect::Reads => {
                let may_change = self.kinds_of_all(path, operands).intersects(self.world.changeable);
                let may_print_otherwise = self.outline.changes_printing && row.callbacks() == Callbacks::Contents;
                self.run.effects.impure |= operands.is_empty() || may_change || may_print_otherwise;
            }
            Effect::Writes => self.run.effects.add_side_effect(),
            Effect::World => {
                self.run.effects.may_raise = true;
                if row.implementation != Implementation::Intrinsic(Op::Raise) {
                    self.run.effects.add_side_effect();
                }
            }
        }
    }

    /// Takes on all that the user's code may do while a primitive runs.
    pub(super) fn run_callbacks(&mut self, path: &mut Path, row: &Primitive, operands: &[Value]) {
        let is_chaperoned = matches!(row.callbacks(), Callbacks::Elements | Callbacks::Entry)
            && self.may_be_interposed(path, operands[0], Kinds::CONTAINER);
        operands.iter().skip(1).filter(|_| is_chaperoned).for_each(|&operand| self.show_to_chaperone(path, operand));
        let has_parts = |operands| self.kinds_of_all(path, operands).intersects(Kinds::ADDRESSED);
        let meets_guards = match row.callbacks() {
            Callbacks::None => false,
            Callbacks::Elements => self.may_be_guarded(path, operands[0]),
            // A table that changes may hash its other keys again.
            Callbacks::Entry => {
                self.may_be_guarded(path, operands[0]) || has_parts(&operands[1..2]) || row.effect == Effect::Writes
            }
            Callbacks::Contents => has_parts(operands),
            Callbacks::Anything => {
                operands.iter().for_each(|&operand| self.escape_value(path, operand));
                return self.call_unknown_code(path);
            }
        };
        // Any port may be one that a client has made of its own functions.
        let uses_port = row.effect == Effect::World
            && self.kinds_of_all(path, operands).intersects(Kinds::INPUT_PORT | Kinds::OUTPUT_PORT);
        if (meets_guards || is_chaperoned || (uses_port && self.world.has_foreign_guards)) && self.world.has_guards {
            self.pass_guards(Some(path));
            if row.callbacks() == Callbacks::Entry && row.shows_key_to_guards() {
                self.show_key_to_guards(path, operands[0], operands[1]);
            }
        }
    }

    fn show_key_to_guards(&mut self, path: &mut Path, table: Value, key: Value) {
        let is_foreign = |made| !matches!(made, Constructor::Container(..));
        let guarded = self.store.filter(self.abstraction(path, table), Kinds::HASH, is_foreign);
        if !guarded.is_empty() {
            let key = self.generalize(path, key, self.label());
            self.add_contents(&guarded, None, &key, false);
        }
    }
}
