//! What is believed of a relation, and weakening that until a clause is satisfied.
//!
//! Besides its guessed facts, an invariant has the linear equations that hold among some quantities in every
//! counter-model so far (Karr, 1976). Each new model that breaks one takes one away, so that ends too.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::{Attempt, Exhausted};
use crate::induction::logic::{Term, Terms};
use crate::solver::formula::Reply;

/// An invariant with so many facts gets no weaker ones for those that it loses.
const MOST_FACTS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Nothing takes its place when it is dropped.
    Plain,
    /// Its parts may, and so may the fact itself under a condition.
    Divisible,
    /// It has ghosts for the arguments of this measure.
    Quantified(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Fact {
    pub formula: Term,
    pub source: Source,
}

#[derive(Clone, Default)]
pub struct Invariant {
    pub formals: Vec<Term>,
    pub scope: Vec<Term>,
    /// See [`Relation::symbols`](crate::induction::problem::Relation::symbols).
    symbols: u32,
    pub facts: Vec<Fact>,
    quantities: Vec<Term>,
    /// A factor for each quantity and then a constant, whose sum is zero.
    equations: Vec<Vec<BigInt>>,
}

impl Invariant {
    pub fn quantified(&self) -> impl Iterator<Item = (Term, usize)> {
        self.facts.iter().filter_map(|it| {
            if let Source::Quantified(measure) = it.source { Some((it.formula, measure)) } else { None }
        })
    }

    /// All that it says without ghosts.
    pub fn plain(&self, terms: &Terms) -> Term {
        let facts = self.facts.iter().filter(|fact| !matches!(fact.source, Source::Quantified(_)));
        terms.all(facts.map(|fact| fact.formula).chain([self.equations_of(terms, &self.quantities)]))
    }

    fn equations_of(&self, terms: &Terms, quantities: &[Term]) -> Term {
        let sum = |factors: &Vec<BigInt>| {
            terms.sum(factors.iter().cloned().zip(quantities.iter().copied().chain([terms.number(1)])))
        };
        terms.all(self.equations.iter().map(|factors| terms.equal(sum(factors), terms.number(0))))
    }

    /// Starts with every equation, which no values satisfy.
    fn relate(&mut self, terms: &Terms, mut quantities: Vec<Term>) {
        quantities.retain(|&quantity| self.may_mention(terms, quantity));
        let unit = |one| (0..=quantities.len()).map(|index| BigInt::from(u8::from(index == one))).collect();
        self.equations = (0..=quantities.len()).map(unit).collect();
        self.quantities = quantities;
    }

    /// Keeps the combinations of the equations that these values of the quantities satisfy.
    fn admit(&mut self, values: &[BigInt]) {
        let error = |factors: &[BigInt]| {
            values.iter().zip(factors).map(|(a, b)| a * b).sum::<BigInt>() + &factors[values.len()]
        };
        let Some(broken) = self.equations.iter().rposition(|factors| !error(factors).is_zero()) else { return };
        let pivot = self.equations.remove(broken);
        for factors in &mut self.equations {
            let (own, other) = (error(factors), error(&pivot));
            factors.iter_mut().zip(&pivot).for_each(|(factor, pivot)| *factor = &*factor * &other - pivot * &own);
            let divisor = factors.iter().fold(BigInt::zero(), |divisor, factor| divisor.gcd(factor));
            factors.iter_mut().for_each(|factor| *factor /= &divisor);
        }
    }

    /// A fact about a symbol that changes while the relation is in use would be proved of one value and used of another.
    fn may_mention(&self, terms: &Terms, term: Term) -> bool {
        terms.node(term).symbols <= self.symbols
    }

    fn add(&mut self, terms: &Terms, facts: impl IntoIterator<Item = Fact>) -> bool {
        let before = self.facts.len();
        for fact in facts {
            if fact.formula != Term::YES
                && self.may_mention(terms, fact.formula)
                && self.facts.iter().all(|known| known.formula != fact.formula)
            {
                self.facts.push(fact);
            }
        }
        self.facts.len() > before
    }
}

impl Attempt<'_, '_> {
    /// Weakens the invariant of a case's relation until it satisfies the case, and tells whether that changed it.
    pub(super) fn satisfy(&mut self, case: usize) -> Result<bool, Exhausted> {
        let relation = self.cases[case].clause.relation;
        // A premise about all the elements of a vector may hold without any.
        let is_unreached = |(premise, relation): &(Term, usize)| {
            self.solved.contains(relation)
                && !self.invariants.contains_key(relation)
                && !self.problem.universal.contains_key(premise)
        };
        let unreached: Vec<Term> =
            self.premises_on(self.cases[case].clause.path).filter(is_unreached).map(|it| it.0).collect();
        let path = self.terms.substitution(&unreached, &vec![Term::NO; unreached.len()])(self.cases[case].clause.path);
        if path == Term::NO {
            return Ok(false);
        }
        let old = self.invariants.get(&relation).cloned();
        let mut invariant = match old.clone() {
            Some(known) => known,
            None if let Some(first) = self.first_guesses(case, path)? => first,
            None => return Ok(false),
        };
        let mut has_new_facts = false;
        loop {
            let dropped = self.filter(case, path, &mut invariant)?;
            let weaker = self.weaker_guesses(relation, &dropped, old.is_none());
            if invariant.facts.len() > MOST_FACTS || !invariant.add(self.terms, weaker) {
                break;
            }
            has_new_facts = true;
        }
        let has_changed = old.is_none_or(|old| old.facts != invariant.facts || old.equations != invariant.equations);
        if has_changed {
            self.invariants.insert(relation, invariant);
            for (index, other) in self.cases.iter_mut().enumerate() {
                let has_new_goals = has_new_facts && other.clause.relation == relation && index != case;
                other.is_met &= !other.needs.contains(&relation) && !has_new_goals;
            }
        }
        Ok(has_changed)
    }

    /// What kind of value each is decides which further guesses are worth making. Gives `None` if the path is impossible.
    fn first_guesses(&mut self, case: usize, path: Term) -> Result<Option<Invariant>, Exhausted> {
        let number = self.cases[case].clause.relation;
        let relation = &self.problem.relations[number];
        let mut invariant = Invariant {
            formals: relation.formals.clone(),
            scope: relation.scope.clone(),
            symbols: relation.symbols,
            ..Invariant::default()
        };
        let subjects = self.subjects(number);
        let absurd = Fact { formula: Term::NO, source: Source::Plain };
        invariant.add(self.terms, [absurd].into_iter().chain(self.kinds(number, &subjects)));
        let mut dropped = self.filter(case, path, &mut invariant)?;
        if invariant.facts.contains(&absurd) {
            return Ok(None);
        }
        let mut properties = Invariant { facts: Vec::new(), ..invariant.clone() };
        if properties.add(self.terms, self.properties(number, &subjects, &invariant.facts)) {
            dropped.extend(self.filter(case, path, &mut properties)?);
            invariant.add(self.terms, properties.facts);
        }
        let (facts, quantities) = self.further_guesses(number, &subjects, &invariant.facts);
        let is_about_own = |fact: &Fact| {
            subjects
                .own
                .iter()
                .chain(invariant.formals.last().filter(|_| subjects.count.is_some()))
                .any(|&own| self.terms.mentions(fact.formula, own))
        };
        dropped.retain(is_about_own);
        invariant.facts = invariant.facts.iter().copied().filter(is_about_own).collect();
        invariant.add(self.terms, facts.into_iter().chain(self.weaker_guesses(number, &dropped, true)));
        invariant.relate(self.terms, quantities);
        Ok(Some(invariant))
    }

    /// Drops the facts and equations that do not follow from a path, and gives those facts.
    fn filter(&mut self, case: usize, path: Term, invariant: &mut Invariant) -> Result<Vec<Fact>, Exhausted> {
        let (terms, mut dropped) = (self.terms, Vec::new());
        let mut instance = terms.substitution(&invariant.formals.clone(), &self.cases[case].clause.values);
        let mut goals: Vec<(Fact, Term)> = invariant.facts.iter().map(|&fact| (fact, instance(fact.formula))).collect();
        let quantities: Vec<Term> = invariant.quantities.iter().map(|&quantity| instance(quantity)).collect();
        let wanted =
            |goals: &[(Fact, Term)]| quantities.iter().copied().chain(goals.iter().map(|it| it.1)).collect::<Vec<_>>();
        let hypothesis = self.suppose(path, &wanted(&goals), self.depth)?;
        loop {
            let equations = invariant.equations_of(terms, &quantities);
            let goal = terms.all(goals.iter().map(|it| it.1).chain([equations]));
            match self.ask(goal, &wanted(&goals))? {
                Reply::Follows => break,
                // Equations with large factors are the likeliest cause.
                Reply::NotKnown if !invariant.equations.is_empty() => invariant.equations.clear(),
                Reply::NotKnown => {
                    goals.clear();
                    break;
                }
                Reply::CounterModel(values) => {
                    invariant.admit(&values[..quantities.len()]);
                    let mut truths = values[quantities.len()..].iter();
                    for (fact, goal) in
                        goals.extract_if(.., |_| truths.next().is_some_and(Zero::is_zero)).collect::<Vec<_>>()
                    {
                        self.note_refutation(case, fact, hypothesis, goal);
                        dropped.push(fact);
                    }
                }
            }
        }
        invariant.facts = goals.into_iter().map(|it| it.0).collect();
        Ok(dropped)
    }
}
