//! What is known of each local at each point of a function.
//!
//! Inference, simplification and emission all walk the dominator tree with a [`Knowledge`], so
//! they share one account of what each test and operation means for types.

mod arithmetic;
mod interval;
mod refine;
#[cfg(test)]
mod tests;
mod transfer;

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use scvc_core::table::Comparison;

pub use self::arithmetic::{arithmetic_type, may_overflow};
use crate::ir::*;

/// A test whose answer is remembered, since types cannot hold it.
type Relation = (Test, Atom, Atom);

enum Undo {
    Scope,
    Type(Local, Type),
    Relation(Relation),
}

pub struct Knowledge<'a> {
    pub tables: &'a Tables,
    types: PrimaryMap<Local, Type>,
    relations: FxHashMap<Relation, bool>,
    undo: Vec<Undo>,
}

impl<'a> Knowledge<'a> {
    pub fn new(tables: &'a Tables, function: &Function) -> Self {
        Knowledge { tables, types: function.types.clone(), relations: FxHashMap::default(), undo: Vec::new() }
    }

    /// Visits each instruction with what is known just before it.
    pub fn visit(tables: &'a Tables, function: &Function, mut visit: impl FnMut(&Self, &Instruction)) {
        let (graph, mut knowledge) = (Graph::of(function), Knowledge::new(tables, function));
        for step in graph.walk() {
            let Step::Enter(block) = step else {
                knowledge.leave();
                continue;
            };
            knowledge.enter(function, &graph, block);
            for instruction in &function.blocks[block].instructions {
                visit(&knowledge, instruction);
                knowledge.pass(instruction);
            }
        }
    }

    pub fn of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Local(local) => self.types[local],
            constant => self.tables.constant_type(constant),
        }
    }

    /// Sets the type of a local where it is defined. It may be newer than this knowledge.
    pub fn define(&mut self, local: Local, known: Type) {
        while !self.types.is_valid(local) {
            self.types.push(Type::RESULTS);
        }
        self.types[local] = known;
    }

    /// Opens a scope, and learns the answer of the branch that leads to the block.
    pub fn enter(&mut self, function: &Function, graph: &Graph, block: BlockId) {
        self.undo.push(Undo::Scope);
        if let [from] = graph.predecessors[block][..]
            && let Exit::Branch { test, operands, yes, .. } = &function.blocks[from].exit
        {
            self.assume(*test, operands, *yes == block);
        }
    }

    /// Forgets what was learnt since the last [`Self::enter`].
    pub fn leave(&mut self) {
        while let Some(undo) = self.undo.pop() {
            match undo {
                Undo::Scope => break,
                Undo::Type(local, known) => self.types[local] = known,
                Undo::Relation(relation) => drop(self.relations.remove(&relation)),
            }
        }
    }

    /// Learns what holds after an instruction of code that is not being changed.
    pub fn pass(&mut self, instruction: &Instruction) {
        if let Operation::Check(check) = instruction.operation {
            self.assume(check.test, &instruction.operands, check.wanted);
        }
    }

    /// The answer of a test, if it is the same on every run.
    pub fn decide(&self, test: Test, operands: &[Atom]) -> Option<bool> {
        let operands = &operands[..test.operands()];
        let refuted = |answer| self.refine(test, operands, answer).iter().any(Type::is_nothing);
        [true, false].into_iter().find(|&answer| refuted(!answer)).or_else(|| self.recall(test, operands))
    }

    pub fn assume(&mut self, test: Test, operands: &[Atom], answer: bool) {
        let operands = &operands[..test.operands()];
        for (operand, refined) in operands.iter().zip(self.refine(test, operands, answer)) {
            if let Atom::Local(local) = *operand {
                self.narrow(local, refined);
            }
        }
        self.remember(test, operands, answer);
        if (test, answer) == (Test::Index, true) {
            self.remember(Test::Compare(Comparison::Less), operands, true);
        }
    }

    pub fn narrow(&mut self, local: Local, known: Type) {
        let before = self.types[local];
        let after = known.meet(&before);
        if after != before {
            self.undo.push(Undo::Type(local, before));
            self.types[local] = after;
        }
    }

    fn remember(&mut self, test: Test, operands: &[Atom], answer: bool) {
        if let Some((relation, same)) = self.relation(test, operands)
            && self.relations.insert(relation, answer == same).is_none()
        {
            self.undo.push(Undo::Relation(relation));
        }
    }

    fn recall(&self, test: Test, operands: &[Atom]) -> Option<bool> {
        if test == Test::Index {
            let index = self.of(operands[0]);
            let is_below = self.recall(Test::Compare(Comparison::Less), operands) == Some(true);
            return (is_below && index.is(Kinds::FIXNUM) && index.low >= 0).then_some(true);
        }
        let (relation, same) = self.relation(test, operands)?;
        self.relations.get(&relation).map(|&answer| answer == same)
    }

    /// The one form in which a test is remembered, and whether that has the same answer.
    fn relation(&self, test: Test, operands: &[Atom]) -> Option<(Relation, bool)> {
        let (first, second) = (operands[0], operands[operands.len() - 1]);
        let is_ordered = || !self.of(first).may_be(Kinds::FLOAT) && !self.of(second).may_be(Kinds::FLOAT);
        let less = Test::Compare(Comparison::Less);
        Some(match test {
            Test::Compare(Comparison::Greater) => ((less, second, first), true),
            Test::Compare(Comparison::AtLeast) if is_ordered() => ((less, first, second), false),
            Test::Compare(Comparison::AtMost) if is_ordered() => ((less, second, first), false),
            Test::Odd => ((Test::Even, first, second), false),
            Test::Is(_) if test.bounds().is_some_and(|(surely, possibly)| surely == possibly) => return None,
            // `equal?` looks into data that can change.
            Test::Equal | Test::AcceptsKeywords | Test::Index | Test::Among(_) => return None,
            _ => ((test, first, second), true),
        })
    }
}
