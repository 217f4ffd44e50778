//! Turns `(cons item (f ...))` in the tail position of `f` into a loop, which builds the list from its front.
//!
//! The pair is made before the call, and its rest is stored when it is known. Nothing sees it in between: only the loop
//! holds the list until that ends, and a raise drops it. This pass comes after the last inference, and the loop never
//! reads a pair that it made, so no other pass learns anything from the rest that a pair has at first.

use super::{clean, results};
use crate::ir::*;

/// A larger function is not worth compiling twice.
const LARGEST: usize = 200;

pub fn build_forwards(unit: &mut Unit) {
    for id in unit.callees_first() {
        let function = &unit.functions[id];
        let conses = |block: &Block| ends_in_cons(block, id).is_some();
        if function.role != Role::Internal
            || unit.tables.mark_readers.contains(Callee::Direct(id))
            || function.size() > LARGEST
            || !function.blocks.values().any(conses)
        {
            continue;
        }
        // This one takes the first and the last pair so far as well, and puts its result after the last.
        let (mut rest, rest_id) = (function.clone(), unit.functions.next_key());
        let ends = [(); 2].map(|()| Atom::Local(rest.new_parameter(Function::START, Type::of(Kinds::PAIR))));
        results::end_tail_calls(&mut rest, |_| true);
        for block in rest.block_range() {
            if !go_on_in(rest_id, &mut rest, block, id, Some(ends))
                && let Exit::Return(results) = &rest.blocks[block].exit
            {
                let store = Instruction::new(&[], Operation::Store(Field::CDR), &[ends[1], results[0]]);
                rest.blocks[block].instructions.push(store);
                rest.blocks[block].exit = Exit::Return(ends[..1].into());
            }
        }
        let function = &mut unit.functions[id];
        function.block_range().for_each(|block| _ = go_on_in(rest_id, function, block, id, None));
        unit.functions.push(rest);
        clean(unit, id);
        clean(unit, rest_id);
    }
}

/// The position of the call, and the item, if a block returns a pair of an earlier item and the result of calling `id`.
fn ends_in_cons(block: &Block, id: FunctionId) -> Option<(usize, Atom)> {
    let mut backwards = block.instructions.iter().enumerate().rev().filter(|(_, next)| !next.is_assumption());
    let ((_, make), (position, call)) = (backwards.next()?, backwards.next()?);
    let is_pattern = make.operation == Operation::Make(Layout::Pair)
        && call.operation == Operation::Call(Callee::Direct(id))
        && block.exit == Exit::Return([Atom::Local(make.results[0])][..].into())
        && make.operands[1] == Atom::Local(call.results[0])
        && make.operands[0] != make.operands[1];
    is_pattern.then(|| (position, make.operands[0]))
}

/// Makes such a block add its pair after the `ends` of the list so far, and go on in `rest`. Says whether it was one.
fn go_on_in(rest: FunctionId, function: &mut Function, at: BlockId, id: FunctionId, ends: Option<[Atom; 2]>) -> bool {
    let Some((position, item)) = ends_in_cons(&function.blocks[at], id) else { return false };
    let mut operands = function.blocks[at].instructions.split_off(position).swap_remove(0).operands;
    let pair = function.compute(at, Operation::Make(Layout::Pair), &[item, Atom::NULL], Type::of(Kinds::PAIR));
    let block = &mut function.blocks[at];
    block.instructions.extend(ends.map(|[_, last]| Instruction::new(&[], Operation::Store(Field::CDR), &[last, pair])));
    operands.extend([ends.map_or(pair, |[first, _]| first), pair]);
    block.exit = Exit::TailCall(Callee::Direct(rest), operands);
    true
}
