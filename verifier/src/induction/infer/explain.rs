//! Saying which branch and which part of a predicate could not be shown.
//!
//! Where a value is the result of a recursion, the obligation itself shows little. The cause is then in the clause that
//! refuted the same fact about that result.

use scvc_core::{Program, SiteId};

use super::invariant::{Fact, Source};
use super::vocabulary::measures_in;
use super::{Attempt, Exhausted};
use crate::induction::logic::{Op, Term};
use crate::induction::problem::{Obligation, Role};

/// How many calls of predicates and of recursions are looked into.
const DEEPEST: usize = 8;
const LONGEST_QUOTATION: usize = 60;

/// A goal that does not follow, about a value.
#[derive(Clone, Copy)]
pub struct Refutation {
    hypothesis: Term,
    goal: Term,
    value: Option<Term>,
}

/// In the order in which the facts were dropped, each after its relation.
pub type Refutations = Vec<(usize, Fact, Refutation)>;

#[derive(Default)]
struct Explanation {
    branch: Option<SiteId>,
    part: Option<SiteId>,
}

impl Attempt<'_, '_> {
    pub(super) fn note_refutation(&mut self, case: usize, fact: Fact, hypothesis: Term, goal: Term) {
        let case = &self.cases[case];
        if matches!(self.problem.relations[case.clause.relation].role, Role::Result(_)) {
            self.refutations.push((case.clause.relation, fact, Refutation { hypothesis, goal, value: case.whole }));
        }
    }

    /// The index of the refutation that lost a formula about some recursion's result. If its predicate has further
    /// arguments, that is of the last fact with ghosts, since the weakest of those lasts longest.
    fn cause_of(&self, formula: Term) -> Option<usize> {
        let (terms, measures) = (self.terms, measures_in(self.terms, &[formula]));
        let outermost = |relation: usize| match &self.problem.relations[relation].role {
            Role::Result(outermost) => {
                outermost.last().filter(|&&result| terms.mentions(formula, result)).map(|_| outermost)
            }
            _ => None,
        };
        let is_last_with_ghosts = |&(relation, fact, _): &(usize, Fact, _)| {
            let is_left = self
                .invariants
                .get(&relation)
                .is_some_and(|it| it.facts.iter().any(|other| other.source == fact.source));
            matches!(fact.source, Source::Quantified(it) if measures.first() == Some(&it))
                && !is_left
                && outermost(relation).is_some()
        };
        let says_it = |&(relation, fact, _): &(usize, Fact, _), as_part: bool| {
            outermost(relation).is_some_and(|outermost| {
                let instance = terms.substitution(&self.problem.relations[relation].formals, outermost)(fact.formula);
                instance == formula || (as_part && terms.requirements(instance).iter().any(|part| part.1 == formula))
            })
        };
        let last_that_says = |as_part| self.refutations.iter().rposition(|it| says_it(it, as_part));
        self.refutations
            .iter()
            .rposition(is_last_with_ghosts)
            .or_else(|| last_that_says(false))
            .or_else(|| last_that_says(true))
    }

    /// The reason why a contract's obligation is not met, if there is more to say than what the value may be.
    pub fn explain(&mut self, program: &Program, obligation: &Obligation) -> Option<String> {
        let refutation =
            Refutation { hypothesis: obligation.path, goal: obligation.goal, value: Some(obligation.value?) };
        let mut explanation = Explanation::default();
        self.look_into(refutation, &mut explanation, DEEPEST).ok()?;
        let quote = |site: SiteId| {
            let text = program.sources.text(program[site].span).split_whitespace().collect::<Vec<_>>().join(" ");
            let end = text.char_indices().nth(LONGEST_QUOTATION).map(|it| it.0);
            let text = end.map_or(text.clone(), |end| format!("{} ...", &text[..end]));
            text.starts_with(['(', '[']).then(|| format!("`{text}` on line {}", program.place(site).line))
        };
        match [explanation.branch, explanation.part].map(|site| site.and_then(quote)) {
            [Some(branch), Some(part)] => Some(format!("in the branch at {branch}, {part} could not be shown")),
            [Some(branch), None] => Some(format!("in the branch at {branch}, it could not be shown of the result")),
            [None, part] => Some(format!("{} could not be shown", part?)),
        }
    }

    fn is_possible(&mut self, formula: Term) -> Result<bool, Exhausted> {
        self.follows(formula, Term::NO).map(|is_refuted| !is_refuted)
    }

    /// Follows the choices of a value that a hypothesis allows, and gives what they end in.
    fn choose(
        &mut self,
        hypothesis: &mut Term,
        mut value: Term,
        branch: &mut Option<SiteId>,
    ) -> Result<Term, Exhausted> {
        let terms = self.terms;
        while let Some([test, yes, no]) = terms.as_choice(value) {
            let holds = self.is_possible(terms.all([*hypothesis, test]))?;
            let condition = if holds { test } else { terms.not(test) };
            (*hypothesis, value) = (terms.all([*hypothesis, condition]), if holds { yes } else { no });
            *branch = self.problem.branches.get(&condition).copied().or(*branch);
        }
        Ok(value)
    }

    fn look_into(
        &mut self,
        refutation: Refutation,
        explanation: &mut Explanation,
        depth: usize,
    ) -> Result<(), Exhausted> {
        let (terms, measures) = (self.terms, self.inference.measures);
        let mut hypothesis = terms.all([refutation.hypothesis, terms.not(refutation.goal)]);
        self.choose(&mut hypothesis, refutation.value.unwrap_or(Term::VOID), &mut explanation.branch)?;
        let (mut formula, mut origins, mut arguments) = (refutation.goal, &self.problem.origins, Vec::new());
        for _ in 0..depth {
            let mut failures = Vec::new();
            for (condition, part) in terms.requirements(formula) {
                let [condition, instance] = [condition, part].map(terms.instantiation(&arguments));
                let fails = terms.all([hypothesis, condition, terms.not(instance)]);
                if self.is_possible(fails)? {
                    let origin = origins.get(&part).or(origins.get(&terms.not(part))).copied();
                    failures.push((self.cause_of(instance), origin, fails, instance));
                }
            }
            // One lost fact takes others with it, so the earliest tells the most.
            let Some((cause, origin, fails, failed)) = failures.into_iter().min_by_key(|it| it.0.unwrap_or(usize::MAX))
            else {
                break;
            };
            (hypothesis, explanation.part) = (fails, origin.or(explanation.part));
            if let Some(cause) = cause {
                return self.look_into(self.refutations[cause].2, explanation, depth - 1);
            }
            let Some((number, mut given)) = self.as_predicate_call(failed) else { break };
            let Some(at) = measures[number].subject() else { break };
            given[at] = self.choose(&mut hypothesis, given[at], &mut None)?;
            if !matches!(terms.node(given[at]).op, Op::Make(_) | Op::Atom(..)) {
                break;
            }
            (formula, origins, arguments) = (terms.is_true(measures[number].value), &measures[number].origins, given);
        }
        Ok(())
    }
}
