//! Turns a function's tail calls of itself into jumps.

use super::tidy::tidy;
use crate::ir::*;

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
