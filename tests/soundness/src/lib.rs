//! The soundness net: hunts for a program that `-O` changes, or a proved check that can fail.
//!
//! A [`Subject`] is [generated](generate), [mutated](mutate) or read from a file. A [`Net`] runs it in
//! several ways that must agree, and a [`Hunt`] counts the subjects and shrinks each that disagrees.
//! `docs/soundness.md` describes the method.

mod check;
mod generate;
mod hunt;
mod mutate;
mod outline;
mod shrink;
mod subject;
mod tally;

pub use check::{Disagreement, Effort, Net};
pub use generate::{generate, generate_invariant};
pub use hunt::Hunt;
pub use mutate::mutate;
pub use subject::Subject;
pub use tally::{Count, Tally};
