//! Copies a recursive function for each known closure that it is handed, since it cannot be inlined.
//!
//! A copy differs only in the declared types of its parameters, and is called only with arguments of those types.
//! Inference and inlining then see what it calls.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use crate::ir::*;

/// The most instructions of a function that is copied, and of all the copies that one pass makes.
const LARGEST: usize = 200;
const BUDGET: usize = 2000;

/// A function, and the procedure of each parameter that becomes known.
type Wanted = (FunctionId, Vec<(usize, ProcedureId)>);

pub fn specialise(unit: &mut Unit) -> bool {
    let originals: FxHashMap<FunctionId, Function> = unit
        .functions
        .iter()
        .filter(|&(id, function)| is_candidate(id, function))
        .map(|(id, function)| (id, function.clone()))
        .collect();
    let (mut copies, mut spent) = (FxHashMap::<Wanted, FunctionId>::default(), 0);
    let mut pending = unit.callees_first();
    while let Some(id) = pending.pop() {
        let (mut added, first_new) = (Vec::new(), unit.functions.len());
        let Function { blocks, types, .. } = &mut unit.functions[id];
        let mut redirect = |callee: &mut Callee, operands: &mut Atoms| {
            let Callee::Direct(target) = *callee else { return };
            let Some(original) = originals.get(&target) else { return };
            let type_of =
                |atom: Atom| atom.local().map_or_else(|| unit.tables.constant_type(atom), |local| types[local]);
            let given: Vec<Type> = operands.iter().copied().map(type_of).collect();
            let wanted = (target, newly_known(original, &given));
            if !wanted.1.is_empty() && !copies.contains_key(&wanted) && spent + original.size() <= BUDGET {
                spent += original.size();
                copies.insert(wanted.clone(), FunctionId::new(first_new + added.len()));
                added.push(narrowed(original, &wanted.1));
            }
            *callee = Callee::Direct(copies.get(&wanted).copied().unwrap_or(target));
        };
        blocks.values_mut().for_each(|block| block.each_call_mut(&mut redirect));
        pending.extend(added.into_iter().map(|copy| unit.functions.push(copy)));
    }
    unit.tables.mark_readers = MarkReaders::of(unit);
    !copies.is_empty()
}

fn is_candidate(id: FunctionId, function: &Function) -> bool {
    function.role == Role::Internal
        && function.parameters().iter().any(|&parameter| function.types[parameter].is(Kinds::PROCEDURE))
        && function.direct_callees().any(|callee| callee == id)
        && function.size() <= LARGEST
}

/// The parameters that hold procedures, and of which a call knows more than the function does.
fn newly_known(function: &Function, given: &[Type]) -> Vec<(usize, ProcedureId)> {
    let known = |(index, &parameter): (usize, &Local)| match (function.types[parameter], given[index].layout()) {
        (own, Some(Layout::Closure(procedure))) if own.is(Kinds::PROCEDURE) && own.layout().is_none() => {
            Some((index, procedure))
        }
        _ => None,
    };
    function.parameters().iter().enumerate().filter_map(known).collect()
}

fn narrowed(function: &Function, known: &[(usize, ProcedureId)]) -> Function {
    let mut copy = function.clone();
    for &(index, procedure) in known {
        let identity = Identity::Made(Layout::Closure(procedure));
        copy.types[function.parameters()[index]] = Type::identified(Kinds::PROCEDURE, identity);
    }
    copy
}
