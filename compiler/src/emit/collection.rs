//! Which functions may allocate, and in which the collector may run.
//!
//! Only a loop or a cycle of calls can allocate without bound, so only those poll. A call of any
//! other function is no safepoint: its caller keeps values in registers, and polls for it.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::ir::*;

pub struct Effects {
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
        // Each cycle has a call of a function that comes no earlier.
        let mut earlier = EntitySet::new();
        let polls = |&id: &FunctionId| {
            let function = &unit.functions[id];
            let closes_cycle = function.direct_callees().any(|callee| !earlier.contains(callee));
            earlier.insert(id);
            let repeats = closes_cycle || function.has_loop() || function.role != Role::Internal;
            calls_unknown_code(function) || repeats && allocating.contains(id)
        };
        let collecting = with_callers(order.iter().copied().filter(polls).collect());
        Effects { allocating, collecting }
    }

    pub fn collects(&self, callee: Callee) -> bool {
        !matches!(callee, Callee::Direct(id) if !self.collecting.contains(id))
    }

    /// Whether it may allocate and leave the poll to its caller.
    pub fn owes_poll(&self, callee: Callee) -> bool {
        matches!(callee, Callee::Direct(id) if self.allocating.contains(id) && !self.collecting.contains(id))
    }

    pub fn is_safepoint(&self, operation: Operation) -> bool {
        operation == Operation::Try || matches!(operation, Operation::Call(callee) if self.collects(callee))
    }
}

fn calls_unknown_code(function: &Function) -> bool {
    function.calls().any(|(callee, _)| matches!(callee, Callee::Closure(_)))
        || function.instructions().any(|instruction| instruction.operation == Operation::Try)
}

/// What is allocated on the way to an error does not count: the `Try` that catches it polls.
fn allocates_itself(function: &Function) -> bool {
    let cold = cold_blocks(function);
    let warm = function.blocks.iter().filter(|(id, _)| !cold[*id]).flat_map(|(_, block)| &block.instructions);
    function.has_floats() || warm.into_iter().any(|instruction| allocates(instruction, function))
}

pub fn allocates(instruction: &Instruction, function: &Function) -> bool {
    match instruction.operation {
        Operation::Make(_) | Operation::Service(_) => true,
        Operation::Arithmetic(_) => !function.types[instruction.results[0]].is(Kinds::FIXNUM),
        Operation::Runtime(..) => {
            instruction.operation.has_effect() || !function.types[instruction.results[0]].is(Kinds::IMMEDIATE)
        }
        _ => false,
    }
}
