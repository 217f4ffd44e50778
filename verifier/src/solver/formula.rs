//! Questions about integers and uninterpreted functions, with Boolean structure but no quantifiers.

use num_bigint::BigInt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    /// An uninterpreted sort.
    Value,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Not,
    And,
    Equal,
    AtMostZero,
    If,
    /// A factor for each operand, and then a constant.
    Sum(Box<[BigInt]>),
    /// The uninterpreted function with this number, which always has the same sorts.
    Function(usize),
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub operation: Operation,
    /// The indices of earlier formulas.
    pub operands: Vec<usize>,
    pub sort: Sort,
}

/// Whether a goal follows from a hypothesis. Both are indices of `formulas`.
pub struct Question<'q> {
    pub formulas: &'q [Formula],
    /// `None` keeps the hypothesis of the question before, whose formulas these must extend.
    pub hypothesis: Option<usize>,
    pub goal: usize,
    /// The Boolean and integer formulas whose values a counter-model is to give.
    pub wanted: &'q [usize],
}

#[derive(Debug, PartialEq)]
pub enum Reply {
    Follows,
    /// The wanted values, with one for true and zero for false.
    CounterModel(Vec<BigInt>),
    NotKnown,
}
