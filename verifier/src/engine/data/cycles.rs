//! Data from `read`, which is the only way to a cycle of pairs or of other data that never changes.
//!
//! On a cycle, a part is no smaller than its whole. Addresses do not tell what `read` has made, since a test or a
//! collapse gives an object another. But a program learns of only finitely many steps along a cycle, so the steps
//! beyond lead to a cell that still holds every kind of atom that `read` can give. Without one, there is no cycle.

use rustc_hash::FxHashSet;

use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Value};

impl Engine<'_> {
    /// Whether following the `cdr`s may never end. Such a pair has no length.
    pub fn may_be_endless(&mut self, abstraction: &AbstractValue) -> bool {
        self.leads_to_read_data(abstraction, Kinds::PAIR, |engine, address| engine.read_field(address, 1).clone())
    }

    /// The same for a value, whose first pairs the path may hold and not the store.
    pub fn may_lack_length(&mut self, path: &Path, mut value: Value) -> bool {
        while let Some(tail) = self.known_part(path, value, 1).filter(|_| self.kinds(path, value) == Kinds::PAIR) {
            value = tail;
        }
        self.may_be_endless(&self.abstraction(path, value).clone())
    }

    /// Whether the value is a struct that `read` cannot have made.
    pub fn is_never_read(&self, abstraction: &AbstractValue) -> bool {
        let is_made = |address| match self.store.constructor(address) {
            // A client's `read` may be Racket's, which makes prefab structs.
            Constructor::Struct(kind) => {
                let is_prefab = self.program[kind].predefined && self.program[kind].shows_fields();
                !(is_prefab && self.world.has_foreign_guards)
            }
            _ => false,
        };
        abstraction.kinds() == Kinds::STRUCT && Address::all(abstraction, Kinds::STRUCT).all(is_made)
    }

    /// Whether the value may lie inside itself.
    pub fn may_be_cyclic(&mut self, abstraction: &AbstractValue) -> bool {
        self.leads_to_read_data(
            abstraction,
            Kinds::PAIR | Kinds::VECTOR | Kinds::BOX | Kinds::HASH | Kinds::STRUCT,
            |engine, address| {
                let object = engine.store.abstraction(address);
                match object.kinds() {
                    Kinds::PAIR => engine.field_of(&object, 0).join(&engine.field_of(&object, 1)),
                    _ if engine.is_never_read(&object) => AbstractValue::default(),
                    _ if matches!(engine.store.constructor(address), Constructor::Container(..)) => {
                        engine.contents(&object, None).join(&engine.contents(&object, Some(Range::ALL)))
                    }
                    _ => engine.world.anything.clone(),
                }
            },
        )
    }

    fn leads_to_read_data(
        &mut self,
        start: &AbstractValue,
        kinds: Kinds,
        parts_of: fn(&mut Self, Address) -> AbstractValue,
    ) -> bool {
        if !self.world.has_cycles {
            return false;
        }
        let atoms = self.world.data.kinds() - Kinds::ADDRESSED;
        if start.kinds().contains(atoms) {
            return start.kinds().intersects(kinds);
        }
        let mut waiting: Vec<Address> = Address::all(start, kinds).collect();
        let mut seen: FxHashSet<Address> = waiting.iter().copied().collect();
        while let Some(address) = waiting.pop() {
            let parts = parts_of(self, address);
            if parts.kinds().contains(atoms) {
                return true;
            }
            waiting.extend(Address::all(&parts, kinds).filter(|&next| seen.insert(next)));
        }
        false
    }
}
