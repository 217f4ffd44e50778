//! Soft contract verification: a verdict for every check of a program.

pub mod counterexample;
mod options;
pub mod solver;
mod verdict;

pub use options::*;
pub use verdict::*;

/// There is no engine yet, so nothing can be verified.
pub fn verify(_: &scvc_syntax::core::Program, _: &Options) -> Verdicts {
    unimplemented!("this scvc has no verifier")
}
