//! Finds a pass that broke a rule of the intermediate form, before the fault can spread.

use cranelift_entity::SecondaryMap;

use super::*;

/// Says what is wrong with the first malformed function.
pub fn check(unit: &Unit) -> Result<(), String> {
    for (id, function) in &unit.functions {
        let checked = check_order(function).and_then(|()| check_blocks(unit, function));
        checked.map_err(|fault| format!("{fault} in {id}:\n{function}"))?;
    }
    Ok(())
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn check_order(function: &Function) -> Result<(), String> {
    let mut reached = SecondaryMap::new();
    reached[Function::START] = true;
    for (id, block) in &function.blocks {
        ensure(reached[id], || format!("no earlier block leads to {id}"))?;
        ensure(block.exit.targets().all(|target| target != Function::START), || format!("{id} leads to the start"))?;
        block.exit.targets().for_each(|target| reached[target] = true);
    }
    Ok(())
}

fn check_blocks(unit: &Unit, function: &Function) -> Result<(), String> {
    let graph = Graph::of(function);
    let mut scope = Scope::default();
    for step in graph.walk() {
        let Step::Enter(id) = step else {
            scope.leave();
            continue;
        };
        let block = &function.blocks[id];
        scope.starts.push(scope.locals.len());
        scope.define(&block.parameters)?;
        for instruction in &block.instructions {
            scope.require(&instruction.operands)?;
            let (operands, results) = (instruction.operands.len(), instruction.results.len());
            match instruction.operation {
                Operation::Call(callee) => check_call(unit, callee, operands, results)?,
                Operation::MarkedCall(entry) => {
                    check_call(unit, Callee::Closure(entry), operands.wrapping_sub(1), results)?
                }
                _ => {}
            }
            scope.define(&instruction.results)?;
        }
        scope.require(block.exit.operands())?;
        check_exit(unit, function, &graph, id)?;
    }
    Ok(())
}

fn check_exit(unit: &Unit, function: &Function, graph: &Graph, id: BlockId) -> Result<(), String> {
    let well_formed = match &function.blocks[id].exit {
        Exit::Jump(target, arguments) => {
            arguments.len() == function.blocks[*target].parameters.len()
                && (*target > id || graph.dominates(*target, id))
        }
        exit @ Exit::Branch { test, operands, .. } => {
            let is_private =
                |target| graph.predecessors[target].len() == 1 && function.blocks[target].parameters.is_empty();
            operands.len() == test.operands() && exit.targets().all(is_private)
        }
        Exit::Return(results) => results.len() == function.results.len(),
        Exit::TailCall(callee, operands) => return check_call(unit, *callee, operands.len(), function.results.len()),
        Exit::Unreachable => true,
    };
    ensure(well_formed, || format!("the exit of {id} is malformed"))
}

fn check_call(unit: &Unit, callee: Callee, operands: usize, results: usize) -> Result<(), String> {
    let expected = match callee {
        Callee::Direct(target) => (unit.functions[target].parameters().len(), unit.functions[target].results.len()),
        Callee::Closure(entry) => (entry.parameters(), 1),
    };
    ensure(expected == (operands, results), || format!("a call does not fit the signature of {callee:?}"))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Undefined,
    InScope,
    OutOfScope,
}

#[derive(Default)]
struct Scope {
    states: SecondaryMap<Local, State>,
    locals: Vec<Local>,
    starts: Vec<usize>,
}

impl Scope {
    fn define(&mut self, locals: &[Local]) -> Result<(), String> {
        for &local in locals {
            ensure(self.states[local] == State::Undefined, || format!("{local} is defined twice"))?;
            self.states[local] = State::InScope;
            self.locals.push(local);
        }
        Ok(())
    }

    fn require(&self, atoms: &[Atom]) -> Result<(), String> {
        let mut locals = atoms.iter().filter_map(|atom| atom.local());
        locals.try_for_each(|local| ensure(self.states[local] == State::InScope, || format!("{local} is out of scope")))
    }

    fn leave(&mut self) {
        let start = self.starts.pop().unwrap_or_default();
        self.locals.drain(start..).for_each(|local| self.states[local] = State::OutOfScope);
    }
}
