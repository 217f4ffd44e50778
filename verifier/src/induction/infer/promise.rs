//! Which obligations are worth the solver's time. The engine has failed on all of them, and most really can fail.

use rustc_hash::FxHashSet;
use scvc_core::table::Comparison;

use super::Attempt;
use super::vocabulary::measures_in;
use crate::induction::logic::{Node, Op, Term};
use crate::induction::problem::{Obligation, Role};

/// Without a recursive predicate, induction is tried only where it needs at most so many relations.
const MOST_RELATIONS: usize = 12;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Promise {
    None,
    /// A contract relates the parts of a value in a way that the engine may have lost. One question will tell.
    Logic,
    /// The goal is about state or about numbers, in a small piece of code. It gets a small budget.
    Slight,
    /// A recursive predicate is known or asked for.
    Great,
}

impl Attempt<'_, '_> {
    /// Where one obligation of an entry is worth a little time, so is an index beside it, which needs the same relations.
    pub(super) fn promise(&self, obligation: &Obligation) -> Promise {
        let own = self.own_promise(obligation);
        let is_index = obligation.value.is_none()
            && !self.terms.find(&[obligation.goal], |node| node.op == Op::AtMostZero).is_empty();
        let has_company = || self.entry.obligations.iter().any(|it| self.own_promise(it) == Promise::Slight);
        let joins = own < Promise::Slight && is_index && *self.has_slight.get_or_init(has_company);
        if joins && self.is_small(obligation.path) { Promise::Slight } else { own }
    }

    fn own_promise(&self, obligation: &Obligation) -> Promise {
        let (terms, goal) = (self.terms, [obligation.goal]);
        let has = |roots: &[Term], pick: &dyn Fn(&Op) -> bool| !terms.find(roots, |node| pick(&node.op)).is_empty();
        let is_written = |op: &Op| matches!(*op, Op::Call(number, _) if self.inference.measures[number].is_written);
        if has(&[obligation.path, obligation.goal], &is_written) {
            return Promise::Great;
        }
        let compares = has(&goal, &|op| matches!(op, Op::Compare(_) | Op::AtMostZero));
        let is_polynomial = has(&goal, &|op| matches!(op, Op::Times | Op::Quotient));
        let is_relation =
            obligation.value.is_some() && (is_polynomial || (compares && self.entry.has_dependent_contract));
        let is_forgotten = obligation.value.is_some() && self.asks_what_engine_forgets(obligation.goal);
        if (is_relation || is_forgotten || self.comes_from_state(obligation, compares))
            && self.is_small(obligation.path)
        {
            Promise::Slight
        } else if self.entry.has_dependent_contract || has(&self.entry.templates, &|op| matches!(op, Op::Field(..))) {
            Promise::Logic
        } else {
            Promise::None
        }
    }

    /// Whether a goal's contract, or its test of each element, relates two parts of a value or picks among some numbers.
    /// The engine keeps neither through a loop.
    fn asks_what_engine_forgets(&self, goal: Term) -> bool {
        let (terms, measures) = (self.terms, self.inference.measures);
        let tests = measures_in(terms, &[goal]).into_iter().map(|it| measures[it].value);
        let tests: Vec<Term> = tests.chain(self.entry.templates.iter().copied()).collect();
        let is_forgotten = |node: &Node| match node.op {
            Op::Compare(Comparison::Equal) => true,
            Op::Compare(_) | Op::Sum(_) => node.operands.iter().filter(|&&it| !terms.node(it).is_ground).count() > 1,
            _ => false,
        };
        !terms.find(&tests, is_forgotten).is_empty()
    }

    fn is_small(&self, path: Term) -> bool {
        let (mut seen, mut waiting) = (FxHashSet::default(), self.relations_on(path));
        while let Some(relation) = waiting.pop().filter(|_| seen.len() <= MOST_RELATIONS) {
            if self.is_worth_solving(relation) && seen.insert(relation) {
                waiting.extend(self.problem.clauses_of(relation).flat_map(|clause| self.relations_on(clause.path)));
            }
        }
        seen.len() <= MOST_RELATIONS
    }

    /// Whether a goal is about a variable while the path tests another of its group, or `compares` an element of a
    /// vector. The value may have been through some recursions since.
    fn comes_from_state(&self, obligation: &Obligation, compares: bool) -> bool {
        let (terms, problem) = (self.terms, self.problem);
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![obligation.goal]);
        while !waiting.is_empty() {
            let mut symbols = FxHashSet::default();
            terms.walk(&std::mem::take(&mut waiting), &mut seen, |term, node| {
                symbols.extend(matches!(node.op, Op::Symbol(..)).then_some(term));
            });
            for (number, values) in problem.premises.values().filter(|it| !problem.relations[it.0].is_lost) {
                let role = &problem.relations[*number].role;
                let places = match role {
                    Role::Result(_) => values.len() - 1..values.len(),
                    Role::Elements => 1..2,
                    _ => 0..values.len(),
                };
                for place in places.filter(|&place| symbols.contains(&values[place])) {
                    let is_tested = |&other: &Term| other != values[place] && terms.mentions(obligation.path, other);
                    match role {
                        Role::Elements if compares => return true,
                        Role::Variables if values.iter().any(is_tested) => return true,
                        Role::Elements | Role::Variables => {}
                        _ => waiting.extend(problem.clauses_of(*number).map(|clause| clause.values[place])),
                    }
                }
            }
        }
        false
    }
}
