//! Choosing as many instances of the invariants, definitions, lemmas and axioms as a question is likely to need.
//! Each instance is true, so leaving some out only loses proofs.
//!
//! A call of a measure is unfolded where its subject is built or taken apart, and once more beyond that.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Attempt;
use super::invariant::Invariant;
use crate::induction::logic::{Op, Outcome, Term, Terms};

/// A term's *distance* tells how it was come to: unfolding a call on known data adds one, and on unknown data this.
pub const BLIND: usize = 8;
/// A question gets no further instances when it has so many terms.
const MOST_TERMS: usize = 30_000;
const MOST_PRODUCTS: usize = 8;
const MOST_QUOTIENTS: usize = 5;

/// Whether a call on unknown data is unfolded only where the question itself has it, or also where unfolding does.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    Shallow,
    Deep,
}

/// How far a fact can be trusted.
#[derive(Clone, Copy)]
pub enum Standing {
    /// It is true whatever its symbols stand for, so the solver may keep it for later questions.
    Axiom,
    /// It rests on the path, or on an invariant that may yet be weakened.
    Hypothesis,
}

/// What the solver is told.
#[derive(Default)]
pub struct Facts {
    pub axioms: Vec<Term>,
    pub hypotheses: Vec<Term>,
    /// How many terms they have, together with the goals.
    pub size: usize,
}

/// A fact with ghosts, which is instantiated for each call of its measure on one of some subjects.
struct Quantified {
    standing: Standing,
    premise: Term,
    formula: Term,
    formals: Vec<Term>,
    values: Vec<Term>,
    measure: usize,
    subjects: Vec<Term>,
    /// How many of the calls it has been matched with.
    matched: usize,
}

pub(super) struct Instances<'q, 'i, 'a> {
    pub attempt: &'q Attempt<'i, 'a>,
    pub terms: &'a Terms,
    depth: Depth,
    facts: Facts,
    waiting: BinaryHeap<Reverse<(usize, Term)>>,
    seen: FxHashSet<Term>,
    /// The values that the program or a fact takes apart, or that the program tests for being empty.
    opened: FxHashSet<Term>,
    pub calls: Vec<(Term, usize)>,
    called: FxHashSet<Term>,
    quantified: Vec<Quantified>,
    /// The premises about every element of a vector, each with that vector.
    pub universal: Vec<(Term, Term)>,
    /// The elements of immutable vectors, each with its distance.
    pub elements: Vec<(Term, usize)>,
    /// The scans and the elements that have been put together.
    pub scanned: FxHashSet<(Term, Term)>,
}

impl Instances<'_, '_, '_> {
    pub fn add_axiom(&mut self, fact: Term, distance: usize) {
        self.add(Standing::Axiom, fact, distance);
    }

    fn add(&mut self, standing: Standing, fact: Term, distance: usize) {
        match standing {
            Standing::Axiom => self.facts.axioms.push(fact),
            Standing::Hypothesis => self.facts.hypotheses.push(fact),
        }
        self.waiting.push(Reverse((distance, fact)));
    }

    /// Adds and gives what a premise says: that an invariant holds of some values.
    pub fn add_instance(
        &mut self,
        standing: Standing,
        (premise, values): (Term, &[Term]),
        invariant: Option<&Invariant>,
        distance: usize,
    ) -> Term {
        let (terms, mut holds) = (self.terms, Term::NO);
        if let Some(invariant) = invariant {
            let subjects: Vec<Term> = values.iter().chain(&invariant.scope).flat_map(|&it| terms.leaves(it)).collect();
            for (formula, measure) in invariant.quantified() {
                let (formals, values, subjects) = (invariant.formals.clone(), values.to_vec(), subjects.clone());
                let fact = Quantified { standing, premise, formula, formals, values, measure, subjects, matched: 0 };
                self.quantified.push(fact);
            }
            holds = terms.substitution(&invariant.formals, values)(invariant.plain(terms));
        }
        let fact = terms.implies(premise, holds);
        self.add(standing, fact, distance);
        fact
    }

    fn add_premises(&mut self, roots: &[Term]) {
        let (attempt, mut seen, mut next) = (self.attempt, FxHashSet::default(), roots.to_vec());
        while !next.is_empty() {
            let mut premises = Vec::new();
            self.terms.walk(&std::mem::take(&mut next), &mut seen, |term, node| match node.op {
                Op::Field(..) => _ = self.opened.insert(node.operands[0]),
                _ => premises.extend(attempt.problem.premises.get_key_value(&term)),
            });
            for (&premise, (relation, values)) in premises.into_iter().filter(|it| attempt.solved.contains(&it.1.0)) {
                match attempt.problem.universal.get(&premise) {
                    Some(&vector) => self.universal.push((premise, vector)),
                    None => {
                        let invariant = attempt.invariants.get(relation);
                        next.push(self.add_instance(Standing::Hypothesis, (premise, values), invariant, 0));
                    }
                }
            }
        }
    }

    fn saturate(&mut self) {
        while !self.waiting.is_empty() && self.seen.len() < MOST_TERMS {
            while let Some(Reverse((distance, root))) = self.waiting.pop().filter(|_| self.seen.len() < MOST_TERMS) {
                let mut new = Vec::new();
                self.terms.walk(&[root], &mut self.seen, |term, _| new.push(term));
                new.into_iter().for_each(|term| self.visit(term, distance));
            }
            (0..self.quantified.len()).for_each(|index| self.match_calls(index));
            self.match_scans();
        }
    }

    fn visit(&mut self, term: Term, distance: usize) {
        let (terms, node) = (self.terms, self.terms.node(term));
        self.waiting.extend(terms.expansion(term).map(|expansion| Reverse((distance, expansion))));
        terms.axioms(term).into_iter().for_each(|axiom| self.add_axiom(axiom, distance));
        if matches!(node.op, Op::Order(_)) && self.attempt.vocabulary.has_reals {
            self.add_axiom(terms.meaning_of_order(term), distance);
        }
        if node.op == Op::Element {
            self.visit_element(term, distance);
        }
        if let Op::Call(number, _) = node.op
            && self.called.insert(terms.intern(Op::Call(number, Outcome::Value), &node.operands))
        {
            self.visit_call(number, &node.operands, distance);
        }
    }

    fn visit_call(&mut self, number: usize, arguments: &[Term], distance: usize) {
        let (terms, inference) = (self.terms, &*self.attempt.inference);
        let (measure, of) = (&inference.measures[number], |outcome| terms.intern(Op::Call(number, outcome), arguments));
        let (value, returns) = (of(Outcome::Value), of(Outcome::Returns));
        let outcomes = [Outcome::Value, Outcome::Returns, Outcome::IsStuck];
        let outcomes = &outcomes[..2 + usize::from(measure.is_stuck != Term::NO)];
        let choice = measure
            .descends
            .iter()
            .copied()
            .chain(measure.subject())
            .find_map(|at| Some((at, terms.as_choice(arguments[at])?)));
        if let Some((at, [test, yes, no])) = choice {
            for &outcome in outcomes {
                let [yes, no] = [yes, no].map(|branch| {
                    terms.intern(
                        Op::Call(number, outcome),
                        &[&arguments[..at], &[branch], &arguments[at + 1..]].concat(),
                    )
                });
                self.add_axiom(terms.equal(of(outcome), terms.choose(test, yes, no)), distance);
            }
            return;
        }
        self.calls.push((value, distance));
        let is_scanned = measure.scan.is_some_and(|scan| self.add_witness(number, scan, arguments, distance));
        let is_known = |&at: &usize| {
            self.opened.contains(&arguments[at]) || matches!(terms.node(arguments[at]).op, Op::Make(_) | Op::Atom(..))
        };
        let (step, limit) = if measure.descends.iter().any(is_known) {
            (1, 2 * BLIND)
        } else {
            (BLIND, if self.depth == Depth::Deep { BLIND } else { 1 })
        };
        self.add_axiom(terms.implies(terms.is_true(value), returns), distance);
        if measure.is_stuck != Term::NO {
            self.add_axiom(terms.not(terms.all([returns, of(Outcome::IsStuck)])), distance);
        }
        if distance < limit && !is_scanned {
            self.unfold(number, arguments, distance + step);
        }
        let is_near = distance < if self.depth == Depth::Deep { 2 * BLIND } else { BLIND };
        for lemma in inference.lemmas.get(&number).into_iter().flat_map(|known| &known.1).filter(|_| is_near) {
            let (premise, values) = lemma.premise(terms, value);
            self.add_instance(Standing::Axiom, (premise, &values), lemma.invariant.as_ref(), distance + BLIND);
        }
    }

    /// Adds the definition of a measure for one call. What that mentions is at this distance.
    pub fn unfold(&mut self, number: usize, arguments: &[Term], distance: usize) {
        let (terms, measure) = (self.terms, &self.attempt.inference.measures[number]);
        let (of, mut instance) =
            (|outcome| terms.intern(Op::Call(number, outcome), arguments), terms.instantiation(arguments));
        let gives = terms.choose(of(Outcome::Returns), instance(measure.value), Term::FALSE);
        let gives = match measure.is_predicate {
            true => terms.equal(terms.is_true(of(Outcome::Value)), terms.is_true(gives)),
            false => terms.equal(of(Outcome::Value), gives),
        };
        let is_stuck =
            (measure.is_stuck != Term::NO).then(|| terms.equal(of(Outcome::IsStuck), instance(measure.is_stuck)));
        self.add_axiom(
            terms
                .all([gives, terms.equal(of(Outcome::Returns), instance(measure.returns))].into_iter().chain(is_stuck)),
            distance,
        );
    }

    fn match_calls(&mut self, index: usize) {
        let (terms, measures) = (self.terms, self.attempt.inference.measures);
        let (fact, mut instances) = (&mut self.quantified[index], Vec::new());
        for &(call, distance) in &self.calls[std::mem::replace(&mut fact.matched, self.calls.len())..] {
            let call = terms.node(call);
            let is_about_subject = |at: usize| fact.subjects.contains(&call.operands[at]);
            if call.op == Op::Call(fact.measure, Outcome::Value)
                && measures[fact.measure].subject().is_some_and(is_about_subject)
            {
                let ghosts = (0..call.operands.len()).map(|index| terms.intern(Op::Ghost(index), &[]));
                let old: Vec<Term> = fact.formals.iter().copied().chain(ghosts).collect();
                let instance = terms.substitution(&old, &[&fact.values[..], &call.operands].concat())(fact.formula);
                instances.push((terms.implies(fact.premise, instance), distance));
            }
        }
        let standing = fact.standing;
        instances.into_iter().for_each(|(instance, distance)| self.add(standing, instance, distance));
    }

    /// The axioms that relate several products, or several quotients.
    fn add_nonlinear(&mut self) {
        let (terms, mut seen) = (self.terms, Vec::from_iter(self.seen.iter().copied()));
        seen.sort_unstable();
        let is_plain = |&operand: &Term| !matches!(terms.node(operand).op, Op::Sum(_) | Op::If);
        let those = |op: Op, from: usize, most: usize| {
            let is_wanted =
                |&term: &Term| terms.node(term).op == op && terms.node(term).operands[from..].iter().all(is_plain);
            seen.iter().copied().filter(is_wanted).take(most).collect::<Vec<Term>>()
        };
        let (products, quotients) = (those(Op::Times, 0, MOST_PRODUCTS), those(Op::Quotient, 1, MOST_QUOTIENTS));
        let pairs = |all: &[Term]| {
            let pairs = all.iter().flat_map(|&first| all.iter().map(move |&second| (first, second)));
            pairs.filter(|(first, second)| first != second).collect::<Vec<_>>()
        };
        for (first, second) in pairs(&products) {
            self.facts.axioms.extend(terms.of_two_products(first, second));
        }
        for (first, second) in pairs(&quotients) {
            for &third in quotients.iter().filter(|&&third| third != first && third != second) {
                terms
                    .of_three_quotients([first, second, third])
                    .into_iter()
                    .for_each(|fact| self.add_axiom(fact, BLIND));
            }
        }
        self.saturate();
    }
}

impl Attempt<'_, '_> {
    /// What to tell the solver for questions about these terms on a path.
    pub(super) fn facts_for(&self, path: Term, goals: &[Term], depth: Depth) -> Facts {
        let roots = [&[path], goals].concat();
        let mut instances = Instances {
            attempt: self,
            terms: self.terms,
            depth,
            facts: Facts { hypotheses: vec![path], ..Facts::default() },
            waiting: roots.iter().map(|&root| Reverse((0, root))).collect(),
            seen: FxHashSet::default(),
            opened: FxHashSet::default(),
            calls: Vec::new(),
            called: FxHashSet::default(),
            quantified: Vec::new(),
            universal: Vec::new(),
            elements: Vec::new(),
            scanned: FxHashSet::default(),
        };
        let is_end = |operand: &Term| [Term::NULL, Term::FALSE].contains(operand);
        let tests = self.terms.find(&[path], |node| node.op == Op::Equal && node.operands.iter().any(is_end));
        instances.opened.extend(tests.into_iter().map(|test| self.terms.node(test).operands[0]));
        instances.add_premises(&roots);
        instances.saturate();
        instances.add_nonlinear();
        Facts { size: instances.seen.len(), ..instances.facts }
    }
}
