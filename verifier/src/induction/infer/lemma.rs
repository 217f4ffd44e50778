//! What holds of every call of a measure: that a size is natural, that a tree has a size, that a bound may be loosened.
//!
//! A lemma is proved by induction on the length of the call's run. So it is assumed only for the calls that the body
//! makes on its way, and not for any other that a question happens to mention.

use scvc_core::in_dependency_order;

use super::instances::Depth;
use super::invariant::Invariant;
use super::vocabulary::{Vocabulary, distinct, measures_in};
use super::{Attempt, Exhausted, Found, Inference};
use crate::induction::logic::{Op, Outcome, Term, Terms};
use crate::induction::problem::{Clause, Entry, Problem, Relation, Role};
use crate::solver::formula::Sort;

#[derive(Clone, Copy)]
enum Of {
    /// The arguments of the calls that are true.
    Truth,
    /// The arguments and the result of those that return.
    Result,
    /// The arguments of those that get stuck.
    Stuck,
}

pub struct Lemma {
    of: Of,
    /// `None` if there are no such calls.
    pub invariant: Option<Invariant>,
}

impl Lemma {
    /// The condition under which it speaks of a call, and the values that it then relates.
    pub fn premise(&self, terms: &Terms, call: Term) -> (Term, Vec<Term>) {
        let node = terms.node(call);
        let Op::Call(number, _) = node.op else { unreachable!("it is a call") };
        let (arguments, has) =
            (node.operands.to_vec(), |outcome| terms.intern(Op::Call(number, outcome), &node.operands));
        match self.of {
            Of::Truth => (terms.is_true(call), arguments),
            Of::Result => (has(Outcome::Returns), [arguments, vec![call]].concat()),
            Of::Stuck => (has(Outcome::IsStuck), arguments),
        }
    }
}

impl Inference<'_> {
    /// Those about functions come first, since those about predicates speak of them. Callees come before callers.
    pub(super) fn find_lemmas(&mut self, vocabulary: &Vocabulary) -> Result<(), Exhausted> {
        let mut numbers = vocabulary.numbers();
        numbers.retain(|number| self.lemmas.get(number).is_none_or(|known| !vocabulary.is_among(&known.0)));
        self.lemmas.extend(numbers.iter().map(|&number| (number, (vocabulary.numbers(), Vec::new()))));
        let callees = |number: usize| measures_in(self.terms, &[self.measures[number].returns]);
        let needs = |index: usize| {
            (0..numbers.len()).filter(|&it| it != index && callees(numbers[index]).contains(&numbers[it])).collect()
        };
        let order = in_dependency_order(numbers.len(), needs).into_iter().chain(0..numbers.len());
        let numbers = distinct(order.map(|index| numbers[index]), usize::MAX);
        let applies = |&(number, of): &(usize, Of)| match of {
            Of::Result => !self.measures[number].is_predicate,
            Of::Truth => self.measures[number].is_test(self.terms),
            Of::Stuck => self.measures[number].is_stuck != Term::NO,
        };
        let wanted =
            [Of::Result, Of::Truth, Of::Stuck].into_iter().flat_map(|of| numbers.iter().map(move |&it| (it, of)));
        for (number, of) in wanted.filter(applies).collect::<Vec<_>>() {
            let mut lemma = Lemma { of, invariant: None };
            let (problem, entry, mut found) = (self.induction(number, &lemma), Entry::default(), Found::default());
            // A lemma is about all values, whatever the contracts admit.
            let mut vocabulary = Vocabulary { has_reals: true, ..vocabulary.clone() };
            for words in [&mut vocabulary.calls, &mut vocabulary.predicates, &mut vocabulary.functions] {
                words.retain(|&word| self.terms.node(word).symbols == 0);
            }
            let mut attempt = Attempt {
                vocabulary,
                lemma_of: Some(number),
                depth: Depth::Deep,
                ..self.attempt(&problem, &entry, &mut found)
            };
            attempt.solve(vec![0])?;
            if !attempt.solved.contains(&0) {
                continue;
            }
            lemma.invariant = attempt.invariants.remove(&0);
            self.lemmas.entry(number).or_default().1.push(lemma);
        }
        Ok(())
    }

    /// The problem whose one relation is the lemma.
    fn induction(&self, number: usize, lemma: &Lemma) -> Problem {
        let (terms, measure, mut problem) = (self.terms, &self.measures[number], Problem::default());
        let mut values: Vec<Term> = (0..measure.parameters).map(|index| terms.parameter(index)).collect();
        let mut formals = values.clone();
        let (role, path) = match lemma.of {
            Of::Truth => (Role::Truth, terms.all([measure.returns, terms.is_true(measure.value)])),
            Of::Stuck => (Role::Stuck, measure.is_stuck),
            Of::Result => {
                formals.push(terms.symbol(Sort::Value));
                values.push(measure.value);
                (Role::Result(Vec::new()), measure.returns)
            }
        };
        let mut path = vec![path];
        for &(way, call) in measure.calls.iter().filter(|it| terms.node(it.1).op == Op::Call(number, Outcome::Value)) {
            let ((condition, values), premise) = (lemma.premise(terms, call), terms.symbol(Sort::Bool));
            problem.premises.insert(premise, (0, values));
            path.push(terms.implies(terms.all([way, condition]), premise));
        }
        let symbols = terms.symbol_count();
        problem.relations.push(Relation {
            role,
            formals,
            parts: Vec::new(),
            scope: Vec::new(),
            symbols,
            is_lost: false,
        });
        problem.clauses.push(Clause { path: terms.all(path), relation: 0, values });
        problem
    }
}
