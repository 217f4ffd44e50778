//! What all solvers share: starting on first need, and giving up for good after a fault.
//!
//! Linear queries are bounded in steps, so that a verdict never depends on a clock. Steps bound
//! non-linear queries poorly, so those go to a second session that has a time limit.

use scvc_scalars::Number;

use super::{Constraint, Solver, Unknown};

pub(super) const NON_LINEAR_MILLISECONDS: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theory {
    Linear,
    NonLinear,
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
}

pub(super) struct Sessions<S> {
    open: fn(Theory) -> Result<S, String>,
    by_theory: [Option<S>; 2],
    trouble: Option<String>,
}

impl<S: Session> Sessions<S> {
    pub(super) fn new(open: fn(Theory) -> Result<S, String>) -> Self {
        Sessions { open, by_theory: [None, None], trouble: None }
    }

    fn answer(&mut self, constraints: &[Constraint], wanted: &[Unknown]) -> Answer {
        if self.trouble.is_some() {
            return Answer::NotKnown;
        }
        let linear = constraints.iter().all(|constraint| matches!(constraint, Constraint::Linear(..)));
        let session = self.session(if linear { Theory::Linear } else { Theory::NonLinear });
        session.and_then(|session| session.ask(constraints, wanted)).unwrap_or_else(|trouble| {
            self.trouble = Some(trouble);
            self.by_theory = [None, None];
            Answer::NotKnown
        })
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
