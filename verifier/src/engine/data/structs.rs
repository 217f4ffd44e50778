//! Structs. An instance never changes: each field that is mutable, or that a contract may guard, holds a hidden box.

use scvc_core::StructId;

use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Path, Value};

impl Engine<'_> {
    pub fn make_instance(&mut self, path: &mut Path, kind: StructId, fields: &[Value]) -> Value {
        self.admit_instance(path, kind, fields);
        let stored = fields.iter().enumerate().map(|(index, &field)| self.as_field(path, kind, index, field));
        let parts: Vec<Value> = stored.collect();
        self.construct(path, Constructor::Struct(kind), self.label(), &parts)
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
        let abstraction = self.abstraction(&path, value).clone();
        let is_instance = |made| matches!(made, Constructor::Struct(own) if self.program.inherits(own, kind));
        let known = self.store.filter(&abstraction.only(Kinds::STRUCT), Kinds::STRUCT, is_instance);
        if known == abstraction {
            return [Some(path), None];
        }
        let others = self.store.filter(&abstraction, Kinds::STRUCT, |made| !is_instance(made));
        let unknown = self.store.made_by(&abstraction, Constructor::Unknown(Kinds::STRUCT));
        if unknown.is_empty() || unknown.answer(Predicate::Instance(kind)) == Some(false) {
            return self.fork(path, value, known, others);
        }
        let instances: AbstractValue = self.unknown_instances(kind);
        let members = known.members(Kinds::STRUCT).chain(instances.members(Kinds::STRUCT));
        let mut yes = path.clone();
        let yes = self
            .readdress(&mut yes, value, abstraction.only(Kinds::STRUCT).with_members(Kinds::STRUCT, members))
            .map(|()| yes);
        [yes, self.refine(&mut path, value, others.marked(Predicate::Instance(kind), false)).map(|()| path)]
    }
}
