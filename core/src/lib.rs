//! The core language: what the expander produces, and the verifier, the evaluator and the compiler
//! read. Every variable is bound once, and everything that can fail has a numbered site.
//!
//! This is an intermediate language, which may change in any release.

pub mod account;
pub mod address_space;
mod contract;
pub mod diagnostic;
mod expr;
mod ids;
pub mod monitor;
mod program;
mod provenance;
pub mod source;
pub mod suspension;
pub mod table;
pub mod text;
mod validate;
mod walk;

pub use contract::*;
pub use expr::*;
pub use ids::*;
pub use monitor::{ContractCheck, Side};
pub use program::*;
pub use provenance::*;
