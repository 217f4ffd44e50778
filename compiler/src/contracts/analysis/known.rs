//! A term seen as a contract.

use std::rc::Rc;
use std::sync::Arc;

use scvc_core::monitor::{Part, Step, Test, Use};
use scvc_core::table::{Implementation, Op};
use scvc_core::{Contract, Expr, Property, SiteId, VarId};
use scvc_scalars::Datum;

use super::{Analysis, Term, TermId, free_in, holds_throughout, remembered};

pub enum Known<'p> {
    /// It is interpreted at run time.
    Nothing,
    Literal(Arc<Datum>),
    Predicate,
    Made(Made<'p>),
}

/// A contract whose meaning is known.
#[derive(Clone)]
pub struct Made<'p> {
    pub term: TermId,
    pub site: SiteId,
    pub contract: &'p Contract,
    /// A term for each slot.
    pub parts: Vec<TermId>,
}

/// The two readings of the monitor language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    Monitor,
    Test,
}

impl Made<'_> {
    /// Whether the contract keeps what the function in this slot gives.
    pub fn calls_once(&self, slot: usize) -> bool {
        self.contract.meaning.step.any_use(&mut |used| matches!(used, Use::CallOnce(own) if own == slot))
    }
}

impl<'p> Analysis<'p> {
    /// Looks through module-level variables to a contract or a constant. A procedure is best
    /// called through its variable, so that stays.
    pub fn look(&self, term: TermId) -> TermId {
        let defined = self.definition(term);
        if matches!(self.term(defined), Term::Contract(..) | Term::Constant(_)) { defined } else { term }
    }

    pub fn known(&self, term: TermId) -> Known<'p> {
        let term = self.definition(term);
        match self.term(term) {
            Term::Constant(literal) => Known::Literal(literal.0),
            Term::Closure(..) | Term::Wrapped { .. } => Known::Predicate,
            Term::Contract(site, parts) => {
                Known::Made(Made { term, site, contract: self.index.contracts[&site], parts })
            }
            Term::Unknown | Term::Absent | Term::Global(_) | Term::Computed(..) => Known::Nothing,
        }
    }

    /// The step of a contract, as far as what is known of its parts decides it.
    pub fn step(&self, made: &Made, reading: Reading) -> Rc<Step> {
        remembered(&self.steps, (made.term, reading), || {
            Rc::new(made.contract.meaning.step.simplified(&|test| match *test {
                Test::Testing => Some(reading == Reading::Test),
                Test::Has(part, property) => self.has(self.part(made, part), property),
                _ => None,
            }))
        })
    }

    pub fn part(&self, made: &Made, part: Part) -> TermId {
        let Part::Computed(slot, _) = part else { return made.parts[part.slot()] };
        remembered(&self.computed, (made.term, slot), || {
            let function = made.parts[slot];
            let count = self.closure(function).and_then(|(lambda, _)| Some(lambda.clauses.first()?.required.len()));
            let argument = if made.calls_once(slot) { made.term } else { TermId::UNKNOWN };
            self.apply(function, &vec![argument; count.unwrap_or(0)])
        })
    }

    /// The contracts that a part may be. They say more than [`Self::part`] of a function that branches.
    pub fn choices(&self, made: &Made, part: Part) -> Vec<TermId> {
        match (self.part(made, part), part) {
            (TermId::UNKNOWN, Part::Computed(slot, _)) => self.branches(made.parts[slot]),
            (term, _) => vec![term],
        }
    }

    /// Whether a contract has a property, if that is known.
    pub fn has(&self, term: TermId, property: Property) -> Option<bool> {
        remembered(&self.properties, (term, property), || match (self.known(term), property) {
            (Known::Nothing, _) | (Known::Predicate, Property::List) => None,
            (Known::Made(made), _) => {
                made.contract.meaning.rule(property).holds(|slot| self.has(made.parts[slot], property))
            }
            (Known::Literal(literal), Property::List) => Some(*literal == Datum::List(Vec::new())),
            _ => Some(true),
        })
    }

    /// Whether the check that a slot holds a contract with these properties cannot fail.
    pub fn is_surely_contract(&self, term: TermId, requires: &[Property]) -> bool {
        let is_contract = match self.term(self.definition(term)) {
            Term::Constant(literal) => is_literal_contract(&literal.0),
            Term::Contract(..) => true,
            Term::Wrapped { procedure, .. } => {
                self.closure(procedure).is_some() && self.is_surely_contract(procedure, &[])
            }
            Term::Closure(site, _) => self.index.lambdas[&site]
                .clauses
                .iter()
                .any(|clause| clause.accepts_count(1) && clause.keywords.iter().all(|keyword| !keyword.required)),
            _ => false,
        };
        is_contract && requires.iter().all(|&property| self.has(term, property) == Some(true))
    }

    /// Whether the contract is flat and known throughout, so that code can look for its first fault
    /// without knowing whom to blame.
    pub fn is_checkable(&self, term: TermId) -> bool {
        holds_throughout(&self.checkable, term, |term| match self.known(term) {
            Known::Nothing => None,
            Known::Made(made) => {
                let mut parts = Vec::new();
                self.step(&made, Reading::Monitor).each_use(|used| {
                    parts.extend(if let Use::Monitor(part, _) = used { Some(self.part(&made, part)) } else { None })
                });
                (self.has(term, Property::Flat) == Some(true)).then_some(parts)
            }
            _ => Some(Vec::new()),
        })
    }

    /// Whether a contract hands every argument and result on as it is.
    pub(super) fn changes_no_value(&self, term: TermId) -> bool {
        let Known::Made(made) = self.known(term) else { return false };
        let changes = |part| self.has(self.part(&made, part), Property::Flat) != Some(true);
        !self.step(&made, Reading::Monitor).any_use(&mut |used| matches!(used, Use::Monitor(part, _) if changes(part)))
    }

    /// Whether code for the term needs nothing from its value at run time.
    pub fn is_closed(&self, term: TermId) -> bool {
        holds_throughout(&self.closed, term, |term| match self.term(term) {
            Term::Closure(_, captured) => captured.iter().all(|&(_, value)| self.is_expressible(value)).then(Vec::new),
            Term::Contract(..) if let Known::Made(made) = self.known(term) => self.closed_if(&made),
            _ => self.is_expressible(term).then(Vec::new),
        })
    }

    /// The terms that must be closed for a contract to be, unless it is not.
    fn closed_if(&self, made: &Made) -> Option<Vec<TermId>> {
        let operands = made.parts.iter().zip(&made.contract.meaning.operands);
        let needed = operands.filter(|&(&part, operand)| operand.is_some() || !self.is_recomputable(part));
        let mut needed: Vec<TermId> = needed.map(|(&part, _)| part).collect();
        let needs_value = made.contract.meaning.step.any_use(&mut |used| match used {
            Use::Replace => true,
            Use::Make => self.index.asks_for_attached_contracts,
            // An impure function must run once for each value of the contract, which only the value can track.
            Use::CallOnce(slot) => !(self.is_pure(made.parts[slot]) && self.ignores_itself(made.parts[slot])),
            Use::Monitor(part @ Part::Computed(slot, _), _) if made.calls_once(slot) => {
                needed.push(self.part(made, part));
                false
            }
            _ => false,
        });
        (!needs_value).then_some(needed)
    }

    /// Whether the function of a recursive contract runs the same whichever contract it is given.
    fn ignores_itself(&self, function: TermId) -> bool {
        let Some((lambda, _)) = self.closure(function) else { return false };
        let mut clauses = lambda.clauses.iter();
        clauses.all(|clause| clause.required.iter().all(|&itself| self.only_passes_on(&clause.body, itself)))
    }

    /// Whether a contract's expression does nothing with `variable` but put it in its result, as any contract.
    fn only_passes_on(&self, expr: &Expr, variable: VarId) -> bool {
        let avoids = |expr: &Expr| !free_in(self.program, [expr], Default::default()).contains(&variable);
        match expr {
            Expr::Variable(_) | Expr::Lambda(_) => true,
            Expr::Let(_, value, body) => avoids(value) && self.only_passes_on(body, variable),
            Expr::Contract(_, contract) => {
                contract.slots.iter().zip(&contract.meaning.operands).all(|(slot, operand)| {
                    let takes_any =
                        operand.as_ref().is_some_and(Vec::is_empty) || matches!(slot.contract, Expr::Lambda(_));
                    if takes_any { self.only_passes_on(&slot.contract, variable) } else { avoids(&slot.contract) }
                })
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
        Datum::String(_) | Datum::Bytes(_) | Datum::Regexp { .. } | Datum::ByteRegexp { .. } => true,
        _ => false,
    }
}
