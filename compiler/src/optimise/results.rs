//! Returns multiple values and unboxed numbers in registers.
//!
//! A tail call needs the caller and the callee to return alike. So a function changes only if all
//! that it tail-calls change too, and a function that does not change makes an ordinary call of one
//! that does. That adds one frame at most, since no tail call leads back out of those that change.
//! The extra frame would hide a mark, so a function that reads the mark never changes.

use cranelift_entity::SecondaryMap;

use super::clean;
use crate::ir::*;

const MOST_IN_REGISTERS: u32 = 8;

/// Makes the functions that always give the same number of values return them one by one.
pub fn spread(unit: &mut Unit) {
    let counts = closed_under_tail_calls(unit, |function| match function.results[..] {
        [only] => match only.layout() {
            Some(Layout::Values(count)) if count <= MOST_IN_REGISTERS => Some(count as usize),
            _ => None,
        },
        _ => None,
    });
    for id in unit.functions.keys() {
        let function = &mut unit.functions[id];
        let count_of = |callee: Callee| if let Callee::Direct(target) = callee { counts[target] } else { None };
        if counts[id].is_none() && function.calls().all(|(callee, _)| count_of(callee).is_none()) {
            continue;
        }
        if counts[id].is_none() {
            end_tail_calls(function, |callee| count_of(callee).is_some());
        }
        for block in function.block_range() {
            collect_after_calls(function, block, count_of);
            if let (Some(count), Exit::Return(results)) = (counts[id], function.blocks[block].exit.clone()) {
                let load = |index| {
                    function.compute(
                        block,
                        Operation::Load(Layout::Values(count as u32).field(index)),
                        &results,
                        Type::ANY,
                    )
                };
                function.blocks[block].exit = Exit::Return((0..count).map(load).collect());
            }
        }
        if let Some(count) = counts[id] {
            function.results = vec![Type::ANY; count];
        }
        clean(unit, id);
    }
}

fn collect_after_calls(function: &mut Function, block: BlockId, count_of: impl Fn(Callee) -> Option<usize>) {
    for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
        let count = if let Operation::Call(callee) = instruction.operation { count_of(callee) } else { None };
        let collect = count.map(|count| {
            let parts = (0..count).map(|_| function.types.push(Type::ANY)).collect();
            let results = std::mem::replace(&mut instruction.results, parts);
            let operands = instruction.results.iter().copied().map(Atom::Local).collect();
            Instruction { results, operation: Operation::Make(Layout::Values(count as u32)), operands }
        });
        function.blocks[block].instructions.extend(std::iter::once(instruction).chain(collect));
    }
}

/// Marks the functions that return their numbers unboxed.
pub fn unbox(unit: &mut Unit) {
    let forms = closed_under_tail_calls(unit, |function| {
        let forms: Vec<Form> = function.results.iter().map(Type::form).collect();
        forms.iter().any(|&form| form != Form::Word).then_some(forms)
    });
    unit.functions.iter_mut().for_each(|(id, function)| function.unboxed_results = forms[id].is_some());
    unit.functions.keys().for_each(|id| keep_conventions(unit, id));
}

/// Ends the tail calls of functions that return their results in another form than their caller does.
pub fn keep_conventions(unit: &mut Unit, id: FunctionId) {
    let function = &unit.functions[id];
    let differs = |&(callee, _): &(Callee, _)| match callee {
        Callee::Direct(target) => unit.functions[target].result_forms() != function.result_forms(),
        Callee::Closure(_) => function.unboxed_results,
    };
    let differing: Vec<Callee> = function.calls().filter(differs).map(|(callee, _)| callee).collect();
    end_tail_calls(&mut unit.functions[id], |callee| differing.contains(&callee));
}

/// The return convention that each function wants, provided that all its tail callees get the same.
fn closed_under_tail_calls<T: Clone + PartialEq>(
    unit: &Unit,
    wanted: impl Fn(&Function) -> Option<T>,
) -> SecondaryMap<FunctionId, Option<T>> {
    let mut conventions = SecondaryMap::new();
    for (id, function) in &unit.functions {
        if function.role == Role::Internal && !unit.tables.mark_readers.contains(Callee::Direct(id)) {
            conventions[id] = wanted(function);
        }
    }
    let (mut callers, mut refused): (SecondaryMap<FunctionId, Vec<FunctionId>>, _) = (SecondaryMap::new(), Vec::new());
    for (id, function) in unit.functions.iter().filter(|(id, _)| conventions[*id].is_some()) {
        for block in function.blocks.values() {
            match block.exit {
                Exit::TailCall(Callee::Direct(target), _) if conventions[target] == conventions[id] => {
                    callers[target].push(id)
                }
                Exit::TailCall(..) => refused.push(id),
                _ => {}
            }
        }
    }
    while let Some(id) = refused.pop() {
        conventions[id] = None;
        refused.append(&mut callers[id]);
    }
    conventions
}

/// Turns some tail calls into a call and a return.
pub fn end_tail_calls(function: &mut Function, ends: impl Fn(Callee) -> bool) {
    for block in function.blocks.values_mut() {
        if let Exit::TailCall(callee, operands) = &block.exit
            && ends(*callee)
        {
            let results: Vec<Local> = function.results.iter().map(|&known| function.types.push(known)).collect();
            block.instructions.push(Instruction::new(&results, Operation::Call(*callee), operands));
            block.exit = Exit::Return(results.into_iter().map(Atom::Local).collect());
        }
    }
}
