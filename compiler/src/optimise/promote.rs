//! Keeps the fields of a mutable record in locals, if the record is only ever read and written in
//! the function that makes it. Most assigned variables are such cells once loops are inlined.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::ir::*;

/// The present contents of each record that is live.
type Contents = FxHashMap<Local, Atoms>;

pub fn promote(function: &mut Function, tables: &Tables) -> bool {
    let sizes = private_records(function, tables);
    if sizes.is_empty() {
        return false;
    }
    let graph = Graph::of(function);
    let live = Liveness::of(function, &graph, |local| sizes.contains_key(&local)).at_start;
    let mut inherited: SecondaryMap<BlockId, Contents> = SecondaryMap::new();
    let mut replacements = SecondaryMap::new();
    for id in function.block_range() {
        let mut contents = std::mem::take(&mut inherited[id]);
        if graph.predecessors[id].len() > 1 {
            for &record in &live[id] {
                contents.insert(
                    record,
                    (0..sizes[&record]).map(|_| Atom::Local(function.new_parameter(id, Type::ANY))).collect(),
                );
            }
        }
        let block = &mut function.blocks[id];
        block.instructions.retain(|instruction| !simulate(instruction, &sizes, &mut contents, &mut replacements));
        match &mut block.exit {
            Exit::Jump(target, arguments) if graph.predecessors[*target].len() > 1 => {
                arguments.extend(live[*target].iter().flat_map(|record| contents[record].iter().copied()));
            }
            exit => {
                for target in exit.targets() {
                    inherited[target] =
                        live[target].iter().map(|&record| (record, contents[&record].clone())).collect();
                }
            }
        }
    }
    function.substitute(&replacements);
    true
}

/// The mutable records that nothing else can see, with their numbers of fields.
fn private_records(function: &Function, tables: &Tables) -> FxHashMap<Local, usize> {
    let mut sizes = FxHashMap::default();
    for Instruction { results, operation, operands } in function.instructions() {
        if let Operation::Make(layout) = *operation
            && (0..operands.len()).any(|index| tables.is_mutable(tables.field(layout, index)))
        {
            sizes.insert(results[0], operands.len());
        }
    }
    if sizes.is_empty() {
        return sizes;
    }
    let exposed = function.instructions().flat_map(|instruction| match instruction.operation {
        Operation::Load(_) | Operation::Store(_) => &instruction.operands[1..],
        _ => &instruction.operands[..],
    });
    for atom in exposed.chain(function.blocks.values().flat_map(|block| block.exit.operands())) {
        if let Atom::Local(local) = atom {
            sizes.remove(local);
        }
    }
    sizes
}

/// Does at compile time what an instruction does to a private record, and says whether it did.
fn simulate(
    instruction: &Instruction,
    sizes: &FxHashMap<Local, usize>,
    contents: &mut Contents,
    replacements: &mut SecondaryMap<Local, Option<Atom>>,
) -> bool {
    let Instruction { results, operation, operands } = instruction;
    let record = operands.first().and_then(|atom| contents.get_mut(&atom.local()?));
    match (*operation, record) {
        (Operation::Load(field), Some(fields)) => {
            replacements[results[0]] = fields.get(field.index as usize).copied().or(Some(Atom::VOID))
        }
        (Operation::Store(field), Some(fields)) => {
            fields.iter_mut().skip(field.index as usize).take(1).for_each(|old| *old = operands[1])
        }
        (Operation::Make(_), _) if sizes.contains_key(&results[0]) => {
            drop(contents.insert(results[0], operands.clone()))
        }
        _ => return false,
    }
    true
}
