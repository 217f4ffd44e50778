//! Infers the type of every local from the whole program.
//!
//! Values flow between functions through *slots*, such as parameters and the fields of a struct
//! type. Every slot starts with no values, and a function is walked again whenever one that it read
//! has grown. This is sound because the program is closed: the runtime calls no compiled code but
//! for a `Try`, and makes no closures and only the predefined structs.

use std::collections::BTreeSet;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::aliases::{self, Aliases};
use super::{clean, results};
use crate::analyse::Knowledge;
use crate::ir::*;

/// A function that has taken this many steps, and been walked this often, is walked once more
/// with nothing new assumed of what it reads. So the cost stays linear.
const STEPS: usize = 100_000;
const WALKS: usize = 20;
/// How often a slot may grow before its bounds are widened.
const EXACT_GROWTHS: u32 = 4;

const NO_MARK: Type = Type::of(Kinds::FALSE);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    /// Holds any value once the function is called.
    Called(FunctionId),
    Parameter(FunctionId, usize),
    Result(FunctionId, usize),
    /// The immediate mark of a function that reads it.
    Mark(FunctionId),
    /// These four are for all calls of unknown closures with this many operands.
    ClosureCalled(usize),
    ClosureParameter(usize, usize),
    ClosureResult(usize),
    ClosureMark(usize),
    Field(Field),
    Global(GlobalId),
    /// Of the vectors in a private class of [`Aliases`].
    Elements(usize),
}

struct Contents {
    known: Type,
    growths: u32,
    /// The ranks of the functions that have read it since it last grew.
    readers: Vec<usize>,
}

#[derive(Default)]
struct Slots {
    contents: FxHashMap<Slot, Contents>,
    /// The ranks of the functions to walk.
    pending: BTreeSet<usize>,
    /// Without these, every slot is taken to hold anything.
    aliases: Option<Aliases>,
}

/// What is kept of a function between its walks.
struct Progress {
    graph: Graph,
    steps: Vec<Step>,
    found: PrimaryMap<Local, Type>,
    walks: usize,
}

pub fn infer(unit: &mut Unit) {
    let order = unit.callees_first();
    let mut progress: Vec<Progress> = order.iter().map(|&id| Progress::new(&unit.functions[id])).collect();
    let mut slots = Slots { pending: (0..order.len()).collect(), aliases: Some(Aliases::of(unit)), ..Slots::default() };
    slots.write(Slot::Called(Unit::MAIN), &Type::ANY);
    slots.write(Slot::Mark(Unit::MAIN), &NO_MARK);
    while let Some(rank) = slots.pending.pop_first() {
        let (id, function) = (order[rank], &unit.functions[order[rank]]);
        let walks = progress[rank].walks;
        let is_tired = walks > WALKS && walks * function.types.len() > STEPS;
        let knowledge = Knowledge::new(&unit.tables, function);
        let reached = SecondaryMap::new();
        Walk { id, rank, function, knowledge, slots: &mut slots, reached, is_tired }.run(&mut progress[rank]);
    }
    let fields = slots.contents.iter().filter_map(|(slot, contents)| match slot {
        Slot::Field(field) => Some((*field, contents.known)),
        _ => None,
    });
    unit.tables.field_types = fields.collect();
    unit.tables.global_types = unit.tables.globals.keys().map(|id| (id, slots.peek(Slot::Global(id)))).collect();
    for (id, progress) in order.into_iter().zip(progress) {
        apply(unit, id, progress.found, &slots);
    }
}

/// Infers the types of one function's locals anew, and leaves all others as they are.
pub fn infer_alone(unit: &mut Unit, id: FunctionId) {
    let function = &unit.functions[id];
    let mut progress = Progress::new(function);
    let mut slots = Slots { pending: [0].into(), ..Slots::default() };
    while let Some(rank) = slots.pending.pop_first() {
        let (knowledge, is_tired) = (Knowledge::new(&unit.tables, function), progress.walks > WALKS);
        Walk { id, rank, function, knowledge, slots: &mut slots, reached: SecondaryMap::new(), is_tired }
            .run(&mut progress);
    }
    unit.functions[id].types = progress.found;
    clean(unit, id);
}

fn apply(unit: &mut Unit, id: FunctionId, found: PrimaryMap<Local, Type>, slots: &Slots) {
    let function = &mut unit.functions[id];
    let changed = function.types != found;
    function.types = found;
    function.results = (0..function.results.len()).map(|index| slots.peek(Slot::Result(id, index))).collect();
    // A callee that never returns makes no tail call that leads back to a function that does.
    let never_returns = |callee| {
        matches!(callee, Callee::Direct(target) if slots.peek(Slot::Result(target, 0)).is_nothing())
            && !unit.tables.mark_readers.contains(callee)
    };
    let is_failure = |block: &Block| matches!(block.exit, Exit::TailCall(callee, _) if never_returns(callee));
    let fails =
        function.results.first().is_some_and(|known| !known.is_nothing()) && function.blocks.values().any(is_failure);
    if fails {
        let failing: Vec<BlockId> =
            function.block_range().filter(|&block| is_failure(&function.blocks[block])).collect();
        results::end_tail_calls(function, never_returns);
        failing.into_iter().for_each(|block| function.blocks[block].exit = Exit::Unreachable);
    }
    if changed || fails {
        clean(unit, id);
    }
}

impl Progress {
    fn new(function: &Function) -> Progress {
        let graph = Graph::of(function);
        Progress {
            steps: graph.walk(),
            graph,
            found: function.types.values().map(|_| Type::NOTHING).collect(),
            walks: 0,
        }
    }
}

impl Slots {
    fn entry(&mut self, slot: Slot) -> &mut Contents {
        self.contents.entry(slot).or_insert(Contents { known: Type::NOTHING, growths: 0, readers: Vec::new() })
    }

    fn peek(&self, slot: Slot) -> Type {
        self.contents.get(&slot).map_or(Type::NOTHING, |contents| contents.known)
    }

    fn write(&mut self, slot: Slot, added: &Type) {
        let contents = self.entry(slot);
        let grown =
            if contents.growths < EXACT_GROWTHS { contents.known.join(added) } else { contents.known.widen(added) };
        if grown != contents.known {
            (contents.known, contents.growths) = (grown, contents.growths + 1);
            let readers = std::mem::take(&mut contents.readers);
            self.pending.extend(readers);
        }
    }
}

struct Walk<'a> {
    id: FunctionId,
    rank: usize,
    function: &'a Function,
    knowledge: Knowledge<'a>,
    slots: &'a mut Slots,
    reached: SecondaryMap<BlockId, bool>,
    is_tired: bool,
}

impl Walk<'_> {
    fn run(mut self, progress: &mut Progress) {
        let (function, Progress { graph, steps, found, walks }) = (self.function, progress);
        let count = function.parameters().len();
        let is_entry = function.role == Role::Entry;
        if self.read(Slot::Called(self.id)).is_nothing()
            && (!is_entry || self.read(Slot::ClosureCalled(count)).is_nothing())
        {
            return;
        }
        *walks += 1;
        for (index, &parameter) in function.parameters().iter().enumerate() {
            let direct = self.read(Slot::Parameter(self.id, index));
            let unknown = if is_entry { self.read(Slot::ClosureParameter(count, index)) } else { Type::NOTHING };
            let declared = function.types[parameter];
            found[parameter] = if is_entry && index == 0 { declared } else { direct.join(&unknown).meet(&declared) };
        }
        self.reached[Function::START] = true;
        for &step in steps.iter() {
            let Step::Enter(block) = step else {
                self.knowledge.leave();
                continue;
            };
            self.knowledge.enter(function, graph, block);
            if self.reached[block] && self.block(block, found).is_some() {
                self.exit(block, found);
            }
        }
    }

    fn read(&mut self, slot: Slot) -> Type {
        if self.is_tired || self.slots.aliases.is_none() {
            return Type::RESULTS;
        }
        let contents = self.slots.entry(slot);
        if contents.readers.last() != Some(&self.rank) {
            contents.readers.push(self.rank);
        }
        contents.known
    }

    /// Gives nothing if the end of the block is not reached.
    fn block(&mut self, id: BlockId, found: &mut PrimaryMap<Local, Type>) -> Option<()> {
        let block = &self.function.blocks[id];
        for &parameter in &block.parameters {
            if self.is_tired {
                found[parameter] = self.function.types[parameter];
            }
            self.knowledge.define(parameter, found[parameter]);
        }
        for instruction in &block.instructions {
            self.effects(instruction)?;
            for (index, &result) in instruction.results.iter().enumerate() {
                let known = self.result(instruction, index).meet(&self.function.types[result]);
                found[result] = found[result].join(&known);
                self.knowledge.define(result, known);
                (!known.is_nothing()).then_some(())?;
            }
        }
        Some(())
    }

    fn elements(&self, vector: Atom) -> Option<Slot> {
        self.slots.aliases.as_ref()?.private_class(self.id, vector).map(Slot::Elements)
    }

    fn effects(&mut self, instruction @ Instruction { operation, operands, .. }: &Instruction) -> Option<()> {
        if let Some((vector, stored)) = aliases::stored_elements(instruction)
            && let Some(slot) = self.elements(Atom::Local(vector))
        {
            stored.iter().for_each(|&atom| self.slots.write(slot, &self.knowledge.of(atom)));
        }
        match *operation {
            Operation::Check(check) => {
                (self.knowledge.decide(check.test, operands) != Some(!check.wanted)).then_some(())?;
                self.knowledge.assume(check.test, operands, check.wanted);
            }
            Operation::Make(layout) => {
                for (index, &operand) in operands.iter().enumerate() {
                    self.store(self.knowledge.tables.field(layout, index), operand);
                }
            }
            Operation::Store(field) => self.store(field, operands[1]),
            Operation::SetGlobal(global) => self.slots.write(Slot::Global(global), &self.knowledge.of(operands[0])),
            Operation::Call(callee) => self.call(callee, operands, |_| NO_MARK),
            Operation::MarkedCall(entry) => {
                let (operands, mark) = operands.split_at(entry.parameters());
                self.call(Callee::Closure(entry), operands, |this| this.knowledge.of(mark[0]));
            }
            Operation::Try => self.call(Callee::Closure(Entry::Plain(0)), operands, |_| NO_MARK),
            _ => {}
        }
        Some(())
    }

    fn is_followed(&self, field: Field) -> bool {
        match field.layout {
            Layout::Cell(_) | Layout::Closure(_) | Layout::Wrapper(Some(_)) => true,
            Layout::Struct(number) => !self.knowledge.tables.predefined_structs.contains(&number),
            _ => false,
        }
    }

    fn store(&mut self, field: Field, value: Atom) {
        if self.is_followed(field) {
            self.slots.write(Slot::Field(field), &self.knowledge.of(value));
        }
    }

    fn result(&mut self, Instruction { operation, operands, .. }: &Instruction, index: usize) -> Type {
        match *operation {
            Operation::Load(field) => match self.knowledge.exact_field(field, operands[0]) {
                field if self.is_followed(field) => self.read(Slot::Field(field)),
                _ => self.knowledge.result(*operation, operands),
            },
            Operation::Element(Sequence::Vector) if let Some(slot) = self.elements(operands[0]) => self.read(slot),
            Operation::GetGlobal { global, early } => {
                self.read(Slot::Global(global)).join(&Type::of(if early { Kinds::ABSENT } else { Kinds::empty() }))
            }
            Operation::Call(callee) => self.call_result(callee, operands, index),
            Operation::MarkedCall(entry) => {
                self.call_result(Callee::Closure(entry), &operands[..entry.parameters()], index)
            }
            Operation::ImmediateMark => self.own_mark(),
            other => self.knowledge.result(other, operands),
        }
    }

    /// The function that a call goes to, if it is known.
    fn target(&self, callee: Callee, operands: &[Atom]) -> Option<FunctionId> {
        match callee {
            Callee::Direct(target) => Some(target),
            Callee::Closure(entry) => match self.knowledge.of(operands[0]).layout()? {
                Layout::Closure(procedure) => self.knowledge.tables.procedures[procedure].entries[entry.index()],
                _ => None,
            },
        }
    }

    fn own_mark(&mut self) -> Type {
        let direct = self.read(Slot::Mark(self.id));
        match self.function.role {
            Role::Entry => direct.join(&self.read(Slot::ClosureMark(self.function.parameters().len()))),
            _ => direct,
        }
    }

    fn call(&mut self, callee: Callee, operands: &[Atom], mark: impl FnOnce(&mut Self) -> Type) {
        let (target, count) = (self.target(callee, operands), operands.len());
        if self.knowledge.tables.mark_readers.contains(callee) {
            let mark = mark(self);
            self.slots.write(target.map_or(Slot::ClosureMark(count), Slot::Mark), &mark);
        }
        self.slots.write(target.map_or(Slot::ClosureCalled(count), Slot::Called), &Type::ANY);
        for (index, &operand) in operands.iter().enumerate() {
            let slot = target.map_or(Slot::ClosureParameter(count, index), |target| Slot::Parameter(target, index));
            self.slots.write(slot, &self.knowledge.of(operand));
        }
    }

    fn call_result(&mut self, callee: Callee, operands: &[Atom], index: usize) -> Type {
        self.read(
            self.target(callee, operands)
                .map_or(Slot::ClosureResult(operands.len()), |target| Slot::Result(target, index)),
        )
    }

    fn give(&mut self, index: usize, known: Type) {
        let known = known.meet(&self.function.results[index]);
        self.slots.write(Slot::Result(self.id, index), &known);
        if self.function.role == Role::Entry {
            self.slots.write(Slot::ClosureResult(self.function.parameters().len()), &known);
        }
    }

    fn exit(&mut self, id: BlockId, found: &mut PrimaryMap<Local, Type>) {
        match &self.function.blocks[id].exit {
            Exit::Jump(target, arguments) => {
                self.reached[*target] = true;
                for (&parameter, &argument) in self.function.blocks[*target].parameters.iter().zip(arguments) {
                    let (before, given) = (found[parameter], self.knowledge.of(argument));
                    let grown = if *target <= id { before.widen(&given) } else { before.join(&given) };
                    found[parameter] = before.join(&grown.meet(&self.function.types[parameter]));
                    if *target <= id && found[parameter] != before && !self.is_tired {
                        self.slots.pending.insert(self.rank);
                    }
                }
            }
            Exit::Branch { test, operands, yes, no } => {
                let answer = self.knowledge.decide(*test, operands);
                (self.reached[*yes], self.reached[*no]) = (answer != Some(false), answer != Some(true));
            }
            Exit::Return(results) => {
                results.iter().enumerate().for_each(|(index, &result)| self.give(index, self.knowledge.of(result)))
            }
            Exit::TailCall(callee, operands) => {
                self.call(*callee, operands, Self::own_mark);
                for index in 0..self.function.results.len() {
                    let known = self.call_result(*callee, operands, index);
                    self.give(index, known);
                }
            }
            Exit::Unreachable => {}
        }
    }
}
