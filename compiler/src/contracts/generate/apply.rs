//! Applying one contract to one value, by the most direct code that its term allows.

use scvc_core::monitor::Position;
use scvc_core::{Expr, Property, SiteId, VarId};
use scvc_scalars::{Datum, Number};

use super::frame::{Frame, Mode};
use super::{Generator, Held, Parties, Routine, way};
use crate::contracts::analysis::{Duty, Known, Policy, Reading};
use crate::contracts::code::{IntoExpr, all, choose, exprs};

/// A contract, with what is to be done with it.
pub(super) struct Task<'m> {
    pub held: Held,
    pub duty: Duty,
    /// How blame gets here from the contract around it, unless blame already points here.
    pub at: Option<&'m Position>,
}

impl Task<'_> {
    /// The slot whose own check this task makes.
    fn checked_slot(&self) -> Option<SiteId> {
        self.at.filter(|_| self.duty.own).map(|position| position.check)
    }
}

impl Generator<'_> {
    /// Gives the value as the contract leaves it, or blames somebody. The parties are those at the task's position.
    pub(super) fn monitor(&self, task: &Task, value: VarId, parties: Parties) -> Expr {
        let (code, held) = (self.code, &task.held);
        let known = self.analysis.known(held.term);
        let is_asked = task.duty.inside == Policy::Asked;
        if self.analysis.is_checkable(held.term) && !(is_asked && matches!(known, Known::Made(_))) {
            let checked = self.find_fault(task, value, value.expr(), |fault| self.blame(parties, fault));
            return if is_asked { choose(self.is_asked_for(parties, task.at), checked, value) } else { checked };
        }
        let [supplier, user] = [parties.supplier, parties.user].map(|party| match task.at {
            Some(position) => code.support("deeper", exprs![party, way(position)]),
            None => party.expr(),
        });
        let monitored = if let Known::Nothing = known {
            self.interprets.set(true);
            code.support("monitor", exprs![value, self.value(held), supplier, user])
        } else {
            code.call(self.monitor_routine(held, &task.duty), exprs![value, held.value.clone(), supplier, user])
        };
        self.counted(task.checked_slot(), monitored)
    }

    /// Whether the supplier's check at a position stays, in code that serves any monitor.
    pub(super) fn is_asked_for(&self, parties: Parties, at: Option<&Position>) -> Expr {
        match at {
            Some(position) => self.code.support("keeps?", exprs![parties.supplier, position.check.index()]),
            None => self.code.support("keeps-own?", exprs![parties.supplier]),
        }
    }

    pub(super) fn blame(&self, parties: Parties, fault: Expr) -> Expr {
        // Raising here, not in the support code, tells the optimiser that this path ends.
        self.code.primitive("raise", vec![self.code.support("violation", exprs![parties.supplier, fault])])
    }

    pub(super) fn monitor_routine(&self, held: &Held, duty: &Duty) -> VarId {
        let body = |[value, contract, supplier, user]: [VarId; 4]| {
            let mode = Mode::Monitor(Parties { supplier, user });
            let frame = Frame::new(self, self.received(held, contract), duty, mode, value);
            frame.value(&self.analysis.step(&frame.made, Reading::Monitor))
        };
        let write = || self.code.lambda(["value", "contract", "supplier", "user"], body);
        self.routine(Routine::Monitor(held.term, duty.clone()), "monitor", write)
    }

    /// Gives `passed`, or else what `failed` makes of the first fault. The task's contract is checkable. The path to
    /// a fault is built on the way out, so a check that passes allocates nothing.
    pub(super) fn find_fault(
        &self,
        task: &Task,
        value: VarId,
        passed: Expr,
        failed: impl FnOnce(Expr) -> Expr,
    ) -> Expr {
        let (code, held, way) = (self.code, &task.held, task.at.map(way));
        if !matches!(self.analysis.known(held.term), Known::Made(_)) {
            let fault = code.support("within", exprs![code.support("mismatch", exprs![self.name(held), value]), way]);
            return choose(self.counted(task.checked_slot(), self.test(held, value)), passed, failed(fault));
        }
        let body = |[value, contract]: [VarId; 2]| {
            let frame = Frame::new(self, self.received(held, contract), &task.duty, Mode::Fault, value);
            frame.failure(&self.analysis.step(&frame.made, Reading::Monitor))
        };
        let write = || code.lambda(["value", "contract"], body);
        let routine = self.routine(Routine::Fault(held.term, task.duty.clone()), "fault", write);
        let found = self.counted(task.checked_slot(), code.call(routine, exprs![value, held.value.clone()]));
        code.with("fault", found, |fault| choose(fault, failed(code.support("within", exprs![fault, way])), passed))
    }

    /// Whether a value passes a contract's test.
    pub(super) fn test(&self, held: &Held, value: VarId) -> Expr {
        match self.analysis.known(held.term) {
            Known::Literal(literal) => self.matches_literal(&literal, value),
            Known::Predicate => self.code.call(self.value(held), exprs![value]),
            Known::Nothing => self.code.support("passes?", exprs![self.value(held), value]),
            Known::Made(_) => self.code.call(self.test_routine(held), exprs![value, held.value.clone()]),
        }
    }

    fn matches_literal(&self, literal: &Datum, value: VarId) -> Expr {
        let compare = |name| self.code.primitive(name, exprs![value, literal.clone()]);
        match literal {
            Datum::Number(Number::Float(float)) if float.is_nan() => compare("eqv?"),
            Datum::Number(_) => all([self.code.primitive("number?", exprs![value]), compare("=")]),
            Datum::Regexp { .. } | Datum::ByteRegexp { .. } => {
                self.code.support("passes?", exprs![literal.clone(), value])
            }
            Datum::String(_) | Datum::Bytes(_) => compare("equal?"),
            Datum::Char(_) => compare("eqv?"),
            _ => compare("eq?"),
        }
    }

    pub(super) fn test_routine(&self, held: &Held) -> VarId {
        let body = |[value, contract]: [VarId; 2]| {
            let frame = Frame::new(self, self.received(held, contract), &Duty::ALL, Mode::Test, value);
            choose(frame.failure(&self.analysis.step(&frame.made, Reading::Test)), false, true)
        };
        self.routine(Routine::Test(held.term), "test", || self.code.lambda(["value", "contract"], body))
    }

    /// Whether a contract has a property.
    pub(super) fn has(&self, held: &Held, property: Property) -> Expr {
        match self.analysis.known(held.term) {
            _ if let Some(known) = self.analysis.has(held.term, property) => known.expr(),
            Known::Made(made) if held.value.is_none() => {
                self.by_rule(made.contract.meaning.rule(property), |slot| self.has(&self.slot(held, slot), property))
            }
            _ => self.ask(property, self.value(held)),
        }
    }
}
