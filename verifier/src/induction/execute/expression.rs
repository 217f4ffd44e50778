//! Running an expression.

use scvc_core::table::Kind;
use scvc_core::{Assert, Call, Expr, Receive, SiteId, VarId};

use super::Executor;
use crate::induction::logic::{Made, Term};
use crate::solver::formula::Sort;
use crate::{CheckId, Fact};

/// The site of the expression that gives a branch its value.
fn last_site(expr: &Expr) -> Option<SiteId> {
    match expr {
        Expr::Operate(site, ..) => Some(*site),
        Expr::Call(call) => Some(call.site),
        Expr::Let(_, _, body) | Expr::Fix(_, body) => last_site(body),
        Expr::Begin(parts) => last_site(parts.last()?),
        Expr::Receive(receive) => last_site(&receive.body),
        _ => None,
    }
}

impl<'p> Executor<'p> {
    pub(super) fn evaluate(&mut self, expr: &'p Expr) -> Option<Term> {
        self.steps += 1;
        let terms = self.terms;
        match expr {
            Expr::Constant(datum) => Some(terms.datum(datum)),
            Expr::Absent => Some(Term::ABSENT),
            Expr::Variable(variable) => Some(self.variable(*variable)),
            Expr::EarlyVariable(_, variable) => {
                self.publish();
                Some(self.variable(*variable))
            }
            Expr::Assign(variable, value) => {
                let value = self.evaluate(value)?;
                let member = self.member(*variable);
                self.write_member(member, value, &[]);
                Some(Term::VOID)
            }
            Expr::Lambda(lambda) => Some(self.closure(lambda.site)),
            Expr::If(test, yes, no) => {
                let (of_test, test) = (last_site(test), terms.is_true(self.evaluate(test)?));
                for (condition, site) in [(test, last_site(yes).or(of_test)), (terms.not(test), last_site(no))] {
                    self.problem.branches.extend(site.map(|site| (condition, site)));
                }
                self.fork(test, |executor, holds| executor.evaluate(if holds { yes } else { no }))
            }
            Expr::Begin(parts) => parts.iter().try_fold(Term::VOID, |_, part| self.evaluate(part)),
            Expr::Let(variable, first, body) => {
                let value = self.evaluate(first)?;
                self.bind(&[*variable], &[value], body)
            }
            Expr::Fix(functions, body) => {
                let closures = functions.iter().map(|(variable, lambda)| (*variable, self.closure(lambda.site)));
                self.with_locals(closures.collect(), |executor| executor.evaluate(body))
            }
            Expr::Call(call) => self.call(call).inspect(|&result| self.note_origin(call.site, result)),
            Expr::Operate(site, operator, operands) => {
                let operands = self.operands(operands)?;
                self.arrive_at(*site)?;
                self.operate(*site, *operator, &operands).inspect(|&result| self.note_origin(*site, result))
            }
            Expr::Values(parts) => {
                let parts = self.operands(parts)?;
                // Where one value is needed, these raise.
                self.publish();
                Some(self.values(&parts))
            }
            Expr::Receive(receive) => self.receive(receive),
            Expr::Try(body, variable, handler) => {
                self.unknown(&[]);
                self.fork(terms.symbol(Sort::Bool), |executor, returns| match returns {
                    true => executor.evaluate(body),
                    false => executor.bind(&[*variable], &[executor.fresh()], handler),
                })
            }
            Expr::Assert(assert) => self.assert(assert),
            Expr::Contract(site, contract) => {
                let slots = self.operands(contract.slots.iter().map(|slot| &slot.contract))?;
                self.publish();
                Some(terms.make(Made::Contract(*site), &slots))
            }
            Expr::Monitor(monitor, slot, value, parties) => {
                let contract = self.evaluate(&slot.contract)?;
                self.publish();
                let value = self.evaluate(value)?;
                self.operands(parties)?.into_iter().for_each(|party| self.escape(party));
                self.attach(*monitor, slot.site, contract, value)
            }
            Expr::Unknown(_) => Some(self.unknown(&[])),
        }
    }

    /// Ends the path at code that the engine has shown no run to reach.
    fn arrive_at(&self, site: SiteId) -> Option<()> {
        self.findings.reach.includes(site).then_some(())
    }

    fn note_origin(&mut self, site: SiteId, result: Term) {
        let origins = self.run.reading.as_mut().map_or(&mut self.problem.origins, |reading| &mut reading.origins);
        if let Some(formula) = self.terms.as_boolean(result) {
            origins.entry(formula).or_insert(site);
        }
    }

    fn operands(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Option<Vec<Term>> {
        exprs.into_iter().map(|expr| self.evaluate(expr)).collect()
    }

    pub(super) fn values(&self, parts: &[Term]) -> Term {
        if let [only] = *parts { only } else { self.terms.make(Made::Values(parts.len()), parts) }
    }

    /// The parts of what is known to be so many values.
    pub(super) fn spread(&self, count: usize, values: Term) -> Vec<Term> {
        let part = |index| if count == 1 { values } else { self.terms.field(Made::Values(count), index, values) };
        (0..count).map(part).collect()
    }

    fn call(&mut self, call: &'p Call) -> Option<Term> {
        let callee = self.evaluate(&call.callee)?;
        let positional = self.operands(&call.arguments)?;
        let by_keyword = self.operands(call.keywords.iter().map(|(_, argument)| argument))?;
        let mark = self.operands(&call.mark)?;
        self.arrive_at(call.site)?;
        let checks = [Call::IS_PROCEDURE, Call::ARITY, Call::SPREADS_LIST].map(|it| CheckId::Primitive(call.site, it));
        if call.spread && mark.is_empty() && by_keyword.is_empty() {
            return self.spread_call(&checks, callee, &positional);
        }
        if call.spread || !mark.is_empty() {
            self.oblige(&checks, Term::NO, None);
            return Some(self.unknown(&[vec![callee], positional, by_keyword, mark].concat()));
        }
        let keywords: Vec<_> = call.keywords.iter().map(|(keyword, _)| keyword.as_str()).zip(by_keyword).collect();
        self.apply(&checks, callee, &positional, &keywords)
    }

    fn receive(&mut self, receive: &'p Receive) -> Option<Term> {
        let produced = self.evaluate(&receive.producer)?;
        let (check, count) = ([CheckId::Primitive(receive.site, 0)], receive.variables.len());
        let Some(rest) = receive.rest else {
            self.require(&check, self.terms.is_values(count, produced), None)?;
            return self.bind(&receive.variables, &self.spread(count, produced), &receive.body);
        };
        self.oblige(&check, Term::NO, None);
        let values: Vec<Term> = (0..=count).map(|_| self.unknown(&[produced])).collect();
        self.bind(&[&receive.variables[..], &[rest]].concat(), &values, &receive.body)
    }

    fn assert(&mut self, assert: &'p Assert) -> Option<Term> {
        let (holds, check) = (self.terms.is_true(self.evaluate(&assert.test)?), CheckId::Primitive(assert.site, 0));
        self.oblige(&[check], holds, None);
        if self.run.reading.is_some() || !self.may_fail(check) {
            return self.assume(holds).map(|()| Term::VOID);
        }
        self.fork(
            holds,
            |executor, holds| if holds { Some(Term::VOID) } else { executor.evaluate(&assert.failure).and(None) },
        )
    }

    /// The function at `site`, closed over the variables now in scope.
    pub(super) fn closure(&self, site: SiteId) -> Term {
        let captured = self.survey.outline.functions[&site].captured.iter();
        self.terms.make(Made::Closure(site), &captured.map(|it| self.locals[it.index()]).collect::<Vec<_>>())
    }

    pub(super) fn with_locals<T>(&mut self, mut bindings: Vec<(VarId, Term)>, body: impl FnOnce(&mut Self) -> T) -> T {
        bindings.iter_mut().for_each(|(variable, value)| std::mem::swap(&mut self.locals[variable.index()], value));
        let result = body(self);
        bindings.into_iter().rev().for_each(|(variable, value)| self.locals[variable.index()] = value);
        result
    }

    /// Runs `body` with new variables.
    pub(super) fn bind(&mut self, variables: &[VarId], values: &[Term], body: &'p Expr) -> Option<Term> {
        let mut bindings = Vec::new();
        for (&variable, &value) in variables.iter().zip(values) {
            // What holds of all the program's runs is no part of a measure's meaning.
            if self.run.reading.is_none() && matches!(self.facts.variables.get(&variable), Some(Fact::Integer { .. })) {
                self.assume(self.terms.is(Kind::ExactInteger, value))?;
            }
            let is_assigned = self.survey.program[variable].assigned;
            bindings.push((variable, if is_assigned { self.new_variable(value) } else { value }));
        }
        self.with_locals(bindings, |executor| executor.evaluate(body))
    }

    fn variable(&mut self, variable: VarId) -> Term {
        let declared = &self.survey.program[variable];
        if declared.assigned {
            let member = self.member(variable);
            self.read_member(member, &[])
        } else if declared.module_level {
            self.global(variable)
        } else {
            self.simplest(self.locals[variable.index()])
        }
    }
}
