//! Tests whether an unknown closure is one of a few tiny procedures, and then does their work without a call.
//!
//! The call stays for all other closures, so the choice of procedures can cost only time.

use super::clean;
use super::inline::splice;
use crate::ir::*;

/// The most instructions of a procedure that is tested for.
const TINY: usize = 6;
/// Where a program has more such procedures, the tests would mostly fail.
const MOST_TESTS: usize = 5;
/// A function with more calls of unknown closures would grow too much.
const MOST_CALLS: usize = 6;

pub fn dispatch(unit: &mut Unit) {
    let tiny: Vec<Vec<(ProcedureId, Function)>> = Entry::all().map(|entry| tiny_procedures(unit, entry)).collect();
    for id in unit.callees_first() {
        let function = &mut unit.functions[id];
        let mut calls = unknown_calls(function);
        calls.retain(|(_, _, entry)| !tiny[entry.index()].is_empty());
        if function.role != Role::TopLevel && (1..=MOST_CALLS).contains(&calls.len()) {
            // From the last, so that the positions of the others stay as they are.
            for (block, position, entry) in calls.into_iter().rev() {
                test_before(function, block, position, &tiny[entry.index()]);
            }
            clean(unit, id);
        }
    }
}

fn tiny_procedures(unit: &Unit, entry: Entry) -> Vec<(ProcedureId, Function)> {
    let is_tiny = |function: &&Function| {
        let is_inline = |next: &Instruction| {
            next.operation.callee().is_none()
                && !matches!(next.operation, Operation::Make(_) | Operation::Runtime(..) | Operation::Service(_))
        };
        let returns = function.blocks.values().any(|block| matches!(block.exit, Exit::Return(_)));
        function.size() <= TINY
            && returns
            && !function.has_loop()
            && function.calls().next().is_none()
            && function.instructions().all(is_inline)
    };
    let body = |procedure: &Procedure| procedure.entries[entry.index()].map(|id| &unit.functions[id]).filter(is_tiny);
    let tiny: Vec<_> =
        unit.tables.procedures.iter().filter_map(|(id, procedure)| Some((id, body(procedure)?))).collect();
    tiny.iter().filter(|_| tiny.len() <= MOST_TESTS).map(|&(id, body)| (id, body.clone())).collect()
}

/// Each with its block and its position there. A tail call is past the instructions.
fn unknown_calls(function: &Function) -> Vec<(BlockId, usize, Entry)> {
    let cold = cold_blocks(function);
    let unknown = |(block, position, callee, _)| match callee {
        Callee::Closure(entry) if !cold[block] => Some((block, position, entry)),
        _ => None,
    };
    function.call_sites().filter_map(unknown).collect()
}

/// Moves a call to a block of its own, and puts before it a test for each procedure, which leads to a copy of its body.
fn test_before(function: &mut Function, at: BlockId, position: usize, procedures: &[(ProcedureId, Function)]) {
    let block = &mut function.blocks[at];
    let (mut after, exit) = (block.instructions.split_off(position), std::mem::take(&mut block.exit));
    let call = (!after.is_empty()).then(|| after.remove(0));
    let closure = call.as_ref().map_or_else(|| exit.operands()[0], |call| call.operands[0]);
    let done =
        call.as_ref().map(|call| Block { parameters: call.results.to_vec(), instructions: after, exit: exit.clone() });
    let done = done.map(|block| function.blocks.push(block));
    let fill_with_call = |function: &mut Function, block: BlockId| {
        function.blocks[block].exit = match call.as_ref().zip(done) {
            Some((call, done)) => {
                let result = function.compute(block, call.operation, &call.operands, function.types[call.results[0]]);
                Exit::Jump(done, [result][..].into())
            }
            None => exit.clone(),
        };
    };
    let mut no = at;
    for (procedure, body) in procedures {
        let (from, yes) = (std::mem::replace(&mut no, function.new_block()), function.new_block());
        function.blocks[from].exit =
            Exit::Branch { test: Test::Procedure(*procedure), operands: [closure][..].into(), yes, no };
        fill_with_call(function, yes);
        splice(function, yes, 0, body);
    }
    fill_with_call(function, no);
}
