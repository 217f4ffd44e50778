//! Finding relations that satisfy the Horn clauses, by guessing and checking (Houdini: Flanagan and Leino, 2001).
//!
//! A relation holds of nothing until a clause is seen to reach it. It then gets all the [guesses](guess) that hold
//! there, and each later counter-model [weakens](invariant) it. When no clause has one, the facts that are left are
//! inductive. Only the relations that an obligation's path depends on are solved.

mod explain;
mod extremes;
mod first_key;
mod guess;
mod helpers;
mod instances;
mod invariant;
mod laws;
mod lemma;
mod promise;
mod question;
mod scan;
mod structural;
mod vocabulary;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use self::explain::Refutations;
pub use self::helpers::Helpers;
use self::instances::Depth;
use self::invariant::Invariant;
use self::lemma::Lemma;
use self::promise::Promise;
use self::question::Given;
use self::vocabulary::Vocabulary;
use super::logic::{Op, Term, Terms};
use super::problem::{Clause, Entry, Measure, Obligation, Problem, Role};
use crate::solver::Solver;

/// A clause is split into at most so many cases by the choices in its values. Each makes a smaller question.
const MOST_CASES: usize = 24;

/// An obligation without a recursive predicate gets this share of the budget for one.
const SLIGHT_SHARE: u64 = 5;

/// The budget has run out.
struct Exhausted;

pub struct Inference<'a> {
    terms: &'a Terms,
    measures: &'a [Measure],
    solver: &'a mut dyn Solver,
    given: Given,
    /// What is left for the present obligation and for the others, in formulas given to the solver.
    budget: u64,
    reserve: u64,
    most_for_one: u64,
    /// By measure, each after the measures that they were sought with.
    lemmas: FxHashMap<usize, (Vec<usize>, Vec<Lemma>)>,
}

/// The invariants that are known to hold, by relation. Each stands after the measures that it was sought with.
pub type Found = FxHashMap<usize, (Vec<usize>, Option<Invariant>)>;

#[derive(PartialEq)]
pub enum Verdict {
    Met,
    Open,
    NotTried,
}

/// The solving of the relations that one entry needs, in the words of that entry.
pub struct Attempt<'i, 'a> {
    inference: &'i mut Inference<'a>,
    terms: &'a Terms,
    problem: &'i Problem,
    entry: &'i Entry,
    vocabulary: Vocabulary,
    cases: Vec<Case>,
    /// A relation that is solved and has none holds of nothing so far.
    invariants: FxHashMap<usize, Invariant>,
    solved: FxHashSet<usize>,
    earlier: &'i mut Found,
    /// Whether some obligation has slight promise of its own.
    has_slight: OnceCell<bool>,
    /// The measure whose lemma is sought.
    lemma_of: Option<usize>,
    /// How far the questions about clauses unfold.
    depth: Depth,
    refutations: Refutations,
}

struct Case {
    clause: Clause,
    /// The clause's last value, with all its choices.
    whole: Option<Term>,
    /// The relations on its path.
    needs: Vec<usize>,
    /// Whether the present invariants are known to satisfy it.
    is_met: bool,
    /// Cases are looked at in the order of this.
    cost: u64,
}

impl<'a> Inference<'a> {
    pub fn new(
        terms: &'a Terms,
        measures: &'a [Measure],
        solver: &'a mut dyn Solver,
        [most_for_one, reserve]: [u64; 2],
    ) -> Self {
        let (given, lemmas) = Default::default();
        Inference { terms, measures, solver, given, budget: 0, reserve, most_for_one, lemmas }
    }

    fn pay(&mut self, cost: u64) -> Result<(), Exhausted> {
        self.budget = self.budget.saturating_sub(cost);
        if self.budget == 0 { Err(Exhausted) } else { Ok(()) }
    }

    /// What is left of the budget.
    pub fn left(&self) -> u64 {
        self.reserve + self.budget
    }

    pub fn attempt<'i>(
        &'i mut self,
        problem: &'i Problem,
        entry: &'i Entry,
        earlier: &'i mut Found,
    ) -> Attempt<'i, 'a> {
        let vocabulary = Vocabulary::new(self.terms, self.measures, entry);
        let (terms, depth, (cases, invariants, solved, refutations)) = (self.terms, Depth::Shallow, Default::default());
        Attempt {
            inference: self,
            terms,
            problem,
            entry,
            vocabulary,
            cases,
            invariants,
            solved,
            earlier,
            has_slight: OnceCell::new(),
            lemma_of: None,
            depth,
            refutations,
        }
    }
}

impl Attempt<'_, '_> {
    pub fn try_to_meet(&mut self, obligation: &Obligation) -> Verdict {
        let promise = self.promise(obligation);
        if promise == Promise::None {
            return Verdict::NotTried;
        }
        let inference = &mut *self.inference;
        let left = inference.left();
        inference.budget = left.min(inference.most_for_one / if promise == Promise::Great { 1 } else { SLIGHT_SHARE });
        inference.reserve = left - inference.budget;
        match self.prove(obligation, promise) {
            Ok(true) => Verdict::Met,
            Ok(false) => Verdict::Open,
            Err(Exhausted) => {
                // What is not known to be inductive must not be used.
                for case in self.cases.drain(..) {
                    self.invariants.insert(case.clause.relation, Invariant::default());
                }
                Verdict::NotTried
            }
        }
    }

    fn prove(&mut self, obligation: &Obligation, promise: Promise) -> Result<bool, Exhausted> {
        if promise != Promise::Logic {
            self.inference.find_lemmas(&self.vocabulary)?;
            self.solve(self.relations_on(obligation.path))?;
        }
        self.follows(obligation.path, obligation.goal)
    }

    /// The premises on a path, each with its relation.
    fn premises_on(&self, path: Term) -> impl Iterator<Item = (Term, usize)> {
        let symbols = self.terms.find(&[path], |node| matches!(node.op, Op::Symbol(..)));
        symbols.into_iter().filter_map(|symbol| Some((symbol, self.problem.premises.get(&symbol)?.0)))
    }

    fn relations_on(&self, path: Term) -> Vec<usize> {
        self.premises_on(path).map(|premise| premise.1).collect()
    }

    /// Finds invariants for some relations, and for all that they depend on.
    fn solve(&mut self, mut wanted: Vec<usize>) -> Result<(), Exhausted> {
        let mut new = Vec::new();
        while let Some(relation) = wanted.pop() {
            if !self.is_worth_solving(relation) || !self.solved.insert(relation) {
                continue;
            }
            let has_these_words = |it: &&(Vec<usize>, _)| self.vocabulary.is_among(&it.0);
            if let Some((_, invariant)) = self.earlier.get(&relation).filter(has_these_words) {
                self.invariants.extend(invariant.clone().map(|it| (relation, it)));
            } else {
                new.push(relation);
                let cases: Vec<Case> =
                    self.problem.clauses_of(relation).flat_map(|clause| self.cases_of(clause)).collect();
                wanted.extend(cases.iter().flat_map(|case| &case.needs));
                self.cases.extend(cases);
            }
        }
        // The order does not change the outcome. Most weakening is done by small cases, and by those that did it before.
        let open = |cases: &[Case]| (0..cases.len()).filter(|&it| !cases[it].is_met).min_by_key(|&it| cases[it].cost);
        while let Some(index) = open(&self.cases) {
            self.cases[index].is_met = true;
            let before = self.inference.budget;
            let has_weakened = self.satisfy(index)?;
            let spent = before - self.inference.budget;
            if spent > 0 {
                self.cases[index].cost = if has_weakened { spent / 8 } else { spent };
            }
        }
        self.cases.clear();
        let found = |relation| (relation, (self.vocabulary.numbers(), self.invariants.get(&relation).cloned()));
        self.earlier.extend(new.into_iter().map(found));
        Ok(())
    }

    /// Nothing can be known of a relation that is lost, and there is nothing to know of a loop that only has effects.
    fn is_worth_solving(&self, number: usize) -> bool {
        let (problem, relation) = (self.problem, &self.problem.relations[number]);
        let is_own = |value| problem.premises.values().any(|it| it.0 == number && it.1.last() == Some(&value));
        let has_value = || problem.results_of(self.terms, number).into_iter().any(|it| it != Term::VOID && !is_own(it));
        !relation.is_lost && (!matches!(relation.role, Role::Result(_)) || has_value())
    }

    fn cases_of(&self, clause: &Clause) -> Vec<Case> {
        let (terms, mut cases, mut waiting) = (self.terms, Vec::new(), vec![clause.clone()]);
        let is_branch = |&[_, yes, no]: &[Term; 3]| yes != Term::TRUE && !matches!(terms.node(no).op, Op::Apply(_));
        while let Some(next) = waiting.pop() {
            let choice = next.values.last().and_then(|&value| terms.as_choice(value)).filter(is_branch);
            let Some([test, yes, no]) = choice.filter(|_| cases.len() + waiting.len() < MOST_CASES) else {
                let (needs, whole) = (self.relations_on(next.path), clause.values.last().copied());
                let cost = 20 * terms.find(&[&[next.path], &next.values[..]].concat(), |_| true).len() as u64;
                cases.extend((next.path != Term::NO).then_some(Case {
                    clause: next,
                    whole,
                    needs,
                    is_met: false,
                    cost,
                }));
                continue;
            };
            for (condition, value) in [(terms.not(test), no), (test, yes)] {
                let values = [&next.values[..next.values.len() - 1], &[value]].concat();
                waiting.push(Clause { path: self.narrowed(next.path, condition), values, ..next });
            }
        }
        cases
    }

    /// A path and a condition, without the branches of the path that the condition rules out.
    fn narrowed(&self, path: Term, condition: Term) -> Term {
        let terms = self.terms;
        let (mut known, mut truths) = (Vec::new(), Vec::new());
        for part in terms.conjuncts(condition) {
            known.extend([part, terms.not(part)]);
            truths.extend([Term::YES, Term::NO]);
        }
        terms.all([terms.substitution(&known, &truths)(path), condition])
    }
}
