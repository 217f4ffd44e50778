//! Guesses which numbers of unknown type are fixnums and which are floats.
//!
//! Locals that values flow between are merged into one class, and so are all the elements of a
//! class of containers. Each class counts the evidence that its members give for either sort. A wrong
//! guess costs only time.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use scvc_core::table::{Op, Yield};
use scvc_scalars::{Datum, Number};

use crate::ir::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Fixnum,
    Float,
    /// There is no evidence for either.
    Open,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Result(FunctionId, usize),
    Field(Field),
    Global(GlobalId),
}

#[derive(Clone, Copy, Default)]
struct Class {
    /// The class that it was merged into.
    parent: Option<usize>,
    elements: Option<usize>,
    fixnums: u32,
    floats: u32,
}

pub struct Guesses {
    classes: Vec<Class>,
    /// The class of each function's first local.
    first: SecondaryMap<FunctionId, usize>,
    shared: FxHashMap<Shared, usize>,
}

impl Guesses {
    pub fn of(unit: &Unit) -> Guesses {
        let mut guesses = Guesses { classes: Vec::new(), first: SecondaryMap::new(), shared: FxHashMap::default() };
        for (id, function) in &unit.functions {
            guesses.first[id] = guesses.classes.len();
            guesses.classes.extend(function.types.values().map(Class::of));
        }
        unit.functions.keys().for_each(|id| guesses.follow_flow(unit, id));
        for (id, function) in &unit.functions {
            function.arithmetic().for_each(|(op, operands, _)| guesses.note_integers(id, op, operands));
        }
        for (id, function) in &unit.functions {
            function
                .arithmetic()
                .for_each(|(op, operands, result)| guesses.follow_arithmetic(id, op, operands, result));
        }
        guesses
    }

    pub fn get(&mut self, id: FunctionId, local: Local) -> Guess {
        let class = self.find(self.first[id] + local.index());
        match self.classes[class] {
            Class { fixnums: 0, floats: 0, .. } => Guess::Open,
            Class { fixnums, floats, .. } if floats > fixnums => Guess::Float,
            _ => Guess::Fixnum,
        }
    }

    fn follow_flow(&mut self, unit: &Unit, id: FunctionId) {
        let function = &unit.functions[id];
        let class = |this: &mut Self, atom| this.class(&unit.tables, id, atom);
        let mut flows = Vec::new();
        for (parameter, argument) in function.passed() {
            flows.push((class(self, Atom::Local(parameter)), class(self, argument)));
        }
        for (callee, operands) in function.calls() {
            let Callee::Direct(target) = callee else { continue };
            for (parameter, &operand) in unit.functions[target].parameters().iter().zip(operands) {
                flows.push((self.first[target] + parameter.index(), class(self, operand)));
            }
        }
        for exit in function.blocks.values().map(|block| &block.exit) {
            for index in 0..function.results.len() {
                let given = match exit {
                    Exit::Return(results) => class(self, results[index]),
                    Exit::TailCall(Callee::Direct(target), _) => self.shared(Shared::Result(*target, index)),
                    _ => break,
                };
                flows.push((self.shared(Shared::Result(id, index)), given));
            }
        }
        flows.into_iter().for_each(|(first, second)| self.merge(first, second));
        for Instruction { results, operation, operands } in function.instructions() {
            let operands: Vec<usize> = operands.iter().map(|&operand| class(self, operand)).collect();
            let results: Vec<usize> = results.iter().map(|result| self.first[id] + result.index()).collect();
            self.follow_operation(&unit.tables, *operation, &operands, &results);
        }
    }

    fn follow_operation(&mut self, tables: &Tables, operation: Operation, operands: &[usize], results: &[usize]) {
        let flows = match operation {
            Operation::Make(layout) => {
                let field = |(index, &operand)| (self.field(tables.field(layout, index), results[0]), operand);
                operands.iter().enumerate().map(field).collect()
            }
            Operation::Call(Callee::Direct(target)) => results
                .iter()
                .enumerate()
                .map(|(index, &to)| (self.shared(Shared::Result(target, index)), to))
                .collect(),
            Operation::Load(field) => vec![(self.field(field, operands[0]), results[0])],
            Operation::Store(field) => vec![(self.field(field, operands[0]), operands[1])],
            Operation::Element(Sequence::Vector) => vec![(self.elements(operands[0]), results[0])],
            Operation::SetElement(Sequence::Vector) => vec![(self.elements(operands[0]), operands[2])],
            Operation::GetGlobal { global, .. } => vec![(self.shared(Shared::Global(global)), results[0])],
            Operation::SetGlobal(global) => vec![(self.shared(Shared::Global(global)), operands[0])],
            Operation::Runtime(row, _) => vec![(self.yielded(&row.gives, operands), results[0])],
            _ => Vec::new(),
        };
        flows.into_iter().for_each(|(first, second)| self.merge(first, second));
        if let Operation::Element(_) | Operation::SetElement(_) = operation {
            self.vote(operands[1], 1, 0);
        }
    }

    fn yielded(&mut self, gives: &Yield, operands: &[usize]) -> usize {
        match *gives {
            Yield::Operand(index) => operands[index],
            Yield::Appended => {
                self.merge(operands[0], operands[1]);
                operands[0]
            }
            Yield::Tail(inner) | Yield::Either(inner, _) => self.yielded(inner, operands),
            Yield::Element(inner) => {
                let container = self.yielded(inner, operands);
                self.elements(container)
            }
            Yield::List(element) | Yield::New(_, _, element) => {
                let elements = Some(self.yielded(element, operands));
                self.add(Class { elements, ..Class::default() })
            }
            _ => self.add(Class::default()),
        }
    }

    /// Counting by ones is evidence for integers too.
    fn note_integers(&mut self, id: FunctionId, op: Op, operands: &[Atom]) {
        let counts = matches!((op, operands), (Op::Add | Op::Subtract, [_, Atom::Fixnum(1)]));
        if counts || takes_only_integers(op) {
            operands
                .iter()
                .filter_map(|atom| atom.local())
                .for_each(|local| self.vote(self.first[id] + local.index(), 1, 0));
        }
    }

    /// Merges the operands and the result, but for the integers among floats.
    fn follow_arithmetic(&mut self, id: FunctionId, op: Op, operands: &[Atom], result: Option<Local>) {
        if matches!(op, Op::ToInexact | Op::ToExact) {
            return;
        }
        let (mut integers, mut others) = (Vec::new(), Vec::new());
        for &operand in operands {
            match operand {
                Atom::Local(local) if self.get(id, local) == Guess::Fixnum => {
                    integers.push(self.first[id] + local.index())
                }
                Atom::Local(local) => others.push(self.first[id] + local.index()),
                Atom::Float(_) => others.push(self.add(Class { floats: 1, ..Class::default() })),
                _ => {}
            }
        }
        let merged = if others.is_empty() && !matches!(op, Op::Divide | Op::Sqrt) { integers } else { others };
        let merged: Vec<usize> = merged.into_iter().chain(result.map(|local| self.first[id] + local.index())).collect();
        merged.windows(2).for_each(|pair| self.merge(pair[0], pair[1]));
    }

    fn class(&mut self, tables: &Tables, id: FunctionId, atom: Atom) -> usize {
        match atom {
            Atom::Local(local) => self.first[id] + local.index(),
            Atom::Float(_) => self.add(Class { floats: 1, ..Class::default() }),
            Atom::Literal(literal) => self.datum(&tables.literals[literal].datum),
            // Sums of floats often start from an exact zero.
            Atom::Fixnum(value) if value != 0 => self.add(Class { fixnums: 1, ..Class::default() }),
            _ => self.add(Class::default()),
        }
    }

    /// The first element of a constant container is taken to be like the others.
    fn datum(&mut self, datum: &Datum) -> usize {
        let elements = match datum {
            Datum::List(items) | Datum::Vector(items) => items.first().map(|first| self.datum(first)),
            _ => None,
        };
        self.add(Class {
            elements,
            floats: matches!(datum, Datum::Number(Number::Float(_))).into(),
            ..Class::default()
        })
    }

    fn field(&mut self, field: Field, record: usize) -> usize {
        match field.layout {
            Layout::Pair | Layout::MutablePair if field.index == 1 => record,
            Layout::Pair | Layout::MutablePair | Layout::Box | Layout::Vector => self.elements(record),
            _ => self.shared(Shared::Field(field)),
        }
    }

    fn shared(&mut self, place: Shared) -> usize {
        if !self.shared.contains_key(&place) {
            let class = self.add(Class::default());
            self.shared.insert(place, class);
        }
        self.shared[&place]
    }

    fn elements(&mut self, container: usize) -> usize {
        let container = self.find(container);
        let elements = self.classes[container].elements.unwrap_or_else(|| self.add(Class::default()));
        self.classes[container].elements = Some(elements);
        elements
    }

    fn vote(&mut self, class: usize, fixnums: u32, floats: u32) {
        let class = self.find(class);
        self.classes[class].fixnums += fixnums;
        self.classes[class].floats += floats;
    }

    fn add(&mut self, class: Class) -> usize {
        self.classes.push(class);
        self.classes.len() - 1
    }

    fn find(&mut self, mut class: usize) -> usize {
        while let Some(parent) = self.classes[class].parent {
            self.classes[class].parent = self.classes[parent].parent.or(Some(parent));
            class = parent;
        }
        class
    }

    fn merge(&mut self, first: usize, second: usize) {
        let mut pending = Some((first, second));
        while let Some((first, second)) = pending.take() {
            let (kept, gone) = (self.find(first), self.find(second));
            if kept != gone {
                let Class { elements, fixnums, floats, .. } = self.classes[gone];
                self.classes[gone].parent = Some(kept);
                self.vote(kept, fixnums, floats);
                pending = self.classes[kept].elements.zip(elements);
                self.classes[kept].elements = self.classes[kept].elements.or(elements);
            }
        }
    }
}

impl Class {
    fn of(known: &Type) -> Class {
        let numbers = known.only(Kinds::NUMBER);
        let is_float = numbers.may_be(Kinds::FLOAT) && !numbers.may_be(Kinds::BIG) && numbers.low >= numbers.high;
        Class { fixnums: numbers.is(Kinds::INTEGER).into(), floats: is_float.into(), ..Class::default() }
    }
}
