//! The language server.
//!
//! The [`server`] speaks the protocol and holds the open texts, but never looks into them. Each `job` on a text runs in
//! a [`worker`] process. Killing that cancels stale work wherever it is, even inside the solver, and no fault of the
//! expander or the verifier, not even an abort, can end the server.
//!
//! This crate serves the `scvc` command, and its items may change in any release.

mod job;
pub mod server;
mod uri;
pub mod worker;
