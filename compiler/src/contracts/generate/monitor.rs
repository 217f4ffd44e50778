//! Monitoring: code that gives a value as a contract leaves it, or blames somebody.

use scvc_core::{Contract, Expr, VarId};

use super::{Generator, Held, Parties, Routine, Task};
use crate::contracts::analysis::{Duty, Flatness, Made, Policy, Shape};
use crate::contracts::code::{Block, IntoExpr, after, all, any, choose, exprs};

impl Generator<'_> {
    pub(super) fn monitor(&self, task: &Task, value: VarId, parties: Parties) -> Expr {
        let (code, held) = (self.code, &task.held);
        if self.analysis.is_checkable(held.term) {
            return self.examine(task, value, parties.supplier, value.expr(), |fault| self.blame(parties, fault));
        }
        let [supplier, user] = [parties.supplier, parties.user].map(|party| match task.step.clone() {
            Some(step) => code.support("deeper", exprs![party, step]),
            None => party.expr(),
        });
        let monitored = if let Shape::Unknown = self.analysis.shape(held.term) {
            self.interprets.set(true);
            code.support("monitor", exprs![value, self.value(held), supplier, user])
        } else {
            code.call(self.monitor_routine(task), exprs![value, held.value.clone(), supplier, user])
        };
        self.counted(task.checked_slot(), monitored)
    }

    /// Monitors with the part that has that index, if `policy` asks anything of it.
    pub(super) fn monitor_part(
        &self,
        whole: &Held,
        index: usize,
        policy: &Policy,
        value: VarId,
        parties: Parties,
    ) -> Expr {
        self.task(whole, index, policy).map_or(value.expr(), |task| self.monitor(&task, value, parties))
    }

    pub(super) fn blame(&self, parties: Parties, fault: Expr) -> Expr {
        // Raising here, not in the support code, tells the optimiser that this path ends.
        self.code.primitive("raise", vec![self.code.support("violation", exprs![parties.supplier, fault])])
    }

    fn monitor_routine(&self, Task { held, duty, .. }: &Task) -> VarId {
        let body = |[value, contract, supplier, user]: [VarId; 4]| {
            let (held, made, parties) = (self.received(held, contract), self.made(held), Parties { supplier, user });
            let inside = self.monitor_parts(&held, &made, duty, value, parties);
            match self.outline(&made, value).filter(|_| duty.own) {
                Some(outline) => choose(outline.test, inside, self.blame(parties, outline.fault)),
                None => inside,
            }
        };
        let write = || self.code.lambda(["value", "contract", "supplier", "user"], body);
        self.routine(Routine::Monitor(held.term, duty.clone()), "monitor", write)
    }

    fn monitor_parts(&self, held: &Held, made: &Made, duty: &Duty, value: VarId, parties: Parties) -> Expr {
        let (code, policy) = (self.code, &duty.inside);
        let delegate = |inner| self.monitor(&Task::delegated(inner, duty), value, parties);
        let part = |index, value| self.monitor_part(held, index, policy, value, parties);
        match made.contract {
            Contract::Named(..) => self.monitor_named(held, duty, value, parties),
            Contract::Recursive { .. } => self.unfold(held, made, delegate),
            Contract::Or(_) => self.monitor_or(held, made, policy, value, parties),
            Contract::Parametric { .. } => self.wrap_parametric(held, made, value, parties),
            _ if policy.is_idle() => value.expr(),
            Contract::And(slots) => {
                let mut block = Block::default();
                let last = (0..slots.len()).fold(value, |value, index| block.bind(code, "value", part(index, value)));
                block.end(last)
            }
            Contract::ListOf { .. } => {
                code.support("map-changes", exprs![code.lambda(["element"], |[element]| part(0, element)), value])
            }
            Contract::SetOf(_) => {
                let step = |member, next| after(vec![part(0, member)], next);
                code.over_list(self.members(made, value), value.expr(), step)
            }
            Contract::Cons(..) | Contract::List(_) => self.monitor_pairs(held, made, policy, value, parties),
            Contract::Struct(kind, _) => self.monitor_struct(held, *kind, policy, value, parties),
            Contract::Function(_) => self.wrap(held, policy, value, parties),
            _ => self.monitor_container(held, made, policy, value, parties),
        }
    }

    /// A predicate or a literal that is found only at run time still fails under the given name.
    fn monitor_named(&self, held: &Held, duty: &Duty, value: VarId, parties: Parties) -> Expr {
        let inner = self.part(held, 0);
        if !matches!(self.analysis.shape(inner.term), Shape::Unknown) {
            return self.monitor(&Task::delegated(inner, duty), value, parties);
        }
        self.interprets.set(true);
        let name = self.code.lambda([], |[]| self.name(held));
        self.code.support("monitor-named", exprs![value, self.value(&inner), parties.supplier, parties.user, name])
    }

    /// Rebuilds the pairs only if a part has changed, so a contract that turns out flat keeps `eq?`.
    fn monitor_pairs(&self, held: &Held, made: &Made, policy: &Policy, value: VarId, parties: Parties) -> Expr {
        let code = self.code;
        let mut block = Block::default();
        let (mut unchanged, mut parts) = (Vec::new(), Vec::new());
        for (index, component) in self.components(made, value) {
            let old = block.bind(code, "old", component);
            let new = block.bind(code, "new", self.monitor_part(held, index, policy, old, parties));
            unchanged.push(code.primitive("eq?", exprs![old, new]));
            parts.push(new.expr());
        }
        let rebuilt =
            if let Contract::Cons(..) = made.contract { code.primitive("cons", parts) } else { code.list(parts) };
        block.end(choose(all(unchanged), value, rebuilt))
    }

    /// Where flatness is known, the tests of it are constants and fold away.
    fn monitor_or(&self, held: &Held, made: &Made, policy: &Policy, value: VarId, parties: Parties) -> Expr {
        let code = self.code;
        let parts: Vec<_> = (0..made.parts.len()).map(|index| (index, self.part(held, index))).collect();
        let may_be = |part: &Held, excluded| self.analysis.flatness(part.term) != excluded;
        let flat = parts.iter().filter(|(_, part)| may_be(part, Flatness::NotFlat));
        let is_admitted = any(flat.map(|(_, part)| all([self.is_flat(part), self.test(part, value)])));

        let others: Vec<_> = parts.iter().filter(|(_, part)| may_be(part, Flatness::Flat)).collect();
        let candidates = || others.iter().map(|(_, part)| choose(self.is_flat(part), false, true));
        let mut block = Block::default();
        let is_alone = match others.len() {
            1 => true.expr(),
            _ if others.iter().all(|(_, part)| !may_be(part, Flatness::NotFlat)) => false.expr(),
            _ => block.bind(code, "alone?", self.exactly_one(candidates())).expr(),
        };
        let mut holds = Vec::new();
        for ((_, part), is_candidate) in others.iter().zip(candidates()) {
            let test = choose(is_alone.clone(), true, self.test(part, value));
            holds.push(block.bind(code, "holds?", all([is_candidate, test])));
        }
        let verdicts = || holds.iter().map(|holds| holds.expr());
        let fault = || {
            let mismatch = code.support("mismatch", exprs![self.name(held), value, false]);
            choose(self.is_flat(held), mismatch, code.support("no-single-branch", exprs![value, any(verdicts())]))
        };
        let chosen = others.iter().zip(&holds).rfold(value.expr(), |otherwise, ((index, _), &holds)| {
            choose(holds, self.monitor_part(held, *index, policy, value, parties), otherwise)
        });
        choose(
            is_admitted,
            value,
            block.end(choose(self.exactly_one(verdicts()), chosen, self.blame(parties, fault()))),
        )
    }

    fn exactly_one(&self, verdicts: impl Iterator<Item = Expr>) -> Expr {
        let add = |sum, verdict| self.code.primitive("+", vec![sum, choose(verdict, 1, 0)]);
        self.code.primitive("eq?", exprs![verdicts.fold(0.expr(), add), 1])
    }
}
