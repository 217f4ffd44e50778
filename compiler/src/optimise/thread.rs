//! Sends a jump past the branch that it leads to, where the answer is known at the jump. This is
//! what turns an inlined predicate, which gives true or false to be tested, into plain control flow.

use rustc_hash::FxHashMap;

use crate::analyse::Knowledge;
use crate::ir::*;

pub fn thread(function: &mut Function, tables: &Tables) -> bool {
    let only_branches = |block: &Block| {
        block.instructions.iter().all(Instruction::is_assumption) && matches!(block.exit, Exit::Branch { .. })
    };
    let leads_to_branch =
        |block: &Block| matches!(block.exit, Exit::Jump(target, _) if only_branches(&function.blocks[target]));
    if !function.blocks.values().any(leads_to_branch) {
        return false;
    }
    let graph = Graph::of(function);
    let mut decided = Vec::new();
    let mut knowledge = Knowledge::new(tables, function);
    for step in graph.walk() {
        let Step::Enter(id) = step else {
            knowledge.leave();
            continue;
        };
        let block = &function.blocks[id];
        knowledge.enter(function, &graph, id);
        block.instructions.iter().for_each(|instruction| knowledge.pass(instruction));
        if let Exit::Jump(target, arguments) = &block.exit
            && let Exit::Branch { test, operands, .. } = &function.blocks[*target].exit
            && leads_to_branch(block)
            && !graph.is_loop_header(*target)
        {
            let operands = renamed(operands, &function.blocks[*target].parameters, arguments);
            decided.extend(knowledge.decide(*test, &operands).map(|answer| (*target, id, answer)));
        }
    }
    decided.sort_unstable();
    let users = users(function);
    let mut changed = false;
    for jumps in decided.chunk_by(|first, second| first.0 == second.0) {
        changed |= bypass(function, &graph, &users, jumps);
    }
    changed
}

fn renamed(operands: &[Atom], parameters: &[Local], arguments: &[Atom]) -> Atoms {
    let position = |operand: Atom| parameters.iter().position(|&parameter| Atom::Local(parameter) == operand);
    operands.iter().map(|&operand| position(operand).map_or(operand, |index| arguments[index])).collect()
}

/// The blocks that use each parameter of a block.
fn users(function: &Function) -> FxHashMap<Local, Vec<BlockId>> {
    let parameters = function.blocks.values().skip(1).flat_map(|block| &block.parameters);
    let mut users: FxHashMap<_, _> = parameters.map(|&parameter| (parameter, Vec::new())).collect();
    for (id, block) in &function.blocks {
        for local in block.operands().filter_map(Atom::local) {
            if let Some(blocks) = users.get_mut(&local).filter(|blocks| blocks.last() != Some(&id)) {
                blocks.push(id);
            }
        }
    }
    users
}

/// Each arm of the branch gets its own copy of the parameters, so each use must lie in one arm.
fn bypass(
    function: &mut Function,
    graph: &Graph,
    users: &FxHashMap<Local, Vec<BlockId>>,
    jumps: &[(BlockId, BlockId, bool)],
) -> bool {
    let id = jumps[0].0;
    let Block { parameters, exit: Exit::Branch { test, operands, yes, no }, .. } = function.blocks[id].clone() else {
        return false;
    };
    let users: Option<Vec<&Vec<BlockId>>> = parameters.iter().map(|parameter| users.get(parameter)).collect();
    let Some(users) = users.filter(|_| graph.predecessors[id].len() > 1) else { return false };
    let users: Vec<BlockId> = users.into_iter().flatten().copied().filter(|&user| user != id).collect();
    if !users.iter().all(|&user| graph.dominates(yes, user) || graph.dominates(no, user)) {
        return false;
    }
    let passed: Atoms = parameters.iter().copied().map(Atom::Local).collect();
    let mut edges = FxHashMap::default();
    for (arm, answer) in [(yes, true), (no, false)] {
        let copies: Atoms =
            parameters.iter().map(|&old| Atom::Local(function.new_parameter(arm, function.types[old]))).collect();
        for &user in users.iter().filter(|&&user| graph.dominates(arm, user)) {
            function.blocks[user].each_operand_mut(|atom| *atom = renamed(&[*atom], &parameters, &copies)[0]);
        }
        let known = Operation::Check(Check { test, wanted: answer, failure: None });
        if test != Test::Equal {
            function.blocks[arm]
                .instructions
                .insert(0, Instruction::new(&[], known, &renamed(&operands, &parameters, &copies)));
        }
        edges.insert(arm, function.blocks.push(Block { exit: Exit::Jump(arm, passed.clone()), ..Block::default() }));
    }
    function.blocks[id].exit.retarget(|arm| edges[&arm]);
    for &(_, from, answer) in jumps {
        function.blocks[from].exit.retarget(|_| if answer { yes } else { no });
    }
    true
}
