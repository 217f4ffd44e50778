//! From a verified program to a native executable, and the `scvc` command that drives it all.

mod analyse;
pub mod backend;
pub mod command;
pub mod contracts;
mod control;
mod emit;
mod ir;
mod link;
mod lower;
mod optimise;
pub mod pipeline;
mod residual;

pub use scvc_project::{isolate, report};
