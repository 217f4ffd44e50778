//! Putting questions to the solver, and paying for them.
//!
//! One question needs much the same axioms as the one before, so the solver keeps them until too many are stale.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instances::Depth;
use super::{Attempt, Exhausted};
use crate::induction::logic::{Op, Term, Terms};
use crate::solver::formula::{Formula, Operation, Question, Reply, Setting};

/// What each question counts for besides its formulas, and what one counts for that the solver gives up on.
const QUESTION_COST: usize = 200;
const GIVING_UP_COST: u64 = 200_000;
/// The solver starts afresh when it has so many times as many formulas as a question needs.
const MOST_SURPLUS: usize = 4;
/// No question has more new formulas. The solver takes them in at a cost that grows faster, and that no limit of its bounds.
const MOST_NEW_FORMULAS: usize = 40_000;

/// What the solver has been given since it last started afresh.
#[derive(Default)]
pub struct Given {
    formulas: Vec<Formula>,
    indices: FxHashMap<Term, usize>,
    functions: FxHashMap<(Op, usize), usize>,
    axioms: FxHashSet<Term>,
    /// How many of the formulas have been paid for.
    paid: usize,
    /// The setting of the next question, if it is new.
    setting: Option<Setting>,
}

impl Given {
    fn lower(&mut self, terms: &Terms, term: Term) -> usize {
        if let Some(&index) = self.indices.get(&term) {
            return index;
        }
        let index = terms.expansion(term).map(|expansion| self.lower(terms, expansion)).unwrap_or_else(|| {
            let node = terms.node(term);
            let operands: Vec<usize> = node.operands.iter().map(|&operand| self.lower(terms, operand)).collect();
            let next = self.functions.len();
            let operation = match &node.op {
                Op::Not => Operation::Not,
                Op::And => Operation::And,
                Op::Equal => Operation::Equal,
                Op::AtMostZero => Operation::AtMostZero,
                Op::If => Operation::If,
                Op::Sum(factors) => Operation::Sum(factors.clone()),
                op => Operation::Function(*self.functions.entry((op.clone(), operands.len())).or_insert(next)),
            };
            self.formulas.push(Formula { operation, operands, sort: node.sort });
            self.formulas.len() - 1
        });
        self.indices.insert(term, index);
        index
    }
}

impl Attempt<'_, '_> {
    /// Sets the solver up for questions about these terms on a path, and gives all that those may rest on.
    pub(super) fn suppose(&mut self, path: Term, goals: &[Term], depth: Depth) -> Result<Term, Exhausted> {
        if self.inference.budget == 0 {
            return Err(Exhausted);
        }
        let (terms, facts) = (self.terms, self.facts_for(path, goals, depth));
        self.inference.pay(facts.size as u64 / 2)?;
        let (given, axioms) = (&mut self.inference.given, terms.conjuncts(terms.all(facts.axioms.iter().copied())));
        let reused = axioms.iter().filter(|axiom| given.axioms.contains(axiom)).count();
        let is_stale = reused <= given.axioms.len() / 2 || given.formulas.len() > MOST_SURPLUS * facts.size;
        // A setting that no question followed has not reached the solver.
        let starts_afresh = given.formulas.is_empty() || is_stale || given.setting.is_some();
        if starts_afresh {
            *given = Given::default();
        }
        let new = terms.all(axioms.into_iter().filter(|&axiom| given.axioms.insert(axiom)));
        let hypothesis = terms.all(facts.hypotheses);
        let setting =
            Setting { starts_afresh, axioms: given.lower(terms, new), hypothesis: given.lower(terms, hypothesis) };
        given.setting = Some(setting);
        Ok(terms.all([hypothesis].into_iter().chain(facts.axioms)))
    }

    /// Asks whether a goal follows from what was last supposed.
    pub(super) fn ask(&mut self, goal: Term, wanted: &[Term]) -> Result<Reply, Exhausted> {
        let (terms, inference) = (self.terms, &mut *self.inference);
        let given = &mut inference.given;
        let goal = given.lower(terms, goal);
        let wanted: Vec<usize> = wanted.iter().map(|&term| given.lower(terms, term)).collect();
        let size = given.formulas.len();
        let new = size - std::mem::replace(&mut given.paid, size);
        inference.pay((QUESTION_COST + wanted.len() + new / 2 + size / 8) as u64)?;
        if new > MOST_NEW_FORMULAS {
            inference.given = Given::default();
            return Err(Exhausted);
        }
        let (formulas, setting) = (&inference.given.formulas, inference.given.setting.take());
        let reply = inference.solver.decide(&Question { formulas, setting, goal, wanted: &wanted });
        if reply == Reply::NotKnown {
            inference.budget = inference.budget.saturating_sub(GIVING_UP_COST);
        }
        Ok(reply)
    }

    pub(super) fn follows(&mut self, path: Term, goal: Term) -> Result<bool, Exhausted> {
        self.suppose(path, &[goal], if goal == Term::NO { self.depth } else { Depth::Deep })?;
        Ok(self.ask(goal, &[])? == Reply::Follows)
    }
}
