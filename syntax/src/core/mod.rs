//! The core language: what the expander produces, and the verifier, the evaluator and the compiler
//! read. Every variable is bound once, and everything that can fail has a numbered site.

mod contract;
mod expr;
mod ids;
mod program;
mod validate;
mod walk;

pub use contract::*;
pub use expr::*;
pub use ids::*;
pub use program::*;
