//! Puts a function back in order after a pass: joins blocks that follow each other, drops those
//! that cannot be reached, and numbers blocks and locals afresh.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

use crate::ir::*;

pub fn tidy(function: &mut Function) {
    shorten_jumps(function);
    join_blocks(function);
    renumber_blocks(function);
    renumber_locals(function);
}

fn postorder(function: &Function) -> Vec<BlockId> {
    let (mut order, mut seen) = (Vec::new(), SecondaryMap::with_capacity(function.blocks.len()));
    let mut pending = vec![(Function::START, function.blocks[Function::START].exit.targets())];
    while let Some((block, targets)) = pending.last_mut() {
        match targets.next_back() {
            Some(target) if !std::mem::replace(&mut seen[target], true) => {
                pending.push((target, function.blocks[target].exit.targets()))
            }
            Some(_) => {}
            None => {
                order.push(*block);
                pending.pop();
            }
        }
    }
    order
}

/// A jump to a block that only passes its parameters on takes that block's exit instead.
fn shorten_jumps(function: &mut Function) {
    let mut uses: SecondaryMap<Local, usize> = SecondaryMap::with_capacity(function.types.len());
    function.operands().filter_map(Atom::local).for_each(|local| uses[local] += 1);
    let only_passes_on = |(id, block): (BlockId, &Block)| {
        let uses_in_exit =
            |&local: &Local| block.exit.operands().iter().filter(|&&atom| atom == Atom::Local(local)).count();
        let goes_on = match block.exit {
            Exit::Jump(target, _) => target != id,
            Exit::Return(_) | Exit::Unreachable => true,
            _ => false,
        };
        goes_on
            && block.instructions.is_empty()
            && block.parameters.iter().all(|local| uses[*local] == uses_in_exit(local))
    };
    let is_empty: Vec<bool> = function.blocks.iter().map(only_passes_on).collect();
    for id in postorder(function) {
        if let Exit::Jump(target, arguments) = &function.blocks[id].exit
            && is_empty[target.index()]
            && *target != id
        {
            let target = &function.blocks[*target];
            let mut exit = target.exit.clone();
            for operand in exit.operands_mut() {
                if let Some(index) = target.parameters.iter().position(|&parameter| Atom::Local(parameter) == *operand)
                {
                    *operand = arguments[index];
                }
            }
            function.blocks[id].exit = exit;
        }
        drop_idle_branch(function, id);
    }
}

/// A branch whose arms do the same need not test anything.
fn drop_idle_branch(function: &mut Function, id: BlockId) {
    if let Exit::Branch { yes, no, .. } = function.blocks[id].exit {
        let (yes, no) = (&function.blocks[yes], &function.blocks[no]);
        if yes.exit == no.exit && yes.instructions.iter().chain(&no.instructions).all(Instruction::is_assumption) {
            function.blocks[id].exit = yes.exit.clone();
        }
    }
}

fn join_blocks(function: &mut Function) {
    let order = postorder(function);
    let mut ways_in: SecondaryMap<BlockId, u32> = SecondaryMap::with_capacity(function.blocks.len());
    order.iter().flat_map(|&id| function.blocks[id].exit.targets()).for_each(|target| ways_in[target] += 1);
    for &id in order.iter().rev() {
        while let Exit::Jump(target, ref arguments) = function.blocks[id].exit
            && ways_in[target] == 1
            && arguments.is_empty()
        {
            let next = std::mem::take(&mut function.blocks[target]);
            function.blocks[id].instructions.extend(next.instructions);
            function.blocks[id].exit = next.exit;
        }
    }
}

fn renumber_blocks(function: &mut Function) {
    let order = postorder(function);
    let mut numbers = SecondaryMap::with_default(Function::START);
    order.iter().rev().enumerate().for_each(|(number, &id)| numbers[id] = BlockId::new(number));
    function.blocks = order.iter().rev().map(|&id| std::mem::take(&mut function.blocks[id])).collect();
    function.blocks.values_mut().for_each(|block| block.exit.retarget(|target| numbers[target]));
}

fn renumber_locals(function: &mut Function) {
    let (mut types, mut numbers) = (PrimaryMap::new(), SecondaryMap::with_capacity(function.types.len()));
    for block in function.blocks.values_mut() {
        let results = block.instructions.iter_mut().flat_map(|instruction| &mut instruction.results);
        for local in block.parameters.iter_mut().chain(results) {
            let renamed: Local = types.push(function.types[*local]);
            numbers[std::mem::replace(local, renamed)] = Some(renamed);
        }
    }
    function.types = types;
    function.each_operand_mut(|atom| {
        if let Atom::Local(local) = atom {
            *local = numbers[*local].expect("a local that is used is defined");
        }
    });
}
