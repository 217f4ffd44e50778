//! Passes the fields of an immutable record to a block in place of the record, where the block
//! only takes it apart. The record is then often not made at all.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::*;

/// Passing more fields than this would only add to register pressure.
const MOST_FIELDS: usize = 8;

pub fn unpack(function: &mut Function, tables: &Tables) -> bool {
    let layouts = unpackable(function, tables);
    if layouts.is_empty() {
        return false;
    }
    let fields = |layout| (0..field_count(layout, tables)).map(move |index| tables.field(layout, index));
    for id in function.block_range() {
        let Exit::Jump(target, arguments) = function.blocks[id].exit.clone() else { continue };
        let mut spread = Atoms::new();
        for (parameter, argument) in function.blocks[target].parameters.clone().into_iter().zip(arguments) {
            match layouts.get(&parameter) {
                Some(&layout) => spread.extend(
                    fields(layout).map(|field| function.compute(id, Operation::Load(field), &[argument], Type::ANY)),
                ),
                None => spread.push(argument),
            }
        }
        function.blocks[id].exit = Exit::Jump(target, spread);
    }
    // Each block makes the record again, and simplification reads the fields out of that.
    for id in function.block_range() {
        for parameter in std::mem::take(&mut function.blocks[id].parameters) {
            let Some(&layout) = layouts.get(&parameter) else {
                function.blocks[id].parameters.push(parameter);
                continue;
            };
            let parts: Atoms = fields(layout).map(|_| Atom::Local(function.new_parameter(id, Type::ANY))).collect();
            function.blocks[id].instructions.insert(0, Instruction::new(&[parameter], Operation::Make(layout), &parts));
        }
    }
    true
}

fn field_count(layout: Layout, tables: &Tables) -> usize {
    match layout {
        Layout::Struct(number) => tables.structs[usize::from(number)].fields.len(),
        Layout::Values(count) => count as usize,
        _ => 2,
    }
}

/// The immutable layout that all values of a type have.
fn layout_of(known: &Type, tables: &Tables) -> Option<Layout> {
    let layout = match known.kinds {
        Kinds::VALUES => known.layout()?,
        Kinds::STRUCT if known.structs.first + 1 == known.structs.end => Layout::Struct(known.structs.first),
        _ if known.is(Kinds::PAIR) => Layout::Pair,
        _ => return None,
    };
    let count = field_count(layout, tables);
    (count <= MOST_FIELDS && (0..count).all(|index| !tables.is_mutable(tables.field(layout, index)))).then_some(layout)
}

/// The parameters that are passed a new record, and whose identity nothing can see.
fn unpackable(function: &Function, tables: &Tables) -> FxHashMap<Local, Layout> {
    let parameters = function.blocks.values().skip(1).flat_map(|block| &block.parameters);
    let mut layouts: FxHashMap<_, _> =
        parameters.filter_map(|&local| Some((local, layout_of(&function.types[local], tables)?))).collect();
    if layouts.is_empty() {
        return layouts;
    }
    let mut sources: SecondaryMap<Local, Vec<Local>> = SecondaryMap::new();
    let mut exposed = Vec::new();
    for (parameter, argument) in function.passed() {
        if layouts.contains_key(&parameter) { &mut sources[parameter] } else { &mut exposed }.extend(argument.local());
    }
    let others = function
        .instructions()
        .filter(|next| !matches!(next.operation, Operation::Load(_)))
        .flat_map(|next| &next.operands);
    let exits = function
        .blocks
        .values()
        .filter(|block| !matches!(block.exit, Exit::Jump(..)))
        .flat_map(|block| block.exit.operands());
    exposed.extend(others.chain(exits).filter_map(|atom| atom.local()));
    while let Some(local) = exposed.pop() {
        if layouts.get(&local).is_some_and(|layout| !matches!(layout, Layout::Values(_))) {
            layouts.remove(&local);
            exposed.extend(&sources[local]);
        }
    }
    let made = function.instructions().filter(|next| matches!(next.operation, Operation::Make(_)));
    let made: FxHashSet<Local> = made.map(|next| next.results[0]).collect();
    let worthwhile = |local: &Local| sources[*local].iter().any(|source| made.contains(source));
    // A parameter that is passed on to another must be unpacked with it or before it.
    if layouts.keys().any(worthwhile) { layouts } else { FxHashMap::default() }
}
