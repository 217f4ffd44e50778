//! The facts that are tried for a relation. Any formula may be.

use scvc_core::table::Kind;

use super::Attempt;
use super::invariant::{Fact, Source};
use super::vocabulary::{distinct, measures_in, pairs};
use crate::induction::logic::{Made, Op, Term, tag};
use crate::induction::problem::Role;

pub const MOST_ARGUMENTS: usize = 3;
const MOST_OTHERS: usize = 8;
const MOST_QUANTITIES: usize = 12;
const MOST_FACTORS: usize = 4;
const MOST_CONDITIONS: usize = 8;

/// The values that a relation's facts are about.
pub struct Subjects {
    /// Each fact says something of one of these: of the results, if the relation has any, and else of the formals.
    pub own: Vec<Term>,
    pub others: Vec<Term>,
    /// How many values the result is, if that is not one.
    pub count: Option<usize>,
}

impl Subjects {
    fn all(&self) -> Vec<Term> {
        [&self.own[..], &self.others].concat()
    }

    /// Of some subjects of a result, the first few that stand for what the present call was given.
    pub fn arguments(&self, those: &[Term], outermost: &[Term]) -> Vec<Term> {
        let is_argument = |it: &Term| !self.own.contains(it) && !outermost.contains(it);
        those.iter().copied().filter(is_argument).take(MOST_ARGUMENTS).collect()
    }
}

pub fn facts(source: Source, formulas: impl IntoIterator<Item = Term>) -> impl Iterator<Item = Fact> {
    formulas.into_iter().map(move |formula| Fact { formula, source })
}

fn holds(known: &[Fact], formula: Term) -> bool {
    formula == Term::YES || known.iter().any(|fact| fact.formula == formula)
}

impl Attempt<'_, '_> {
    /// Puts a value for the parameter of a word.
    pub(super) fn say(&self, word: Term, value: Term) -> Term {
        self.terms.instantiation(&[value])(word)
    }

    /// The values that the clauses give for a formal.
    fn given(&self, relation: usize, formal: usize) -> Vec<Term> {
        self.problem.clauses_of(relation).flat_map(|clause| self.terms.leaves(clause.values[formal])).collect()
    }

    pub(super) fn subjects(&self, number: usize) -> Subjects {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let (mut own, mut others, mut count) = (relation.formals.clone(), Vec::new(), None);
        if let Role::Result(_) = relation.role {
            others = own.drain(..own.len() - 1).collect();
            let made = self.given(number, others.len()).into_iter().map(|value| terms.node(value).op.clone());
            count =
                made.filter_map(|op| if let Op::Make(Made::Values(count)) = op { Some(count) } else { None }).next();
            if let Some(count) = count {
                own = (0..count).map(|index| terms.field(Made::Values(count), index, own[0])).collect();
            }
        }
        own.extend(&relation.parts);
        if let Role::Elements = relation.role {
            own.pop();
        }
        for &value in relation.scope.iter().filter(|&&value| !terms.node(value).is_ground) {
            others.extend((others.len() < MOST_OTHERS && !others.contains(&value)).then_some(value));
        }
        Subjects { own, others, count }
    }

    /// The first guesses: what kind of value each subject is.
    pub(super) fn kinds(&self, number: usize, subjects: &Subjects) -> Vec<Fact> {
        use Kind::*;
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let mut all =
            Vec::from_iter(subjects.count.zip(relation.formals.last()).map(|(count, &it)| terms.is_values(count, it)));
        for value in subjects.all() {
            let types = self.vocabulary.types.iter().map(|&tags| terms.has_tag(tags, value));
            let kinds: Vec<Term> = [ExactInteger, Real, List, Vector, String]
                .map(|it| terms.is(it, value))
                .into_iter()
                .chain(types)
                .collect();
            all.extend(&kinds);
            if subjects.own.contains(&value) {
                let (is_false, is_fixed) =
                    (terms.is(False, value), terms.has_tag((tag::FIXED_VECTOR, tag::FIXED_VECTOR), value));
                all.extend([Pair, MutableVector, Char].map(|kind| terms.is(kind, value)));
                all.extend(
                    [is_fixed, terms.not(is_false)]
                        .into_iter()
                        .chain(kinds.into_iter().map(|kind| terms.any([is_false, kind]))),
                );
            }
        }
        self.as_guesses(
            number,
            if let Role::Variables = relation.role { Source::Divisible } else { Source::Plain },
            all,
        )
    }

    /// Where a measure gets stuck, it is of interest what does not hold.
    fn as_guesses(&self, relation: usize, source: Source, mut formulas: Vec<Term>) -> Vec<Fact> {
        if let Role::Stuck = self.problem.relations[relation].role {
            formulas.extend(formulas.clone().into_iter().map(|formula| self.terms.not(formula)));
        }
        facts(source, formulas).collect()
    }

    /// The next: which of the contracts' predicates hold of each subject, and which of their functions give integers.
    pub(super) fn properties(&self, number: usize, subjects: &Subjects, kinds: &[Fact]) -> Vec<Fact> {
        let (terms, words) = (self.terms, &self.vocabulary);
        let (mut predicates, mut integers) = (Vec::new(), Vec::new());
        for value in subjects.all() {
            let is = |kind| holds(kinds, terms.is(kind, value));
            let suits = |formula: &Term| {
                measures_in(terms, &[*formula]).into_iter().map(|number| &self.inference.measures[number]).all(
                    |measure| {
                        if measure.scan.is_some() {
                            is(Kind::Vector)
                        } else {
                            measure.descends.is_empty() || !is(Kind::Real)
                        }
                    },
                )
            };
            let is_integer =
                words.functions.iter().map(|&it| terms.is(Kind::ExactInteger, self.say(it, value))).filter(suits);
            // A function such as the least key may be defined only of nodes, and a sum only of lists.
            let is_node = terms.any([terms.is(Kind::Pair, value), terms.has_tag((tag::STRUCT, i32::MAX), value)]);
            let is_lemma = matches!(self.problem.relations[number].role, Role::Truth);
            let conditions = [Term::YES, is_node, terms.is(Kind::List, value)];
            let conditions = &conditions[..if is_lemma { 3 } else { 1 }];
            integers.extend(is_integer.flat_map(|it| conditions.iter().map(move |&when| terms.implies(when, it))));
            if subjects.own.contains(&value) {
                let said = words.predicates.iter().map(|&it| self.say(it, value));
                predicates.extend(said.chain(self.like_known_calls(value)).filter(suits));
            }
        }
        [self.as_guesses(number, Source::Divisible, predicates), self.as_guesses(number, Source::Plain, integers)]
            .concat()
    }

    /// Each predicate that the program calls with further arguments, of this value and those arguments.
    pub(super) fn like_known_calls(&self, value: Term) -> Vec<Term> {
        let (terms, measures) = (self.terms, self.inference.measures);
        let like = |&call: &Term| {
            let call = terms.node(call);
            let Op::Call(number, _) = call.op else { return None };
            let (subject, mut arguments) = (measures[number].subject()?, call.operands.to_vec());
            arguments[subject] = value;
            measures[number].is_test(terms).then(|| terms.is_true(terms.intern(call.op.clone(), &arguments)))
        };
        distinct(self.vocabulary.calls.iter().filter_map(like), usize::MAX)
    }

    /// The guesses that suit the kinds which hold, and the quantities to find equations among.
    pub(super) fn further_guesses(
        &self,
        relation: usize,
        subjects: &Subjects,
        kinds: &[Fact],
    ) -> (Vec<Fact>, Vec<Term>) {
        let terms = self.terms;
        let is = |kind, value| holds(kinds, terms.is(kind, value));
        let quantities_of = |&value: &Term| {
            let has_length = [Kind::List, Kind::Vector, Kind::String].into_iter().any(|kind| is(kind, value));
            let numbers = [value].into_iter().chain(self.vocabulary.functions.iter().map(|&it| self.say(it, value)));
            let numbers = numbers.filter(|&number| is(Kind::ExactInteger, number)).map(|number| terms.floor(number));
            let all = numbers.chain(has_length.then(|| terms.length(value)));
            all.filter(|&it| terms.node(it).symbols <= self.problem.relations[relation].symbols).collect::<Vec<_>>()
        };
        let own = distinct(subjects.own.iter().flat_map(quantities_of), MOST_QUANTITIES).len();
        let mut quantities = distinct(subjects.all().iter().flat_map(quantities_of), MOST_QUANTITIES);
        let of_state = if matches!(self.problem.relations[relation].role, Role::Variables) {
            Source::Divisible
        } else {
            Source::Plain
        };
        let mut all: Vec<Fact> = facts(of_state, self.bounds(own, &quantities)).collect();
        let (scalars, data): (Vec<Term>, Vec<Term>) = subjects.all().into_iter().partition(|&it| is(Kind::Real, it));
        all.extend(facts(Source::Divisible, self.with_further_arguments(subjects, &data, &quantities)));
        all.extend(facts(Source::Plain, self.goals_of(relation)));
        all.extend(facts(Source::Plain, self.tested_by(relation)));
        all.extend(self.laws(relation));
        all.extend(self.inductive_guesses(relation, subjects, (&scalars, &data)));
        let lists: Vec<Term> = data.iter().copied().filter(|&it| is(Kind::List, it)).collect();
        all.extend(self.guesses_at_extremes(relation, subjects, (&scalars, &lists)));
        all.extend(facts(Source::Plain, self.constants(relation).into_iter().map(|choices| terms.any(choices))));
        if self.vocabulary.has_products && matches!(self.problem.relations[relation].role, Role::Arguments(_)) {
            let integers = scalars.iter().map(|&it| terms.floor(it)).filter(|it| quantities.contains(it));
            let integers = distinct(integers.filter(|&it| terms.node(it).op == Op::Floor), MOST_FACTORS);
            let products = (0..integers.len())
                .flat_map(|at| integers[at..].iter().map(|&it| terms.times(integers[at], it)).collect::<Vec<_>>());
            quantities.extend(products);
        }
        (all, if own > 0 { quantities } else { Vec::new() })
    }

    /// Bounds on the first `own` quantities, and on their differences from the others.
    fn bounds(&self, own: usize, quantities: &[Term]) -> Vec<Term> {
        let (terms, mut bounds) = (self.terms, Vec::new());
        for (index, &quantity) in quantities[..own].iter().enumerate() {
            for other in
                quantities[index + 1..].iter().chain(&self.vocabulary.thresholds).copied().chain([terms.number(0)])
            {
                for limit in [-1, 0, 1].map(|slack| terms.plus(other, terms.number(slack))) {
                    bounds.extend([terms.at_most(quantity, limit), terms.at_most(limit, quantity)]);
                }
            }
        }
        bounds
    }

    /// Each predicate with one further argument, of a subject and of another subject or a quantity.
    fn with_further_arguments(&self, subjects: &Subjects, data: &[Term], quantities: &[Term]) -> Vec<Term> {
        let (terms, mut all) = (self.terms, Vec::new());
        let is_new = |&quantity: &Term| !subjects.all().iter().any(|&it| quantity == terms.floor(it));
        let further =
            subjects.all().into_iter().chain(quantities.iter().copied().filter(is_new).map(|it| terms.integer(it)));
        let further: Vec<Term> = further.collect();
        for &number in &self.vocabulary.measures {
            let Some(at) = self.with_ghosts(number, Term::VOID).and_then(|it| match it[..] {
                [first, _] => Some(usize::from(first != Term::VOID)),
                _ => None,
            }) else {
                continue;
            };
            for &value in data {
                let holds = |other| self.holds(number, &if at == 0 { [value, other] } else { [other, value] });
                let others = if subjects.own.contains(&value) { &further } else { &subjects.own };
                all.extend(others.iter().copied().filter(|&other| other != value).map(holds));
            }
        }
        all
    }

    /// A recursion that gives Booleans tests its arguments, perhaps for one of the contracts' predicates.
    fn tested_by(&self, number: usize) -> Vec<Term> {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let (Role::Result(_), [arguments @ .., result]) = (&relation.role, &relation.formals[..]) else {
            return Vec::new();
        };
        let is_test = [Term::TRUE, Term::FALSE].iter().all(|it| self.given(number, arguments.len()).contains(it));
        let said = pairs(&self.vocabulary.predicates, arguments).map(|(&word, &argument)| self.say(word, argument));
        said.filter(|_| is_test).map(|holds| terms.implies(terms.is_true(*result), holds)).collect()
    }

    /// What the obligations ask of a recursion's result. Of the result it is asked with the arguments of any call in
    /// the stead of the outermost one's. Of the arguments it is asked as if each were the result, or one off that.
    fn goals_of(&self, number: usize) -> Vec<Term> {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let of_result = if let Role::Arguments(result) = relation.role { result } else { number };
        let Role::Result(outermost) = &self.problem.relations[of_result].role else { return Vec::new() };
        let Some(&result) = outermost.last() else { return Vec::new() };
        let parts = self.entry.obligations.iter().flat_map(|it| terms.conjuncts(it.goal));
        let goals: Vec<Term> =
            parts.filter(|&goal| !terms.node(result).is_ground && terms.mentions(goal, result)).collect();
        let mut renamings: Vec<(Vec<Term>, Vec<Term>)> = Vec::new();
        if of_result == number {
            let pairs = outermost.iter().copied().zip(relation.formals.iter().copied());
            renamings.push(pairs.filter(|pair| !terms.node(pair.0).is_ground).unzip());
            renamings.push((vec![result], Vec::from_iter(relation.formals.last().copied())));
        }
        for &formal in relation.formals.iter().filter(|_| of_result != number) {
            let near = [-1, 1].map(|step| terms.integer(terms.plus(terms.floor(formal), terms.number(step))));
            renamings.extend([formal].into_iter().chain(near).map(|value| (vec![result], vec![value])));
        }
        renamings.iter().flat_map(|(old, new)| goals.iter().copied().map(terms.substitution(old, new))).collect()
    }

    /// For each formal that tells a state, that it is each of the constants which it is given.
    fn constants(&self, number: usize) -> Vec<Vec<Term>> {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let tells_state = |value: &Term| match (&terms.node(*value).op, &relation.role) {
            (Op::Atom(tag::SYMBOL, _), Role::Arguments(_)) | (Op::Atom(..), Role::Variables) => true,
            (Op::Integer, Role::Variables) => terms.node(*value).is_ground,
            _ => false,
        };
        let choices = relation.formals.iter().enumerate().map(|(index, &formal)| {
            let mut constants: Vec<Term> = self.given(number, index).into_iter().filter(tells_state).collect();
            constants.sort_unstable();
            constants.dedup();
            constants.into_iter().map(|constant| terms.equal(formal, constant)).collect::<Vec<_>>()
        });
        choices.filter(|choices| !choices.is_empty()).collect()
    }

    /// What to try for facts that were dropped: their parts, and the facts themselves in each state or for each kind of
    /// argument. Most guesses that fail where the relation is first reached are simply about something else.
    pub(super) fn weaker_guesses(&self, number: usize, dropped: &[Fact], is_first: bool) -> Vec<Fact> {
        let (terms, relation) = (self.terms, &self.problem.relations[number]);
        let states = self.constants(number);
        let mut conditions: Vec<Term> = states.concat().into_iter().take(MOST_CONDITIONS).collect();
        if is_first && conditions.is_empty() {
            return Vec::new();
        }
        if let (Role::Result(_), [arguments @ .., _]) = (&relation.role, &relation.formals[..]) {
            for &argument in arguments {
                let tests = self.vocabulary.tests.iter().map(|&test| self.say(test, argument));
                let is_node = terms.has_tag((tag::STRUCT, i32::MAX), argument);
                conditions
                    .extend(tests.flat_map(|test| [test, terms.not(test)]).map(|test| terms.implies(is_node, test)));
            }
        }
        conditions.extend(states.iter().filter(|it| it.len() == 1).map(|it| terms.not(it[0])));
        let mut weaker = Vec::new();
        for fact in dropped.iter().filter(|fact| fact.source == Source::Divisible) {
            weaker.extend(
                conditions.iter().take(2 * MOST_CONDITIONS).map(|&condition| terms.implies(condition, fact.formula)),
            );
            if let Some((number, arguments)) = self.as_predicate_call(fact.formula).filter(|_| !is_first) {
                let body = terms.instantiation(&arguments)(terms.is_true(self.inference.measures[number].value));
                weaker.extend(
                    terms.requirements(body).into_iter().map(|(condition, part)| terms.implies(condition, part)),
                );
            }
        }
        facts(Source::Plain, weaker).collect()
    }

    /// The measure and the arguments, if a formula says that a call is true.
    pub(super) fn as_predicate_call(&self, formula: Term) -> Option<(usize, Vec<Term>)> {
        let equation = self.terms.node(self.terms.not(formula));
        let call = self.terms.node(*equation.operands.first().filter(|_| equation.op == Op::Equal)?);
        let Op::Call(number, _) = call.op else { return None };
        (equation.operands[1] == Term::FALSE).then(|| (number, call.operands.to_vec()))
    }
}
