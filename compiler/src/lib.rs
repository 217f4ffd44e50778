//! From a verified program to a native executable, and the `scvc` command that drives it all.

pub mod report;
