//! Guesses which numbers of unknown type are fixnums and which are floats.
//!
//! Locals that values flow between are merged into one class, and so are all the elements of a
//! class of containers. Each class counts the evidence that its members give for either sort. A wrong
//! guess costs only time.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::{Op, Yield};
use scvc_scalars::{Datum, Number};

use super::classes::{Classes, Notes};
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

/// The evidence for each sort.
#[derive(Clone, Copy, Default)]
struct Votes {
    fixnums: u32,
    floats: u32,
}

#[derive(Default)]
pub struct Guesses {
    classes: Classes<Votes>,
    /// The class of each function's first local.
    first: SecondaryMap<FunctionId, usize>,
    shared: FxHashMap<Shared, usize>,
    /// The locals that a number of [`Form::U64`] may flow to, by their first classes.
    wide: FxHashSet<usize>,
}

impl Guesses {
    pub fn of(unit: &Unit) -> Guesses {
        let mut guesses = Guesses::default();
        for (id, function) in &unit.functions {
            guesses.first[id] = guesses.classes.add_all(function.types.values().map(Votes::of));
        }
        unit.functions.keys().for_each(|id| guesses.follow_flow(unit, id));
        guesses.find_wide(unit);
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
        match *self.classes.notes(self.first[id] + local.index()) {
            Votes { fixnums: 0, floats: 0 } => Guess::Open,
            Votes { fixnums, floats } if floats > fixnums => Guess::Float,
            _ => Guess::Fixnum,
        }
    }

    pub fn is_wide(&self, id: FunctionId, local: Local) -> bool {
        self.wide.contains(&(self.first[id] + local.index()))
    }

    /// This comes before arithmetic merges classes, since most of what is computed from such a number is small.
    fn find_wide(&mut self, unit: &Unit) {
        let types: Vec<&Type> = unit.functions.values().flat_map(|function| function.types.values()).collect();
        let sources = (0..types.len()).filter(|&class| types[class].only(Kinds::INTEGER).form() == Form::U64);
        let roots: FxHashSet<usize> = sources.map(|class| self.classes.find(class)).collect();
        self.wide = (0..types.len()).filter(|&class| roots.contains(&self.classes.find(class))).collect();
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
        flows.into_iter().for_each(|(first, second)| self.classes.merge(first, second));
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
            Operation::Element(Sequence::Vector) => vec![(self.classes.elements(operands[0]), results[0])],
            Operation::SetElement(Sequence::Vector) => vec![(self.classes.elements(operands[0]), operands[2])],
            Operation::GetGlobal { global, .. } => vec![(self.shared(Shared::Global(global)), results[0])],
            Operation::SetGlobal(global) => vec![(self.shared(Shared::Global(global)), operands[0])],
            Operation::Runtime(row, _) => vec![(self.yielded(&row.gives, operands), results[0])],
            _ => Vec::new(),
        };
        flows.into_iter().for_each(|(first, second)| self.classes.merge(first, second));
        if let Operation::Element(_) | Operation::SetElement(_) = operation {
            self.classes.notes(operands[1]).fixnums += 1;
        }
    }

    fn yielded(&mut self, gives: &Yield, operands: &[usize]) -> usize {
        match *gives {
            Yield::Operand(index) => operands[index],
            Yield::Appended => {
                self.classes.merge(operands[0], operands[1]);
                operands[0]
            }
            Yield::Tail(inner) | Yield::Either(inner, _) => self.yielded(inner, operands),
            Yield::Element(inner) => {
                let container = self.yielded(inner, operands);
                self.classes.elements(container)
            }
            Yield::List(element) | Yield::New(_, _, element) => {
                let elements = Some(self.yielded(element, operands));
                self.classes.add_container(Votes::default(), elements)
            }
            _ => self.classes.add(Votes::default()),
        }
    }

    /// Counting by ones is evidence for integers too.
    fn note_integers(&mut self, id: FunctionId, op: Op, operands: &[Atom]) {
        let counts = matches!((op, operands), (Op::Add | Op::Subtract, [_, Atom::Fixnum(1)]));
        if counts || takes_only_integers(op) {
            operands
                .iter()
                .filter_map(|atom| atom.local())
                .for_each(|local| self.classes.notes(self.first[id] + local.index()).fixnums += 1);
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
                Atom::Float(_) => others.push(self.classes.add(Votes::FLOAT)),
                _ => {}
            }
        }
        let merged = if others.is_empty() && !matches!(op, Op::Divide | Op::Sqrt) { integers } else { others };
        let merged: Vec<usize> = merged.into_iter().chain(result.map(|local| self.first[id] + local.index())).collect();
        merged.windows(2).for_each(|pair| self.classes.merge(pair[0], pair[1]));
    }

    fn class(&mut self, tables: &Tables, id: FunctionId, atom: Atom) -> usize {
        match atom {
            Atom::Local(local) => self.first[id] + local.index(),
            Atom::Float(_) => self.classes.add(Votes::FLOAT),
            Atom::Literal(literal) => self.datum(&tables.literals[literal].datum),
            // Sums of floats often start from an exact zero.
            Atom::Fixnum(value) if value != 0 => self.classes.add(Votes::FIXNUM),
            _ => self.classes.add(Votes::default()),
        }
    }

    /// The first element of a constant container is taken to be like the others.
    fn datum(&mut self, datum: &Datum) -> usize {
        let elements = match datum {
            Datum::List(items) | Datum::Vector(items) => items.first().map(|first| self.datum(first)),
            _ => None,
        };
        let is_float = matches!(datum, Datum::Number(Number::Float(_)));
        self.classes.add_container(if is_float { Votes::FLOAT } else { Votes::default() }, elements)
    }

    fn field(&mut self, field: Field, record: usize) -> usize {
        match field.layout {
            Layout::Pair | Layout::MutablePair if field.index == 1 => record,
            Layout::Pair | Layout::MutablePair | Layout::Box | Layout::Vector => self.classes.elements(record),
            _ => self.shared(Shared::Field(field)),
        }
    }

    fn shared(&mut self, place: Shared) -> usize {
        *self.shared.entry(place).or_insert_with(|| self.classes.add(Votes::default()))
    }
}

impl Votes {
    const FIXNUM: Votes = Votes { fixnums: 1, floats: 0 };
    const FLOAT: Votes = Votes { fixnums: 0, floats: 1 };

    fn of(known: &Type) -> Votes {
        let numbers = known.only(Kinds::NUMBER);
        let is_float = numbers.may_be(Kinds::FLOAT) && !numbers.may_be(Kinds::BIG) && numbers.low >= numbers.high;
        Votes { fixnums: numbers.is(Kinds::INTEGER).into(), floats: is_float.into() }
    }
}

impl Notes for Votes {
    fn merge(self, other: Votes) -> Votes {
        Votes { fixnums: self.fixnums + other.fixnums, floats: self.floats + other.floats }
    }
}
