//! Which contracts are pure: checking a value twice in a row shows nothing that checking it once
//! does not. Only such contracts merge.
//!
//! A pure predicate may raise an error, since its first run then ends the checking. It may not raise
//! a value that it was given, whose wrappers would show what was merged. It may read mutable data,
//! since nothing writes between the runs of adjacent pure wrappers.

use scvc_core::table::{Effect, Implementation, Op};
use scvc_core::{Contract, Expr, Operator, VarId};

use super::{Analysis, Environment, Flatness, Shape, Signature, Term, TermId, holds_throughout};
use crate::contracts::proxy;

impl Analysis<'_> {
    /// Whether using the term as a contract, or calling it, is pure.
    pub fn is_pure(&self, term: TermId) -> bool {
        holds_throughout(&self.pure, term, |term| match self.term(term) {
            Term::Unknown => None,
            Term::Constant(_) | Term::Absent | Term::Computed(..) => Some(Vec::new()),
            Term::Global(_) => Some(vec![self.definition(term)]),
            Term::Wrapped { contract, procedure } => Some(vec![contract, procedure]),
            Term::Closure(site, captured) => {
                let mut used = Vec::new();
                let clauses = &self.index.lambdas[&site].clauses;
                clauses.iter().all(|clause| self.acts_only_through(&clause.body, &captured, &mut used)).then_some(used)
            }
            Term::Contract(site, parts) => self.runs(term, self.index.contracts[&site], parts),
        })
    }

    /// The functions and contracts that monitoring with a contract runs.
    fn runs(&self, term: TermId, contract: &Contract, mut parts: Vec<TermId>) -> Option<Vec<TermId>> {
        match contract {
            Contract::Parametric { .. } => return None,
            Contract::Named(..) => parts.truncate(1),
            Contract::Not(_) if !self.tests_no_container(parts[0]) => return None,
            Contract::Or(_) => {
                let choices: Vec<_> = parts.iter().filter(|&&part| self.flatness(part) != Flatness::Flat).collect();
                if choices.len() > 1 && !choices.into_iter().all(|&choice| self.tests_no_container(choice)) {
                    return None;
                }
            }
            Contract::Recursive { .. } => parts.push(self.unfolding(term)),
            Contract::Function(arrows) => {
                let signatures = Signature::all(arrows, &parts);
                let places = signatures.iter().flat_map(Signature::values);
                let dependent = places.filter(|place| place.is_dependent());
                parts.extend(dependent.flat_map(|place| self.branches(place.term)));
            }
            _ => {}
        }
        Some(parts)
    }

    /// Testing a container reads its elements, which runs whatever guards it has already.
    fn tests_no_container(&self, term: TermId) -> bool {
        holds_throughout(&self.containerless, term, |term| {
            let Shape::Made(made) = self.shape(term) else { return Some(Vec::new()) };
            match made.contract {
                Contract::Box(_) | Contract::VectorOf(_) | Contract::Vector(_) | Contract::Hash(..) => None,
                Contract::Function(_) | Contract::Parametric { .. } => Some(Vec::new()),
                Contract::Recursive { .. } => Some(vec![self.unfolding(made.term)]),
                _ => Some(made.parts),
            }
        })
    }

    /// Whether `expr` has no effect but those of the terms that it adds to `used`.
    fn acts_only_through(&self, expr: &Expr, environment: &Environment, used: &mut Vec<TermId>) -> bool {
        match expr {
            Expr::Assign(..) | Expr::Unknown(_) => return false,
            Expr::Assert(assert) => return self.acts_only_through(&assert.test, environment, used),
            Expr::Operate(_, Operator::Primitive(row), operands)
                if row.implementation == Implementation::Intrinsic(Op::Raise) && holds_only_text(&operands[0]) => {}
            Expr::Operate(_, operator, _) if self.has_effect(*operator) => return false,
            Expr::Monitor(_, slot, _) => used.push(self.resolve(&slot.contract, environment)),
            Expr::Call(call) => match call.callee {
                // Its body is part of this very walk.
                Expr::Variable(local) if self.is_inner_function(local, environment) => {}
                _ => used.push(self.resolve(&call.callee, environment)),
            },
            _ => {}
        }
        let mut is_quiet = true;
        expr.each_child(|child| is_quiet = is_quiet && self.acts_only_through(child, environment, used));
        is_quiet
    }

    fn is_inner_function(&self, variable: VarId, captured: &Environment) -> bool {
        self.index.functions.contains(&variable) && captured.iter().all(|(outer, _)| *outer != variable)
    }

    /// Reading from a container may run the checks of a proxy, whatever those are. Hashing may use up
    /// a hash code.
    fn has_effect(&self, operator: Operator) -> bool {
        let may_meet_proxy = || self.index.has_container_contracts;
        match operator {
            Operator::Primitive(row) => {
                row.effect > Effect::Reads || row.hashes.is_some() || (proxy::reads_elements(row) && may_meet_proxy())
            }
            Operator::GetField(kind, field) => self.program[kind].fields[field].mutable && may_meet_proxy(),
            Operator::SetField(..) => true,
            Operator::Construct(_) | Operator::IsInstance(_) => false,
        }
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
