//! The guesses about the key at the front of a list or at the root of a tree, which a predicate compares with its neighbour.

use scvc_core::table::Comparison;

use super::Attempt;
use super::guess::MOST_ARGUMENTS;
use super::invariant::{Fact, Source};
use super::structural::selections;
use super::vocabulary::pairs;
use crate::induction::logic::Term;

/// With more, as where a tree is rotated, a guess that names them all costs much and seldom helps.
const MOST_BRANCHES: usize = 6;

impl Attempt<'_, '_> {
    /// The result's first element is the first of an argument or is an argument, or its key is beyond such a one's.
    pub(super) fn first_keys(&self, result: Term, elements: &[Term], wholes: &[Term]) -> Vec<Term> {
        let (terms, mut formulas) = (self.terms, Vec::new());
        for key in &self.vocabulary.keys {
            let own = self.say(key.element, result);
            for comparison in [None, Some(Comparison::AtMost), Some(Comparison::AtLeast)] {
                let is_beyond = |other| comparison.map(|how| key.compare(terms, how, other, self.say(key.key, own)));
                let is_like = |element| is_beyond(self.say(key.key, element)).unwrap_or(terms.equal(element, own));
                let is_first_of =
                    |&whole: &Term| terms.all([self.say(key.is_node, whole), is_like(self.say(key.element, whole))]);
                for chosen in selections(wholes) {
                    let others = elements.iter().chain(wholes.iter().filter(|it| !chosen.contains(it)));
                    let as_keys = others.clone().filter(|it| elements.contains(it) == key.is_number);
                    let as_keys = as_keys.filter_map(|&it| is_beyond(it));
                    for is_other in [Term::NO].into_iter().chain(others.map(|&it| is_like(it))).chain(as_keys) {
                        let sources = terms.any(chosen.iter().map(is_first_of).chain([is_other]));
                        formulas.push(terms.implies(self.say(key.is_node, result), sources));
                    }
                }
            }
        }
        formulas
    }

    /// The result's first key is one of those that the recursion's branches give it, as where a list is mapped.
    pub(super) fn keys_as_built(&self, number: usize, result: Term) -> Vec<Term> {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let built = self.problem.clauses_of(number).map(|it| terms.substitution(&relation.formals, &it.values)(result));
        let built: Vec<Term> = built.flat_map(|value| terms.leaves(value)).collect();
        let mut formulas = Vec::new();
        for &key in self.vocabulary.keys.iter().filter(|_| built.len() <= MOST_BRANCHES) {
            let is_its = |&node: &Term| {
                // A branch that reads an argument's element has found that argument to be a node.
                let own = key.of(terms, node);
                let read = pairs(&self.vocabulary.keys, &relation.formals)
                    .filter(|(key, it)| terms.mentions(own, self.say(key.element, **it)));
                let are_nodes = read.chain([(&key, &node)]).map(|(key, &it)| self.say(key.is_node, it));
                terms.all(are_nodes.chain([terms.equal(own, key.of(terms, result))]))
            };
            let choices = built.iter().map(is_its).filter(|&it| terms.node(it).symbols <= relation.symbols);
            formulas.push(terms.implies(self.say(key.is_node, result), terms.any(choices)));
        }
        formulas
    }

    /// One argument, as an element, belongs in front of another.
    pub(super) fn ahead_of_first(&self, arguments: &[Term], data: &[Term]) -> Vec<Fact> {
        let (terms, mut facts) = (self.terms, Vec::new());
        let wholes: Vec<Term> = arguments.iter().copied().filter(|it| data.contains(it)).take(MOST_ARGUMENTS).collect();
        for (&key, &whole) in pairs(&self.vocabulary.keys, &wholes) {
            let is_element = |it: &&Term| **it != whole && data.contains(it) != (key.key == terms.parameter(0));
            for &element in arguments.iter().filter(is_element).take(MOST_ARGUMENTS) {
                for how in [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater] {
                    let is_ahead = key.compare(terms, how, self.say(key.key, element), key.of(terms, whole));
                    let formula = terms.implies(self.say(key.is_node, whole), is_ahead);
                    facts.push(Fact { formula, source: Source::Plain });
                }
            }
        }
        facts
    }
}
