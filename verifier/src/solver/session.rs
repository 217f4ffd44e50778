//! What all solvers share: starting on first need, and giving up for good after a fault.
//!
//! Linear queries are bounded in steps, so that a verdict never depends on a clock. Steps bound
//! non-linear queries poorly, so those go to a second session that has a time limit.

use scvc_scalars::Number;

use super::formula::{Question, Reply};
use super::{Constraint, Solver, Unknown};

pub(super) const NON_LINEAR_MILLISECONDS: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theory {
    Linear,
    NonLinear,
    /// Linear integer arithmetic and uninterpreted functions, also bounded in steps.
    Functions,
}

pub(super) enum Answer {
    /// With the values that were asked for, in order.
    Satisfied(Vec<Number>),
    Refuted,
    NotKnown,
}

pub(super) trait Session {
    /// Answers one query, and forgets it. An error says why the session is of no further use.
    fn ask(&mut self, constraints: &[Constraint], wanted: &[Unknown]) -> Result<Answer, String>;

    fn decide(&mut self, question: &Question) -> Result<Reply, String>;
}

pub(super) struct Sessions<S> {
    open: fn(Theory) -> Result<S, String>,
    by_theory: [Option<S>; 3],
    trouble: Option<String>,
}

impl<S: Session> Sessions<S> {
    pub(super) fn new(open: fn(Theory) -> Result<S, String>) -> Self {
        Sessions { open, by_theory: Default::default(), trouble: None }
    }

    fn answer(&mut self, constraints: &[Constraint], wanted: &[Unknown]) -> Answer {
        let linear = constraints.iter().all(|constraint| matches!(constraint, Constraint::Linear(..)));
        let theory = if linear { Theory::Linear } else { Theory::NonLinear };
        self.attempt(theory, |session| session.ask(constraints, wanted)).unwrap_or(Answer::NotKnown)
    }

    fn attempt<T>(&mut self, theory: Theory, ask: impl FnOnce(&mut S) -> Result<T, String>) -> Option<T> {
        if self.trouble.is_some() {
            return None;
        }
        let answer = self.session(theory).and_then(ask);
        answer.map_err(|trouble| (self.trouble, self.by_theory) = (Some(trouble), Default::default())).ok()
    }

    fn session(&mut self, theory: Theory) -> Result<&mut S, String> {
        Ok(match &mut self.by_theory[theory as usize] {
            Some(session) => session,
            empty => empty.insert((self.open)(theory)?),
        })
    }
}

impl<S: Session> Solver for Sessions<S> {
    fn refutes(&mut self, constraints: &[Constraint]) -> bool {
        matches!(self.answer(constraints, &[]), Answer::Refuted)
    }

    fn satisfy(&mut self, constraints: &[Constraint]) -> Option<Vec<(Unknown, Number)>> {
        let unknowns = unknowns_of(constraints);
        match self.answer(constraints, &unknowns) {
            Answer::Satisfied(values) => Some(unknowns.into_iter().zip(values).collect()),
            Answer::Refuted | Answer::NotKnown => None,
        }
    }

    fn decide(&mut self, question: &Question) -> Reply {
        self.attempt(Theory::Functions, |session| session.decide(question)).unwrap_or(Reply::NotKnown)
    }

    fn trouble(&self) -> Option<String> {
        self.trouble.clone()
    }
}

/// Each unknown once, in order.
pub(super) fn unknowns_of(constraints: &[Constraint]) -> Vec<Unknown> {
    let mut unknowns: Vec<_> = constraints.iter().flat_map(Constraint::unknowns).collect();
    unknowns.sort_unstable();
    unknowns.dedup();
    unknowns
}
