//! A term seen as a contract.

use std::sync::Arc;

use scvc_core::table::{Implementation, Op};
use scvc_core::{Contract, Expr, SiteId, VarId};
use scvc_scalars::Datum;

use super::{Analysis, Term, TermId, free_in, holds_throughout, remembered};

pub enum Shape<'p> {
    /// It is interpreted at run time.
    Unknown,
    /// `any/c`; or a constant that is no contract, and so never gets past its slot.
    Vacuous,
    Literal(Arc<Datum>),
    Predicate,
    Made(Made<'p>),
}

/// A contract whose constructor is known.
pub struct Made<'p> {
    pub term: TermId,
    pub site: SiteId,
    pub contract: &'p Contract,
    /// A term for each slot, and then for the name of a named contract.
    pub parts: Vec<TermId>,
}

impl Made<'_> {
    pub fn slots(&self) -> Vec<SiteId> {
        self.contract.slots().iter().map(|slot| slot.site).collect()
    }
}

/// Ordered so that a whole is the greatest of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flatness {
    Flat,
    KnownAtRunTime,
    NotFlat,
}

impl<'p> Analysis<'p> {
    /// Looks through module-level variables to a constructor or a constant. A procedure is best
    /// called through its variable, so that stays.
    pub fn look(&self, term: TermId) -> TermId {
        let defined = self.definition(term);
        if matches!(self.term(defined), Term::Contract(..) | Term::Constant(_)) { defined } else { term }
    }

    pub fn shape(&self, term: TermId) -> Shape<'p> {
        let term = self.definition(term);
        match self.term(term) {
            Term::Constant(literal) if is_literal_contract(&literal.0) => Shape::Literal(literal.0),
            Term::Constant(_) => Shape::Vacuous,
            Term::Closure(..) | Term::Wrapped { .. } => Shape::Predicate,
            Term::Contract(site, parts) => match self.index.contracts[&site] {
                Contract::Anything => Shape::Vacuous,
                contract => Shape::Made(Made { term, site, contract, parts }),
            },
            Term::Unknown | Term::Absent | Term::Global(_) | Term::Computed(..) => Shape::Unknown,
        }
    }

    /// Whether the check that a slot holds a contract cannot fail.
    pub fn is_surely_contract(&self, term: TermId) -> bool {
        match self.term(self.definition(term)) {
            Term::Constant(literal) => is_literal_contract(&literal.0),
            Term::Contract(..) => true,
            Term::Wrapped { procedure, .. } => self.closure(procedure).is_some() && self.is_surely_contract(procedure),
            Term::Closure(site, _) => self.index.lambdas[&site]
                .clauses
                .iter()
                .any(|clause| clause.accepts_count(1) && clause.keywords.iter().all(|keyword| !keyword.required)),
            _ => false,
        }
    }

    pub fn flatness(&self, term: TermId) -> Flatness {
        remembered(&self.flatness, term, || {
            let made = match self.shape(term) {
                Shape::Unknown => return Flatness::KnownAtRunTime,
                Shape::Made(made) => made,
                _ => return Flatness::Flat,
            };
            match made.contract.is_flat_by_itself(self.program) {
                Some(true) => Flatness::Flat,
                Some(false) => Flatness::NotFlat,
                None => {
                    let parts = &made.parts[..made.slots().len()];
                    parts.iter().map(|&part| self.flatness(part)).max().unwrap_or(Flatness::Flat)
                }
            }
        })
    }

    /// Whether all that the contract does is one test, which is the check of the slot that holds it.
    pub fn is_atomic(&self, term: TermId) -> bool {
        match self.shape(term) {
            Shape::Unknown => false,
            Shape::Made(made) => match made.contract {
                Contract::Nothing | Contract::Not(_) => true,
                Contract::Or(_) => self.flatness(term) == Flatness::Flat,
                Contract::Named(..) => self.is_atomic(made.parts[0]),
                _ => false,
            },
            _ => true,
        }
    }

    /// Whether the contract is flat and known throughout, so that code can look for its first fault
    /// without knowing whom to blame.
    pub fn is_checkable(&self, term: TermId) -> bool {
        holds_throughout(&self.checkable, term, |term| match self.shape(term) {
            _ if self.is_atomic(term) => Some(Vec::new()),
            Shape::Made(made) if self.flatness(term) == Flatness::Flat => Some(match made.contract {
                Contract::Recursive { .. } => vec![self.unfolding(made.term)],
                _ => made.parts[..made.slots().len()].to_vec(),
            }),
            _ => None,
        })
    }

    /// Whether a function contract hands every argument and result on as it is.
    pub(super) fn changes_no_value(&self, term: TermId) -> bool {
        let Shape::Made(Made { contract: Contract::Function(arrows), parts, .. }) = self.shape(term) else {
            return false;
        };
        let is_plain = arrows.iter().flat_map(|arrow| arrow.parts()).all(|part| part.depends_on.is_none());
        is_plain && parts.iter().all(|&part| self.flatness(part) == Flatness::Flat)
    }

    /// Whether code for the term needs nothing from its value at run time.
    pub fn is_closed(&self, term: TermId) -> bool {
        holds_throughout(&self.closed, term, |term| match self.term(term) {
            Term::Closure(_, captured) => captured.iter().all(|&(_, value)| self.is_expressible(value)).then(Vec::new),
            Term::Contract(site, parts) => match self.index.contracts[&site] {
                Contract::Named(..) => self.is_recomputable(parts[1]).then(|| vec![parts[0]]),
                // An impure function must run once for each value of the contract, which only the value can track.
                Contract::Recursive { .. } => (self.is_pure(parts[0]) && self.ignores_itself(parts[0]))
                    .then(|| vec![parts[0], self.unfolding(term)]),
                _ => Some(parts),
            },
            _ => self.is_expressible(term).then(Vec::new),
        })
    }

    /// Whether the function of a recursive contract runs the same whichever contract it is given.
    fn ignores_itself(&self, function: TermId) -> bool {
        let Some((lambda, _)) = self.closure(function) else { return false };
        lambda
            .clauses
            .iter()
            .all(|clause| clause.required.iter().all(|&itself| self.only_passes_on(&clause.body, itself)))
    }

    /// Whether a contract's expression does nothing with `variable` but put it in its result.
    fn only_passes_on(&self, expr: &Expr, variable: VarId) -> bool {
        let avoids = |expr: &Expr| !free_in(self.program, [expr], Default::default()).contains(&variable);
        match expr {
            Expr::Variable(_) | Expr::Lambda(_) => true,
            Expr::Let(_, value, body) => avoids(value) && self.only_passes_on(body, variable),
            Expr::Contract(_, contract) => {
                contract.slots().iter().all(|slot| self.only_passes_on(&slot.contract, variable))
                    && !matches!(&**contract, Contract::Named(name, _) if !avoids(name))
            }
            _ => avoids(expr),
        }
    }

    /// Whether some expression without local variables gives a value that is `equal?` to the term's.
    pub fn is_recomputable(&self, term: TermId) -> bool {
        matches!(self.term(term), Term::Constant(_) | Term::Absent | Term::Global(_) | Term::Computed(..))
    }

    /// The same, for a value that is `eqv?`.
    fn is_expressible(&self, term: TermId) -> bool {
        match self.term(term) {
            Term::Computed(_, row, _) => row.implementation != Implementation::Intrinsic(Op::Cons),
            _ => self.is_recomputable(term),
        }
    }
}

fn is_literal_contract(datum: &Datum) -> bool {
    match datum {
        Datum::List(items) => items.is_empty(),
        Datum::Symbol(_) | Datum::Keyword(_) | Datum::Boolean(_) | Datum::Char(_) | Datum::Number(_) => true,
        Datum::String(_) | Datum::Bytes(_) | Datum::Regexp { .. } => true,
        _ => false,
    }
}
