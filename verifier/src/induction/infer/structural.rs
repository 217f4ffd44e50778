//! The guesses that make a contract's predicate strong enough for induction over a data structure.
//!
//! A contract says that the result is ordered. Putting that result under a node needs more: that it keeps to whatever
//! bounds the arguments kept to, or that its [first key](super::first_key) is one of theirs.

use scvc_core::table::{Comparison, Kind};

use super::Attempt;
use super::guess::Subjects;
use super::invariant::{Fact, Source};
use super::vocabulary::Key;
use crate::induction::logic::{Op, Term};
use crate::induction::problem::Role;

/// A measure with more parameters gets no ghosts.
const MOST_PARAMETERS: usize = 4;

/// All of some values, and each alone.
pub fn selections(values: &[Term]) -> Vec<Vec<Term>> {
    let each = values.iter().map(|&value| vec![value]).filter(|_| values.len() > 1);
    [values.to_vec()].into_iter().chain(each).collect()
}

impl Attempt<'_, '_> {
    /// `scalars` are the subjects that are numbers, and `data` the others.
    pub(super) fn inductive_guesses(
        &self,
        relation: usize,
        subjects: &Subjects,
        (scalars, data): (&[Term], &[Term]),
    ) -> Vec<Fact> {
        let outermost = match &self.problem.relations[relation].role {
            Role::Result(outermost) => outermost,
            Role::Arguments(_) => return self.ahead_of_first(&subjects.own, data),
            _ => return Vec::new(),
        };
        let (elements, wholes) = (subjects.arguments(scalars, outermost), subjects.arguments(data, outermost));
        let measures = self.vocabulary.measures.iter().map(|&number| (number, &self.inference.measures[number]));
        let selectors =
            measures.filter(|(_, measure)| !measure.is_written && !measure.is_predicate && measure.parameters == 1);
        let selected = selectors
            .flat_map(|(number, it)| wholes.iter().map(move |&whole| it.value_of(self.terms, number, &[whole])));
        let selected: Vec<Term> = selected.collect();
        let bounds = [&subjects.own[..], &selected, if selected.is_empty() { &[] } else { &elements }].concat();
        let mut facts = Vec::new();
        for &result in &subjects.own {
            // A measure that picks a part of its argument gives an element, of whatever kind.
            let is_scalar = scalars.contains(&result) || (outermost.is_empty() && !self.builds(relation));
            for &number in &self.vocabulary.measures {
                let formulas = self.preserved(number, (result, is_scalar), (&elements, &wholes), &bounds);
                facts.extend(formulas.into_iter().map(|formula| Fact { formula, source: Source::Quantified(number) }));
            }
            if !is_scalar {
                let formulas = [self.first_keys(result, &elements, &wholes), self.keys_as_built(relation, result)];
                facts.extend(formulas.concat().into_iter().map(|formula| Fact { formula, source: Source::Plain }));
            }
        }
        facts
    }

    /// Whether some clause gives a relation a new object.
    fn builds(&self, relation: usize) -> bool {
        let results = self.problem.results_of(self.terms, relation);
        results.into_iter().any(|result| matches!(self.terms.node(result).op, Op::Make(_)))
    }

    /// The part of a further argument that a predicate compares, about the first parameter. It is mostly all of it.
    pub(super) fn bound_in(&self, number: usize, index: usize) -> Key {
        let (terms, hole, bound) = (self.terms, self.terms.parameter(0), self.terms.parameter(index));
        let compared = |pick: fn(&Op) -> bool| {
            let found = terms.find(&[self.inference.measures[number].value], |node| pick(&node.op));
            let operands = found.into_iter().flat_map(|it| terms.node(it).operands.to_vec());
            operands.filter(|&it| terms.mentions(it, bound)).collect::<Vec<_>>()
        };
        let (numbers, others) = (compared(|op| matches!(op, Op::Compare(_))), compared(|op| *op == Op::Floor));
        let is_number = !numbers.is_empty() || others.is_empty();
        let is_part = |it: &&Term| matches!(terms.node(**it).op, Op::Field(..)) || !is_number;
        let part = if is_number { &numbers } else { &others }.iter().find(is_part).copied();
        let key = part.map_or(hole, terms.substitution(&[bound], &[hole]));
        // Comparing characters, strings or symbols raises for another kind of bound, and gets stuck on a mutable one.
        let measure = &self.inference.measures[number];
        let kinds =
            terms.find(&[measure.returns], |node| matches!(node.op, Op::HasTag(_)) && node.operands[0] == bound);
        let flaws = terms.find(&[measure.is_stuck], |node| matches!(node.op, Op::Has(_)) && node.operands[0] == bound);
        let fits = terms.all(kinds.into_iter().take(1).chain(flaws.into_iter().map(|it| terms.not(it))));
        let is_node = if is_number { Term::YES } else { terms.substitution(&[bound], &[hole])(fits) };
        Key { is_node, element: hole, key, is_number }
    }

    /// A predicate's arguments: a ghost for each but its subject. `None` if it has no others, or too many.
    pub(super) fn with_ghosts(&self, number: usize, subject: Term) -> Option<Vec<Term>> {
        let measure = &self.inference.measures[number];
        let at = measure.descends.first().copied().filter(|_| {
            measure.descends.len() == 1
                && measure.is_test(self.terms)
                && (2..=MOST_PARAMETERS).contains(&measure.parameters)
        })?;
        let argument = |index| if index == at { subject } else { self.terms.intern(Op::Ghost(index), &[]) };
        Some((0..measure.parameters).map(argument).collect())
    }

    pub(super) fn holds(&self, number: usize, arguments: &[Term]) -> Term {
        self.terms.is_true(self.inference.measures[number].value_of(self.terms, number, arguments))
    }

    /// For each field of a node, what a predicate asks of that field alone, given its ghosts.
    fn element_conditions(&self, number: usize) -> Vec<Term> {
        let (terms, hole) = (self.terms, self.terms.parameter(0));
        let node = terms.named("a node".into(), None);
        let Some(arguments) = self.with_ghosts(number, node) else { return Vec::new() };
        let body = terms.instantiation(&arguments)(terms.is_true(self.inference.measures[number].value));
        let parts: Vec<Term> = terms.requirements(body).into_iter().map(|it| it.1).collect();
        let condition = |field: Term| {
            let about_field = parts.iter().map(|&part| terms.substitution(&[field], &[hole])(part));
            let is_local = |&part: &Term| {
                terms.find(&[part], |it| matches!(it.op, Op::Call(..))).is_empty() && !terms.mentions(part, node)
            };
            let condition = terms.all(about_field.filter(|&part| terms.mentions(part, hole)).filter(is_local));
            (!terms.find(&[condition], |it| matches!(it.op, Op::Ghost(_))).is_empty()).then_some(condition)
        };
        terms
            .find(&parts, |it| matches!(it.op, Op::Field(..)) && terms.mentions(it.operands[0], node))
            .into_iter()
            .filter_map(condition)
            .collect()
    }

    /// For any further arguments of a predicate: if the arguments satisfy it, as wholes or as elements, so does the
    /// result. A result may also be within one of some `bounds`, such as another result.
    fn preserved(
        &self,
        number: usize,
        (result, is_scalar): (Term, bool),
        (elements, wholes): (&[Term], &[Term]),
        bounds: &[Term],
    ) -> Vec<Term> {
        let (terms, conditions) = (self.terms, self.element_conditions(number));
        let Some(of_result) = self.with_ghosts(number, result) else { return Vec::new() };
        let holds_of = |&whole: &Term| self.with_ghosts(number, whole).map(|arguments| self.holds(number, &arguments));
        let mut conclusions: Vec<Term> =
            conditions.iter().filter(|_| is_scalar).map(|&it| self.say(it, result)).collect();
        if !is_scalar {
            conclusions.push(self.holds(number, &of_result));
            for &ghost in of_result.iter().filter(|&&it| it != result) {
                let others = bounds.iter().filter(|&&other| other != result);
                conclusions.extend(
                    others.map(|&other| terms.substitution(&[ghost], &[other])(self.holds(number, &of_result))),
                );
            }
        }
        // Unless the contracts admit them, the solver is told nothing of the order of other numbers.
        let is_ordered = |(index, &ghost): (usize, &Term)| match self.bound_in(number, index) {
            bound if !bound.is_number => terms.implies(terms.is_true(ghost), self.say(bound.is_node, ghost)),
            _ if self.vocabulary.has_reals => Term::YES,
            bound => {
                let key = bound.of(terms, ghost);
                terms.implies(terms.is(Kind::Number, key), terms.is(Kind::ExactInteger, key))
            }
        };
        let are_ordered = terms.all(of_result.iter().enumerate().filter(|it| *it.1 != result).map(is_ordered));
        let mut formulas = Vec::new();
        for chosen in selections(wholes) {
            // An element need not be a number: its key may be a part of it.
            let others = elements.iter().chain(wholes.iter().filter(|it| !chosen.contains(it)));
            let of_elements = others.flat_map(|&element| conditions.iter().map(move |&it| self.say(it, element)));
            let selected = bounds.iter().filter(|&&it| matches!(terms.node(it).op, Op::Call(..)));
            let are_selected =
                selected.flat_map(|&bound| elements.iter().map(move |&it| terms.compare(Comparison::Equal, it, bound)));
            for of_element in [Term::YES].into_iter().chain(of_elements).chain(are_selected) {
                let premise = terms.all(chosen.iter().filter_map(holds_of).chain([of_element, are_ordered]));
                formulas.extend(conclusions.iter().map(|&conclusion| terms.implies(premise, conclusion)));
            }
        }
        // The other way round, for a search: what the result has, an argument had.
        for chosen in selections(wholes).into_iter().filter(|_| !is_scalar && of_result.len() == 2) {
            let (ghost, others) =
                (of_result[usize::from(of_result[0] == result)], wholes.iter().filter(|it| !chosen.contains(it)));
            for is_element in
                [Term::NO].into_iter().chain(elements.iter().chain(others).map(|&it| terms.equal(ghost, it)))
            {
                let sources = terms.any(chosen.iter().filter_map(holds_of).chain([is_element]));
                formulas.push(terms.implies(self.holds(number, &of_result), sources));
            }
        }
        formulas
    }
}
