//! Turns a function's tail calls of itself into jumps, and shortens the paths through a loop.

use rustc_hash::FxHashMap;

use super::tidy::tidy;
use crate::ir::*;

/// The most instructions of a block that is copied to spare a jump.
const SHORT_LATCH: usize = 2;

pub fn close_loops(function: &mut Function, id: FunctionId) -> bool {
    let is_own = |exit: &Exit| matches!(exit, Exit::TailCall(Callee::Direct(target), _) if *target == id);
    if !function.blocks.values().any(|block| is_own(&block.exit)) {
        return false;
    }
    let header = open_header(function);
    for block in function.blocks.values_mut().filter(|block| is_own(&block.exit)) {
        block.exit = Exit::Jump(header, block.exit.operands().into());
    }
    tidy(function);
    true
}

/// Moves the start of a function to a new block that jumps may lead to, and gives that block.
pub fn open_header(function: &mut Function) -> BlockId {
    let start = std::mem::take(&mut function.blocks[Function::START]);
    let copy = |&parameter: &Local| Atom::Local(function.new_parameter(Function::START, function.types[parameter]));
    let arguments = start.parameters.iter().map(copy).collect();
    let header = function.blocks.push(start);
    function.blocks[Function::START].exit = Exit::Jump(header, arguments);
    header
}

/// Gives each path through a loop its own copy of a short last block. That saves a jump, and a path that allocates
/// nothing then has no poll. Such a block leads only to the loop's header, so no other block uses its locals.
pub fn copy_latches(function: &mut Function) {
    // The blocks of a fallback must keep their numbers.
    if function.is_fallback || !function.has_loop() {
        return;
    }
    for id in function.block_range() {
        let Exit::Jump(target, arguments) = &function.blocks[id].exit else { continue };
        let latch = &function.blocks[*target];
        let is_short = latch.size() <= SHORT_LATCH && latch.calls().next().is_none();
        if *target <= id || !is_short || !matches!(latch.exit, Exit::Jump(header, _) if header < *target) {
            continue;
        }
        let mut copy = latch.clone();
        let mut renaming: FxHashMap<Local, Atom> = copy.parameters.iter().copied().zip(arguments.clone()).collect();
        for result in copy.instructions.iter_mut().flat_map(|instruction| &mut instruction.results) {
            let renamed = function.types.push(function.types[*result]);
            renaming.insert(std::mem::replace(result, renamed), Atom::Local(renamed));
        }
        copy.each_operand_mut(|atom| {
            *atom = atom.local().and_then(|local| renaming.get(&local).copied()).unwrap_or(*atom)
        });
        function.blocks[id].instructions.extend(copy.instructions);
        function.blocks[id].exit = copy.exit;
    }
    tidy(function);
}
