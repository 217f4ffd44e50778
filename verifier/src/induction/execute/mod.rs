//! The symbolic executor of induction, which turns code into [Horn clauses](super::problem).
//!
//! Unlike the engine, it keeps one formula for all paths, and runs every call in its caller's path. Where it comes
//! back into a function, that function gets a relation for its arguments and one for its result, as a loop gets an
//! invariant. A method that gives `None` has found that the code does not return.
//!
//! It has no heap. What it does not follow gives a new symbol, and what was handed to that [escapes](escape).

mod call;
mod contract;
mod entry;
mod escape;
mod expression;
mod measure;
mod primitive;
mod reading;
mod recursion;
mod state;
mod structs;
mod vector;
mod wrapper;

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Property, SiteId};

use super::logic::{Made, Term, Terms};
use super::private::Place;
use super::problem::{Clause, Entry, Measure, Obligation, Problem, Relation, Role};
use super::survey::{Mentioned, Survey};
use crate::engine::Findings;
use crate::solver::formula::Sort;
use crate::{CheckId, Config, Facts};

pub struct Executor<'p> {
    terms: &'p Terms,
    survey: &'p Survey<'p>,
    findings: &'p Findings,
    facts: Facts,
    options: &'p Config,
    pub measures: Vec<Measure>,
    definitions: measure::Definitions,
    /// A reading's path has this after it got stuck. The reading goes on, to see whether the code can still return.
    is_past_unknown: Term,
    profiles: FxHashMap<(Made, usize), recursion::Profile>,
    globals: entry::Globals,
    /// The relation of each private place.
    places: FxHashMap<Place, usize>,
    /// Of some functions, whether each leads to a target, and whether it may come to a recursion.
    leading: FxHashMap<SiteId, bool>,
    recurring: FxHashMap<SiteId, bool>,
    /// Whether calls are split at [wrappers](wrapper), and the wrappers at which some were.
    is_modular: bool,
    pub served: Vec<Term>,
    properties: RefCell<FxHashMap<(Term, Property), Option<bool>>>,
    escapes: escape::Escapes,
    /// The targets that code which was not run may come to, and that code.
    pub doubted: FxHashSet<CheckId>,
    skipped: Mentioned,
    locals: Vec<Term>,
    /// How many it has taken for the present entry, and may take.
    steps: usize,
    most_steps: usize,
    pub problem: Problem,
    entry: Entry,
    /// The procedures that are to become the entry's templates.
    vocabulary: Vec<Term>,
    run: Run,
}

/// What defining a measure sets aside.
#[derive(Default)]
struct Run {
    /// What is known on the way here.
    path: Vec<Term>,
    stack: Vec<recursion::Activation>,
    state: state::State,
    /// How many contracts are at work.
    monitoring: usize,
    trust: wrapper::Trust,
    /// Present if the code is being read as a function of the logic, and not run for its checks.
    reading: Option<reading::Reading>,
}

impl<'p> Executor<'p> {
    pub fn new(
        terms: &'p Terms,
        survey: &'p Survey<'p>,
        findings: &'p Findings,
        options: &'p Config,
        is_modular: bool,
    ) -> Self {
        Executor {
            terms,
            survey,
            findings,
            facts: findings.observations.facts(),
            options,
            measures: Vec::new(),
            definitions: measure::Definitions::new(terms),
            is_past_unknown: terms.symbol(Sort::Bool),
            profiles: FxHashMap::default(),
            globals: entry::Globals::default(),
            places: FxHashMap::default(),
            leading: FxHashMap::default(),
            recurring: FxHashMap::default(),
            is_modular,
            served: Vec::new(),
            properties: RefCell::default(),
            escapes: escape::Escapes::default(),
            doubted: FxHashSet::default(),
            skipped: Mentioned::default(),
            locals: vec![Term::ABSENT; survey.program.variables.len()],
            steps: 0,
            most_steps: usize::MAX,
            problem: Problem::default(),
            entry: Entry::default(),
            vocabulary: Vec::new(),
            run: Run::default(),
        }
    }

    fn fresh(&self) -> Term {
        self.terms.symbol(Sort::Value)
    }

    fn path(&self) -> Term {
        self.terms.all(self.run.path.iter().copied())
    }

    /// The formula without what the end of the path plainly says.
    fn decide(&self, formula: Term) -> Term {
        const FURTHEST: usize = 128;
        let known = &self.run.path[self.run.path.len().saturating_sub(FURTHEST)..];
        let (terms, denial) = (self.terms, self.terms.not(formula));
        let holds = |part: Term| known.contains(&part) || terms.follows_from_tag(part, known);
        if terms.conjuncts(denial).into_iter().all(holds) {
            return Term::NO;
        }
        let parts = terms.conjuncts(formula).into_iter().filter(|&part| !holds(part));
        terms.all(parts.map(|part| if holds(terms.not(part)) { Term::NO } else { part }))
    }

    /// The value without the choices that the path has made.
    fn simplest(&self, value: Term) -> Term {
        match self.terms.as_choice(value).map(|[test, yes, no]| (self.decide(test), yes, no)) {
            Some((Term::YES, branch, _) | (Term::NO, _, branch)) => self.simplest(branch),
            _ => value,
        }
    }

    fn assume(&mut self, formula: Term) -> Option<()> {
        let formula = self.decide(formula);
        self.run.path.extend(self.terms.conjuncts(formula));
        (formula != Term::NO).then_some(())
    }

    /// Runs `next` where the test holds and where it does not, and joins the two.
    fn fork(&mut self, test: Term, mut next: impl FnMut(&mut Self, bool) -> Option<Term>) -> Option<Term> {
        if let decided @ (Term::YES | Term::NO) = self.decide(test) {
            return next(self, decided == Term::YES);
        }
        self.steps += 1;
        self.publish();
        let (terms, start, before) = (self.terms, self.run.path.len(), self.run.state.clone());
        let conditions = [(true, test), (false, terms.not(test))];
        let ends = conditions.map(|(holds, condition)| {
            self.run.state = before.clone();
            let stuck = self.stuck_count();
            self.run.path.extend(terms.conjuncts(condition));
            let inside = self.run.path.len();
            let value = next(self, holds);
            self.publish();
            if value.is_none() {
                self.forget_stuck_after(stuck);
            }
            let learnt = terms.all(self.run.path.drain(start..).skip(inside - start));
            value.map(|value| (value, condition, learnt, std::mem::take(&mut self.run.state)))
        });
        match ends {
            [Some((yes, _, if_yes, first)), Some((no, _, if_no, second))] => {
                self.run.state = first.shared_with(&second);
                self.assume(terms.choose(test, if_yes, if_no))?;
                self.note_choice([yes, no]);
                Some(terms.choose(test, yes, no))
            }
            [only, None] | [None, only] => {
                let (value, condition, learnt, state) = only?;
                self.run.state = state;
                self.assume(terms.all([condition, learnt])).map(|()| value)
            }
        }
    }

    /// Goes on with each value that a choice ends in.
    fn each_leaf(&mut self, value: Term, next: &mut dyn FnMut(&mut Self, Term) -> Option<Term>) -> Option<Term> {
        match self.terms.as_choice(value).filter(|_| self.terms.node(value).is_tracked && !self.is_exhausted()) {
            Some([test, yes, no]) => self.fork(test, |it, holds| it.each_leaf(if holds { yes } else { no }, next)),
            None => next(self, value),
        }
    }

    /// Makes some checks, and goes on where they pass.
    fn require(&mut self, checks: &[CheckId], goal: Term, value: Option<Term>) -> Option<()> {
        self.oblige(checks, goal, value);
        self.assume(goal)
    }

    /// Records that some checks pass only if the goal holds here.
    fn oblige(&mut self, checks: &[CheckId], goal: Term, value: Option<Term>) {
        if self.run.reading.is_some() || self.decide(goal) == Term::YES {
            return;
        }
        if checks.iter().any(|&check| self.may_fail(check)) {
            self.publish();
        }
        let checks: Vec<CheckId> = checks
            .iter()
            .copied()
            .filter(|it| self.survey.targets.contains(it) && !self.run.trust.covers(*it))
            .collect();
        if !checks.is_empty() {
            self.entry.obligations.push(Obligation { checks, path: self.path(), goal, value });
        }
    }

    fn may_fail(&self, check: CheckId) -> bool {
        matches!(check, CheckId::Contract(_)) || self.findings.doubt(check).is_some()
    }

    /// A step that the logic does not know, which may do anything with these values and give any number of others.
    fn unknown(&mut self, operands: &[Term]) -> Term {
        operands.iter().for_each(|&operand| self.escape(operand));
        self.forget();
        self.get_stuck();
        self.fresh()
    }

    fn new_relation(&mut self, role: Role, formals: Vec<Term>, scope: Vec<Term>) -> usize {
        let symbols = self.terms.symbol_count();
        self.problem.relations.push(Relation { role, formals, parts: Vec::new(), scope, symbols, is_lost: false });
        self.problem.relations.len() - 1
    }

    fn relation_of(&self, place: Place) -> usize {
        self.places[&place]
    }

    /// A place outlives every call, so its relation must be made before there is any symbol that a fact could mention.
    fn add_place(&mut self, place: Place) {
        let (program, outline) = (self.survey.program, self.survey.outline);
        let (role, count) = match place {
            Place::Vectors(..) => (Role::Elements, 3),
            Place::Fields(kind) => (Role::Variables, program[kind].fields.len()),
            Place::Variables(run) => (Role::Variables, self.survey.private.runs[run].len()),
        };
        let (formals, mut scope): (Vec<Term>, _) = ((0..count).map(|_| self.fresh()).collect(), Vec::new());
        if let Place::Vectors(kind, _) = place {
            let fixed = (0..program[kind].fields.len()).filter(|&index| !outline.is_boxed(program, kind, index));
            scope.extend(fixed.map(|index| self.terms.field(Made::ANY_STRUCT, index, formals[2])));
        }
        let relation = self.new_relation(role, formals, scope);
        self.places.insert(place, relation);
    }

    /// Makes a relation hold of these values here.
    fn establish(&mut self, relation: usize, values: Vec<Term>) {
        self.problem.clauses.push(Clause { path: self.path(), relation, values });
    }

    /// Goes on knowing that it does, and gives the premise that says so.
    fn rely_on(&mut self, relation: usize, values: Vec<Term>) -> Term {
        let premise = self.terms.symbol(Sort::Bool);
        self.problem.premises.insert(premise, (relation, values));
        self.run.path.push(premise);
        premise
    }
}
