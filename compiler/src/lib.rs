//! From a verified program to a native executable, and the `scvc` command that drives it all.

pub mod backend;
pub mod command;
pub mod contracts;
pub mod isolate;
pub mod pipeline;
pub mod report;
