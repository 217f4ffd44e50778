//! Soft contract verification: a verdict for every check of a program.

pub mod counterexample;
mod options;
pub mod solver;
mod verdict;

pub use options::*;
pub use verdict::*;
