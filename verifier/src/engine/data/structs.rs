//! Structs. An instance never changes: each field that is mutable, or that a contract may guard, holds a hidden box.

use scvc_core::{StructId, StructRole};

use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Path, Value};

impl Engine<'_> {
    pub fn make_instance(&mut self, path: &mut Path, kind: StructId, fields: &[Value]) -> Value {
        self.admit_instance(path, kind, fields);
        let stored = fields.iter().enumerate().map(|(index, &field)| self.as_field(path, kind, index, field));
        let parts: Vec<Value> = stored.collect();
        let instance = self.construct(path, Constructor::Struct(kind), self.label(), &parts);
        if self.outline.finds_carriers && self.program[kind].role == StructRole::Carrier {
            self.put(path, self.world.carriers, instance, self.label());
        }
        instance
    }

    /// The instances that the runtime may find inside some values. It looks behind guards and copies, so these are
    /// described as they were made.
    pub(super) fn carriers_in(&mut self, path: &mut Path, values: &[Value]) -> AbstractValue {
        let is_carrier = |engine: &Self, kind: StructId| engine.program[kind].role == StructRole::Carrier;
        let may_find = values.is_empty() || values.iter().any(|&value| self.may_hold(path, value, is_carrier));
        if may_find { self.read(self.world.carriers).clone() } else { AbstractValue::default() }
    }

    /// What a new instance holds for a field with this value: the value itself, or a new hidden box.
    pub fn as_field(&mut self, path: &mut Path, kind: StructId, index: usize, value: Value) -> Value {
        if !self.outline.is_boxed(self.program, kind, index) {
            return value;
        }
        self.make_container(path, Kinds::VARIABLE, self.label().part(index), &[value])
    }

    /// The path on which a value is an instance, and that on which it is not.
    pub fn test_instance(&mut self, mut path: Path, value: Value, kind: StructId) -> [Option<Path>; 2] {
        if self.program[kind].role == StructRole::Interface {
            return self.test_interface(path, value, kind);
        }
        let procedures = self.procedures_as_instances(&mut path, value, kind);
        if procedures.is_empty() {
            return self.test_struct(path, value, kind);
        }
        let mut also = path.clone();
        let also = self.refine(&mut also, value, procedures).map(|()| also);
        let [yes, no] = self.test_struct(path, value, kind);
        let no = no.and_then(|mut path| {
            self.narrow(&mut path, value, |it| it.marked(Predicate::Instance(kind), false)).map(|()| path)
        });
        [self.join_paths(yes.into_iter().chain(also).collect()), no]
    }

    /// The same, of a value as a struct.
    fn test_struct(&mut self, path: Path, value: Value, kind: StructId) -> [Option<Path>; 2] {
        let abstraction = self.abstraction(&path, value).clone();
        let is_instance = |made| matches!(made, Constructor::Struct(own) if self.program.inherits(own, kind));
        let known = self.store.filter(&abstraction.only(Kinds::STRUCT), Kinds::STRUCT, is_instance);
        if known == abstraction {
            return [Some(path), None];
        }
        let others = self.store.filter(&abstraction, Kinds::STRUCT, |made| !is_instance(made));
        let unknown = self.structs_of_unknown_type(&abstraction, self.may_be_subtyped(kind));
        if unknown.is_empty() || unknown.answer(Predicate::Instance(kind)) == Some(false) {
            return self.fork(path, value, known, others);
        }
        let instances: AbstractValue = self.unknown_instances(kind);
        let members = known.members(Kinds::STRUCT).chain(instances.members(Kinds::STRUCT));
        let (mut yes, mut path) = (path.clone(), path);
        let yes = self
            .readdress(&mut yes, value, self.with_interface_marks(&abstraction).with_members(Kinds::STRUCT, members))
            .map(|()| yes);
        [yes, self.refine(&mut path, value, others.marked(Predicate::Instance(kind), false)).map(|()| path)]
    }
}
