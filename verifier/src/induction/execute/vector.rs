//! The elements of vectors.
//!
//! A vector that the program makes has a relation between an index and its element, which every write must keep. So has
//! each [private field](crate::induction::private) for all the vectors that it holds. A vector that is put there has both
//! relations, and each takes in all that the other allows.

use scvc_core::table::Kind;

use super::Executor;
use crate::induction::logic::{Made, Op, Term, tag};
use crate::induction::private::Place;
use crate::induction::problem::Role;
use crate::solver::formula::Sort;

/// Nothing is known of the elements of a vector that is made from more.
const MOST_ELEMENTS: usize = 16;

impl Executor<'_> {
    /// A vector of this length, with these elements or with the only one at each index.
    pub(super) fn new_vector(&mut self, length: Term, elements: &[Term]) -> Option<Term> {
        let (terms, vector) = (self.terms, self.unknown(elements));
        self.assume(terms.all([terms.is(Kind::MutableVector, vector), terms.equal(terms.length(vector), length)]))?;
        if self.run.reading.is_some() || elements.len() > MOST_ELEMENTS {
            return Some(vector);
        }
        let scope =
            [terms.integer(length)].into_iter().chain(elements.first().copied()).chain(self.in_scope()).collect();
        let relation = self.new_relation(Role::Elements, [(); 3].map(|()| self.fresh()).into(), scope);
        match *elements {
            [only] => {
                self.at_any_index(vector, |executor, index| executor.establish(relation, vec![index, only, Term::VOID]))
            }
            _ => (0..)
                .zip(elements)
                .for_each(|(at, &it)| self.establish(relation, vec![terms.integer(terms.number(at)), it, Term::VOID])),
        }
        Some(terms.make(Made::Vector(relation), &[vector, Term::VOID]))
    }

    fn at_any_index(&mut self, vector: Term, action: impl FnOnce(&mut Self, Term)) {
        let (terms, outside) = (self.terms, self.run.path.len());
        let index = terms.symbol(Sort::Int);
        self.run.path.extend([terms.at_most(terms.number(0), index), terms.below(index, terms.length(vector))]);
        action(self, terms.integer(index));
        self.run.path.truncate(outside);
    }

    /// The relation of a vector whose elements are kept track of, the bare vector, and the instance that holds it.
    fn tracked(&self, vector: Term) -> Option<(usize, Term, Term)> {
        let node = self.terms.node(vector);
        let Op::Make(Made::Vector(relation)) = node.op else { return None };
        self.run.reading.is_none().then(|| (relation, node.operands[0], node.operands[1]))
    }

    /// Reads an element, or writes one if it is given.
    pub(super) fn access(&mut self, vector: Term, index: Term, written: Option<Term>) -> Option<Term> {
        let terms = self.terms;
        // A guard of the vector may run any code.
        self.forget();
        self.each_leaf(vector, &mut |executor, vector| match (executor.tracked(vector), written) {
            (Some((relation, _, holder)), Some(element)) => {
                executor.escape(element);
                executor.establish(relation, vec![index, element, holder]);
                Some(Term::VOID)
            }
            (Some((relation, _, holder)), None) => {
                let element = executor.fresh();
                executor.rely_on(relation, vec![index, element, holder]);
                Some(element)
            }
            (None, Some(element)) => Some(executor.unknown(&[vector, element])),
            (None, None) if terms.node(vector).is_tracked => Some(executor.unknown(&[vector])),
            // That of an immutable one gives a chaperone of the element.
            (None, None) => executor.fork(terms.is(Kind::MutableVector, vector), |executor, is_mutable| {
                Some(if is_mutable {
                    executor.unknown(&[])
                } else {
                    terms.intern(Op::Element, &[vector, terms.floor(index)])
                })
            }),
        })
    }

    /// An immutable vector with the elements that another has now.
    pub(super) fn immutable_copy(&mut self, vector: Term) -> Option<Term> {
        let (terms, copy) = (self.terms, self.unknown(&[]));
        let is_fixed = terms.has_tag((tag::FIXED_VECTOR, tag::FIXED_VECTOR), copy);
        self.assume(terms.all([is_fixed, terms.equal(terms.length(copy), terms.length(vector))]))?;
        self.each_leaf(vector, &mut |executor, vector| {
            if let Some((relation, _, holder)) = executor.tracked(vector) {
                let index = terms.floor(terms.intern(Op::Ghost(0), &[]));
                let premise = executor
                    .rely_on(relation, vec![terms.integer(index), terms.intern(Op::Element, &[copy, index]), holder]);
                executor.problem.universal.insert(premise, copy);
            }
            Some(copy)
        })
    }

    /// What reading a private field gives, if the instance holds `bare` there.
    pub(super) fn vector_in(&mut self, field: Place, instance: Term, bare: Term) -> Term {
        let (terms, relation) = (self.terms, self.relation_of(field));
        self.simplest(terms.choose(
            terms.is(Kind::Vector, bare),
            terms.make(Made::Vector(relation), &[bare, instance]),
            bare,
        ))
    }

    /// What an instance holds for a value that is put in a private field.
    pub(super) fn bare(&self, value: Term) -> Term {
        let tracked = self.terms.leaves(value).into_iter().filter_map(|leaf| Some((leaf, self.tracked(leaf)?.1)));
        let (old, new): (Vec<Term>, Vec<Term>) = tracked.unzip();
        self.terms.substitution(&old, &new)(value)
    }

    /// Puts a value in a private field of a new instance.
    pub(super) fn share(&mut self, field: Place, instance: Term, value: Term) {
        let (of_field, outside) = ((self.relation_of(field), instance), self.run.path.len());
        self.each_leaf(value, &mut |executor, vector| {
            let own = executor.tracked(vector).map(|(relation, _, holder)| (relation, holder));
            if own.is_none() {
                executor.escape(vector);
            }
            // Of any other vector, an element may be anything at any time.
            for (from, to) in [(own, of_field)].into_iter().chain(own.map(|own| (Some(of_field), own))) {
                executor.at_any_index(vector, |executor, index| {
                    let element = executor.fresh();
                    from.into_iter()
                        .for_each(|(relation, holder)| _ = executor.rely_on(relation, vec![index, element, holder]));
                    executor.establish(to.0, vec![index, element, to.1]);
                });
            }
            Some(Term::VOID)
        });
        self.run.path.truncate(outside);
    }
}
