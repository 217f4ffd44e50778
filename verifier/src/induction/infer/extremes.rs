//! Two functions that a program seldom has: the least key of a list and the greatest, its *extremes*.
//!
//! A predicate that compares neighbours says nothing of the far end of a list. Yet appending two lists needs that, as in
//! quicksort or in flattening a tree. They are among the [helpers](super::helpers).

use rustc_hash::FxHashMap;
use scvc_core::table::Comparison::{self, AtLeast, AtMost, Greater, Less};
use scvc_core::table::Kind;

use super::Attempt;
use super::guess::{Subjects, facts};
use super::invariant::{Fact, Source};
use super::structural::selections;
use super::vocabulary::{Key, Vocabulary, body_of, distinct, keys_in, pairs};
use crate::induction::logic::{Made, Op, Outcome, Term, Terms, tag};
use crate::induction::problem::{Measure, Role};

const MOST_KEYS: usize = 8;

/// One of the two measures.
#[derive(Clone, Copy, PartialEq)]
pub struct Extreme {
    pub number: usize,
    key: Key,
    /// It returns only if every key is of this kind, and none is NaN.
    kind: Kind,
    /// How it compares with a bound on all the keys.
    loosely: Comparison,
    strictly: Comparison,
}

/// Both extremes of each key that a written predicate orders a list by: for exact integers, and for any real numbers.
pub fn define_extremes(terms: &Terms, measures: &mut Vec<Measure>) -> Vec<Extreme> {
    let keys = distinct((0..measures.len()).filter_map(|number| ordered_key(terms, measures, number)), MOST_KEYS);
    let mut extremes = Vec::new();
    for (&key, &kind) in pairs(&keys, &[Kind::ExactInteger, Kind::Real]) {
        for (loosely, strictly) in [(AtMost, Less), (AtLeast, Greater)] {
            let extreme = Extreme { number: measures.len(), key, kind, loosely, strictly };
            measures.push(extreme.definition(terms));
            extremes.push(extreme);
        }
    }
    extremes
}

fn ordered_key(terms: &Terms, measures: &[Measure], number: usize) -> Option<Key> {
    let (hole, measure) = (terms.parameter(0), &measures[number]);
    let body = body_of(terms, measure).filter(|_| measure.is_written)?;
    let key = keys_in(terms, measures, number).into_iter().find(|key| key.is_node == terms.is(Kind::Pair, hole))?;
    let orders = terms.find(&body, |node| {
        matches!(node.op, Op::Compare(how) if how != Comparison::Equal)
            && node.operands.contains(&key.of(terms, hole))
            && node.operands.iter().all(|&operand| !terms.node(operand).is_ground)
    });
    (!orders.is_empty()).then_some(key)
}

impl Extreme {
    pub fn suits(self, words: &Vocabulary) -> bool {
        words.keys.contains(&self.key) && (self.kind == Kind::Real) == words.has_reals
    }

    fn of(self, terms: &Terms, list: Term) -> Term {
        terms.intern(Op::Call(self.number, Outcome::Value), &[list])
    }

    fn accepts(self, terms: &Terms, key: Term) -> Term {
        let last = if self.kind == Kind::Real { tag::INFINITY } else { tag::INTEGER };
        terms.has_tag((tag::INTEGER, last), key)
    }

    /// That a list is empty, or has all its keys within a bound.
    fn is_within(self, terms: &Terms, list: Term, how: Comparison, bound: Term) -> Term {
        terms.implies(terms.is(Kind::Pair, list), terms.compare(how, self.of(terms, list), bound))
    }

    /// The first key, unless the extreme of the other keys is beyond that.
    fn definition(self, terms: &Terms) -> Measure {
        let list = terms.parameter(0);
        let (first, rest) = (self.key.of(terms, list), terms.field(Made::Pair, 1, list));
        let recurs = terms.all([list, rest].map(|it| terms.is(Kind::Pair, it)));
        let (call, returns) = (self.of(terms, rest), terms.intern(Op::Call(self.number, Outcome::Returns), &[rest]));
        Measure {
            parameters: 1,
            returns: terms.all([self.accepts(terms, first), terms.implies(recurs, returns)]),
            value: terms.choose(terms.all([recurs, terms.compare(self.loosely, first, call)]), call, first),
            is_stuck: Term::NO,
            is_predicate: false,
            is_written: false,
            calls: vec![(recurs, call)],
            descends: vec![0],
            scan: None,
            origins: FxHashMap::default(),
        }
    }
}

impl Attempt<'_, '_> {
    /// `scalars` are the subjects that are numbers, and `lists` those that are lists.
    pub(super) fn guesses_at_extremes(
        &self,
        relation: usize,
        subjects: &Subjects,
        (scalars, lists): (&[Term], &[Term]),
    ) -> Vec<Fact> {
        let (terms, role, mut all) = (self.terms, &self.problem.relations[relation].role, Vec::new());
        let is_pair = |list| terms.is(Kind::Pair, list);
        for &extreme in &self.vocabulary.extremes {
            let mut formulas = Vec::new();
            for &list in lists.iter().filter(|it| subjects.own.contains(it)) {
                let own = extreme.of(terms, list);
                let is_first = terms.equal(own, extreme.key.of(terms, list));
                formulas.extend([extreme.accepts(terms, own), is_first].map(|it| terms.implies(is_pair(list), it)));
                for how in [extreme.loosely, extreme.strictly] {
                    formulas.extend(scalars.iter().map(|&bound| extreme.is_within(terms, list, how, bound)));
                    formulas.extend(lists.iter().filter(|&&other| other != list).map(|&other| {
                        let is_ahead = extreme.is_within(terms, list, how, extreme.key.of(terms, other));
                        terms.implies(is_pair(other), is_ahead)
                    }));
                }
            }
            if let Role::Result(outermost) = role {
                formulas.extend(self.kept_within(extreme, subjects, outermost, (scalars, lists)));
                all.extend(self.within_ghosts(extreme, subjects, outermost, lists));
            }
            all.extend(facts(Source::Plain, formulas));
        }
        if let (Role::Arguments(_), [extreme, ..]) = (role, &self.vocabulary.extremes[..]) {
            all.extend(facts(Source::Plain, self.bounded_by_first(extreme.key, &subjects.own, lists)));
        }
        all
    }

    /// A result, or its extreme, goes no further than the extreme of some argument, or than an argument itself.
    fn kept_within(
        &self,
        extreme: Extreme,
        subjects: &Subjects,
        outermost: &[Term],
        (scalars, lists): (&[Term], &[Term]),
    ) -> Vec<Term> {
        let (terms, mut formulas) = (self.terms, Vec::new());
        let (elements, wholes) = (subjects.arguments(scalars, outermost), subjects.arguments(lists, outermost));
        for &result in subjects.own.iter().filter(|it| scalars.contains(it) || lists.contains(it)) {
            let (has_key, own) = match lists.contains(&result) {
                true => (terms.is(Kind::Pair, result), extreme.of(terms, result)),
                false => (Term::YES, result),
            };
            let is_within = |bound| terms.compare(extreme.loosely, own, bound);
            let is_from = |&whole: &Term| terms.all([terms.is(Kind::Pair, whole), is_within(extreme.of(terms, whole))]);
            for chosen in selections(&wholes) {
                for is_element in [Term::NO].into_iter().chain(elements.iter().map(|&it| is_within(it))) {
                    formulas.push(terms.implies(has_key, terms.any(chosen.iter().map(is_from).chain([is_element]))));
                }
            }
        }
        formulas
    }

    /// Where a predicate holds of one argument, each bound that it is given bounds the result, if it does the other lists.
    fn within_ghosts(&self, extreme: Extreme, subjects: &Subjects, outermost: &[Term], lists: &[Term]) -> Vec<Fact> {
        let (terms, mut all) = (self.terms, Vec::new());
        let (wholes, others) = (subjects.arguments(&subjects.others, outermost), subjects.arguments(lists, outermost));
        for (&number, &whole) in pairs(&self.vocabulary.measures, &wholes) {
            let Some(arguments) = self.with_ghosts(number, whole) else { continue };
            for (&ghost, &how) in pairs(&arguments, &[extreme.loosely, extreme.strictly]).filter(|it| *it.0 != whole) {
                let is_within = |&list: &Term| extreme.is_within(terms, list, how, ghost);
                let premises = others.iter().filter(|&&it| it != whole).map(is_within);
                let premise =
                    terms.all(premises.chain([self.holds(number, &arguments), extreme.accepts(terms, ghost)]));
                let results = subjects.own.iter().filter(|it| lists.contains(it));
                all.extend(facts(Source::Quantified(number), results.map(|it| terms.implies(premise, is_within(it)))));
            }
        }
        all
    }

    /// A predicate holds of one argument as the program calls it, but with the first key of a list for one of its bounds.
    fn bounded_by_first(&self, key: Key, arguments: &[Term], lists: &[Term]) -> Vec<Term> {
        let (terms, mut formulas) = (self.terms, Vec::new());
        for (&value, &list) in pairs(arguments, lists).filter(|(value, list)| value != list && arguments.contains(list))
        {
            for (number, given) in self.like_known_calls(value).into_iter().filter_map(|it| self.as_predicate_call(it))
            {
                for at in (0..given.len()).filter(|&at| given[at] != value) {
                    let bounded = [&given[..at], &[key.of(terms, list)], &given[at + 1..]].concat();
                    formulas.push(terms.implies(terms.is(Kind::Pair, list), self.holds(number, &bounded)));
                }
            }
        }
        formulas
    }
}
