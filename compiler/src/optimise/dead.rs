//! Removes instructions and parameters of blocks that nothing needs, and parameters that only ever
//! hold one value.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::ir::*;

pub fn remove(function: &mut Function, _: &Tables) -> bool {
    let unchanging = remove_unchanging(function);
    let needed = needed(function);
    let is_needed = |atom: &Atom| atom.local().is_none_or(|local| needed[local]);
    let count = |function: &Function| {
        function.blocks.values().map(|block| block.instructions.len() + block.parameters.len()).sum::<usize>()
    };
    let before = count(function);
    for block in function.blocks.values_mut() {
        block.instructions.retain(|instruction| match instruction.is_assumption() {
            true => instruction.operands.iter().all(is_needed),
            false => instruction.has_effect() || instruction.results.iter().any(|&result| needed[result]),
        });
    }
    function.retain_parameters(|parameter| needed[parameter]);
    unchanging || count(function) < before
}

fn needed(function: &Function) -> SecondaryMap<Local, bool> {
    let mut sources: SecondaryMap<Local, SmallVec<[Local; 4]>> = SecondaryMap::with_capacity(function.types.len());
    let mut pending = Vec::new();
    let locals = |atoms: &[Atom]| atoms.iter().filter_map(|atom| atom.local()).collect::<SmallVec<_>>();
    for block in function.blocks.values() {
        for instruction @ Instruction { results, operands, .. } in &block.instructions {
            match results.first() {
                _ if instruction.has_effect() => pending.extend(locals(operands)),
                Some(&result) => sources[result] = locals(operands),
                None => {}
            }
        }
        if !matches!(block.exit, Exit::Jump(..)) {
            pending.extend(locals(block.exit.operands()));
        }
    }
    function.passed().for_each(|(parameter, argument)| sources[parameter].extend(argument.local()));
    let mut needed = SecondaryMap::with_capacity(function.types.len());
    while let Some(local) = pending.pop() {
        if !std::mem::replace(&mut needed[local], true) {
            pending.extend(&sources[local]);
        }
    }
    needed
}

/// Replaces each parameter that is passed one atom and otherwise only itself. A number stays if it
/// would have to be unboxed again on every iteration of a loop.
fn remove_unchanging(function: &mut Function) -> bool {
    let mut passed: Vec<(Local, Atom)> = function.passed().collect();
    passed.sort_by_key(|&(parameter, _)| parameter);
    let is_unboxed = |atom: Atom| atom.local().map(|local| function.types[local].form() != Form::Word);
    let mut replacements: SecondaryMap<Local, Option<Atom>> = SecondaryMap::new();
    let (mut changed, mut again) = (false, true);
    while std::mem::take(&mut again) {
        for group in passed.chunk_by(|first, second| first.0 == second.0).rev() {
            let (parameter, itself) = (group[0].0, Atom::Local(group[0].0));
            let mut others = group.iter().map(|(_, atom)| atom.replaced(&replacements)).filter(|&atom| atom != itself);
            if let (None, Some(only)) = (replacements[parameter], others.next())
                && others.all(|other| other == only)
                && (is_unboxed(itself), is_unboxed(only)) != (Some(true), Some(false))
            {
                (replacements[parameter], changed, again) = (Some(only), true, true);
            }
        }
    }
    if changed {
        function.retain_parameters(|parameter| replacements[parameter].is_none());
        function.substitute(&replacements);
    }
    changed
}
