//! A function's control-flow graph. All of it relies on blocks being in reverse postorder.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use super::{BlockId, Exit, Function};

type Blocks = SmallVec<[BlockId; 2]>;

pub struct Graph {
    /// In order.
    pub predecessors: SecondaryMap<BlockId, Blocks>,
    /// The immediate dominator of each block.
    pub dominator: SecondaryMap<BlockId, BlockId>,
    /// The blocks that each is the dominator of, in order.
    pub children: SecondaryMap<BlockId, Blocks>,
}

/// A step of a walk over the dominator tree.
#[derive(Clone, Copy)]
pub enum Step {
    Enter(BlockId),
    Leave,
}

impl Graph {
    pub fn of(function: &Function) -> Graph {
        let mut predecessors: SecondaryMap<BlockId, Blocks> = SecondaryMap::with_capacity(function.blocks.len());
        for (id, block) in &function.blocks {
            block.exit.targets().for_each(|target| predecessors[target].push(id));
        }
        let mut dominator = SecondaryMap::with_default(Function::START);
        let mut children: SecondaryMap<BlockId, Blocks> = SecondaryMap::with_capacity(function.blocks.len());
        // A loop is entered only at its header, so back edges change no dominator.
        for block in function.block_range().skip(1) {
            let earlier = predecessors[block].iter().copied().filter(|&from| from < block);
            let common = earlier.reduce(|first, second| common_dominator(&dominator, first, second));
            dominator[block] = common.expect("every block is reachable");
            children[dominator[block]].push(block);
        }
        Graph { predecessors, dominator, children }
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        self.predecessors[block].last().is_some_and(|&from| from >= block)
    }

    pub fn dominates(&self, above: BlockId, mut below: BlockId) -> bool {
        while below > above {
            below = self.dominator[below];
        }
        below == above
    }

    pub fn common_dominator(&self, first: BlockId, second: BlockId) -> BlockId {
        common_dominator(&self.dominator, first, second)
    }

    /// Enters each block inside its dominator, and after all the blocks that jump forwards to it.
    pub fn walk(&self) -> Vec<Step> {
        let (mut steps, mut pending) = (Vec::new(), vec![Step::Enter(Function::START)]);
        while let Some(step) = pending.pop() {
            steps.push(step);
            if let Step::Enter(block) = step {
                pending.push(Step::Leave);
                pending.extend(self.children[block].iter().rev().copied().map(Step::Enter));
            }
        }
        steps
    }

    /// The blocks of the loop that starts at `header`, in order.
    pub fn loop_body(&self, header: BlockId) -> Vec<BlockId> {
        let mut pending: Vec<_> = self.predecessors[header].iter().copied().filter(|&from| from >= header).collect();
        let mut body = std::collections::BTreeSet::from([header]);
        while let Some(block) = pending.pop() {
            if body.insert(block) {
                pending.extend(&self.predecessors[block]);
            }
        }
        body.into_iter().collect()
    }

    /// The header of the innermost loop that each block is in.
    pub fn loops(&self) -> SecondaryMap<BlockId, Option<BlockId>> {
        let mut innermost = SecondaryMap::new();
        for header in self.loop_headers() {
            self.loop_body(header).into_iter().for_each(|block| innermost[block] = Some(header));
        }
        innermost
    }

    pub fn loop_headers(&self) -> impl Iterator<Item = BlockId> {
        (0..self.predecessors.values().len()).map(BlockId::new).filter(|&block| self.is_loop_header(block))
    }
}

fn common_dominator(dominator: &SecondaryMap<BlockId, BlockId>, mut first: BlockId, mut second: BlockId) -> BlockId {
    while first != second {
        (first, second) = (first.min(second), dominator[first.max(second)]);
    }
    first
}

/// The blocks from which every path ends in an error or an exit.
pub fn cold_blocks(function: &Function) -> SecondaryMap<BlockId, bool> {
    let mut cold = SecondaryMap::new();
    for block in function.block_range().rev() {
        cold[block] = match &function.blocks[block].exit {
            Exit::Return(_) | Exit::TailCall(..) => false,
            exit => exit.targets().all(|target| target > block && cold[target]),
        };
    }
    // Work that ends in an exit is as hot as any other.
    if cold[Function::START] { SecondaryMap::new() } else { cold }
}
