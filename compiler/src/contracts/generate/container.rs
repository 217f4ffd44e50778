//! Contracts on data that can change. The support code walks the container and keeps its proxy; the
//! code written here monitors one element as it goes in or out.

use scvc_core::{Contract, Expr, StructId, VarId};

use super::{Generator, Held, Parties, Routine};
use crate::contracts::analysis::{Made, Policy, Turn};
use crate::contracts::code::{Block, IntoExpr, choose, exprs, symbol};
use crate::contracts::proxy::Family;

impl Generator<'_> {
    pub(super) fn monitor_container(
        &self,
        held: &Held,
        made: &Made,
        policy: &Policy,
        value: VarId,
        parties: Parties,
    ) -> Expr {
        let code = self.code;
        self.proxied.borrow_mut().families.insert(family(made.contract));
        let monitored = code.lambda(["key", "element"], |[key, element]| {
            self.by_slot(made, key, element, |index| self.monitor_part(held, index, policy, element, parties))
        });
        let copied = code.support("map-elements", exprs![monitored, value]);
        let guarded = self.guard("guard-data", held, self.access_routine(held, policy), value, parties);
        choose(code.support("is-immutable?", exprs![value]), copied, guarded)
    }

    pub(super) fn test_container(&self, held: &Held, made: &Made, value: VarId) -> Expr {
        let code = self.code;
        let passes = code.lambda(["key", "element"], |[key, element]| {
            self.by_slot(made, key, element, |index| self.test(&self.part(held, index), element))
        });
        code.support("every-element?", exprs![passes, value])
    }

    /// An immutable field that the contract changes is kept in a proxy too, since a copy of the
    /// struct would lose its subtype and would not be `equal?` to it.
    pub(super) fn monitor_struct(
        &self,
        held: &Held,
        kind: StructId,
        policy: &Policy,
        value: VarId,
        parties: Parties,
    ) -> Expr {
        let (code, made) = (self.code, self.made(held));
        let mut block = Block::default();
        let mut result = value;
        for (index, component) in self.components(&made, value) {
            let Some(task) = self.task(held, index, policy) else { continue };
            let old = block.bind(code, "old", component);
            let new = block.bind(code, "new", self.monitor(&task, old, parties));
            if !self.analysis.is_checkable(task.held.term) {
                self.proxied.borrow_mut().structs.insert(kind);
                result = block.bind(code, "struct", code.support("replace-field", exprs![result, index, old, new]));
            }
        }
        let is_watched = |index| {
            let has_work = |policy| self.task(held, index, policy).is_some();
            self.analysis.is_writable(made.contract, index)
                && (has_work(policy) || has_work(&policy.turned(Turn::SWAPPED)))
        };
        if !(0..made.parts.len()).any(is_watched) {
            return block.end(result);
        }
        self.proxied.borrow_mut().structs.insert(kind);
        block.end(self.guard("guard-data", held, self.access_routine(held, policy), result, parties))
    }

    /// The function that a proxy calls for each element that is read or written.
    fn access_routine(&self, held: &Held, policy: &Policy) -> VarId {
        let body = |[guard, is_write, key, element]: [VarId; 4]| {
            self.inside_guard(held, guard, |held, parties| {
                let made = self.made(&held);
                let going = |policy: &Policy, parties| {
                    self.by_slot(&made, key, element, |index| match self.analysis.is_writable(made.contract, index) {
                        true => self.monitor_part(&held, index, policy, element, parties),
                        false => element.expr(),
                    })
                };
                choose(is_write, going(&policy.turned(Turn::SWAPPED), parties.swapped()), going(policy, parties))
            })
        };
        let write = || self.code.lambda(["guard", "write?", "key", "element"], body);
        self.routine(Routine::Access(held.term, policy.clone()), "access", write)
    }

    /// Chooses the slot that `key` stands for: an index, or for a table the symbol `key` or `value`.
    /// A field that a subtype adds has no slot, and stays as it is.
    fn by_slot(&self, made: &Made, key: VarId, element: VarId, using: impl Fn(usize) -> Expr) -> Expr {
        let key_is = |wanted: Expr| self.code.primitive("eq?", exprs![key, wanted]);
        match made.contract {
            Contract::Box(_) | Contract::VectorOf(_) => using(0),
            Contract::Hash(..) => choose(key_is(symbol("key").expr()), using(0), using(1)),
            _ => (0..made.parts.len())
                .rfold(element.expr(), |other, index| choose(key_is(index.expr()), using(index), other)),
        }
    }
}

fn family(contract: &Contract) -> Family {
    match contract {
        Contract::Box(_) => Family::Box,
        Contract::Hash(..) => Family::Hash,
        _ => Family::Vector,
    }
}
