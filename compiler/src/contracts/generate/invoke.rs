//! A wrapper's call of its procedure, and the checks of the results.

use scvc_core::monitor::{Invoke, Results};
use scvc_core::{Expr, Keyword, Receive, Signature, VarId};

use super::Parties;
use super::frame::Frame;
use crate::contracts::code::{IntoExpr, all, choose, exprs};

impl Frame<'_, '_> {
    pub(super) fn invoke(&self, invoke: &Invoke) -> Expr {
        let has_work = |results: &&Results| self.duty.inside.keeps(&results.count) || self.has_work(&results.step);
        let Some(results) = invoke.results.as_ref().filter(has_work) else { return self.call_procedure(invoke, None) };
        let Some(is_shared) =
            results.is_shared.as_ref().filter(|_| !self.generator.analysis.returns_itself(self.supplied))
        else {
            return self.check_results(results, self.call_procedure(invoke, None));
        };
        // A call in tail position of an earlier one with the same mark leaves the checks to that one. Nothing can show how
        // often pure checks run, so any that would blame the same parties will do.
        let (generator, code) = (self.generator, self.generator.code);
        let new_mark = self.at(None, |Parties { supplier, user }| {
            generator.make("mark", exprs![results.count.check.index(), self.identity(), supplier, user])
        });
        let mark = self.marks.expect("a wrapper has marks").borrow_mut().bind(code, "mark", new_mark);
        let marks = exprs![code.primitive("%immediate-mark", Vec::new()), mark];
        let is_pending = match generator.analysis.is_pure(self.held.term) {
            true => code.support("same-checks?", marks),
            false => all([code.primitive("eq?", marks), self.test(is_shared)]),
        };
        let checked = self.check_results(results, self.call_procedure(invoke, Some(mark)));
        choose(is_pending, self.call_procedure(invoke, None), checked)
    }

    /// Calls the procedure with the arguments that were given.
    fn call_procedure(&self, invoke: &Invoke, mark: Option<VarId>) -> Expr {
        let (generator, code, procedure) = (self.generator, self.generator.code, self.variable(invoke.procedure));
        let call = |positional: &[VarId], rest: Option<VarId>, keywords: &[Keyword<VarId>]| {
            let arguments = || positional.iter().chain(&rest).map(|argument| argument.expr()).collect();
            generator
                .with_given_keywords(keywords, |given| code.apply(procedure, arguments(), given, rest.is_some(), mark))
        };
        let header = self.header.expect("a wrapper has parameters");
        if self.forwards {
            return call(&[], header.rest, &header.keywords);
        }
        let passed: Vec<VarId> = invoke.arguments.iter().map(|&argument| self.variable(argument)).collect();
        let Signature { required, optional, rest, .. } = header.signature();
        let (positional, others) = passed.split_at(required + optional);
        let keywords = header.keywords.iter().zip(others);
        let keywords: Vec<_> = keywords.map(|(own, &item)| Keyword { item, ..own.clone() }).collect();
        let whole = call(positional, others.last().copied().filter(|_| rest), &keywords);
        (required..positional.len()).rfold(whole, |longer, count| {
            let is_absent = code.primitive("%absent?", exprs![positional[count]]);
            choose(is_absent, call(&positional[..count], None, &keywords), longer)
        })
    }

    fn check_results(&self, results: &Results, call: Expr) -> Expr {
        let (code, count) = (self.generator.code, results.registers.len());
        let body = self.value(&results.step);
        let variables: Vec<VarId> = results.registers.iter().map(|&register| self.variable(register)).collect();
        let receive = |variables, rest, body| {
            Expr::Receive(Box::new(Receive { site: code.site(), variables, rest, producer: call, body }))
        };
        let may_miscount = count != 1 || self.generator.analysis.index.has_multiple_values;
        if !(may_miscount && self.duty.inside.keeps(&results.count)) {
            return receive(variables, None, body);
        }
        let given = code.variable("results");
        let tail = |skipped| (0..skipped).fold(given.expr(), |list, _| code.primitive("cdr", vec![list]));
        let has_each = (0..count).map(|skipped| code.primitive("pair?", vec![tail(skipped)]));
        let fits = all(has_each.chain([code.primitive("null?", vec![tail(count)])]));
        let body = variables.iter().enumerate().rfold(body, |body, (skipped, &result)| {
            Expr::Let(result, code.primitive("car", vec![tail(skipped)]).into(), body.into())
        });
        let miscounted = self.fail(Some(&results.count), || code.support("wrong-results", exprs![given, count]));
        receive(Vec::new(), Some(given), choose(fits, body, miscounted))
    }
}
