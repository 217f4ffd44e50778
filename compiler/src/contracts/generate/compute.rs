//! Calling the function in a slot for the contract that it gives.

use scvc_core::monitor::{Call, Part, Register, Step};
use scvc_core::{Expr, Form, Property, Slot, VarId};
use scvc_scalars::Datum;

use super::Routine;
use super::apply::Task;
use super::frame::Frame;
use crate::contracts::analysis::each_tail_mut;
use crate::contracts::code::{IntoExpr, after, choose, exprs};

impl Frame<'_, '_> {
    pub(super) fn compute(&self, call: &Call, requires: &[Property], once: bool) -> Expr {
        let (generator, code) = (self.generator, self.generator.code);
        let term = generator.analysis.part(&self.made, Part::Computed(call.slot, Register::VALUE));
        let (slot, who) = (self.made.contract.slots[call.slot].site, self.made.contract.meaning.who);
        let computed = || generator.ensure_contract((slot, who), term, requires, self.call(call));
        match &self.held.value {
            _ if !once => computed(),
            Some(made) => {
                let first = || code.support("keep-unfolding!", exprs![made.clone(), computed()]);
                code.with("kept", code.support("unfolding", vec![made.clone()]), |kept| {
                    choose(kept, code.primitive("car", exprs![kept]), first())
                })
            }
            None => code.call(self.trial_routine(computed), Vec::new()),
        }
    }

    /// The function of a closed contract is pure and its result is known, so it runs only to show
    /// whether it fails, as when it names a contract that is not yet defined.
    fn trial_routine(&self, run: impl FnOnce() -> Expr) -> VarId {
        let (generator, code) = (self.generator, self.generator.code);
        let body = |[]: [VarId; 0]| {
            let has_run = code.assigned_global("unfolded?");
            generator.definitions.borrow_mut().push(Form::Define(has_run, false.expr()));
            choose(has_run, Datum::Void, after(vec![run()], Expr::Assign(has_run, Box::new(true.expr()))))
        };
        generator.routine(Routine::Unfold(self.made.term), "unfold", || code.lambda([], body))
    }

    /// If some steps end by computing a contract only to monitor with it, this gives the steps before that and code for
    /// the rest. That code calls a copy of the function which monitors the value in each of its branches, so a branch
    /// whose contract is known makes no contract.
    pub(super) fn branching<'m>(
        &self,
        bindings: &'m [(Register, Step)],
        last: &Step,
    ) -> Option<(&'m [(Register, Step)], Expr)> {
        let ((register, Step::Compute { call, requires, once: false }), earlier) = bindings.split_last()? else {
            return None;
        };
        let Step::Monitor { contract, value, at } = last else { return None };
        let (generator, code) = (self.generator, self.generator.code);
        let function = generator.slot(&self.held, call.slot);
        let is_fit = *contract == Part::Computed(call.slot, *register) && function.value.is_none();
        let (lambda, captured) = generator.analysis.closure(function.term).filter(|_| is_fit)?;
        let (site, who) = (self.made.contract.slots[call.slot].site, self.made.contract.meaning.who);
        let branch = |tail: Expr| {
            let contract = code.variable("contract");
            let held = generator.hold(generator.analysis.resolve(&tail, &captured), || contract.expr());
            let (needs_value, value) = (held.value.is_some(), self.variable(*value));
            let monitored =
                generator.analysis.duty_of_part(self.duty, at.as_ref(), held.term).map_or(value.expr(), |duty| {
                    let task = Task { held, duty, at: at.as_ref() };
                    self.at(task.at, |parties| generator.monitor(&task, value, parties))
                });
            let slot = Slot { site, contract: tail, context: None };
            match needs_value {
                true => {
                    Expr::Let(contract, generator.slot_value(slot, who, requires, &captured).into(), monitored.into())
                }
                false => after(generator.effects_of_slot(slot, who, requires, &captured), monitored),
            }
        };
        let copy = generator.copy(lambda, &captured, |body| {
            each_tail_mut(body, &mut |tail| *tail = branch(std::mem::replace(tail, Expr::Absent)));
            generator.rewrite(body, &captured);
        });
        Some((earlier, code.call(copy, call.arguments.iter().map(|&argument| self.get(argument)).collect())))
    }
}
