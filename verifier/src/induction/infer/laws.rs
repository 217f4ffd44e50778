//! The guesses that only a [lemma](super::lemma) gets: how one call of a measure bears on other calls of the same data.

use scvc_core::table::{Comparison, Kind};

use super::Attempt;
use super::guess::facts;
use super::invariant::{Fact, Source};
use crate::induction::logic::{Op, Outcome, Term};
use crate::induction::problem::{Role, Scan};

impl Attempt<'_, '_> {
    pub(super) fn laws(&self, relation: usize) -> Vec<Fact> {
        let (Some(measure), relation) = (self.lemma_of, &self.problem.relations[relation]) else { return Vec::new() };
        match (&relation.role, self.inference.measures[measure].scan, relation.formals.last()) {
            (Role::Truth, Some(scan), _) => self.onwards(measure, scan),
            (Role::Truth, None, _) => [self.monotonic(measure), self.searches_end(measure)].concat(),
            (Role::Result(_), _, Some(&result)) => self.accumulates(measure, result),
            (Role::Stuck, ..) => facts(Source::Plain, [self.has_unfit_bound(measure)]).collect(),
            _ => Vec::new(),
        }
    }

    /// That some bound of a call is of the wrong kind, as a mutable string is.
    fn has_unfit_bound(&self, number: usize) -> Term {
        let terms = self.terms;
        let is_unfit = |index| {
            let bound = terms.parameter(index);
            terms.all([terms.is_true(bound), terms.not(self.say(self.bound_in(number, index).is_node, bound))])
        };
        let measure = &self.inference.measures[number];
        terms.any((0..measure.parameters).filter(|&index| Some(index) != measure.subject()).map(is_unfit))
    }

    /// A function that adds to an accumulator gives as much more as it starts with more, at least on valid data.
    fn accumulates(&self, number: usize, result: Term) -> Vec<Fact> {
        let (terms, measure) = (self.terms, &self.inference.measures[number]);
        let mut arguments: Vec<Term> = (0..measure.parameters).map(|index| terms.parameter(index)).collect();
        let accumulator = arguments.iter().position(|it| terms.leaves(measure.value).contains(it));
        let Some((subject, at)) = measure.subject().zip(accumulator).filter(|(subject, at)| subject != at) else {
            return Vec::new();
        };
        let (data, other) = (arguments[subject], terms.intern(Op::Ghost(at), &[]));
        let start = std::mem::replace(&mut arguments[at], other);
        let call = measure.value_of(terms, number, &arguments);
        let are_integers = |values: [Term; 2]| terms.all(values.map(|it| terms.is(Kind::ExactInteger, it)));
        let [gain, other_gain] =
            [(result, start), (call, other)].map(|(to, from)| terms.minus(terms.floor(to), terms.floor(from)));
        let holds = terms.implies(
            are_integers([start, other]),
            terms.all([are_integers([result, call]), terms.equal(gain, other_gain)]),
        );
        let premises = self.vocabulary.predicates.iter().map(|&word| self.say(word, data)).chain([Term::YES]);
        facts(Source::Quantified(number), premises.map(|premise| terms.implies(premise, holds))).collect()
    }

    /// On data that satisfies a predicate, each search returns. Without that, one that finds nothing might have raised.
    fn searches_end(&self, predicate: usize) -> Vec<Fact> {
        let (terms, hole) = (self.terms, self.terms.parameter(0));
        let is_search = |&&number: &&usize| {
            self.inference.measures[predicate].parameters == 1 && self.inference.measures[number].parameters == 2
        };
        let facts = self.vocabulary.measures.iter().filter(is_search).filter_map(|&number| {
            let arguments = self.with_ghosts(number, hole)?;
            let returns = terms.intern(Op::Call(number, Outcome::Returns), &arguments);
            let is_integer = terms.is(Kind::ExactInteger, arguments[usize::from(arguments[0] == hole)]);
            Some(
                [returns, terms.implies(is_integer, returns)]
                    .map(|formula| Fact { formula, source: Source::Quantified(number) }),
            )
        });
        facts.flatten().collect()
    }

    /// A scan that is true from one index is true from any later one, or from any up to its limit.
    fn onwards(&self, number: usize, scan: Scan) -> Vec<Fact> {
        let terms = self.terms;
        let (start, later) = (terms.parameter(scan.index), terms.intern(Op::Ghost(scan.index), &[]));
        let argument = |index| if index == scan.index { later } else { terms.parameter(index) };
        let holds =
            self.holds(number, &(0..self.inference.measures[number].parameters).map(argument).collect::<Vec<_>>());
        let [start, later] = [start, later].map(|index| (terms.is(Kind::ExactInteger, index), terms.floor(index)));
        let is_later = terms.all([start.0, later.0, terms.at_most(start.1, later.1)]);
        let premises = [is_later, terms.all([is_later, terms.at_most(later.1, scan.limit)])];
        premises
            .map(|premise| Fact { formula: terms.implies(premise, holds), source: Source::Quantified(number) })
            .into()
    }

    /// A predicate stays true when its bounds are loosened, each in some direction. `#f` may stand for no bound.
    fn monotonic(&self, number: usize) -> Vec<Fact> {
        let terms = self.terms;
        let subject = self.inference.measures[number].subject().map(|at| terms.parameter(at));
        let Some(arguments) = subject.and_then(|subject| self.with_ghosts(number, subject)) else { return Vec::new() };
        let mut premises = vec![[Term::YES; 2]];
        for (index, &ghost) in arguments.iter().enumerate().filter(|it| Some(*it.1) != subject) {
            let (given, key) = (terms.parameter(index), self.bound_in(number, index));
            let [own, other] = [given, ghost].map(|it| terms.intern(Op::Tag, &[it]));
            let are_alike = match key.is_number && key.key != terms.parameter(0) {
                true => terms.equal(own, other),
                false => terms.all([given, ghost].map(|bound| self.say(key.is_node, bound))),
            };
            let is_beyond =
                |how| terms.all([are_alike, key.compare(terms, how, key.of(terms, given), key.of(terms, ghost))]);
            let is_looser = |how| terms.any([terms.equal(given, ghost), is_beyond(how)]);
            let extended = premises.iter().flat_map(|[plain, or_none]| {
                [Comparison::AtMost, Comparison::AtLeast].map(is_looser).map(|is_looser| {
                    [
                        terms.all([*plain, is_looser]),
                        terms.all([*or_none, terms.any([is_looser, terms.equal(ghost, Term::FALSE)])]),
                    ]
                })
            });
            premises = extended.collect();
        }
        let fact = |premise| Fact {
            formula: terms.implies(premise, self.holds(number, &arguments)),
            source: Source::Quantified(number),
        };
        premises.into_iter().flatten().map(fact).collect()
    }
}
