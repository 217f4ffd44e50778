//! Which contracts are pure: checking a value twice in a row shows nothing that checking it once
//! does not. Only such contracts merge.
//!
//! A pure predicate may raise an error, since its first run then ends the checking. It may not raise
//! a value that it was given, whose wrappers would show what was merged. It may read mutable data,
//! since nothing writes between the runs of adjacent pure wrappers. If the contract wraps or copies its
//! parts, each run sees another object, so then no predicate may ask for the identity of one.

use scvc_core::monitor::{Collection, Use};
use scvc_core::table::{Effect, Implementation, Op, Primitive, Reflection};
use scvc_core::{Expr, Operator, Property, VarId};
use scvc_scalars::Datum;

use super::{Analysis, Environment, Known, Made, Reading, Term, TermId, holds_throughout};
use crate::contracts::proxy;

/// Whether pure code may tell a wrapper or a copy from the value that it stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Allowed,
    Forbidden,
}

impl Analysis<'_> {
    /// Whether using the term as a contract, or calling it, is pure.
    pub fn is_pure(&self, term: TermId) -> bool {
        let identity = if self.has_flat_parts(term) { Identity::Allowed } else { Identity::Forbidden };
        holds_throughout(&self.pure, (term, Reading::Monitor, identity), |(term, reading, _)| {
            let mut used = Vec::new();
            match self.term(term) {
                Term::Unknown => return None,
                Term::Constant(_) | Term::Absent | Term::Computed(..) => {}
                Term::Global(_) => used.push(self.definition(term)),
                Term::Wrapped { contract, procedure } => used.extend([contract, procedure]),
                Term::Closure(site, captured) => {
                    let mut clauses = self.index.lambdas[&site].clauses.iter();
                    clauses
                        .all(|clause| self.acts_only_through(&clause.body, &captured, identity, &mut used))
                        .then_some(())?;
                }
                Term::Contract(..) => {
                    let Known::Made(made) = self.known(term) else { unreachable!("a combinator made it") };
                    let runs = self.runs(&made, reading)?.into_iter();
                    return Some(runs.map(|(term, reading)| (term, reading, identity)).collect());
                }
            }
            let reading = if matches!(self.term(term), Term::Global(_)) { reading } else { Reading::Monitor };
            Some(used.into_iter().map(|term| (term, reading, identity)).collect())
        })
    }

    fn has_flat_parts(&self, term: TermId) -> bool {
        let Known::Made(made) = self.known(term) else { return true };
        let is_flat = |part| self.has(part, Property::Flat) == Some(true);
        !self.step(&made, Reading::Monitor).any_use(
            &mut |used| matches!(used, Use::Monitor(part, _) if !self.choices(&made, part).into_iter().all(is_flat)),
        )
    }

    /// The functions and contracts that a contract runs, unless it is impure by itself.
    fn runs(&self, made: &Made, reading: Reading) -> Option<Vec<(TermId, Reading)>> {
        let mut terms = Vec::new();
        // Reading a container runs whatever guards it has already. Monitoring reads a mutable one only if it is flat.
        let reads_mutable = reading == Reading::Test || self.has(made.term, Property::Flat) != Some(false);
        let is_impure = self.step(made, reading).any_use(&mut |used| {
            match used {
                Use::Call(slot, _) | Use::CallOnce(slot) => terms.push((made.parts[slot], Reading::Monitor)),
                Use::Monitor(part, _) => terms.extend(self.choices(made, part).into_iter().map(|term| (term, reading))),
                Use::Test(part) => terms.push((self.part(made, part), Reading::Test)),
                _ => {}
            }
            match used {
                Use::Replace => true,
                Use::Guard(guard) => guard.is_lazy,
                Use::Project(operator) => self.has_effect(operator),
                Use::Visit(of) => of != Collection::List && self.may_meet_guard(reads_mutable),
                _ => false,
            }
        });
        (!is_impure).then_some(terms)
    }

    fn may_meet_guard(&self, is_mutable: bool) -> bool {
        self.index.has_lazy_guards || (is_mutable && self.index.has_guards)
    }

    /// Whether `expr` has no effect but those of the terms that it adds to `used`.
    fn acts_only_through(
        &self,
        expr: &Expr,
        environment: &Environment,
        identity: Identity,
        used: &mut Vec<TermId>,
    ) -> bool {
        match expr {
            Expr::Assign(..) | Expr::Unknown(_) => return false,
            Expr::Assert(assert) => return self.acts_only_through(&assert.test, environment, identity, used),
            Expr::Operate(_, Operator::Primitive(row), operands)
                if row.implementation == Implementation::Intrinsic(Op::Raise) && holds_only_text(&operands[0]) => {}
            Expr::Operate(_, Operator::Primitive(row), operands)
                if identity == Identity::Forbidden && asks_for_identity(row, operands) =>
            {
                return false;
            }
            Expr::Operate(_, operator, _) if self.has_effect(*operator) => return false,
            Expr::Monitor(_, slot, ..) => used.push(self.resolve(&slot.contract, environment)),
            Expr::Call(call) => match call.callee {
                // Its body is part of this very walk.
                Expr::Variable(local) if self.is_inner_function(local, environment) => {}
                _ => used.push(self.resolve(&call.callee, environment)),
            },
            _ => {}
        }
        let mut is_quiet = true;
        expr.each_child(|child| is_quiet = is_quiet && self.acts_only_through(child, environment, identity, used));
        is_quiet
    }

    pub(super) fn is_inner_function(&self, variable: VarId, captured: &Environment) -> bool {
        self.index.functions.contains(&variable) && captured.iter().all(|(outer, _)| *outer != variable)
    }

    /// Reading from a container may run the checks of a proxy, whatever those are. Hashing may use up
    /// a hash code.
    pub fn has_effect(&self, operator: Operator) -> bool {
        match operator {
            Operator::Primitive(row) => {
                row.effect > Effect::Reads
                    || row.hashes.is_some()
                    || (proxy::reads_elements(row) && self.may_meet_guard(true))
            }
            Operator::GetField(kind, field) => self.may_meet_guard(self.program[kind].fields[field].mutable),
            Operator::SetField(..) => true,
            Operator::Construct(_) | Operator::IsInstance(_) => false,
        }
    }
}

pub(super) fn asks_for_identity(row: &Primitive, operands: &[Expr]) -> bool {
    let is_atom = |operand: &Expr| match operand {
        Expr::Constant(datum) => match &**datum {
            Datum::List(items) => items.is_empty(),
            other => !matches!(other, Datum::Dotted(..) | Datum::Vector(_) | Datum::Box(_)),
        },
        _ => false,
    };
    match row.implementation {
        Implementation::Intrinsic(Op::Eq | Op::Eqv) => !operands.iter().any(is_atom),
        Implementation::Intrinsic(Op::Reflect(Reflection::Attached | Reflection::Below)) => true,
        _ => row.shows_identity(true).is_some(),
    }
}

/// Whether it is a constant, or an exception of the library's. Only the library can write `%place`.
fn holds_only_text(raised: &Expr) -> bool {
    match raised {
        Expr::Constant(_) => true,
        Expr::Let(_, _, body) => holds_only_text(body),
        Expr::Operate(_, Operator::Construct(_), fields) => {
            matches!(&fields[..], [_, Expr::Operate(_, Operator::Primitive(row), _)] if row.name == "%place")
        }
        _ => false,
    }
}
