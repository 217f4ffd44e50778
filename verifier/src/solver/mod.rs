//! The one interface to SMT solvers. They are asked only about exact numbers.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SolverChoice {
    /// Linked in.
    #[default]
    Z3,
    Cvc5,
    Cvc4,
    None,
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

pub trait Solver {
    /// Whether the constraints surely cannot all hold. False when the solver does not know.
    fn refutes(&mut self, constraints: &[Constraint]) -> bool;

    /// Values under which the constraints all hold, if the solver finds some.
    fn satisfy(&mut self, constraints: &[Constraint]) -> Option<Vec<(Unknown, scvc_scalars::Number)>>;

    /// Why the solver gives no more answers, if it is missing or has died.
    fn trouble(&self) -> Option<String>;
}
