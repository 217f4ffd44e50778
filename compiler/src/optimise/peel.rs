//! Loop peeling: runs the first iteration of a small loop ahead of it.
//!
//! The checks and reads that are the same on every iteration are then known in the loop, and
//! simplification drops them there, without any of them having moved past an effect. A sum of floats
//! that starts from an exact zero is a float from the second iteration on.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;

use super::{clean, infer, results};
use crate::ir::*;

/// The most instructions of a loop that is peeled, and of a function in which any is.
const LARGEST_LOOP: usize = 80;
const LARGEST_FUNCTION: usize = 1500;

type Renaming = FxHashMap<Local, Local>;

pub fn peel(unit: &mut Unit) {
    for id in unit.callees_first() {
        let function = &mut unit.functions[id];
        if function.is_fallback || !function.has_loop() || function.size() > LARGEST_FUNCTION {
            continue;
        }
        let graph = Graph::of(function);
        let loops = graph.loop_headers().map(|header| graph.loop_body(header));
        let loops: Vec<_> = loops.filter(|body| is_worthwhile(function, &graph, body, &unit.tables)).collect();
        if !loops.is_empty() {
            close(function, &graph, &loops);
            loops.iter().for_each(|body| copy_first_iteration(function, body));
            clean(unit, id);
            infer::infer_alone(unit, id);
            results::keep_conventions(unit, id);
        }
    }
}

fn is_worthwhile(function: &Function, graph: &Graph, body: &[BlockId], tables: &Tables) -> bool {
    let blocks = || body.iter().map(|&block| &function.blocks[block]);
    if body[1..].iter().any(|&block| graph.is_loop_header(block))
        || blocks().map(Block::size).sum::<usize>() > LARGEST_LOOP
    {
        return false;
    }
    let mut changing = EntitySet::new();
    blocks().flat_map(Block::definitions).for_each(|local| _ = changing.insert(local));
    let is_fixed =
        |operands: &[Atom]| operands.iter().filter_map(|atom| atom.local()).all(|local| !changing.contains(local));
    let is_repeated = |Instruction { operation, operands, .. }: &Instruction| match *operation {
        Operation::Check(check) => check.failure.is_some() && is_fixed(&operands[..check.test.operands()]),
        other => tables.is_repeatable(other) && is_fixed(operands),
    };
    let latches = || graph.predecessors[body[0]].iter().filter(|&&from| from >= body[0]);
    let every_iteration = body.iter().filter(|&&block| latches().all(|&from| graph.dominates(block, from)));
    let starts_exact = |known: Type| known.may_be(Kinds::FLOAT) && known.low == known.high;
    // Around a call, what is kept from the first iteration would only be saved and read back.
    let calls = blocks().any(|block| block.calls().next().is_some());
    function.blocks[body[0]].parameters.iter().any(|&parameter| starts_exact(function.types[parameter]))
        || !calls && every_iteration.flat_map(|&block| &function.blocks[block].instructions).any(is_repeated)
}

/// Makes the code after the loops take what they define as parameters, so that it does not matter
/// which copy it comes from. Each exit of a loop gets a block that passes them.
fn close(function: &mut Function, graph: &Graph, loops: &[Vec<BlockId>]) {
    let (mut loop_of_block, mut loop_of_local) = (SecondaryMap::new(), SecondaryMap::new());
    for (body, &block) in loops.iter().flat_map(|body| body.iter().map(move |block| (body, block))) {
        loop_of_block[block] = Some(body[0]);
        function.blocks[block].definitions().for_each(|local| loop_of_local[local] = Some(body[0]));
    }
    let live = Liveness::of(function, graph, |local| loop_of_local[local].is_some()).at_start;
    let leaves_loop =
        |from: BlockId, to: BlockId| loop_of_block[from].is_some() && loop_of_block[from] != loop_of_block[to];
    let takes_parameters = |block: BlockId| match graph.predecessors[block][..] {
        [from] => leaves_loop(from, block),
        _ => true,
    };
    let foreign = |block: BlockId| {
        live[block].iter().copied().filter(|&local| loop_of_local[local] != loop_of_block[block]).collect::<Vec<_>>()
    };
    let mut renamings: SecondaryMap<BlockId, Renaming> = SecondaryMap::new();
    for id in function.block_range() {
        let renaming: Renaming = match takes_parameters(id) {
            true => foreign(id)
                .into_iter()
                .map(|local| (local, function.new_parameter(id, function.types[local])))
                .collect(),
            false => renamings[graph.dominator[id]].clone(),
        };
        let is_lost = |local: Local| {
            loop_of_local[local].is_some_and(|header| Some(header) != loop_of_block[id])
                && !renaming.contains_key(&local)
        };
        let block = &mut function.blocks[id];
        block
            .instructions
            .retain(|next| !next.is_assumption() || !next.operands.iter().filter_map(|atom| atom.local()).any(is_lost));
        block.each_operand_mut(|atom| rename(atom, &renaming));
        let passed =
            |target| foreign(target).into_iter().map(|local| Atom::Local(*renaming.get(&local).unwrap_or(&local)));
        let mut exit = std::mem::take(&mut block.exit);
        match &mut exit {
            Exit::Jump(target, arguments) if takes_parameters(*target) => arguments.extend(passed(*target)),
            Exit::Jump(..) => {}
            branch => branch.retarget(|target| match leaves_loop(id, target) {
                true => function
                    .blocks
                    .push(Block { exit: Exit::Jump(target, passed(target).collect()), ..Block::default() }),
                false => target,
            }),
        }
        (function.blocks[id].exit, renamings[id]) = (exit, renaming);
    }
}

fn rename(atom: &mut Atom, renaming: &Renaming) {
    if let Some(&renamed) = atom.local().and_then(|local| renaming.get(&local)) {
        *atom = Atom::Local(renamed);
    }
}

fn copy_first_iteration(function: &mut Function, body: &[BlockId]) {
    let (header, outside) = (body[0], function.block_range());
    let side_exits =
        body.iter().flat_map(|&block| function.blocks[block].exit.targets()).filter(|target| !body.contains(target));
    let region: Vec<BlockId> = body.iter().copied().chain(side_exits).collect();
    let copies: FxHashMap<BlockId, BlockId> = region.iter().map(|&block| (block, function.new_block())).collect();
    let defined: Vec<Local> = body.iter().flat_map(|&block| function.blocks[block].definitions()).collect();
    let renaming: Renaming =
        defined.into_iter().map(|local| (local, function.types.push(function.types[local]))).collect();
    for id in region {
        let mut block = function.blocks[id].clone();
        let results = block.instructions.iter_mut().flat_map(|instruction| &mut instruction.results);
        block.parameters.iter_mut().chain(results).for_each(|local| *local = renaming[local]);
        block.each_operand_mut(|atom| rename(atom, &renaming));
        block.exit.retarget(|target| if target == header { header } else { *copies.get(&target).unwrap_or(&target) });
        function.blocks[copies[&id]] = block;
    }
    for id in outside.filter(|block| !body.contains(block)) {
        function.blocks[id].exit.retarget(|target| if target == header { copies[&header] } else { target });
    }
}
