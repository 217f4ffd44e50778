//! One walk that uses all that is known on the path to each instruction: it propagates constants
//! and copies, drops decided tests and checks, shares repeated work, reads fields out of records
//! that it saw made, and makes calls of known closures direct.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use scvc_core::table::{Implementation, Length, Op, Runtime, Shared};

use crate::analyse::Knowledge;
use crate::ir::*;

const SHORT_LIST: usize = 32;

/// An operation with its operands.
type Key = (Operation, Atoms);

/// What the jumps to a block pass for one parameter: the atom, if it is the same on all of them, and its type.
type Passed = (Option<Atom>, Type);

struct Simplifier<'a> {
    function: &'a mut Function,
    knowledge: Knowledge<'a>,
    replacements: SecondaryMap<Local, Option<Atom>>,
    /// The results of repeatable operations that have run on the path to this point.
    available: FxHashMap<Key, Atom>,
    /// What each open scope added to `available`.
    scopes: Vec<Vec<Key>>,
    /// For each block that is reached, what the jumps to it pass.
    arrivals: SecondaryMap<BlockId, Option<Vec<Passed>>>,
    block: BlockId,
    /// The locals that the block has defined since its last effect.
    fresh: Vec<Local>,
    changed: bool,
}

/// The rest of the block cannot run.
struct Stop;

pub fn simplify(function: &mut Function, tables: &Tables) -> bool {
    let graph = Graph::of(function);
    let mut simplifier = Simplifier {
        knowledge: Knowledge::new(tables, function),
        function,
        replacements: SecondaryMap::new(),
        available: FxHashMap::default(),
        scopes: Vec::new(),
        arrivals: SecondaryMap::new(),
        block: Function::START,
        fresh: Vec::new(),
        changed: false,
    };
    simplifier.arrivals[Function::START] = Some(Vec::new());
    for step in graph.walk() {
        match step {
            Step::Enter(block) => simplifier.enter(&graph, block),
            Step::Leave => simplifier.leave(),
        }
    }
    let Simplifier { function, replacements, changed, .. } = simplifier;
    function.retain_parameters(|parameter| replacements[parameter].is_none());
    changed
}

impl Simplifier<'_> {
    fn enter(&mut self, graph: &Graph, block: BlockId) {
        self.knowledge.enter(self.function, graph, block);
        self.scopes.push(Vec::new());
        let Some(arrivals) = self.arrivals[block].take() else { return };
        let instructions = std::mem::take(&mut self.function.blocks[block].instructions);
        let (exit, count) = (std::mem::take(&mut self.function.blocks[block].exit), instructions.len());
        self.block = block;
        self.fresh.clone_from(&self.function.blocks[block].parameters);
        let arrivals = if graph.is_loop_header(block) { &[] } else { &arrivals[..] };
        let ended = self
            .parameters(arrivals)
            .and_then(|()| instructions.into_iter().try_for_each(|next| self.instruction(next)));
        match ended {
            Ok(()) => self.function.blocks[block].exit = self.exit(exit),
            Err(Stop) => {
                self.changed |= exit != Exit::Unreachable || self.function.blocks[block].instructions.len() < count
            }
        }
    }

    fn leave(&mut self) {
        self.knowledge.leave();
        for key in self.scopes.pop().unwrap_or_default() {
            self.available.remove(&key);
        }
    }

    fn parameters(&mut self, arrivals: &[(Option<Atom>, Type)]) -> Result<(), Stop> {
        for (index, parameter) in self.function.blocks[self.block].parameters.clone().into_iter().enumerate() {
            let (same, known) = arrivals.get(index).copied().unwrap_or((None, Type::RESULTS));
            self.define(parameter, known)?;
            if let Some(atom) = same {
                self.replace(parameter, atom)?;
            }
        }
        Ok(())
    }

    fn define(&mut self, local: Local, known: Type) -> Result<(), Stop> {
        let known = known.meet(&self.function.types[local]);
        self.function.types[local] = known;
        self.knowledge.define(local, known);
        if known.is_nothing() { Err(Stop) } else { Ok(()) }
    }

    /// Uses an atom in place of a local. What only the local's type says of a number, such as
    /// a fact from the verifier, is kept as an assumption.
    fn replace(&mut self, local: Local, atom: Atom) -> Result<(), Stop> {
        self.replacements[local] = Some(atom);
        self.changed = true;
        let (declared, known) = (self.function.types[local], self.knowledge.of(atom));
        if declared.is(Kinds::NUMBER) && atom.local().is_some() && !known.is_within(&declared) {
            let test = if declared.is(Kinds::FIXNUM) && declared.low > -COUNTER_BOUND && declared.high < COUNTER_BOUND {
                Test::Between(declared.low, declared.high)
            } else {
                Test::Among(declared.kinds)
            };
            self.check(Check { test, wanted: true, failure: None }, [atom][..].into())?;
        }
        Ok(())
    }

    fn resolve(&mut self, operands: &mut [Atom]) {
        for operand in operands {
            *operand = operand.replaced(&self.replacements);
            if let Some(constant) = operand.local().and_then(|_| self.knowledge.of(*operand).constant()) {
                (*operand, self.changed) = (constant, true);
            }
        }
    }

    fn keep(&mut self, instruction: Instruction) {
        if instruction.has_effect() {
            self.fresh.clear();
        }
        self.fresh.extend(&instruction.results);
        self.function.blocks[self.block].instructions.push(instruction);
    }

    fn instruction(&mut self, mut instruction: Instruction) -> Result<(), Stop> {
        self.resolve(&mut instruction.operands);
        match &mut instruction.operation {
            Operation::Check(check) => return self.check(*check, instruction.operands),
            Operation::Call(callee) => self.aim(callee, &mut instruction.operands),
            &mut Operation::MarkedCall(entry) => {
                let callee = self.callee(entry, &mut instruction.operands);
                if !self.knowledge.tables.mark_readers.contains(callee) {
                    instruction.operands.pop();
                    (instruction.operation, self.changed) = (Operation::Call(callee), true);
                }
            }
            Operation::Runtime(row, _) if row.implementation == Implementation::Runtime(Runtime::ListToVector) => {
                if let Some(elements) = self.elements_of(instruction.operands[0]) {
                    (instruction.operation, instruction.operands) = (Operation::Make(Layout::Vector), elements);
                    self.changed = true;
                }
            }
            _ => {}
        }
        let Instruction { results, operation, operands } = &instruction;
        if let [result] = results[..] {
            if let Some(atom) = self.known_result(*operation, operands) {
                return self.replace(result, atom);
            }
            self.note_result(*operation, operands, Atom::Local(result));
        }
        let known = self.knowledge.result(*operation, operands);
        let defined = results.iter().try_for_each(|&result| self.define(result, known));
        self.keep(instruction);
        defined
    }

    /// The elements of a short list whose pairs have all been made or read on the path to here.
    fn elements_of(&self, mut list: Atom) -> Option<Atoms> {
        let mut elements = Atoms::new();
        while list != Atom::NULL && elements.len() < SHORT_LIST {
            let part = |field| self.available.get(&key(Operation::Load(field), &[list])).copied();
            elements.push(part(Field::CAR)?);
            list = part(Field::CDR)?;
        }
        (list == Atom::NULL).then_some(elements)
    }

    fn known_result(&self, operation: Operation, operands: &Atoms) -> Option<Atom> {
        match (operation, &operands[..]) {
            (Operation::Arithmetic(Op::Add | Op::Subtract), &[same, Atom::Fixnum(0)])
            | (Operation::Arithmetic(Op::Add), &[Atom::Fixnum(0), same])
            | (Operation::Arithmetic(Op::Multiply | Op::Divide), &[same, Atom::Fixnum(1)])
            | (Operation::Arithmetic(Op::Multiply), &[Atom::Fixnum(1), same]) => Some(same),
            (Operation::Arithmetic(Op::Floor | Op::Ceiling | Op::Round | Op::Truncate | Op::ToExact), &[same])
                if self.knowledge.of(same).is(Kinds::INTEGER) =>
            {
                Some(same)
            }
            (Operation::Runtime(row, _), &[Atom::Fixnum(base), Atom::Fixnum(exponent)])
                if matches!(row.implementation, Implementation::Shared(Shared::Power)) =>
            {
                Atom::of_integer(i128::from(base).checked_pow(exponent.try_into().ok()?)?)
            }
            _ if self.knowledge.tables.is_repeatable(operation) => {
                self.available.get(&key(operation, operands)).copied()
            }
            _ => None,
        }
    }

    /// Records what later reads and repeated operations will give, now that this one has run.
    fn note_result(&mut self, operation: Operation, operands: &[Atom], result: Atom) {
        let tables = self.knowledge.tables;
        match operation {
            Operation::Make(Layout::Vector) => {
                self.offer(Operation::Length(Sequence::Vector), &[result], Atom::count(operands.len()))
            }
            Operation::Make(layout) => {
                for (index, &operand) in operands.iter().enumerate() {
                    self.offer(Operation::Load(tables.field(layout, index)), &[result], operand);
                }
            }
            Operation::Runtime(row, _) => match row.length {
                Length::Operand(length) => {
                    for sequence in [Sequence::Vector, Sequence::String, Sequence::Bytes] {
                        self.offer(Operation::Length(sequence), &[result], operands[length]);
                    }
                }
                _ => self.offer(operation, operands, result),
            },
            _ => self.offer(operation, operands, result),
        }
    }

    fn offer(&mut self, operation: Operation, operands: &[Atom], result: Atom) {
        if self.knowledge.tables.is_repeatable(operation) {
            let key = key(operation, operands);
            self.scopes.last_mut().expect("a block is open").push(key.clone());
            self.available.insert(key, result);
        }
    }

    fn check(&mut self, mut check: Check, mut operands: Atoms) -> Result<(), Stop> {
        check.test = self.prepare_test(check.test, &mut operands);
        match self.knowledge.decide(check.test, &operands) {
            Some(answer) if answer == check.wanted => self.changed = true,
            Some(_) => {
                if check.failure.is_some() {
                    self.keep(Instruction::new(&[], Operation::Check(check), &operands));
                }
                return Err(Stop);
            }
            None => {
                self.knowledge.assume(check.test, &operands, check.wanted);
                // What is assumed of a local before anything can happen held of it from the start.
                if let Some(local) =
                    operands[0].local().filter(|local| check.failure.is_none() && self.fresh.contains(local))
                {
                    self.function.types[local] = self.knowledge.of(operands[0]);
                }
                self.keep(Instruction::new(&[], Operation::Check(check), &operands));
            }
        }
        Ok(())
    }

    fn prepare_test(&mut self, test: Test, operands: &mut [Atom]) -> Test {
        if matches!(test, Test::Accepts | Test::AcceptsKeywords) {
            operands[0] = self.unwrap(Field::WRAPPED, operands[0]);
        }
        self.knowledge.cheapest(test, operands)
    }

    /// Follows a field through the wrappers that a procedure is known to be.
    fn unwrap(&mut self, field: Field, mut procedure: Atom) -> Atom {
        // The wrappers of one site may wrap each other without end.
        for _ in 0..4 {
            let Some(Layout::Wrapper(_)) = self.knowledge.of(procedure).layout() else { break };
            let inner = self.function.types.push(Type::of(Kinds::PROCEDURE));
            if self.instruction(Instruction::new(&[inner], Operation::Load(field), &[procedure])).is_err() {
                break;
            }
            procedure = Atom::Local(inner);
            self.resolve(std::slice::from_mut(&mut procedure));
            self.changed = true;
        }
        procedure
    }

    fn aim(&mut self, callee: &mut Callee, operands: &mut [Atom]) {
        if let Callee::Closure(entry) = *callee {
            *callee = self.callee(entry, operands);
            self.changed |= *callee != Callee::Closure(entry);
        }
    }

    /// What a call of a closure runs, as exactly as that is known.
    fn callee(&mut self, entry: Entry, operands: &mut [Atom]) -> Callee {
        operands[0] = self.unwrap(Field::STAND_IN, operands[0]);
        let function = match self.knowledge.of(operands[0]).layout() {
            Some(Layout::Closure(procedure)) => self.knowledge.tables.procedures[procedure].entries[entry.index()],
            _ => None,
        };
        function.map_or(Callee::Closure(entry), Callee::Direct)
    }

    fn exit(&mut self, mut exit: Exit) -> Exit {
        self.resolve(exit.operands_mut());
        match &mut exit {
            Exit::Branch { test, operands, yes, no } => {
                *test = self.prepare_test(*test, operands);
                if let Some(answer) = self.knowledge.decide(*test, operands) {
                    (exit, self.changed) = (Exit::Jump(if answer { *yes } else { *no }, Atoms::new()), true);
                }
                exit.targets().for_each(|target| self.arrivals[target] = Some(Vec::new()));
            }
            Exit::Jump(target, arguments) => self.arrive(*target, arguments),
            Exit::TailCall(callee, operands) => self.aim(callee, operands),
            Exit::Return(results) => {
                let instructions = &mut self.function.blocks[self.block].instructions;
                if let Some(Instruction { results: given, operation: Operation::Call(callee), operands }) =
                    instructions.last()
                    && given.iter().copied().map(Atom::Local).eq(results.iter().copied())
                    && !self.knowledge.tables.mark_readers.contains(*callee)
                {
                    (exit, self.changed) = (Exit::TailCall(*callee, operands.clone()), true);
                    instructions.pop();
                }
            }
            Exit::Unreachable => {}
        }
        exit
    }

    fn arrive(&mut self, target: BlockId, arguments: &[Atom]) {
        let passed = arguments.iter().map(|&argument| (Some(argument), self.knowledge.of(argument)));
        match &mut self.arrivals[target] {
            Some(arrivals) => {
                for ((same, known), (argument, given)) in arrivals.iter_mut().zip(passed) {
                    (*same, *known) = (same.filter(|_| *same == argument), known.join(&given));
                }
            }
            first => *first = Some(passed.collect()),
        }
    }
}

/// Leaves out the sites, which do not bear on the result.
fn key(operation: Operation, operands: &[Atom]) -> Key {
    let operation = match operation {
        Operation::Runtime(row, _) => Operation::Runtime(row, None),
        Operation::Load(Field { layout: Layout::Wrapper(_), index }) => {
            Operation::Load(Field { layout: Layout::Wrapper(None), index })
        }
        other => other,
    };
    (operation, operands.into())
}
