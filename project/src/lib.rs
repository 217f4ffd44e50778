//! Many files at once: finding and verifying them, the reports, the baseline and the cache. It generates no code.
//!
//! This crate serves the `scvc` command, and its items may change in any release.

pub mod baseline;
pub mod cache;
pub mod cores;
pub mod disk;
pub mod isolate;
pub mod paths;
pub mod racket;
pub mod report;
pub mod verify;
