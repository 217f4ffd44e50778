//! Translates one function, block by block down its dominator tree.

use cranelift_codegen::ir::{self as clif, InstBuilder, UserFuncName, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use scvc_abi::Routine;
use scvc_core::table::{Implementation, Kind, Op};

use super::calls::Convention;
use super::conditions::Deferred;
use super::emitter::{self, Emitter, Translated, UNREACHABLE};
use super::frame::Frame;
use super::joins::{Arrival, Header};
use super::operand::Operand;
use super::placement::Placement;
use super::records::offset_of;
use super::speculation::SideExit;
use super::{Plan, collection, symbols};
use crate::analyse::Knowledge;
use crate::ir::*;

pub struct Translator<'a> {
    pub code: Emitter<'a>,
    pub function: &'a Function,
    pub graph: Graph,
    pub liveness: Liveness,
    pub cold: SecondaryMap<BlockId, bool>,
    placement: Placement,
    /// Whether the collector may run during this function.
    pub collects: bool,
    /// The operands of arithmetic.
    pub computed_with: FxHashSet<Local>,
    pub knowledge: Knowledge<'a>,
    pub frame: Frame,
    pub arrivals: Vec<Vec<Arrival>>,
    pub headers: SecondaryMap<BlockId, Option<Header>>,
    pub side_exits: Vec<SideExit>,
    /// Whether every value is still where the last side exit expects it, so that the next can share that exit.
    pub may_share_side_exit: bool,
    /// Checks for numbers, and the assumptions after them, that are held back in case arithmetic follows.
    waiting: Vec<Deferred>,
}

pub fn translate(plan: &Plan, id: FunctionId) -> Translated {
    let function = &plan.unit.functions[id];
    let name = UserFuncName::user(symbols::FUNCTIONS, id.as_u32());
    let declared = clif::Function::with_name_signature(name, Convention::of(function).signature());
    emitter::build(plan, declared, |code, parameters| Translator::new(code, id).run(id, parameters))
}

impl<'a> Translator<'a> {
    fn new(code: Emitter<'a>, id: FunctionId) -> Self {
        let plan = code.plan;
        let function = &plan.unit.functions[id];
        let graph = Graph::of(function);
        let arithmetic = function.arithmetic().filter(|(.., result)| result.is_some());
        Translator {
            code,
            function,
            liveness: Liveness::of(function, &graph, |_| true),
            placement: Placement::of(function, &graph),
            graph,
            cold: cold_blocks(function),
            collects: plan.effects.collects(Callee::Direct(id)),
            computed_with: arithmetic.flat_map(|(_, operands, _)| operands).filter_map(|atom| atom.local()).collect(),
            knowledge: Knowledge::new(&plan.unit.tables, function),
            frame: Frame::default(),
            arrivals: function.blocks.keys().map(|_| Vec::new()).collect(),
            headers: SecondaryMap::new(),
            side_exits: Vec::new(),
            may_share_side_exit: false,
            waiting: Vec::new(),
        }
    }

    fn run(mut self, id: FunctionId, parameters: Vec<Value>) -> Emitter<'a> {
        match self.code.plan.points.get(&id) {
            Some(points) => self.enter_at_points(points, parameters[0]),
            None => self.enter(parameters),
        }
        for step in self.graph.walk() {
            match step {
                Step::Enter(block) => self.block(block),
                Step::Leave => self.knowledge.leave(),
            }
        }
        self.fill_side_exits();
        self.code
    }

    /// An entry gets words, whatever is known of them.
    fn enter(&mut self, parameters: Vec<Value>) {
        let passed = parameters.into_iter().zip(Convention::of(self.function).parameters);
        let convert = |((value, form), &local)| self.code.convert(value, form, self.function.types[local].form());
        let arguments = passed.zip(self.function.parameters()).map(convert).collect();
        self.jump_forwards(Function::START, arguments);
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.function.blocks[id];
        self.knowledge.enter(self.function, &self.graph, id);
        if !self.start(id) {
            return;
        }
        let (mut live, deaths) = self.deaths(id);
        live.extend(&self.liveness.at_start[id]);
        self.frame.held.retain(|local, _| live.contains(local));
        self.may_share_side_exit = false;
        for (position, dying) in deaths.iter().enumerate() {
            self.instruction(&block.instructions[position], block.instructions.get(position + 1), dying);
            self.release(dying);
            if !self.cold[id] {
                self.settle(&block.instructions[position]);
            }
        }
        self.exit(&block.exit);
    }

    /// What a block needs at its start, and for each instruction what is not needed after it.
    fn deaths(&self, id: BlockId) -> (FxHashSet<Local>, Vec<Vec<Local>>) {
        let block = &self.function.blocks[id];
        let mut live: FxHashSet<Local> = self.liveness.at_end(self.function, id).into_iter().collect();
        live.extend(block.exit.operands().iter().filter_map(|atom| atom.local()));
        let mut deaths = Vec::new();
        for instruction in block.instructions.iter().rev() {
            let mut dying: Vec<Local> =
                instruction.results.iter().copied().filter(|result| !live.remove(result)).collect();
            dying.extend(instruction.needs().filter(|&local| live.insert(local)));
            deaths.push(dying);
        }
        deaths.reverse();
        (live, deaths)
    }

    pub fn release(&mut self, locals: &[Local]) {
        locals.iter().for_each(|local| _ = self.frame.held.remove(local));
    }

    fn instruction(&mut self, instruction: &Instruction, next: Option<&Instruction>, dying: &[Local]) {
        let Instruction { results, operation, operands: atoms } = instruction;
        let values = match (*operation, instruction.speculation()) {
            (_, Some(speculation)) => {
                self.make_waiting_checks();
                return self.speculation(instruction, speculation);
            }
            (Operation::Check(check), _) => return self.check(check, atoms),
            (Operation::Arithmetic(op), _) => {
                let (value, form) = self.arithmetic(op, atoms, results[0], next);
                return self.define(results[0], value, form);
            }
            _ => {
                self.make_waiting_checks();
                self.may_share_side_exit = false;
                self.perform(instruction, dying)
            }
        };
        let forms = match *operation {
            Operation::Call(callee) => Convention::for_calling(callee, self.code.plan.unit).results,
            Operation::Wrapping(_) => vec![Form::U64],
            Operation::Load(field) => vec![self.code.plan.unboxed.in_record(field.layout)],
            Operation::GetGlobal { global, .. } => vec![self.code.plan.unboxed.in_global(global)],
            _ => values.iter().map(|&value| self.code.form_of(value)).collect(),
        };
        results.iter().zip(values).zip(forms).for_each(|((&result, value), form)| self.define(result, value, form));
    }

    /// If a speculation follows that wants a fixnum, the slow path is left to the fallback.
    fn arithmetic(&mut self, op: Op, atoms: &[Atom], result: Local, next: Option<&Instruction>) -> (Value, Form) {
        let wants_fixnum = |next: &&Instruction| {
            let is_tested = next.operands.iter().rposition(|&atom| atom == Atom::Local(result)) == Some(0);
            is_tested && next.speculation().is_some_and(|speculation| speculation.test == Test::Among(Kinds::FIXNUM))
        };
        let known = &self.function.types[result];
        if let Some(speculation) = next.filter(wants_fixnum) {
            self.make_waiting_checks();
            let (operands, _) = self.numbers(Some(op), atoms);
            let failed = self.side_exit(speculation);
            if let Some(value) = self.code.arithmetic_for_fixnum(op, &operands, known, failed) {
                self.knowledge.narrow(result, Type::of(Kinds::FIXNUM));
                return (value, Form::Word);
            }
        }
        let (operands, deferred) = self.numbers(Some(op), atoms);
        let value = self.code.arithmetic(op, &operands, &deferred, known);
        self.learn(&deferred);
        (value, known.form())
    }

    fn perform(&mut self, instruction: &Instruction, dying: &[Local]) -> Vec<Value> {
        let atoms = &instruction.operands;
        match instruction.operation {
            Operation::Call(callee) => self.call(callee, atoms, dying),
            Operation::MarkedCall(entry) => self.marked_call(entry, atoms, dying),
            Operation::Try => self.attempt(atoms[0], dying),
            other => {
                let operands = self.fetch(atoms);
                self.code.allocated |= collection::allocates(instruction, self.function);
                self.code.operate(other, &operands).into_iter().collect()
            }
        }
    }

    fn check(&mut self, check: Check, atoms: &[Atom]) {
        let (tested, reported) = atoms.split_at(check.test.operands());
        if check.failure.is_none() {
            let unheld = |&atom| Operand { atom, known: Type::ANY, held: Default::default() };
            return match self.waiting.is_empty() {
                true => self.knowledge.assume(check.test, tested, check.wanted),
                false => self.waiting.push((check, tested.iter().map(unheld).collect())),
            };
        }
        if check.wanted
            && matches!(check.test, Test::Is(Kind::Number | Kind::Real | Kind::Integer | Kind::ExactInteger))
        {
            let mut operands = self.fetch(tested);
            operands.extend(reported.iter().map(|&atom| self.operand(atom)));
            return self.waiting.push((check, operands));
        }
        let (mut operands, deferred) = self.numbers(check.test.op(), tested);
        operands.extend(reported.iter().map(|&atom| self.operand(atom)));
        self.code.check(check, &operands, &deferred);
        self.learn(&deferred);
        self.knowledge.assume(check.test, tested, check.wanted);
    }

    /// The operands of what may be arithmetic, and the waiting checks if its fast paths imply them.
    fn numbers(&mut self, op: Option<Op>, atoms: &[Atom]) -> (Vec<Operand>, Vec<Deferred>) {
        let is_implied = |(check, operands): &Deferred| match op {
            _ if check.failure.is_none() => true,
            None | Some(Op::Float(_)) => false,
            Some(op) => {
                let admits_floats = matches!(check.test, Test::Is(Kind::Number | Kind::Real));
                atoms.contains(&operands[0].atom) && (admits_floats || takes_only_integers(op))
            }
        };
        if !self.waiting.iter().all(is_implied) {
            self.make_waiting_checks();
        }
        self.fetch(atoms);
        if op.is_some() {
            atoms.iter().filter_map(|atom| atom.local()).for_each(|local| self.unbox_if_possible(local));
        }
        (self.fetch(atoms), std::mem::take(&mut self.waiting))
    }

    fn make_waiting_checks(&mut self) {
        let waiting = std::mem::take(&mut self.waiting);
        waiting.iter().for_each(|(check, operands)| self.code.check(*check, operands, &[]));
        self.learn(&waiting);
    }

    fn learn(&mut self, checks: &[Deferred]) {
        checks
            .iter()
            .for_each(|(check, operands)| self.knowledge.assume(check.test, &atoms_of(operands), check.wanted));
    }

    fn exit(&mut self, exit: &Exit) {
        if !matches!(exit, Exit::Branch { .. }) {
            self.make_waiting_checks();
        }
        match exit {
            Exit::Jump(target, arguments) => self.jump(*target, arguments),
            Exit::Branch { test, operands, yes, no } => {
                let (operands, deferred) = self.numbers(test.op(), operands);
                let blocks = [*yes, *no].map(|arm| self.code.block_with(self.cold[arm]));
                self.code.placed = self.placement.prefers(*yes, *no).then_some(blocks);
                self.code.branch(*test, &operands, &deferred, blocks[0], blocks[1]);
                self.learn(&deferred);
                self.arrive(*yes, blocks[0], Vec::new());
                self.arrive(*no, blocks[1], Vec::new());
            }
            Exit::Return(results) => {
                let results = self.leave_with(results, &Convention::of(self.function).results);
                self.code.ins().return_(&results);
            }
            Exit::TailCall(callee, operands) => self.tail_call(*callee, operands),
            Exit::Unreachable => _ = self.code.ins().trap(UNREACHABLE),
        }
    }
}

fn atoms_of(operands: &[Operand]) -> Atoms {
    operands.iter().map(|operand| operand.atom).collect()
}

impl Emitter<'_> {
    /// An operation that neither tests anything nor runs compiled code.
    fn operate(&mut self, operation: Operation, operands: &[Operand]) -> Option<Value> {
        match operation {
            Operation::Make(layout) => return Some(self.make(layout, operands)),
            Operation::Load(field) => {
                let record = self.word(&operands[0]);
                return Some(self.read(record, offset_of(field), self.plan.unboxed.in_record(field.layout)));
            }
            Operation::Store(field) => {
                let record = self.word(&operands[0]);
                self.write(record, offset_of(field), &operands[1], self.plan.unboxed.in_record(field.layout));
            }
            Operation::GetGlobal { global, .. } => {
                let address = self.data_address(self.plan.data.global(global));
                return Some(self.read(address, 0, self.plan.unboxed.in_global(global)));
            }
            Operation::SetGlobal(global) => {
                let value = self.in_form(&operands[0], self.plan.unboxed.in_global(global));
                let address = self.data_address(self.plan.data.global(global));
                self.store(value, address, 0);
            }
            Operation::Wrapping(op) => return Some(self.wrapping(op, operands)),
            Operation::CharToInteger => {
                let code = self.code_point(&operands[0]);
                return Some(self.tag_fixnum(code));
            }
            Operation::Length(_) => {
                let object = self.word(&operands[0]);
                return Some(self.length(object));
            }
            Operation::Element(sequence) => return Some(self.element(sequence, operands)),
            Operation::SetElement(sequence) => self.set_element(sequence, operands),
            Operation::Runtime(row, site) => match row.implementation {
                Implementation::Runtime(function) => return Some(self.primitive(function.symbol(), site, operands)),
                Implementation::Shared(function) => return Some(self.primitive(function.symbol(), site, operands)),
                _ => unreachable!("`{}` is not the runtime's", row.name),
            },
            Operation::MakePacked(packing, site) => {
                let routine =
                    if packing == Packing::Floats { Routine::MakeFloatVector } else { Routine::MakeByteVector };
                return Some(self.primitive(routine.symbol(), site, operands));
            }
            Operation::Service(service) => return Some(self.service(service, operands)),
            Operation::ImmediateMark => return Some(self.immediate_mark()),
            Operation::Count(site, check) => {
                let arguments = [site.0, check.into()].map(|number| self.integer(number.into()));
                self.call_preserving(Routine::Count, &arguments);
            }
            Operation::Check(_)
            | Operation::Arithmetic(_)
            | Operation::Call(_)
            | Operation::MarkedCall(_)
            | Operation::Try => {
                unreachable!("the translator handles these")
            }
        }
        None
    }
}
