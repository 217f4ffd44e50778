//! Packs the vectors that hold only floats, or only booleans and the like. The collector never looks into those.
//!
//! A private class of [`Aliases`] changes as a whole, so every instruction that can meet such a vector knows its layout.

use rustc_hash::FxHashMap;
use scvc_abi::tag;

use super::aliases::{self, Aliases};
use crate::analyse::Knowledge;
use crate::ir::*;

pub fn pack(unit: &mut Unit) {
    let aliases = Aliases::of(unit);
    let mut elements: FxHashMap<usize, Type> = FxHashMap::default();
    for (id, function) in &unit.functions {
        Knowledge::visit(&unit.tables, function, |knowledge, instruction| {
            if let Some((vector, stored)) = aliases::stored_elements(instruction)
                && let Some(class) = aliases.private_class(id, Atom::Local(vector))
            {
                let known = elements.entry(class).or_insert(Type::NOTHING);
                *known = stored.iter().fold(*known, |known, &atom| known.join(&knowledge.of(atom)));
            }
        });
    }
    for (id, function) in &mut unit.functions {
        let packing = |vector: Atom| packing_for(elements.get(&aliases.private_class(id, vector)?)?);
        for instruction in function.blocks.values_mut().flat_map(|block| &mut block.instructions) {
            instruction.operation = packed(instruction, packing).unwrap_or(instruction.operation);
        }
    }
}

fn packing_for(elements: &Type) -> Option<Packing> {
    let in_a_byte = Type::fixnums(0, i64::from(u8::MAX >> tag::BITS)).join(&Type::of(Kinds::SINGLETON));
    match elements {
        _ if elements.is(Kinds::FLOAT) => Some(Packing::Floats),
        _ if !elements.is_nothing() && elements.is_within(&in_a_byte) => Some(Packing::Bytes),
        _ => None,
    }
}

/// What an instruction becomes, if it makes, reads or writes a vector that is packed.
fn packed(instruction: &Instruction, packing: impl Fn(Atom) -> Option<Packing>) -> Option<Operation> {
    let Instruction { results, operation, operands } = instruction;
    let (made, used) = (|| packing(Atom::Local(results[0])), || packing(operands[0]).map(Sequence::Packed));
    Some(match *operation {
        Operation::Make(Layout::Vector) => Operation::Make(Layout::Packed(made()?)),
        Operation::Runtime(_, site) if aliases::makes_vector(*operation) => Operation::MakePacked(made()?, site),
        Operation::Element(Sequence::Vector) => Operation::Element(used()?),
        Operation::SetElement(Sequence::Vector) => Operation::SetElement(used()?),
        _ => return None,
    })
}
