//! The one interface to SMT solvers. They are asked about exact numbers, and about [formulas](formula).

pub mod formula;
mod linked;
mod linked_formulas;
mod process;
mod scopes;
mod session;
mod smtlib;
#[cfg(test)]
mod tests;

use formula::{Question, Reply};
use session::Sessions;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SolverChoice {
    /// Linked in.
    #[default]
    Z3,
    Cvc5,
    Cvc4,
    None,
}

impl SolverChoice {
    /// Which release answers, unless it is a program of its own that may be replaced at any time.
    pub fn version(self) -> Option<&'static str> {
        match self {
            SolverChoice::Z3 => Some(z3::full_version()),
            SolverChoice::Cvc5 | SolverChoice::Cvc4 => None,
            SolverChoice::None => Some("none"),
        }
    }

    /// A solver that costs nothing until it is first asked.
    pub fn start(self) -> Box<dyn Solver> {
        match self {
            SolverChoice::Z3 => Box::new(Sessions::new(|theory| Ok(linked::Z3::new(theory)))),
            SolverChoice::Cvc5 => Box::new(Sessions::new(|theory| process::Process::cvc("cvc5", theory))),
            SolverChoice::Cvc4 => Box::new(Sessions::new(|theory| process::Process::cvc("cvc4", theory))),
            SolverChoice::None => Box::new(NoSolver),
        }
    }
}

/// An unknown of a query. One number always has the same sort within a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unknown {
    pub number: u32,
    /// Whether it ranges over the integers, not the reals.
    pub integer: bool,
}

/// A constant plus multiples of unknowns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub constant: i128,
    pub terms: Vec<(i128, Unknown)>,
}

/// How a [`Sum`] compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Zero,
    NotZero,
    AtLeastZero,
    AboveZero,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    Linear(Sum, Relation),
    /// The first is the product of the others. Only the search for counterexamples asks this, as
    /// such a query is cut off by a clock.
    Product(Unknown, Sum, Sum),
}

impl Constraint {
    /// The unknowns that it mentions, perhaps more than once.
    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> + '_ {
        let (product, first, second) = match self {
            Constraint::Linear(sum, _) => (None, sum, None),
            Constraint::Product(product, left, right) => (Some(*product), left, Some(right)),
        };
        let terms = first.terms.iter().chain(second.into_iter().flat_map(|sum| &sum.terms));
        product.into_iter().chain(terms.map(|&(_, unknown)| unknown))
    }
}

pub trait Solver {
    /// Whether the constraints surely cannot all hold. False when the solver does not know.
    fn refutes(&mut self, constraints: &[Constraint]) -> bool;

    /// Values under which the constraints all hold, if the solver finds some.
    fn satisfy(&mut self, constraints: &[Constraint]) -> Option<Vec<(Unknown, scvc_scalars::Number)>>;

    fn decide(&mut self, _: &Question) -> Reply {
        Reply::NotKnown
    }

    /// Why the solver gives no more answers, if it is missing or has died.
    fn trouble(&self) -> Option<String>;
}

struct NoSolver;

impl Solver for NoSolver {
    fn refutes(&mut self, _: &[Constraint]) -> bool {
        false
    }

    fn satisfy(&mut self, _: &[Constraint]) -> Option<Vec<(Unknown, scvc_scalars::Number)>> {
        None
    }

    fn trouble(&self) -> Option<String> {
        None
    }
}
