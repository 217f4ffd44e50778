//! Drops what the program as a whole never uses: functions, entries, module-level variables,
//! captured variables and parameters.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;

use super::clean;
use crate::ir::*;

/// Each round frees what only the things dropped in the round before had kept.
const ROUNDS: usize = 4;

pub fn prune(unit: &mut Unit) {
    for _ in 0..ROUNDS {
        drop_unreached(unit);
        let mut touched = drop_unread_globals(unit);
        touched.extend(drop_unread_captures(unit));
        touched.extend(drop_unused_parameters(unit));
        if touched.is_empty() {
            return;
        }
        touched.sort_unstable();
        touched.dedup();
        touched.into_iter().for_each(|id| clean(unit, id));
    }
    drop_unreached(unit);
}

/// An entry is reached if some closure has it, and some call could use an entry of its sort.
#[derive(Default)]
struct Reach {
    functions: EntitySet<FunctionId>,
    procedures: EntitySet<ProcedureId>,
    wrappers: bool,
    called: [bool; Entry::COUNT],
    waiting: [Vec<FunctionId>; Entry::COUNT],
    pending: Vec<FunctionId>,
}

impl Reach {
    fn visit(&mut self, function: &Function, tables: &Tables) {
        for (callee, _) in function.calls() {
            match callee {
                Callee::Direct(target) => self.pending.push(target),
                Callee::Closure(entry) => self.called[entry.index()] = true,
            }
        }
        for instruction in function.instructions() {
            match instruction.operation {
                Operation::Make(Layout::Closure(procedure)) => self.procedure(procedure, tables),
                Operation::Make(Layout::Wrapper(_)) if !std::mem::replace(&mut self.wrappers, true) => {
                    self.offer(&tables.forwarders)
                }
                Operation::MarkedCall(entry) => self.called[entry.index()] = true,
                Operation::Try => self.called[0] = true,
                _ => {}
            }
        }
        for operand in function.operands() {
            if let Atom::Closure(procedure) = operand {
                self.procedure(procedure, tables);
            }
        }
        for (waiting, _) in self.waiting.iter_mut().zip(self.called).filter(|(_, called)| *called) {
            self.pending.append(waiting);
        }
    }

    fn procedure(&mut self, procedure: ProcedureId, tables: &Tables) {
        if self.procedures.insert(procedure) {
            self.offer(&tables.procedures[procedure].entries);
        }
    }

    fn offer(&mut self, entries: &[Option<FunctionId>]) {
        self.waiting.iter_mut().zip(entries).for_each(|(waiting, entry)| waiting.extend(entry));
    }
}

fn drop_unreached(unit: &mut Unit) {
    let mut reach = Reach { pending: vec![Unit::MAIN], ..Reach::default() };
    while let Some(id) = reach.pending.pop() {
        if reach.functions.insert(id) {
            reach.visit(&unit.functions[id], &unit.tables);
        }
    }
    for (_, function) in
        unit.functions.iter_mut().filter(|(id, function)| !reach.functions.contains(*id) && function.has_code())
    {
        *function = Function::new(String::new(), Role::Internal, 0);
    }
    let procedures = unit
        .tables
        .procedures
        .iter_mut()
        .map(|(id, procedure)| (reach.procedures.contains(id), &mut procedure.entries));
    for (is_made, entries) in procedures.chain([(reach.wrappers, &mut unit.tables.forwarders)]) {
        entries
            .iter_mut()
            .zip(reach.called)
            .filter(|(_, called)| !(is_made && *called))
            .for_each(|(entry, _)| *entry = None);
    }
}

fn operations(unit: &Unit) -> impl Iterator<Item = &Instruction> {
    unit.functions.values().flat_map(Function::instructions)
}

/// Changes functions, and gives those that `change` says it changed.
fn edit(unit: &mut Unit, mut change: impl FnMut(&mut Function) -> bool) -> Vec<FunctionId> {
    unit.functions.iter_mut().filter_map(|(id, function)| change(function).then_some(id)).collect()
}

fn drop_unread_globals(unit: &mut Unit) -> Vec<FunctionId> {
    let mut read = EntitySet::new();
    for instruction in operations(unit) {
        if let Operation::GetGlobal { global, .. } = instruction.operation {
            read.insert(global);
        }
    }
    let is_idle = |instruction: &Instruction| matches!(instruction.operation, Operation::SetGlobal(global) if !read.contains(global));
    edit(unit, |function| {
        let changed = function.instructions().any(is_idle);
        function.blocks.values_mut().for_each(|block| block.instructions.retain(|instruction| !is_idle(instruction)));
        changed
    })
}

/// A closure that is left with nothing is still made anew each time, since `eq?` can tell.
fn drop_unread_captures(unit: &mut Unit) -> Vec<FunctionId> {
    let mut read: SecondaryMap<ProcedureId, Vec<u32>> = SecondaryMap::new();
    for instruction in operations(unit) {
        if let Operation::Load(Field { layout: Layout::Closure(procedure), index }) = instruction.operation
            && let Err(position) = read[procedure].binary_search(&index)
        {
            read[procedure].insert(position, index);
        }
    }
    let renumber = |field: Field| match field.layout {
        Layout::Closure(procedure) => {
            read[procedure].binary_search(&field.index).ok().map(|index| field.layout.field(index))
        }
        _ => Some(field),
    };
    let types = std::mem::take(&mut unit.tables.field_types);
    unit.tables.field_types = types.into_iter().filter_map(|(field, known)| Some((renumber(field)?, known))).collect();
    edit(unit, |function| {
        let mut changed = false;
        for Instruction { operation, operands, .. } in
            function.blocks.values_mut().flat_map(|block| &mut block.instructions)
        {
            match operation {
                Operation::Load(field) => *field = renumber(*field).expect("it is read"),
                Operation::Make(Layout::Closure(procedure)) if read[*procedure].len() < operands.len() => {
                    *operands = read[*procedure].iter().map(|&index| operands[index as usize]).collect();
                    changed = true;
                }
                _ => {}
            }
        }
        changed
    })
}

fn drop_unused_parameters(unit: &mut Unit) -> Vec<FunctionId> {
    let internal = unit
        .functions
        .iter()
        .filter(|(_, function)| function.role == Role::Internal && !function.parameters().is_empty());
    let used = internal.map(|(id, function)| (id, used_parameters(function, id)));
    let used: FxHashMap<FunctionId, Vec<bool>> = used.filter(|(_, used)| used.contains(&false)).collect();
    for (&id, used) in &used {
        let function = &mut unit.functions[id];
        let (kept, dropped): (Vec<_>, Vec<_>) =
            function.parameters().iter().copied().zip(used).partition(|(_, used)| **used);
        function.blocks[Function::START].parameters = kept.into_iter().map(|(parameter, _)| parameter).collect();
        let mentions = |instruction: &Instruction| {
            dropped.iter().any(|&(local, _)| instruction.operands.contains(&Atom::Local(local)))
        };
        function
            .blocks
            .values_mut()
            .for_each(|block| block.instructions.retain(|next| !(next.is_assumption() && mentions(next))));
    }
    edit(unit, |function| {
        let mut changed = false;
        for block in function.blocks.values_mut() {
            block.each_call_mut(|callee, operands| {
                if let Callee::Direct(target) = callee
                    && let Some(used) = used.get(target)
                {
                    *operands =
                        operands.iter().zip(used).filter(|(_, used)| **used).map(|(operand, _)| *operand).collect();
                    changed = true;
                }
            });
        }
        changed
    })
}

/// Passing a parameter on to the function itself, in the same position, is no use of it.
fn used_parameters(function: &Function, id: FunctionId) -> Vec<bool> {
    let mut uses: SecondaryMap<Local, usize> = SecondaryMap::new();
    function.operands().filter_map(Atom::local).for_each(|local| uses[local] += 1);
    let assumed =
        function.instructions().filter(|instruction| instruction.is_assumption()).flat_map(|next| &next.operands);
    assumed.filter_map(|atom| atom.local()).for_each(|local| uses[local] -= 1);
    for (_, operands) in function.calls().filter(|(callee, _)| *callee == Callee::Direct(id)) {
        let passed_on = function
            .parameters()
            .iter()
            .zip(operands)
            .filter(|&(&parameter, &operand)| operand == Atom::Local(parameter));
        passed_on.for_each(|(&parameter, _)| uses[parameter] -= 1);
    }
    function.parameters().iter().map(|&parameter| uses[parameter] > 0).collect()
}
