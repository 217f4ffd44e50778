//! Moves an allocation or a read of immutable data down to the block that needs it, so that the
//! other paths do not pay for it.

use cranelift_entity::SecondaryMap;

use crate::ir::*;

pub fn sink(function: &mut Function, tables: &Tables) {
    let graph = Graph::of(function);
    let loops = graph.loops();
    // For each local, the last block that comes before all of its uses.
    let mut needed_in: SecondaryMap<Local, Option<BlockId>> = SecondaryMap::new();
    let note = |needed_in: &mut SecondaryMap<Local, Option<BlockId>>, operands: &[Atom], block| {
        for local in operands.iter().filter_map(|atom| atom.local()) {
            needed_in[local] = Some(needed_in[local].map_or(block, |other| graph.common_dominator(other, block)));
        }
    };
    let mut arrivals: SecondaryMap<BlockId, Vec<Instruction>> = SecondaryMap::new();
    for id in function.block_range().rev() {
        note(&mut needed_in, function.blocks[id].exit.operands(), id);
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut function.blocks[id].instructions).into_iter().rev() {
            let mut target = if can_move(instruction.operation, tables) {
                needed_in[instruction.results[0]].unwrap_or(id)
            } else {
                id
            };
            while loops[target] != loops[id] && target != id {
                target = graph.dominator[target];
            }
            note(&mut needed_in, &instruction.operands, target);
            if target == id { &mut kept } else { &mut arrivals[target] }.push(instruction);
        }
        kept.reverse();
        function.blocks[id].instructions = kept;
    }
    for (id, block) in &mut function.blocks {
        block.instructions.splice(..0, arrivals[id].drain(..).rev());
    }
}

/// Reads of other records stay: moving one would keep all of its record from the collector.
fn can_move(operation: Operation, tables: &Tables) -> bool {
    match operation {
        Operation::Make(_) | Operation::Load(Field { layout: Layout::Closure(_), .. }) => true,
        Operation::GetGlobal { early: false, .. } => tables.is_repeatable(operation),
        _ => false,
    }
}
