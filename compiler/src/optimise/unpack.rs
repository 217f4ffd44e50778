//! Passes the fields of an immutable record to a block in the stead of the record, where the block
//! only takes it apart. The record is then often not made at all.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::*;

/// A record with more fields would only crowd the registers.
const MOST_FIELDS: usize = 8;

pub fn unpack(function: &mut Function, tables: &Tables) -> bool {
    let shapes = unpackable(function, tables);
    if shapes.is_empty() {
        return false;
    }
    let fields = |shape| (0..field_count(shape, tables)).map(move |index| tables.field(shape, index));
    for id in function.block_range() {
        let Exit::Jump(target, arguments) = function.blocks[id].exit.clone() else { continue };
        let mut spread = Atoms::new();
        for (parameter, argument) in function.blocks[target].parameters.clone().into_iter().zip(arguments) {
            match shapes.get(&parameter) {
                Some(&shape) => spread.extend(
                    fields(shape).map(|field| function.compute(id, Operation::Load(field), &[argument], Type::ANY)),
                ),
                None => spread.push(argument),
            }
        }
        function.blocks[id].exit = Exit::Jump(target, spread);
    }
    // Each block makes the record again, and simplification reads the fields out of that.
    for id in function.block_range() {
        for parameter in std::mem::take(&mut function.blocks[id].parameters) {
            let Some(&shape) = shapes.get(&parameter) else {
                function.blocks[id].parameters.push(parameter);
                continue;
            };
            let parts: Atoms = fields(shape).map(|_| Atom::Local(function.new_parameter(id, Type::ANY))).collect();
            function.blocks[id].instructions.insert(0, Instruction::new(&[parameter], Operation::Make(shape), &parts));
        }
    }
    true
}

fn field_count(shape: Shape, tables: &Tables) -> usize {
    match shape {
        Shape::Struct(number) => tables.structs[usize::from(number)].fields.len(),
        Shape::Values(count) => count as usize,
        _ => 2,
    }
}

/// The immutable shape that all values of a type have.
fn shape_of(known: &Type, tables: &Tables) -> Option<Shape> {
    let shape = match known.kinds {
        Kinds::VALUES => known.shape()?,
        Kinds::STRUCT if known.structs.first + 1 == known.structs.end => Shape::Struct(known.structs.first),
        _ if known.is(Kinds::PAIR) => Shape::Pair,
        _ => return None,
    };
    let count = field_count(shape, tables);
    (count <= MOST_FIELDS && (0..count).all(|index| !tables.is_mutable(tables.field(shape, index)))).then_some(shape)
}

/// The parameters that are passed a new record, and whose identity nothing can see.
fn unpackable(function: &Function, tables: &Tables) -> FxHashMap<Local, Shape> {
    let parameters = function.blocks.values().skip(1).flat_map(|block| &block.parameters);
    let mut shapes: FxHashMap<_, _> =
        parameters.filter_map(|&local| Some((local, shape_of(&function.types[local], tables)?))).collect();
    if shapes.is_empty() {
        return shapes;
    }
    let mut sources: SecondaryMap<Local, Vec<Local>> = SecondaryMap::new();
    let mut exposed = Vec::new();
    for (parameter, argument) in function.passed() {
        if shapes.contains_key(&parameter) { &mut sources[parameter] } else { &mut exposed }.extend(argument.local());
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
        if shapes.get(&local).is_some_and(|shape| !matches!(shape, Shape::Values(_))) {
            shapes.remove(&local);
            exposed.extend(&sources[local]);
        }
    }
    let made = function.instructions().filter(|next| matches!(next.operation, Operation::Make(_)));
    let made: FxHashSet<Local> = made.map(|next| next.results[0]).collect();
    let worthwhile = |local: &Local| sources[*local].iter().any(|source| made.contains(source));
    // A parameter that is passed on to another must be unpacked with it or before it.
    if shapes.keys().any(worthwhile) { shapes } else { FxHashMap::default() }
}
