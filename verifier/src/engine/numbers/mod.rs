//! Reasoning about numbers and lengths on a path.
//!
//! A constraint speaks of the exact value of a number, also of a float, since Racket compares
//! exactly; an infinity stands for a number beyond all others. Only the results of exact arithmetic
//! are *defined* as sums, since floats round.

mod arithmetic;
mod compare;
mod products;
mod prove;
mod sum;

pub(super) use sum::{Atom, Constraint, Definition, Quantity, Sum};
