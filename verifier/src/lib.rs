//! Soft contract verification: a verdict for every check of a program.

mod config;
pub mod counterexample;
mod domain;
mod engine;
mod induction;
mod level;
mod loops;
mod options;
mod outline;
mod report;
mod rules;
pub mod solver;
mod unseen;
mod verdict;
mod verify;

pub use config::*;
pub use options::*;
pub use verdict::*;
pub use verify::verify_with;
