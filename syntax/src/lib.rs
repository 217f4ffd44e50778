//! From source text to the core language: the reader, the expander and the prelude.
//!
//! [`expand::load`] is a released entry point. The rest may change in any release.

pub mod expand;
pub mod object;
pub mod read;

// These paths were released when this crate held all that they name.
pub use scvc_core as core;
pub use scvc_core::{diagnostic, source, table, text};
pub use scvc_eval as eval;
