//! Structs. A field that never changes is a part of the term. Any other is unknown, unless it is private.

use scvc_core::{StructId, StructRole};

use super::Executor;
use crate::induction::logic::{Made, Op, Property, Term};
use crate::induction::private::Place;

impl Executor<'_> {
    pub(super) fn is_instance(&self, kind: StructId, value: Term) -> Term {
        match self.survey.program[kind].role {
            StructRole::Interface => self.terms.build(Op::Has(Property::Instance(kind)), &[value]),
            _ => self.terms.has_tag(self.survey.tags_of(kind), value),
        }
    }

    fn may_change(&self, kind: StructId, index: usize) -> bool {
        let program = self.survey.program;
        program[kind].role == StructRole::Interface || self.survey.outline.is_boxed(program, kind, index)
    }

    /// Whether what is done to a place is kept track of here.
    fn tracks(&self, place: Place) -> bool {
        self.run.reading.is_none() && self.survey.private.has(place)
    }

    pub(super) fn construct(&mut self, kind: StructId, operands: &[Term]) -> Term {
        if self.survey.private.has(Place::Fields(kind)) {
            // Each such instance must have a term of its own.
            self.get_stuck();
        }
        let mut fields = operands.to_vec();
        for (index, field) in fields.iter_mut().enumerate() {
            // The runtime finds a carrier's methods without the program handing them on.
            if self.may_change(kind, index) || self.survey.program[kind].role == StructRole::Carrier {
                self.escape(*field);
            }
            if self.may_change(kind, index) {
                *field = if self.tracks(Place::Fields(kind)) { self.fresh() } else { Term::VOID };
            } else if self.tracks(Place::Vectors(kind, index)) {
                *field = self.bare(*field);
            }
        }
        let instance = self.terms.make(Made::Struct(self.survey.tags_of(kind).0), &fields);
        for (index, &operand) in operands.iter().enumerate() {
            if self.tracks(Place::Vectors(kind, index)) {
                self.share(Place::Vectors(kind, index), instance, operand);
            }
        }
        if self.tracks(Place::Fields(kind)) {
            let relation = self.relation_of(Place::Fields(kind));
            self.establish(relation, operands.to_vec());
        }
        instance
    }

    /// The group of an instance's fields, if they are kept track of.
    fn fields_of(&mut self, kind: StructId, instance: Term) -> Option<usize> {
        let relation = self.tracks(Place::Fields(kind)).then(|| self.relation_of(Place::Fields(kind)))?;
        let content = |index| match self.may_change(kind, index) {
            true => self.fresh(),
            false => self.terms.field(Made::ANY_STRUCT, index, instance),
        };
        let contents = (0..self.survey.program[kind].fields.len()).map(content).collect();
        self.load(relation, instance, contents)
    }

    pub(super) fn get_field(&mut self, kind: StructId, index: usize, instance: Term) -> Term {
        if self.may_change(kind, index) {
            let group = self.fields_of(kind, instance);
            return self.read_member(group.map(|group| (group, index)), &[instance]);
        }
        // A client's chaperone of the field may run any code, but gives a chaperone of what is there.
        if !self.tracks(Place::Fields(kind)) {
            self.forget();
        }
        let (field, place) =
            (self.simplest(self.terms.field(Made::ANY_STRUCT, index, instance)), Place::Vectors(kind, index));
        if self.tracks(place) { self.vector_in(place, instance, field) } else { field }
    }

    pub(super) fn set_field(&mut self, kind: StructId, index: usize, instance: Term, value: Term) -> Term {
        let group = self.fields_of(kind, instance);
        self.write_member(group.map(|group| (group, index)), value, &[instance]);
        Term::VOID
    }
}
