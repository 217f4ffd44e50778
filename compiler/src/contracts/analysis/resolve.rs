//! The partial evaluator. Its answer says what an expression gives *if it returns*; the expression
//! itself still runs, for its effects. Giving up is always sound.

use std::cell::Cell;

use scvc_core::table::{Implementation, Kind, Op, Primitive};
use scvc_core::{Call, Clause, Contract, Expr, Lambda, Operator, Property, SiteId, VarId};
use scvc_scalars::Datum;

use super::index::free_variables;
use super::term::Literal;
use super::{Analysis, Known, Term, TermId, remembered};

/// The expressions that one question may look at.
const FUEL: u32 = 5_000;

/// A closure forgets a captured term that is higher than this. A function that makes ever larger
/// recursive contracts then has finitely many terms.
const HIGHEST_CAPTURE: u32 = 5;

/// The parameters and captured variables whose values are known.
pub type Environment = [(VarId, TermId)];

impl<'p> Analysis<'p> {
    pub fn resolve(&self, expr: &Expr, environment: &Environment) -> TermId {
        Resolver { analysis: self, fuel: Cell::new(FUEL) }.resolve(expr, environment)
    }

    /// What a call of `procedure` gives.
    pub fn apply(&self, procedure: TermId, arguments: &[TermId]) -> TermId {
        Resolver { analysis: self, fuel: Cell::new(FUEL) }.apply(procedure, arguments)
    }

    /// A term for every value that the combinator at `site` makes.
    pub fn generic(&self, site: SiteId) -> TermId {
        Resolver { analysis: self, fuel: Cell::new(FUEL) }.contract(site, self.index.contracts[&site], &[])
    }

    /// What the definitions behind a [`Term::Global`] say of it. Any other term is itself.
    pub fn definition(&self, term: TermId) -> TermId {
        let Term::Global(variable) = self.term(term) else { return term };
        if let Some(&known) = self.definitions.borrow().get(&variable) {
            return known;
        }
        // A definition that needs itself knows nothing of itself.
        self.definitions.borrow_mut().insert(variable, TermId::UNKNOWN);
        let value = self.index.values.get(&variable);
        let defined = value.map_or(TermId::UNKNOWN, |value| self.definition(self.resolve(value, &[])));
        self.definitions.borrow_mut().insert(variable, defined);
        defined
    }

    /// The code of a closure, and what it captured.
    pub fn closure(&self, term: TermId) -> Option<(&'p Lambda, Vec<(VarId, TermId)>)> {
        let Term::Closure(site, captured) = self.term(self.definition(term)) else { return None };
        Some((self.index.lambdas[&site], captured))
    }

    /// The contracts that the function of a dependent part may give, one for each tail of its body.
    pub fn branches(&self, function: TermId) -> Vec<TermId> {
        remembered(&self.branches, function, || {
            let Some((lambda, captured)) = self.closure(function) else { return vec![TermId::UNKNOWN] };
            let mut branches = Vec::new();
            for mut clause in lambda.clauses.iter().cloned() {
                each_tail_mut(&mut clause.body, &mut |tail| branches.push(self.resolve(tail, &captured)));
            }
            branches
        })
    }
}

/// Visits each expression that may give the value of `expr`.
pub fn each_tail_mut(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    match expr {
        Expr::If(_, yes, no) => {
            each_tail_mut(yes, visit);
            each_tail_mut(no, visit);
        }
        Expr::Begin(parts) => parts.last_mut().into_iter().for_each(|last| each_tail_mut(last, visit)),
        Expr::Let(_, _, body) | Expr::Fix(_, body) => each_tail_mut(body, visit),
        Expr::Operate(_, Operator::Primitive(row), _) if row.implementation == Implementation::Intrinsic(Op::Raise) => {
        }
        _ => visit(expr),
    }
}

struct Resolver<'a, 'p> {
    analysis: &'a Analysis<'p>,
    fuel: Cell<u32>,
}

impl Resolver<'_, '_> {
    fn resolve(&self, expr: &Expr, environment: &Environment) -> TermId {
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return TermId::UNKNOWN };
        self.fuel.set(fuel);
        match expr {
            Expr::Constant(datum) => self.analysis.intern(Term::Constant(Literal(datum.clone()))),
            Expr::Absent => self.analysis.intern(Term::Absent),
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => self.variable(*variable, environment),
            Expr::Lambda(lambda) => self.closure(lambda, environment),
            Expr::If(test, yes, no) => match self.truth(test, environment) {
                Some(holds) => self.resolve(if holds { yes } else { no }, environment),
                None => TermId::UNKNOWN,
            },
            Expr::Begin(parts) => parts.last().map_or(TermId::UNKNOWN, |last| self.resolve(last, environment)),
            Expr::Let(_, _, body) | Expr::Fix(_, body) => self.resolve(body, environment),
            Expr::Call(call) => self.call(call, environment),
            Expr::Operate(site, Operator::Primitive(row), operands) => self.compute(*site, row, operands, environment),
            Expr::Contract(site, contract) => self.contract(*site, contract, environment),
            Expr::Monitor(_, slot, value, _) => {
                self.monitored(self.resolve(&slot.contract, environment), self.resolve(value, environment))
            }
            _ => TermId::UNKNOWN,
        }
    }

    /// Every variable is bound once, so a `let` is looked at only when its variable is.
    fn variable(&self, variable: VarId, environment: &Environment) -> TermId {
        let described = &self.analysis.program[variable];
        if described.assigned {
            TermId::UNKNOWN
        } else if described.module_level {
            self.analysis.intern(Term::Global(variable))
        } else if let Some(&(_, term)) = environment.iter().find(|(bound, _)| *bound == variable) {
            term
        } else {
            self.analysis.index.values.get(&variable).map_or(TermId::UNKNOWN, |value| self.resolve(value, environment))
        }
    }

    fn closure(&self, lambda: &Lambda, environment: &Environment) -> TermId {
        let capture = |variable| {
            let term = self.variable(variable, environment);
            let is_low = self.analysis.terms.borrow().height(term) <= HIGHEST_CAPTURE;
            (variable, if is_low { term } else { TermId::UNKNOWN })
        };
        let captured = free_variables(self.analysis.program, lambda).into_iter().map(capture).collect();
        self.analysis.intern(Term::Closure(lambda.site, captured))
    }

    /// Decides the tests that choose the default of an optional argument, and constant ones.
    fn truth(&self, test: &Expr, environment: &Environment) -> Option<bool> {
        let known = |expr| self.analysis.term(self.analysis.definition(self.resolve(expr, environment)));
        match test {
            Expr::Operate(_, Operator::Primitive(row), operands) => match row.implementation {
                Implementation::Test(Kind::False) => self.truth(&operands[0], environment).map(|holds| !holds),
                Implementation::Test(Kind::Absent) => match known(&operands[0]) {
                    Term::Unknown => None,
                    operand => Some(operand == Term::Absent),
                },
                _ => None,
            },
            _ => match known(test) {
                Term::Constant(Literal(datum)) => Some(*datum != Datum::Boolean(false)),
                Term::Closure(..) | Term::Contract(..) => Some(true),
                _ => None,
            },
        }
    }

    fn call(&self, call: &Call, environment: &Environment) -> TermId {
        if call.spread || !call.keywords.is_empty() {
            return TermId::UNKNOWN;
        }
        let arguments: Vec<_> = call.arguments.iter().map(|argument| self.resolve(argument, environment)).collect();
        self.apply(self.resolve(&call.callee, environment), &arguments)
    }

    fn apply(&self, procedure: TermId, arguments: &[TermId]) -> TermId {
        let analysis = self.analysis;
        if let Term::Wrapped { contract, procedure } = analysis.term(analysis.definition(procedure)) {
            return if analysis.changes_no_value(contract) {
                self.apply(procedure, arguments)
            } else {
                TermId::UNKNOWN
            };
        }
        let Some((lambda, mut environment)) = analysis.closure(procedure) else { return TermId::UNKNOWN };
        let accepts = |clause: &&Clause| {
            clause.accepts_count(arguments.len()) && clause.keywords.iter().all(|keyword| !keyword.required)
        };
        let Some(clause) = lambda.clauses.iter().find(accepts) else { return TermId::UNKNOWN };
        let absent = analysis.intern(Term::Absent);
        let positional = clause.required.iter().chain(&clause.optional).copied();
        environment.extend(positional.zip(arguments.iter().copied().chain(std::iter::repeat(absent))));
        environment.extend(clause.keywords.iter().map(|keyword| (keyword.item, absent)));
        self.resolve(&clause.body, &environment)
    }

    /// Knows the arithmetic of bounds such as `(- WIDTH 1)`, and the lists that name contracts.
    fn compute(&self, site: SiteId, row: &'static Primitive, operands: &[Expr], environment: &Environment) -> TermId {
        use Op::{Add, Add1, Cons, Divide, Multiply, Negate, Quotient, Sub1, Subtract};
        let Implementation::Intrinsic(Add | Subtract | Multiply | Divide | Quotient | Negate | Add1 | Sub1 | Cons) =
            row.implementation
        else {
            return TermId::UNKNOWN;
        };
        let operands: Vec<_> = operands.iter().map(|operand| self.resolve(operand, environment)).collect();
        if operands.iter().all(|&operand| self.analysis.is_recomputable(operand)) {
            self.analysis.intern(Term::Computed(site, row, operands))
        } else {
            TermId::UNKNOWN
        }
    }

    fn contract(&self, site: SiteId, contract: &Contract, environment: &Environment) -> TermId {
        let parts = contract.slots.iter().map(|slot| self.resolve(&slot.contract, environment)).collect();
        self.analysis.intern(Term::Contract(site, parts))
    }

    fn monitored(&self, contract: TermId, value: TermId) -> TermId {
        match self.analysis.known(contract) {
            Known::Made(made) if made.contract.meaning.step.cases().is_some() => {
                self.analysis.intern(Term::Wrapped { contract, procedure: value })
            }
            _ if self.analysis.has(contract, Property::Flat) == Some(true) => value,
            _ => TermId::UNKNOWN,
        }
    }
}
