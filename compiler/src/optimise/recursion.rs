//! Makes fewer calls of a function that calls itself.

use cranelift_entity::SecondaryMap;

use super::inline::splice;
use super::{clean, dead, tidy};
use crate::ir::*;

/// A function is inlined into itself while it has at most this size.
const SMALL: usize = 30;
/// The most instructions that each round of that may add.
const ROUNDS: [usize; 2] = [usize::MAX, 70];
/// The most instructions that are copied to a call to spare it in a base case.
const LARGEST_BASE: usize = 8;
/// The most that this may add to a function.
const MOST_GROWTH: usize = 200;

pub fn unroll(unit: &mut Unit) {
    for id in unit.callees_first() {
        let function = &unit.functions[id];
        let calls = own_calls(function, id).len();
        if calls == 0 || function.role != Role::Internal {
            continue;
        }
        // Where calls branch, half of them or more meet a base case.
        let branches = calls > 1 || function.has_loop();
        let base = base_cases(unit, id).filter(|_| branches);
        for most_growth in ROUNDS {
            if unit.functions[id].size() <= SMALL {
                replace_own_calls(unit, id, &unit.functions[id].clone(), most_growth);
            }
        }
        if let Some(base) = base {
            replace_own_calls(unit, id, &base, MOST_GROWTH);
        }
    }
}

fn own_calls(function: &Function, id: FunctionId) -> Vec<(BlockId, usize)> {
    let own = function.call_sites().filter(|&(_, _, callee, _)| callee == Callee::Direct(id));
    own.map(|(block, position, ..)| (block, position)).collect()
}

fn replace_own_calls(unit: &mut Unit, id: FunctionId, body: &Function, most_growth: usize) {
    let function = &mut unit.functions[id];
    let calls = own_calls(function, id);
    if calls.len() * body.size() <= most_growth {
        // From the last, so that the positions of the others stay as they are.
        calls.into_iter().rev().for_each(|(block, position)| splice(function, block, position, body));
        clean(unit, id);
    }
}

/// A function that does the same as this one: it returns at once where that does, and otherwise calls it. The work
/// before that call is done again, so it must have no effect but for checks, which pass again if they passed once.
fn base_cases(unit: &Unit, id: FunctionId) -> Option<Function> {
    let mut base = unit.functions[id].clone();
    let start_again = Exit::TailCall(Callee::Direct(id), base.parameters().iter().copied().map(Atom::Local).collect());
    let is_repeatable = |next: &Instruction| {
        matches!(next.operation, Operation::Check(_))
            || !next.has_effect() && !matches!(next.operation, Operation::Runtime(..))
    };
    let graph = Graph::of(&base);
    let again = base.blocks.push(Block { exit: start_again, ..Block::default() });
    // How many instructions it takes to get to the end of each block that is kept.
    let mut costs = SecondaryMap::with_default(LARGEST_BASE);
    for (at, block) in base.blocks.iter_mut().filter(|(at, _)| *at != again) {
        let before = graph.predecessors[at].iter().filter(|&&from| from < at).map(|&from| costs[from]).max();
        let cost = before.unwrap_or(0) + block.size();
        let goes_on = !matches!(block.exit, Exit::TailCall(..)) && block.exit.targets().all(|target| target > at);
        if goes_on && cost <= LARGEST_BASE && block.instructions.iter().all(is_repeatable) {
            costs[at] = cost;
        } else {
            (block.instructions, block.exit) = (Vec::new(), Exit::Jump(again, Atoms::new()));
        }
    }
    tidy::tidy(&mut base);
    dead::remove(&mut base, &unit.tables);
    tidy::tidy(&mut base);
    let returns = base.blocks.values().any(|block| matches!(block.exit, Exit::Return(_)));
    (returns && !unit.tables.mark_readers.contains(Callee::Direct(id))).then_some(base)
}
