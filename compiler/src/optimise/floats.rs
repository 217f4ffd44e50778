//! Stores floats without tags in the vectors that hold nothing else.
//!
//! A private class of [`Aliases`] changes as a whole, so every instruction that can meet such a vector knows its layout.

use rustc_hash::FxHashMap;

use super::aliases::{self, Aliases};
use crate::analyse::Knowledge;
use crate::ir::*;

pub fn unbox_vectors(unit: &mut Unit) {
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
        let holds_floats = |atom: Atom| {
            aliases
                .private_class(id, atom)
                .and_then(|class| elements.get(&class))
                .is_some_and(|known| known.is(Kinds::FLOAT))
        };
        for Instruction { results, operation, operands } in
            function.blocks.values_mut().flat_map(|block| &mut block.instructions)
        {
            let (vector, changed) = match *operation {
                Operation::Make(Layout::Vector) => (Atom::Local(results[0]), Operation::Make(Layout::Floats)),
                Operation::Runtime(_, site) if aliases::makes_vector(*operation) => {
                    (Atom::Local(results[0]), Operation::MakeFloats(site))
                }
                Operation::Element(Sequence::Vector) => (operands[0], Operation::Element(Sequence::Floats)),
                Operation::SetElement(Sequence::Vector) => (operands[0], Operation::SetElement(Sequence::Floats)),
                _ => continue,
            };
            if holds_floats(vector) {
                *operation = changed;
            }
        }
    }
}
