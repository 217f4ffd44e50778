//! Which locals are still needed at the start of each block.

use cranelift_entity::SecondaryMap;

use super::{BlockId, Function, Graph, Local};

pub struct Liveness {
    /// Sorted, and without the block's own parameters.
    pub at_start: SecondaryMap<BlockId, Vec<Local>>,
}

impl Liveness {
    /// Follows only the locals that are `wanted`, from each use back to the definition.
    pub fn of(function: &Function, graph: &Graph, wanted: impl Fn(Local) -> bool) -> Liveness {
        let mut home = SecondaryMap::with_default(Function::START);
        let mut uses = Vec::new();
        for (id, block) in &function.blocks {
            block.definitions().for_each(|local| home[local] = id);
            uses.extend(block.needs().filter(|&local| wanted(local)).map(|local| (local, id)));
        }
        uses.sort_unstable();
        let mut at_start: SecondaryMap<BlockId, Vec<Local>> = SecondaryMap::new();
        let mut pending = Vec::new();
        for (local, used_in) in uses {
            pending.push(used_in);
            while let Some(block) = pending.pop() {
                if block != home[local] && at_start[block].last() != Some(&local) {
                    at_start[block].push(local);
                    pending.extend(&graph.predecessors[block]);
                }
            }
        }
        Liveness { at_start }
    }

    /// What the blocks after this one need, sorted.
    pub fn at_end(&self, function: &Function, block: BlockId) -> Vec<Local> {
        let targets = function.blocks[block].exit.targets();
        let mut live: Vec<_> = targets.flat_map(|target| &self.at_start[target]).copied().collect();
        live.sort_unstable();
        live.dedup();
        live
    }
}
