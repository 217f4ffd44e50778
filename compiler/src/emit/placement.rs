//! Which arm of a branch in a loop comes right after it, and so is reached without a jump.

use cranelift_entity::SecondaryMap;

use crate::ir::*;

pub struct Placement {
    /// How many loops each block is in.
    depths: SecondaryMap<BlockId, usize>,
    /// Whether the blocks that each dominates have a call or a loop.
    is_long: SecondaryMap<BlockId, bool>,
}

impl Placement {
    pub fn of(function: &Function, graph: &Graph) -> Placement {
        let (mut depths, mut is_long) = (SecondaryMap::new(), SecondaryMap::new());
        graph.loop_headers().flat_map(|header| graph.loop_body(header)).for_each(|block| depths[block] += 1);
        for (id, block) in function.blocks.iter().rev() {
            is_long[id] |= graph.is_loop_header(id) || block.calls().next().is_some();
            is_long[graph.dominator[id]] |= is_long[id];
        }
        Placement { depths, is_long }
    }

    /// An arm that stays in the loop runs more often than one that leaves it. Of two that stay, a jump costs the short
    /// one more of its time.
    pub fn prefers(&self, arm: BlockId, other: BlockId) -> bool {
        let rank = |block: BlockId| (self.depths[block], !self.is_long[block]);
        self.depths[arm] > 0 && rank(arm) > rank(other)
    }
}
