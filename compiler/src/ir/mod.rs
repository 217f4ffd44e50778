//! The compiler's one intermediate form: first-order functions of basic blocks in static single
//! assignment, with a [`Type`] on every local.
//!
//! No function has free variables and no operation checks its operands: closures are records, and
//! checks are instructions of their own. Passes therefore know few cases, and a check is removed by
//! the same reasoning that decides a branch.

mod check;
mod function;
mod graph;
mod kinds;
mod liveness;
mod marks;
mod operation;
mod text;
mod types;
mod unit;

pub use check::check;
pub use function::*;
pub use graph::*;
pub use kinds::Kinds;
pub use liveness::Liveness;
pub use marks::MarkReaders;
pub use operation::*;
pub use types::*;
pub use unit::*;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident = $prefix:literal),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        cranelift_entity::entity_impl!($name, $prefix);
    )*};
}

ids! {
    /// A value that is defined once in its function.
    Local = "v",
    BlockId = "block",
    FunctionId = "function",
    ProcedureId = "procedure",
    /// A module-level variable.
    GlobalId = "global",
    LiteralId = "literal",
    FailureId = "failure",
}
