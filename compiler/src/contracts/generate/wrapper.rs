//! Wrappers of procedures, and the guard records that wrappers and proxies share.

use std::cell::RefCell;

use scvc_core::monitor::{Calls, Case, Position, Register, Spared, Step, Wrap};
use scvc_core::{Clause, Expr, Keyword, Lambda, Signature, VarId};
use scvc_scalars::Datum;

use super::frame::{Frame, Mode};
use super::{Parties, Routine};
use crate::contracts::code::{Block, IntoExpr, choose, exprs, number};

/// The fields of a `guard` in the support code.
const CONTRACT: (&str, usize) = ("guard", 2);
const SUPPLIER: (&str, usize) = ("guard", 3);
const USER: (&str, usize) = ("guard", 4);
const BELOW: (&str, usize) = ("guard", 5);

impl Frame<'_, '_> {
    /// Puts a guard on a value by a function of the support code. Equal pure contracts have equal keys.
    pub(super) fn attach(&self, function: &str, routine: VarId, value: Register) -> Expr {
        let held = &self.held;
        let analysis = &self.generator.analysis;
        let key = (analysis.is_pure(held.term) && !analysis.index.looks_below_wrappers).then(|| self.identity());
        self.at(None, |Parties { supplier, user }| {
            self.generator
                .code
                .support(function, exprs![key, routine, held.value.clone(), supplier, user, self.get(value)])
        })
    }

    /// What tells this contract from others.
    pub(super) fn identity(&self) -> Expr {
        self.held.value.clone().unwrap_or_else(|| self.held.term.index().expr())
    }

    /// Writes code in a frame whose contract, parties and value come from a guard record.
    pub(super) fn inside_guard(&self, record: VarId, write: impl FnOnce(&Frame) -> Expr) -> Expr {
        let mut block = Block::default();
        let mut field = |name, field| block.bind(self.generator.code, name, self.field(field, record));
        let held = self.generator.received(&self.held, field("contract", CONTRACT));
        let mode = Mode::Monitor(Parties { supplier: field("supplier", SUPPLIER), user: field("user", USER) });
        let frame = Frame::new(self.generator, held, self.duty, mode, field("below", BELOW));
        block.end(write(&frame))
    }

    pub(super) fn accepts(&self, signature: &Signature) -> Expr {
        let (code, value) = (self.generator.code, self.variable(Register::VALUE));
        if signature.optional == 0 && !signature.rest && signature.keywords.is_empty() {
            return code.primitive("procedure-arity-includes?", exprs![value, signature.required]);
        }
        code.support("accepts-calls?", exprs![value, calls_of(signature)])
    }

    pub(super) fn wrap(&self, wrap: &Wrap) -> Expr {
        let (generator, code, value) = (self.generator, self.generator.code, self.variable(Register::VALUE));
        let is_spared = match wrap.spares {
            Some(Spared::Arity(count)) => code.support("accepts-only?", exprs![value, count]),
            Some(Spared::StructPredicate) => code.primitive("struct-predicate-procedure?", exprs![value]),
            None => false.expr(),
        };
        // A lambda that is monitored where it is written has no wrapper to merge with. Its wrapper is written out on
        // the spot, where the optimiser can see through it.
        if generator.analysis.closure(self.supplied).is_some() {
            return choose(is_spared, value, code.primitive("%wrap", exprs![value, self.checker(&wrap.calls), false]));
        }
        let body = |[record]: [VarId; 1]| self.inside_guard(record, |frame| frame.checker(&wrap.calls));
        let routine = Routine::Guard(self.held.term, self.duty.clone());
        let routine = generator.routine(routine, "make-checker", || code.lambda(["guard"], body));
        let is_new = matches!(wrap.calls, Calls::Forwarded { any_arity: true, .. });
        choose(is_spared, value, self.attach(if is_new { "stand-in" } else { "add-guard" }, routine, Register::VALUE))
    }

    /// Makes the function that is called in the procedure's stead.
    fn checker(&self, calls: &Calls) -> Expr {
        let (code, marks) = (self.generator.code, RefCell::default());
        let clause = |header: Clause, forwards: bool, step: &Step| {
            let (held, made, variables) = (self.held.clone(), self.made.clone(), self.variables.clone());
            let frame = Frame { held, made, variables, header: Some(&header), forwards, marks: Some(&marks), ..*self };
            Clause { body: frame.value(step), ..header }
        };
        let clauses = match calls {
            Calls::Forwarded { step, .. } => vec![clause(self.any_call(), true, step)],
            Calls::Listed(cases, others) => {
                let clauses = cases.iter().map(|case| clause(self.header(case), false, &case.step));
                self.refuse_others(clauses.collect(), cases, others)
            }
        };
        marks.take().end(code.lambda_of(clauses))
    }

    fn header(&self, case: &Case) -> Clause {
        let mut parameters = case.parameters.iter().map(|&register| self.variable(register));
        let required = parameters.by_ref().take(case.signature.required).collect();
        let optional = parameters.by_ref().take(case.signature.optional).collect();
        let keywords = case.signature.keywords.iter().cloned().zip(&mut parameters);
        let keywords = keywords.map(|((keyword, required), item)| Keyword { keyword, required, item }).collect();
        Clause { required, optional, keywords, rest: parameters.next(), body: Expr::Absent }
    }

    fn any_call(&self) -> Clause {
        let (rest, keywords) = (Some(self.generator.code.variable("arguments")), self.generator.every_keyword());
        Clause { required: Vec::new(), optional: Vec::new(), rest, keywords, body: Expr::Absent }
    }

    /// Adds the blame for the calls that only the procedure accepts, unless it is known that there are none.
    fn refuse_others(&self, mut clauses: Vec<Clause>, cases: &[Case], at: &Position) -> Vec<Clause> {
        let (generator, code) = (self.generator, self.generator.code);
        let is_listed = |own: &Clause| cases.iter().any(|case| case.signature == own.signature());
        let lambda = generator.analysis.closure(self.supplied).map(|(lambda, _)| lambda);
        if !self.duty.inside.keeps(at) || lambda.is_some_and(|lambda: &Lambda| lambda.clauses.iter().all(is_listed)) {
            return clauses;
        }
        let refuse = |arguments: Expr, keywords: &[Keyword<VarId>]| {
            let given =
                keywords.iter().map(|it| code.primitive("cons", exprs![Datum::Keyword(it.keyword.clone()), it.item]));
            let wanted = Datum::List(cases.iter().map(|case| calls_of(&case.signature)).collect());
            self.fail(Some(at), || code.support("wrong-call", exprs![arguments, code.list(given.collect()), wanted]))
        };
        for clause in &mut clauses {
            generator.refuse_other_keywords(clause, |keywords| refuse(code.list(Vec::new()), keywords));
        }
        let last = self.any_call();
        clauses.push(Clause { body: refuse(last.rest.expr(), &last.keywords), ..last });
        clauses
    }
}

/// The calls of a signature, for the support code: `(fewest most required allowed)`.
pub(super) fn calls_of(signature: &Signature) -> Datum {
    let keywords = |all: bool| {
        let chosen = signature.keywords.iter().filter(|(_, required)| all || *required);
        Datum::List(chosen.map(|(keyword, _)| Datum::Keyword(keyword.clone())).collect())
    };
    let most = if signature.rest { Datum::Boolean(false) } else { number(signature.required + signature.optional) };
    Datum::List(vec![number(signature.required), most, keywords(false), keywords(true)])
}
