//! Racket's values as terms of a logic that a solver decides.
//!
//! A term stands for a value up to structure and chaperones: two immutable objects with the same parts may be one
//! term. Only `eq?` and its like could tell them apart, and the executor treats those as unknown.

mod arithmetic;
mod axioms;
mod term;
mod value;

pub use term::{Blame, Made, Native, Node, Op, Outcome, Property, Term, Terms};
pub use value::{Tags, tag};
