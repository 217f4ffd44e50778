//! The client's instances. It may give properties to its own types and to subtypes of those that it can name, so one
//! object may be an instance of such a type, a procedure, and whatever else a property makes it.
//!
//! The engine describes the object as a struct or as a procedure, and keeps that description. The test for the other
//! thing may then hold too, and leaves a mark on the value. Using it as the other thing runs unknown code.

use rustc_hash::FxHashSet;
use scvc_core::monitor::{Collection, Use};
use scvc_core::{Meaning, Operator, StructId, StructRole};

use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Value};

const UNKNOWN_STRUCT: Constructor = Constructor::Unknown(Kinds::STRUCT);

impl Engine<'_> {
    /// The structs among these values that may be the client's. Those of which nothing is known are left out, since
    /// such a one has an unknown procedure beside it if it may be a procedure.
    pub fn client_instances(&self, abstraction: &AbstractValue) -> AbstractValue {
        if !self.world.has_foreign_guards || !abstraction.kinds().contains(Kinds::STRUCT) {
            return AbstractValue::default();
        }
        let is_extensible = |made| matches!(made, Constructor::Struct(kind) if self.world.extensible.contains(&kind));
        self.store.filter(&abstraction.only(Kinds::STRUCT), Kinds::STRUCT, is_extensible)
    }

    /// The procedures among these values, which are in the store, that may be the client's instances of a type.
    fn client_procedures(
        &mut self,
        abstraction: &AbstractValue,
        kind: StructId,
        seen: &mut Vec<Address>,
    ) -> AbstractValue {
        let procedures = abstraction.only(Kinds::PROCEDURE).marked(Predicate::Instance(kind), true);
        let mut found = FxHashSet::default();
        for address in Address::all(&procedures, Kinds::PROCEDURE) {
            let is_clients = match self.store.constructor(address) {
                Constructor::Unknown(_) => true,
                Constructor::Wrapper(..) | Constructor::Forwarder(..) if seen.contains(&address) => true,
                Constructor::Wrapper(..) | Constructor::Forwarder(..) => {
                    seen.push(address);
                    let inner = self.read_field(address, 0).clone();
                    inner.kinds().contains(Kinds::STRUCT) || !self.client_procedures(&inner, kind, seen).is_empty()
                }
                _ => false,
            };
            found.extend(is_clients.then_some(address.0));
        }
        procedures.retain(|member| found.contains(&member.id))
    }

    /// Those of a value's procedures that may be instances of a type, unless an unknown struct stands for them.
    pub fn procedures_as_instances(&mut self, path: &mut Path, value: Value, kind: StructId) -> AbstractValue {
        if !self.world.has_foreign_guards
            || !self.may_be_subtyped(kind)
            || !self.kinds(path, value).contains(Kinds::PROCEDURE)
        {
            return AbstractValue::default();
        }
        let is_wrapper = |made: &Constructor| matches!(made, Constructor::Wrapper(..) | Constructor::Forwarder(..));
        if self.store.constructors(self.abstraction(path, value), Kinds::PROCEDURE).iter().any(is_wrapper) {
            self.generalize(path, value, self.label());
        }
        let abstraction = self.abstraction(path, value).clone();
        let procedures = self.client_procedures(&abstraction, kind, &mut Vec::new());
        let stands_in = self.store.made_by(&abstraction, UNKNOWN_STRUCT).marked(Predicate::Instance(kind), true);
        let is_covered = !stands_in.is_empty();
        self.store.filter(&procedures, Kinds::PROCEDURE, |made| !is_covered || is_wrapper(&made))
    }

    /// The path on which a value is an object of the client's with some property, and that on which it is not.
    pub fn test_interface(&mut self, mut path: Path, value: Value, interface: StructId) -> [Option<Path>; 2] {
        if !self.world.has_foreign_guards {
            return [None, Some(path)];
        }
        let procedures = self.procedures_as_instances(&mut path, value, interface);
        let (abstraction, has) = (self.abstraction(&path, value).clone(), Predicate::Instance(interface));
        let (instances, made) = (self.client_instances(&abstraction).marked(has, true), Constructor::Struct(interface));
        // An unknown struct gets an address that tells of the property, since that outlives joins and a mark does not.
        let unknown = self.store.made_by(&abstraction, UNKNOWN_STRUCT).marked(has, true);
        let address = self.instances_abroad(interface);
        let named =
            unknown.with_members(Kinds::STRUCT, (!unknown.is_empty()).then(|| self.store.member(address)).into_iter());
        let yes = instances.join(&named).join(&procedures);
        if yes.is_empty() {
            return [None, Some(path)];
        }
        let no = self.store.filter(&abstraction, Kinds::STRUCT, |other| other != made).marked(has, false);
        if unknown.is_empty() {
            return self.fork(path, value, yes, no);
        }
        let mut having = path.clone();
        [self.readdress(&mut having, value, yes).map(|()| having), self.refine(&mut path, value, no).map(|()| path)]
    }

    pub fn may_be_subtyped(&self, kind: StructId) -> bool {
        self.world.subtypes[kind.index()].iter().any(|subtype| self.world.extensible.contains(subtype))
    }

    /// The unknown structs among these values, and if asked, those of which only a property is known.
    pub fn structs_of_unknown_type(&self, abstraction: &AbstractValue, with_properties: bool) -> AbstractValue {
        let is_unknown = |made| made == UNKNOWN_STRUCT || (with_properties && self.interface_of(made).is_some());
        self.store.filter(&abstraction.only(Kinds::STRUCT), Kinds::STRUCT, is_unknown)
    }

    fn interface_of(&self, made: Constructor) -> Option<StructId> {
        match made {
            Constructor::Struct(kind) if self.program[kind].role == StructRole::Interface => Some(kind),
            _ => None,
        }
    }

    /// The structs among these values, with a mark for the property that their address tells of.
    pub fn with_interface_marks(&self, abstraction: &AbstractValue) -> AbstractValue {
        let structs = abstraction.only(Kinds::STRUCT);
        match self.store.constructors(&structs, Kinds::STRUCT)[..] {
            [made] if let Some(interface) = self.interface_of(made) => {
                structs.marked(Predicate::Instance(interface), true)
            }
            _ => structs,
        }
    }

    /// Reads or writes a field of an object that only the client knows as an instance.
    pub fn access_foreign_field(&mut self, mut path: Path, operator: Operator, operands: &[Value]) -> (Path, Value) {
        if !matches!(operator, Operator::GetField(kind, _) if self.program[kind].role == StructRole::Interface) {
            operands[1..].iter().for_each(|&written| self.escape_value(&mut path, written));
            self.call_unknown_code(&mut path);
        }
        (path, self.fresh(self.world.anything.clone()))
    }

    /// If a contract takes structs apart: the path on which the value is a procedure that may be one, and the other.
    pub fn part_with_procedures(&mut self, mut path: Path, value: Value, meaning: &Meaning) -> [Option<Path>; 2] {
        let may_be_one = self.world.has_foreign_guards && self.kinds(&path, value).contains(Kinds::PROCEDURE);
        let kind = may_be_one.then(|| {
            meaning.step.find_use(|used| match used {
                Use::Project(Operator::GetField(kind, _)) => Some(kind),
                Use::Guard(guard) if let Collection::Struct(kind) = guard.of => Some(kind),
                _ => None,
            })
        });
        let procedures = kind.flatten().map(|kind| self.procedures_as_instances(&mut path, value, kind));
        let Some(procedures) = procedures.filter(|it| !it.is_empty()) else { return [None, Some(path)] };
        let others = self.abstraction(&path, value).retain(|member| !procedures.has(member));
        self.fork(path, value, procedures, others)
    }

    /// Whether two values may be one object of the client's, though one is described as a struct and one as a procedure.
    pub fn may_be_one_object(&self, structs: &AbstractValue, procedures: &AbstractValue) -> bool {
        let is_foreign = |made| !matches!(made, Constructor::Closure(_));
        let has_unknown = self.world.has_foreign_guards && !self.store.made_by(structs, UNKNOWN_STRUCT).is_empty();
        let is_covered = procedures.kinds().contains(Kinds::STRUCT) && structs.kinds().contains(Kinds::PROCEDURE);
        (has_unknown || !self.client_instances(structs).is_empty())
            && !is_covered
            && self.store.constructors(procedures, Kinds::PROCEDURE).into_iter().any(is_foreign)
    }

    /// Whether `equal?` or the printer may come to an instance that `is_wanted` inside a value, or to an unknown object.
    pub fn may_hold(&mut self, path: &mut Path, value: Value, is_wanted: impl Fn(&Self, StructId) -> bool) -> bool {
        let (mut waiting, mut seen) = (vec![self.generalize(path, value, self.label())], FxHashSet::default());
        while let Some(abstraction) = waiting.pop() {
            for address in Address::all(&abstraction, Kinds::ADDRESSED).filter(|&address| seen.insert(address)) {
                match self.store.constructor(address) {
                    Constructor::Struct(kind) if is_wanted(self, kind) => return true,
                    Constructor::Struct(kind) if !self.program[kind].style.shows_parts() => continue,
                    Constructor::Closure(_) | Constructor::Contract(..) => continue,
                    // A guard may hide what the container holds.
                    Constructor::Unknown(_) | Constructor::Guarded { .. } => return true,
                    _ => {}
                }
                self.run.steps += 1;
                (0..self.store.cell_count(address))
                    .for_each(|cell| waiting.push(self.read_field(address, cell).clone()));
            }
        }
        false
    }

    /// Whether a value may hold an instance whose properties are the client's.
    pub fn may_hold_client_instance(&mut self, path: &mut Path, value: Value) -> bool {
        self.world.has_foreign_guards
            && self.kinds(path, value).intersects(Kinds::ADDRESSED)
            && self.may_hold(path, value, |engine, kind| engine.world.extensible.contains(&kind))
    }
}
