//! Which functions may allocate, and in which the collector may run.
//!
//! A loop or a cycle of calls polls if it allocates. So does any code whose *debt*, an estimate of what it has
//! allocated since its last poll, reaches a limit. A call of a function that never polls is no safepoint: the caller
//! keeps values in registers, and adds the callee's debt to its own.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;
use scvc_core::table::{Implementation, Runtime, Yield};

use crate::ir::*;

/// The debt at which a poll is due. A record counts as one.
pub const MOST_DEBT: usize = 1024;
/// The debt for a number or a node of a table, which is seldom large.
const NUMBER_DEBT: usize = 16;

pub struct Effects {
    /// What a call of each function that does not poll may leave to its caller.
    debts: SecondaryMap<FunctionId, usize>,
    allocating: EntitySet<FunctionId>,
    collecting: EntitySet<FunctionId>,
}

impl Effects {
    pub fn of(unit: &Unit) -> Effects {
        let mut callers: SecondaryMap<FunctionId, Vec<FunctionId>> = SecondaryMap::new();
        for (id, function) in &unit.functions {
            function.direct_callees().for_each(|callee| callers[callee].push(id));
        }
        let with_callers = |mut pending: Vec<FunctionId>| {
            let mut found = EntitySet::new();
            while let Some(id) = pending.pop() {
                if found.insert(id) {
                    pending.extend(&callers[id]);
                }
            }
            found
        };
        let order = unit.callees_first();
        let allocating =
            with_callers(order.iter().copied().filter(|&id| allocates_itself(&unit.functions[id])).collect());
        // In this order, every cycle of calls has a call of a function that has not been visited yet.
        let (mut earlier, mut debts) = (EntitySet::new(), SecondaryMap::new());
        let polls = |&id: &FunctionId| {
            let function = &unit.functions[id];
            let closes_cycle = function.direct_callees().any(|callee| !earlier.contains(callee));
            earlier.insert(id);
            let repeats = closes_cycle || function.has_loop() || function.role != Role::Internal;
            let total: usize = warm_blocks(function).map(|block| block_debt(block, function, &debts)).sum();
            debts[id] = total.min(MOST_DEBT);
            calls_unknown_code(function) || repeats && allocating.contains(id) || total >= MOST_DEBT
        };
        let collecting = with_callers(order.iter().copied().filter(polls).collect());
        Effects { debts, allocating, collecting }
    }

    pub fn collects(&self, callee: Callee) -> bool {
        !matches!(callee, Callee::Direct(id) if !self.collecting.contains(id))
    }

    /// Whether it may allocate and leave the poll to its caller.
    pub fn owes_poll(&self, callee: Callee) -> bool {
        matches!(callee, Callee::Direct(id) if self.allocating.contains(id) && !self.collecting.contains(id))
    }

    pub fn debt(&self, instruction: &Instruction, function: &Function) -> usize {
        match instruction.operation {
            Operation::Call(callee @ Callee::Direct(id)) if self.owes_poll(callee) => self.debts[id],
            _ => own_debt(instruction, function),
        }
    }

    pub fn is_safepoint(&self, operation: Operation) -> bool {
        operation.callee().is_some_and(|callee| self.collects(callee))
    }
}

fn calls_unknown_code(function: &Function) -> bool {
    function.calls().any(|(callee, _)| matches!(callee, Callee::Closure(_)))
        || function.instructions().any(|instruction| matches!(instruction.operation.callee(), Some(Callee::Closure(_))))
}

/// What is allocated on the path to an error does not count: the `Try` that catches it polls.
fn warm_blocks(function: &Function) -> impl Iterator<Item = &Block> {
    let cold = cold_blocks(function);
    function.blocks.iter().filter(move |(id, _)| !cold[*id]).map(|(_, block)| block)
}

fn allocates_itself(function: &Function) -> bool {
    let mut warm = warm_blocks(function).flat_map(|block| &block.instructions);
    let wrapping: FxHashSet<Local> = function
        .instructions()
        .filter(|next| matches!(next.operation, Operation::Wrapping(_)))
        .map(|next| next.results[0])
        .collect();
    // Any unboxed number may need a box, but for those that only a mask uses.
    function.types.iter().any(|(local, known)| known.form() != Form::Word && !wrapping.contains(&local))
        || warm.any(|instruction| allocates(instruction, function))
}

fn block_debt(block: &Block, function: &Function, debts: &SecondaryMap<FunctionId, usize>) -> usize {
    let called = block.calls().map(|(callee, _)| if let Callee::Direct(id) = callee { debts[id] } else { 0 });
    block.instructions.iter().map(|instruction| own_debt(instruction, function)).chain(called).sum()
}

fn own_debt(instruction: &Instruction, function: &Function) -> usize {
    let may_be = |kinds| function.types[instruction.results[0]].may_be(kinds);
    match instruction.operation {
        _ if !allocates(instruction, function) => 0,
        Operation::Runtime(row, _) if makes_sequence(&row.gives) => MOST_DEBT,
        Operation::MakePacked(..) => MOST_DEBT,
        // The collection that it asks for must come before the program looks at a weak table.
        Operation::Runtime(row, _) if row.implementation == Implementation::Runtime(Runtime::CollectGarbage) => {
            MOST_DEBT
        }
        Operation::Runtime(..) => NUMBER_DEBT,
        Operation::Arithmetic(_) if may_be(Kinds::BIG | Kinds::FRACTION | Kinds::COMPLEX) => NUMBER_DEBT,
        _ => 1,
    }
}

fn makes_sequence(gives: &Yield) -> bool {
    match *gives {
        Yield::List(_) | Yield::Appended | Yield::Data => true,
        Yield::Of(kind) | Yield::New(kind, ..) => {
            Type::bounds_of(kind).1.may_be(Kinds::PAIR | Kinds::VECTOR | Kinds::STRING | Kinds::BYTES)
        }
        Yield::Either(first, second) | Yield::Pair(first, second) => makes_sequence(first) || makes_sequence(second),
        _ => false,
    }
}

pub fn allocates(instruction: &Instruction, function: &Function) -> bool {
    match instruction.operation {
        Operation::Make(_) | Operation::MakePacked(..) | Operation::Service(_) => true,
        Operation::Arithmetic(_) => !function.types[instruction.results[0]].is(Kinds::FIXNUM),
        Operation::Runtime(..) => {
            instruction.operation.has_effect() || !function.types[instruction.results[0]].is(Kinds::IMMEDIATE)
        }
        _ => false,
    }
}
