//! Sorts the locals that may hold a vector into classes, so that each vector stays in one class for its whole life.
//!
//! Two places are merged if a vector or a struct may flow from one to the other, and so are then their elements
//! (Steensgaard, POPL 1996). One class stands for *outside*: constants, the runtime, and the records whose contents are
//! not followed, such as pairs. Every other class is *private*. Its vectors are made, read and written only by
//! instructions on its own locals, and the runtime sees them only to show them in a message.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use scvc_core::StructStyle;
use scvc_core::table::{Implementation, Runtime};

use super::classes::Classes;
use crate::ir::*;

/// Structs are followed to find those whose fields the runtime may read.
const FOLLOWED: Kinds = Kinds::VECTOR.union(Kinds::STRUCT);
const OUTSIDE: usize = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Result(FunctionId, usize),
    /// These two are for all calls of unknown closures with this many operands.
    ClosureParameter(usize, usize),
    ClosureResult(usize),
    Field(Field),
    Global(GlobalId),
}

pub struct Aliases {
    /// The class of each function's first local.
    first: SecondaryMap<FunctionId, usize>,
    roots: Vec<usize>,
}

struct Finder<'a> {
    unit: &'a Unit,
    classes: Classes<()>,
    first: SecondaryMap<FunctionId, usize>,
    places: FxHashMap<Place, usize>,
    /// Each struct that is made, by the number of its type and its class.
    instances: Vec<(u16, usize)>,
    /// What failed checks show in their messages.
    shown: Vec<usize>,
}

pub fn makes_vector(operation: Operation) -> bool {
    matches!(operation, Operation::Runtime(row, _) if row.implementation == Implementation::Runtime(Runtime::MakeVector))
}

/// The vector that an instruction makes or writes, and the values that it puts there.
pub fn stored_elements(Instruction { results, operation, operands }: &Instruction) -> Option<(Local, &[Atom])> {
    match *operation {
        Operation::Make(Layout::Vector) => Some((results[0], operands)),
        Operation::SetElement(Sequence::Vector) => Some((operands[0].local()?, &operands[2..])),
        other => makes_vector(other).then(|| (results[0], &operands[1..])),
    }
}

impl Aliases {
    pub fn of(unit: &Unit) -> Aliases {
        let (mut classes, mut first) = (Classes::default(), SecondaryMap::new());
        classes.add_container((), Some(OUTSIDE));
        for (id, function) in &unit.functions {
            first[id] = classes.add_all(function.types.values().map(|_| ()));
        }
        let mut finder =
            Finder { unit, classes, first, places: FxHashMap::default(), instances: Vec::new(), shown: Vec::new() };
        unit.functions.keys().for_each(|id| finder.follow(id));
        finder.expose();
        let Finder { mut classes, first, .. } = finder;
        Aliases { first, roots: (0..classes.len()).map(|class| classes.find(class)).collect() }
    }

    /// The class of an atom, unless that is outside.
    pub fn private_class(&self, id: FunctionId, atom: Atom) -> Option<usize> {
        Some(self.roots[self.first[id] + atom.local()?.index()]).filter(|&root| root != self.roots[OUTSIDE])
    }
}

impl Finder<'_> {
    fn class(&self, id: FunctionId, local: Local) -> usize {
        self.first[id] + local.index()
    }

    fn place(&mut self, place: Place) -> usize {
        *self.places.entry(place).or_insert_with(|| self.classes.add(()))
    }

    /// The class of an atom that may be a vector or a struct.
    fn followed(&self, id: FunctionId, atom: Atom) -> Option<usize> {
        match atom {
            Atom::Local(local) => self.unit.functions[id].types[local].may_be(FOLLOWED).then(|| self.class(id, local)),
            constant => self.unit.tables.constant_type(constant).may_be(FOLLOWED).then_some(OUTSIDE),
        }
    }

    /// Notes that a value goes into a class, or comes out of it.
    fn join(&mut self, id: FunctionId, atom: Atom, class: usize) {
        if let Some(own) = self.followed(id, atom) {
            self.classes.merge(own, class);
        }
    }

    fn join_place(&mut self, id: FunctionId, atom: Atom, place: Place) {
        let class = self.place(place);
        self.join(id, atom, class);
    }

    fn follow(&mut self, id: FunctionId) {
        let function = &self.unit.functions[id];
        for (parameter, argument) in function.passed() {
            self.join(id, argument, self.class(id, parameter));
        }
        if function.role == Role::Entry {
            let count = function.parameters().len();
            for (index, &parameter) in function.parameters().iter().enumerate() {
                self.join_place(id, Atom::Local(parameter), Place::ClosureParameter(count, index));
            }
            let (own, all) = (self.place(Place::Result(id, 0)), self.place(Place::ClosureResult(count)));
            self.classes.merge(own, all);
        }
        for block in function.blocks.values() {
            block.instructions.iter().for_each(|instruction| self.instruction(id, instruction));
            match &block.exit {
                Exit::Return(results) => results
                    .iter()
                    .enumerate()
                    .for_each(|(index, &atom)| self.join_place(id, atom, Place::Result(id, index))),
                Exit::TailCall(callee, operands) => {
                    self.pass(id, *callee, operands);
                    for index in (0..function.results.len()).filter(|&index| function.results[index].may_be(FOLLOWED)) {
                        let (own, given) = (self.place(Place::Result(id, index)), self.result(*callee, index));
                        self.classes.merge(own, given);
                    }
                }
                Exit::Branch { test, operands, .. } => self.test(id, *test, operands),
                Exit::Jump(..) | Exit::Unreachable => {}
            }
        }
    }

    fn instruction(&mut self, id: FunctionId, instruction: &Instruction) {
        let Instruction { results, operation, operands } = instruction;
        let mut results = results.iter().copied().map(Atom::Local);
        if let Some((vector, stored)) = stored_elements(instruction) {
            let elements = self.classes.elements(self.class(id, vector));
            return stored.iter().for_each(|&atom| self.join(id, atom, elements));
        }
        match *operation {
            Operation::Check(check) => {
                let (tested, shown) = operands.split_at(check.test.operands());
                self.test(id, check.test, tested);
                self.shown.extend(shown.iter().filter_map(|&atom| self.followed(id, atom)).collect::<Vec<_>>());
            }
            Operation::Make(layout) => {
                if let Layout::Struct(number) = layout {
                    self.instances.push((number, self.class(id, instruction.results[0])));
                }
                for (index, &operand) in operands.iter().enumerate() {
                    self.join_field(id, operand, self.unit.tables.field(layout, index));
                }
            }
            Operation::Load(field) => results.for_each(|result| self.join_field(id, result, field)),
            Operation::Store(field) => self.join_field(id, operands[1], field),
            Operation::GetGlobal { global, .. } | Operation::SetGlobal(global) => results
                .chain(operands.iter().copied())
                .for_each(|atom| self.join_place(id, atom, Place::Global(global))),
            Operation::Element(Sequence::Vector) => {
                let elements = self.classes.elements(self.followed(id, operands[0]).unwrap_or(OUTSIDE));
                results.for_each(|result| self.join(id, result, elements));
            }
            Operation::Length(_) => {}
            Operation::Call(callee) => {
                self.pass(id, callee, operands);
                for (index, result) in results.enumerate() {
                    let given = self.result(callee, index);
                    self.join(id, result, given);
                }
            }
            _ => {
                // A marked call or an attempt also passes values through its closure's entry.
                if let Some(callee @ Callee::Closure(entry)) = operation.callee() {
                    self.pass(id, callee, &operands[..entry.parameters()]);
                    let (given, result) = (self.result(callee, 0), results.clone().next());
                    result.into_iter().for_each(|result| self.join(id, result, given));
                }
                results.by_ref().chain(operands.iter().copied()).for_each(|atom| self.join(id, atom, OUTSIDE));
            }
        }
    }

    /// Only these tests look into a vector.
    fn test(&mut self, id: FunctionId, test: Test, operands: &[Atom]) {
        if test == Test::Equal {
            operands.iter().for_each(|&operand| self.join(id, operand, OUTSIDE));
        }
    }

    fn join_field(&mut self, id: FunctionId, atom: Atom, field: Field) {
        let tables = &self.unit.tables;
        match field.layout {
            Layout::Cell(_) | Layout::Closure(_) => self.join_place(id, atom, Place::Field(field)),
            Layout::Struct(number) if !tables.predefined_structs.contains(&number) => {
                self.join_place(id, atom, Place::Field(field))
            }
            _ => self.join(id, atom, OUTSIDE),
        }
    }

    fn pass(&mut self, id: FunctionId, callee: Callee, operands: &[Atom]) {
        for (index, &operand) in operands.iter().enumerate() {
            let class = match callee {
                Callee::Direct(target) => self.class(target, self.unit.functions[target].parameters()[index]),
                Callee::Closure(_) => self.place(Place::ClosureParameter(operands.len(), index)),
            };
            self.join(id, operand, class);
        }
    }

    fn result(&mut self, callee: Callee, index: usize) -> usize {
        self.place(match callee {
            Callee::Direct(target) => Place::Result(target, index),
            Callee::Closure(entry) => Place::ClosureResult(entry.parameters()),
        })
    }

    /// Puts outside the fields that the runtime may hand back: those of a transparent struct that is outside, and those
    /// of any struct that is not plain. Where there are such structs, it may hand back parts of a message too.
    fn expose(&mut self) {
        let structs = &self.unit.tables.structs;
        let mut instances = std::mem::take(&mut self.instances);
        if instances.iter().any(|&(number, _)| !structs[usize::from(number)].is_plain()) {
            self.shown.iter().for_each(|&class| self.classes.merge(class, OUTSIDE));
        }
        loop {
            let outside = self.classes.find(OUTSIDE);
            let is_read = |&mut (number, class): &mut (u16, usize)| {
                let declared = &structs[usize::from(number)];
                !declared.is_plain() || declared.style != StructStyle::Opaque && self.classes.find(class) == outside
            };
            let read: Vec<_> = instances.extract_if(.., is_read).collect();
            if read.is_empty() {
                return;
            }
            for &(field, _) in read.iter().flat_map(|&(number, _)| &structs[usize::from(number)].fields) {
                let class = self.place(Place::Field(field));
                self.classes.merge(class, OUTSIDE);
            }
        }
    }
}
