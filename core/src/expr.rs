//! Expressions. Operands are evaluated from left to right, after the operator.

use std::sync::Arc;

use scvc_scalars::Datum;

use super::{Contract, MonitorId, SiteId, Slot, StructId, VarId};
use crate::table::Primitive;

#[derive(Clone, Debug)]
pub enum Expr {
    /// An immutable literal. Copies that share the `Arc` are `eq?`.
    Constant(Arc<Datum>),
    /// The mark of an optional argument that was not given, of a key that a table lacks, and of a
    /// variable that is not yet defined. The user's code never sees it.
    Absent,
    /// A variable that is surely defined by now.
    Variable(VarId),
    /// A variable that may not be defined yet. Its one check fails if it is module-level and its
    /// definition has not run, or if it holds [`Expr::Absent`].
    EarlyVariable(SiteId, VarId),
    /// Gives void.
    Assign(VarId, Box<Expr>),
    Lambda(Box<Lambda>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// At least one expression. All but the last may give any number of values.
    Begin(Vec<Expr>),
    Let(VarId, Box<Expr>, Box<Expr>),
    /// Local functions that may call each other. Their variables are never assigned.
    Fix(Vec<(VarId, Lambda)>, Box<Expr>),
    Call(Box<Call>),
    /// A direct use of an operator, with as many operands as it takes.
    Operate(SiteId, Operator, Vec<Expr>),
    /// Any number of values but one. Giving them where one is needed is an error that is always
    /// detected, and has no site.
    Values(Vec<Expr>),
    Receive(Box<Receive>),
    /// Runs the first expression. If that raises anything, unwinds to here and runs the second
    /// with the variable bound to what was raised. Handlers, escapes, `dynamic-wind` and
    /// parameters are all built on this.
    Try(Box<Expr>, VarId, Box<Expr>),
    Assert(Box<Assert>),
    /// Makes a contract.
    Contract(SiteId, Box<Contract>),
    /// Evaluates the contract, then the value, and gives the value as monitored by the contract. If the names of the
    /// positive and the negative party are computed, they are evaluated last.
    Monitor(MonitorId, Box<Slot>, Box<Expr>, Vec<Expr>),
    /// `•`: what unknown code gives. A program that has one can be verified but not built.
    Unknown(SiteId),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    /// Identifies the function. It has no checks.
    pub site: SiteId,
    pub name: Option<String>,
    /// A call runs the first clause that accepts it.
    pub clauses: Vec<Clause>,
    /// What `struct-predicate-procedure?` says of its closures.
    pub is_struct_predicate: bool,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub required: Vec<VarId>,
    /// Bound to [`Expr::Absent`] when not given; the body supplies the default.
    pub optional: Vec<VarId>,
    pub rest: Option<VarId>,
    /// Sorted by keyword.
    pub keywords: Vec<Keyword<VarId>>,
    pub body: Expr,
}

/// A keyword parameter of a function or of a function contract.
#[derive(Clone, Debug)]
pub struct Keyword<T> {
    pub keyword: String,
    pub required: bool,
    pub item: T,
}

/// Some calls of a procedure. Its parameters are the required, the optional, the keywords and the rest, in that order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature {
    pub required: usize,
    pub optional: usize,
    /// Sorted, and each with whether it is required.
    pub keywords: Vec<(String, bool)>,
    pub rest: bool,
}

impl Clause {
    /// Every variable that the clause binds.
    pub fn parameters(&self) -> impl Iterator<Item = VarId> + '_ {
        let positional = self.required.iter().chain(&self.optional).chain(&self.rest);
        positional.chain(self.keywords.iter().map(|keyword| &keyword.item)).copied()
    }

    pub fn signature(&self) -> Signature {
        let keywords = self.keywords.iter().map(|keyword| (keyword.keyword.clone(), keyword.required)).collect();
        Signature { required: self.required.len(), optional: self.optional.len(), keywords, rest: self.rest.is_some() }
    }

    pub fn accepts_count(&self, count: usize) -> bool {
        count >= self.required.len() && (self.rest.is_some() || count <= self.required.len() + self.optional.len())
    }
}

/// A call. Its checks are [`Call::IS_PROCEDURE`], [`Call::ARITY`] and [`Call::SPREADS_LIST`].
#[derive(Clone, Debug)]
pub struct Call {
    pub site: SiteId,
    pub callee: Expr,
    pub arguments: Vec<Expr>,
    /// Evaluated after `arguments`, and sorted by keyword.
    pub keywords: Vec<(String, Expr)>,
    /// `apply`: the last of `arguments` is a list of further arguments.
    pub spread: bool,
    /// Evaluated last, before the checks. It is what [`Op::ImmediateMark`](crate::table::Op::ImmediateMark)
    /// gives in the callee. A marked call is never a tail call, and gives all the callee's values.
    pub mark: Option<Expr>,
}

impl Call {
    pub const IS_PROCEDURE: usize = 0;
    /// The callee accepts this many arguments and these keywords.
    pub const ARITY: usize = 1;
    pub const SPREADS_LIST: usize = 2;
}

/// Binds the values of an expression. Its one check is that their number fits.
#[derive(Clone, Debug)]
pub struct Receive {
    pub site: SiteId,
    pub variables: Vec<VarId>,
    pub rest: Option<VarId>,
    pub producer: Expr,
    pub body: Expr,
}

/// A check written in the language: an argument of a prelude function, or the end of a `match`.
/// Gives void. Where it is proved, `test` is run only if it may have an effect or go wrong.
#[derive(Clone, Debug)]
pub struct Assert {
    pub site: SiteId,
    /// What reports say was expected.
    pub expected: String,
    pub test: Expr,
    /// Runs when `test` gives false, and always raises.
    pub failure: Expr,
}

/// A first-order operation. The checks of a primitive are those of its row, in that order. An
/// accessor or mutator has one: that its first operand is an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Primitive(&'static Primitive),
    Construct(StructId),
    IsInstance(StructId),
    /// The index counts inherited fields too.
    GetField(StructId, usize),
    SetField(StructId, usize),
}
