//! Puts the bodies of functions in the place of their calls, callees before their callers.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::clean;
use crate::ir::*;

/// Sizes, in instructions, up to which a callee is inlined: anywhere, where the call may run often,
/// in a loop, where it is handed a known closure, and where this is its only call.
const TINY: usize = 6;
const SMALL: usize = 40;
const IN_LOOP: usize = 70;
const HIGHER_ORDER: usize = 160;
const ONLY_CALL: usize = 1200;
/// Copies are put into a function only until it has this size, and other bodies until twice this.
const CALLER: usize = 700;
/// How often the calls that inlining brings into a function are looked at in their turn.
const DEPTH: usize = 4;
/// How often one pass moves a large body on to a further caller. Each move copies it, so without a
/// bound a long chain of calls would cost its length times the greatest size.
const MOVES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// Entries stay as they are, since they are inlined wherever a closure becomes known.
    Bodies,
    /// Fills the entries.
    Last,
}

struct Inliner<'a> {
    unit: &'a mut Unit,
    /// At least the number of direct calls of each function.
    calls: SecondaryMap<FunctionId, usize>,
    summaries: SecondaryMap<FunctionId, Summary>,
    /// For each function, the most times that this pass has moved a large body that is now part of it.
    moves: SecondaryMap<FunctionId, usize>,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    size: usize,
    is_recursive: bool,
    has_loop: bool,
    returns: bool,
}

/// How often a call is likely to run.
#[derive(Clone, Copy, PartialEq)]
enum Heat {
    Cold,
    Plain,
    Loop,
}

pub fn inline(unit: &mut Unit, stage: Stage) -> bool {
    let mut inliner =
        Inliner { calls: SecondaryMap::new(), summaries: SecondaryMap::new(), moves: SecondaryMap::new(), unit };
    for id in inliner.unit.functions.keys() {
        inliner.unit.functions[id].direct_callees().for_each(|callee| inliner.calls[callee] += 1);
        inliner.summarise(id);
    }
    let mut changed = false;
    for id in inliner.unit.callees_first() {
        if (inliner.unit.functions[id].role == Role::Entry) == (stage == Stage::Last) {
            changed |= (0..DEPTH).take_while(|_| inliner.fill(id)).count() > 0;
        }
    }
    changed
}

impl Inliner<'_> {
    fn summarise(&mut self, id: FunctionId) {
        let function = &self.unit.functions[id];
        self.summaries[id] = Summary {
            size: function.size(),
            is_recursive: function.direct_callees().any(|callee| callee == id),
            has_loop: function.has_loop(),
            returns: !function.results.iter().any(Type::is_nothing),
        };
    }

    /// Inlines the calls in a function that are worth it, and says whether there were any.
    fn fill(&mut self, id: FunctionId) -> bool {
        let caller = &self.unit.functions[id];
        if caller.direct_callees().all(|callee| self.summaries[callee].is_recursive) {
            return false;
        }
        let (loops, cold) = (Graph::of(caller).loops(), cold_blocks(caller));
        let mut size = self.summaries[id].size;
        let mut chosen = Vec::new();
        for (block, position, callee, operands) in caller.call_sites() {
            let Callee::Direct(callee) = callee else { continue };
            let heat = match loops[block] {
                _ if cold[block] && loops[block].is_none() => Heat::Cold,
                Some(_) => Heat::Loop,
                None if caller.role == Role::TopLevel => Heat::Cold,
                None => Heat::Plain,
            };
            if callee != id && self.is_worthwhile(caller, size, callee, operands, heat) {
                size += self.summaries[callee].size;
                chosen.push((block, position, callee));
            }
        }
        self.expand(id, &chosen);
        !chosen.is_empty()
    }

    fn is_worthwhile(&self, caller: &Function, size: usize, id: FunctionId, operands: &[Atom], heat: Heat) -> bool {
        let (callee, summary) = (&self.unit.functions[id], self.summaries[id]);
        let is_closure = |atom: &Atom| match *atom {
            Atom::Local(local) => caller.types[local].is(Kinds::PROCEDURE) && caller.types[local].layout().is_some(),
            constant => matches!(constant, Atom::Closure(_)),
        };
        let limit = match callee.role {
            Role::TopLevel => return false,
            _ if summary.is_recursive => return false,
            Role::Entry => return summary.size <= HIGHER_ORDER,
            _ if self.moves[id] >= MOVES => TINY,
            _ if self.calls[id] == 1 && heat != Heat::Cold && size + summary.size <= 2 * CALLER => ONLY_CALL,
            _ if size > CALLER || !summary.returns => TINY,
            _ if operands.iter().any(is_closure) => HIGHER_ORDER,
            _ if heat == Heat::Cold => TINY,
            _ if heat == Heat::Loop && !summary.has_loop => IN_LOOP,
            _ => SMALL,
        };
        summary.size <= limit
    }

    fn expand(&mut self, id: FunctionId, chosen: &[(BlockId, usize, FunctionId)]) {
        if chosen.is_empty() {
            return;
        }
        let mut caller = self.unit.functions[id].clone();
        // From the last, so that the positions of the others stay as they are.
        for &(block, position, callee) in chosen.iter().rev() {
            let body = &self.unit.functions[callee];
            splice(&mut caller, block, position, body);
            if self.summaries[callee].size > SMALL {
                self.moves[id] = self.moves[id].max(self.moves[callee] + 1);
            }
            self.calls[callee] = self.calls[callee].saturating_sub(1);
            // The calls of a function that has just lost its last call are moved, not copied.
            if self.calls[callee] > 0 || body.role != Role::Internal {
                body.direct_callees().for_each(|inner| self.calls[inner] += 1);
            }
        }
        caller.direct_callees().for_each(|callee| self.calls[callee] = self.calls[callee].saturating_sub(1));
        self.unit.functions[id] = caller;
        clean(self.unit, id);
        self.unit.functions[id].direct_callees().for_each(|callee| self.calls[callee] += 1);
        self.summarise(id);
    }
}

/// Replaces a call by a jump to a copy of the callee.
pub fn splice(caller: &mut Function, at: BlockId, position: usize, callee: &Function) {
    let block = &mut caller.blocks[at];
    let exit = std::mem::take(&mut block.exit);
    let (operands, continuation) = if position < block.instructions.len() {
        let instructions = block.instructions.split_off(position + 1);
        let call = block.instructions.pop().expect("the call is at this position");
        (call.operands, Some(caller.blocks.push(Block { parameters: call.results.to_vec(), instructions, exit })))
    } else {
        (exit.operands().into(), None)
    };
    let mut body = callee.clone();
    if continuation.is_some() {
        super::results::end_tail_calls(&mut body, |_| true);
        clear_mark(&mut body);
    }
    let (first_block, first_local) = (caller.blocks.len(), caller.types.len());
    caller.blocks[at].exit = Exit::Jump(BlockId::new(first_block), operands);
    caller.types.extend(body.types.values().copied());
    let rename = |local: &mut Local| *local = Local::new(first_local + local.index());
    for (_, mut block) in body.blocks {
        let results = block.instructions.iter_mut().flat_map(|instruction| &mut instruction.results);
        block.parameters.iter_mut().chain(results).for_each(rename);
        block.each_operand_mut(|atom| {
            if let Atom::Local(local) = atom {
                rename(local);
            }
        });
        block.exit.retarget(|target| BlockId::new(first_block + target.index()));
        if let (Exit::Return(results), Some(continuation)) = (&block.exit, continuation) {
            block.exit = Exit::Jump(continuation, results.clone());
        }
        caller.blocks.push(block);
    }
}

/// A call that is no tail call gives its callee no mark, whatever mark the caller has.
fn clear_mark(body: &mut Function) {
    let mut replacements = SecondaryMap::new();
    for block in body.blocks.values_mut() {
        for read in block.instructions.extract_if(.., |next| next.operation == Operation::ImmediateMark) {
            replacements[read.results[0]] = Some(Atom::FALSE);
        }
    }
    body.substitute(&replacements);
}
