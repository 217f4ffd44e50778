//! Keeps values in a vector where a function has very many of them alive at once.
//!
//! The cost of generating code grows with the live values times the blocks that they live across. A
//! spilled value is stored where it is defined and read before each use, so it crosses no block.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::SecondaryMap;

use crate::ir::*;

/// How many values may be alive before further ones are spilled.
const MOST_LIVE: usize = 100;
/// A value that is last used within this many instructions is never spilled.
const SHORTEST_LIFE: usize = 16;

type Slots = SecondaryMap<Local, Option<Atom>>;

pub fn spill(function: &mut Function) {
    spill_beyond(function, MOST_LIVE, SHORTEST_LIFE);
}

/// The limits are parameters so that a test can show spilling on a small function.
pub fn spill_beyond(function: &mut Function, most_live: usize, shortest_life: usize) {
    let spilled = choose_spills(function, most_live, shortest_life);
    if spilled.is_empty() {
        return;
    }
    let mut slots = Slots::new();
    spilled.iter().enumerate().for_each(|(index, &local)| slots[local] = Some(Atom::count(index)));
    let vector = function.types.push(Type::of(Kinds::MUTABLE_VECTOR));
    for id in function.block_range() {
        let Block { parameters, instructions, mut exit } = std::mem::take(&mut function.blocks[id]);
        let mut writer = Writer { function, block: id, vector: Atom::Local(vector), slots: &slots };
        writer.store(&parameters);
        instructions.into_iter().for_each(|instruction| writer.copy(instruction));
        writer.reload(exit.operands_mut());
        (function.blocks[id].parameters, function.blocks[id].exit) = (parameters, exit);
    }
    let make = Instruction::new(&[vector], Operation::Make(Layout::Vector), &vec![Atom::Fixnum(0); spilled.len()]);
    function.blocks[Function::START].instructions.insert(0, make);
}

/// Takes a local to live from its definition to its last use in the order of the blocks. That
/// overlooks loops, which can only make the choice a worse one.
fn choose_spills(function: &Function, most_live: usize, shortest_life: usize) -> Vec<Local> {
    let (mut definitions, mut last_use, mut position) = (Vec::new(), SecondaryMap::<Local, usize>::new(), 0);
    for block in function.blocks.values() {
        definitions.extend(block.parameters.iter().map(|&local| (local, position)));
        for instruction in &block.instructions {
            position += 1;
            instruction.needs().for_each(|local| last_use[local] = position);
            definitions.extend(instruction.results.iter().map(|&local| (local, position)));
        }
        position += 1;
        block.exit.operands().iter().filter_map(|atom| atom.local()).for_each(|local| last_use[local] = position);
    }
    let (mut ends, mut spilled) = (BinaryHeap::new(), Vec::new());
    for (local, start) in definitions.into_iter().filter(|&(local, start)| last_use[local] > start + shortest_life) {
        while ends.peek().is_some_and(|&Reverse(end)| end <= start) {
            ends.pop();
        }
        if ends.len() < most_live { ends.push(Reverse(last_use[local])) } else { spilled.push(local) }
    }
    spilled
}

/// Fills one block again.
struct Writer<'a> {
    function: &'a mut Function,
    block: BlockId,
    vector: Atom,
    slots: &'a Slots,
}

impl Writer<'_> {
    fn copy(&mut self, mut instruction: Instruction) {
        if !instruction.is_assumption() {
            self.reload(&mut instruction.operands);
        }
        let results = instruction.results.clone();
        self.function.blocks[self.block].instructions.push(instruction);
        self.store(&results);
    }

    fn store(&mut self, locals: &[Local]) {
        for &local in locals {
            let Some(slot) = self.slots[local] else { continue };
            let operands = [self.vector, slot, Atom::Local(local)];
            let store = Instruction::new(&[], Operation::SetElement(Sequence::Vector), &operands);
            self.function.blocks[self.block].instructions.push(store);
        }
    }

    fn reload(&mut self, operands: &mut [Atom]) {
        for operand in operands {
            if let Atom::Local(local) = *operand
                && let Some(slot) = self.slots[local]
            {
                let (read, known) = (Operation::Element(Sequence::Vector), self.function.types[local]);
                *operand = self.function.compute(self.block, read, &[self.vector, slot], known);
            }
        }
    }
}
