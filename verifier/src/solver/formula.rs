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

/// Whether a goal follows in a setting. Each number is an index of `formulas`.
pub struct Question<'q> {
    /// These extend the formulas of the question before, unless the setting starts afresh.
    pub formulas: &'q [Formula],
    /// `None` keeps the setting of the question before.
    pub setting: Option<Setting>,
    pub goal: usize,
    /// The Boolean and integer formulas whose values a counter-model is to give.
    pub wanted: &'q [usize],
}

/// What a goal may rest on. Taking in a formula costs a solver more than searching does, so it keeps what it can.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Whether the formulas and axioms of earlier settings are forgotten. The first setting must say so.
    pub starts_afresh: bool,
    /// This holds in later settings too.
    pub axioms: usize,
    /// This holds only in this setting.
    pub hypothesis: usize,
}

#[derive(Debug, PartialEq)]
pub enum Reply {
    Follows,
    /// The wanted values, with one for true and zero for false.
    CounterModel(Vec<BigInt>),
    NotKnown,
}
