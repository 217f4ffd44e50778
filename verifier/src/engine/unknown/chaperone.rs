//! A client's chaperones of the program's own objects.
//!
//! What a client hands in is unknown, except for an instance of the program's struct types, whose fields keep their
//! invariants. A client that has an accessor can put a chaperone on that field. Each read then runs the client's code,
//! and may give a chaperone of what is there. So all that such a field leads to is *interposable*: it behaves as it
//! would, but each use of it may run unknown code, which sees what passes.

use scvc_core::{Operator, StructId};

use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Cell, Constructor, Outcomes, Path, Value};
use crate::engine::run::Arguments;

impl Engine<'_> {
    /// Whether a client can name a field's type, as it can a prefab one, or may get hold of this operation on it, even
    /// under a contract.
    pub(super) fn client_has(&self, operation: fn(StructId, usize) -> Operator, kind: StructId, index: usize) -> bool {
        let mut owners = self.program.lineage(kind).take_while(|&owner| index < self.program[owner].fields.len());
        self.world.has_foreign_guards
            && owners.any(|owner| {
                let operator = operation(owner, index);
                (self.program[owner].predefined && self.program[owner].shows_fields())
                    || self.world.nameable_structs.contains(&owner)
                    || self.world.operators.contains(&operator)
                    || self.outline.operator_values.contains(&operator)
            })
    }

    /// A cell that is not empty once the objects at an address are interposable.
    fn interposed(&mut self, address: Address) -> Cell {
        *self.world.interposed.entry(address).or_insert_with(|| self.store.new_cell())
    }

    pub(super) fn make_interposable(&mut self, abstraction: &AbstractValue) {
        for address in Address::all(abstraction, Kinds::ADDRESSED) {
            let cell = self.interposed(address);
            self.write(cell, &AbstractValue::of(Kinds::TRUE), false);
        }
    }

    fn is_interposable(&mut self, address: Address) -> bool {
        let cell = self.interposed(address);
        !self.read(cell).is_empty()
    }

    /// The parts of interposable data are interposable too.
    pub(super) fn pass_on_interposition(&mut self, address: Address) {
        let has_parts = match self.store.constructor(address) {
            // The library's types stand for data such as sets.
            Constructor::Struct(kind) => self.program[kind].predefined && address != self.instances_abroad(kind),
            made => made.kind().within(Kinds::PAIR | Kinds::VALUES | Kinds::CONTAINER),
        };
        if self.world.has_foreign_guards && has_parts && self.is_interposable(address) {
            for index in 0..self.store.cell_count(address) {
                let part = self.read_field(address, index).clone();
                self.make_interposable(&part);
            }
        }
    }

    /// Whether a value of these kinds may be a client's chaperone of one of the program's objects.
    pub fn may_be_interposed(&mut self, path: &Path, value: Value, kinds: Kinds) -> bool {
        if !self.world.has_foreign_guards || self.node(path, value).unstored {
            return false;
        }
        let addresses: Vec<Address> = Address::all(self.abstraction(path, value), kinds).collect();
        addresses.into_iter().any(|address| self.is_interposable(address))
    }

    /// Runs what a client's chaperone of a field may do when the field is read, and tells whether there may be one.
    pub fn pass_field_chaperone(&mut self, path: &mut Path, instance: Value, (kind, index): (StructId, usize)) -> bool {
        let is_watched =
            self.client_has(Operator::GetField, kind, index) && self.may_be_interposed(path, instance, Kinds::STRUCT);
        if is_watched {
            let written = self.unknown_writes();
            self.run.effects.writes |= written;
            path.forget(written);
        }
        is_watched
    }

    /// Makes a call through a client's chaperone, which sees the arguments and the results.
    pub fn call_interposed(
        &mut self,
        mut path: Path,
        arguments: &Arguments,
        call: impl FnOnce(&mut Self, Path) -> Outcomes,
    ) -> Outcomes {
        arguments.all().for_each(|argument| self.show_to_chaperone(&mut path, argument));
        self.call_unknown_code(&mut path);
        let mut outcomes = call(self, path);
        for (path, result) in &mut outcomes {
            self.show_to_chaperone(path, *result);
            self.call_unknown_code(path);
        }
        outcomes
    }

    pub fn show_to_chaperone(&mut self, path: &mut Path, value: Value) {
        if self.kinds(path, value).intersects(Kinds::ADDRESSED | Kinds::NUMERAL) {
            let abstraction = self.generalize(path, value, self.label());
            self.hand_to_unknown_object(|engine| engine.escape(&abstraction));
            self.make_interposable(&abstraction);
        }
    }
}
