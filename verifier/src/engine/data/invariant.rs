//! Relations among the fields of a struct type, such as an index that stays below the length of a vector.
//!
//! The first instance proposes them, and every construction and every write weakens those that it does
//! not meet. So what is left holds of each instance at all times, provided that the engine sees them all:
//! unknown code must be unable to make an instance or to write one. A type answers only for the fields
//! that it declares itself.

use std::ops::Range;

use rustc_hash::FxHashMap;
use scvc_core::{Operator, StructId};

use crate::engine::Engine;
use crate::engine::heap::{Path, Reader, Value};
use crate::engine::numbers::Sum;
use crate::engine::tasks::Relations;

pub type Invariants = FxHashMap<StructId, Invariant>;

#[derive(Default)]
pub struct Invariant {
    relations: Option<Relations>,
    readers: Vec<Reader>,
}

impl Engine<'_> {
    fn own_fields(&self, kind: StructId) -> Range<usize> {
        self.program[kind].parent.map_or(0, |parent| self.program[parent].fields.len())..self.program[kind].fields.len()
    }

    fn has_invariant(&self, kind: StructId) -> bool {
        let is_out_of_sight = |&subtype: &StructId| {
            // Reading a field through a guard runs code, which may write the others.
            let is_guarded = self.outline.contracted_structs.contains(&subtype);
            let mut mutable = self.own_fields(kind).filter(|&index| self.outline.is_boxed(self.program, kind, index));
            self.is_usable(Operator::Construct(subtype))
                || mutable.any(|index| {
                    is_guarded
                        || self.may_be_impersonated(subtype, index)
                        || self.is_usable(Operator::SetField(subtype, index))
                })
        };
        self.level.measures_fields
            && self.own_fields(kind).len() > 1
            && !self.program[kind].predefined
            && !self.world.subtypes[kind.index()].iter().any(is_out_of_sight)
    }

    /// The type that declares a field, if it has an invariant.
    fn keeper_of(&self, kind: StructId, index: usize) -> Option<StructId> {
        let owner = self.program.lineage(kind).find(|&owner| self.own_fields(owner).contains(&index));
        owner.filter(|&owner| self.has_invariant(owner))
    }

    /// Makes the invariants hold of a new instance with these fields.
    pub fn admit_instance(&mut self, path: &mut Path, kind: StructId, fields: &[Value]) {
        for owner in self.program.lineage(kind) {
            if self.has_invariant(owner) {
                self.weaken_invariant(path, owner, &fields[self.own_fields(owner)]);
            }
        }
    }

    fn weaken_invariant(&mut self, path: &mut Path, kind: StructId, fields: &[Value]) {
        let mut invariant = self.invariants.remove(&kind).unwrap_or_default();
        if self.relate_values(path, &mut invariant.relations, fields, None, self.level) {
            self.tasks.wake(std::mem::take(&mut invariant.readers));
        }
        self.invariants.insert(kind, invariant);
    }

    /// Assumes the invariant that bears on a field of an instance, and makes it hold once `written` is there.
    pub fn uphold_invariant(
        &mut self,
        path: &mut Path,
        instance: Value,
        (kind, index): (StructId, usize),
        written: Option<Value>,
    ) -> Option<()> {
        let Some(owner) = self.keeper_of(kind, index) else { return Some(()) };
        let invariant = self.invariants.entry(owner).or_default();
        self.run.reader.join(&mut invariant.readers);
        let Some(relations) = invariant.relations.clone().filter(|relations| !relations.is_empty()) else {
            return Some(());
        };
        let mut fields = self.present_fields(path, instance, owner)?;
        if !self.world.subtypes[owner.index()].clone().into_iter().any(|subtype| self.may_be_rebuilt(subtype)) {
            self.assume_relations(path, &relations, &fields)?;
        }
        if let Some(written) = written {
            fields[index - self.own_fields(owner).start] = written;
            self.weaken_invariant(path, owner, &fields);
        }
        Some(())
    }

    /// The program does not read them here, so this has no effect.
    fn present_fields(&mut self, path: &mut Path, instance: Value, kind: StructId) -> Option<Vec<Value>> {
        let (effects, own) = (self.run.effects, self.own_fields(kind));
        let present = |index| {
            let field = self.part(path, instance, index)?;
            if self.outline.is_boxed(self.program, kind, index) {
                self.read_element(path, field, Sum::default())
            } else {
                Some(field)
            }
        };
        let fields = own.map(present).collect();
        self.run.effects = effects;
        fields
    }
}
