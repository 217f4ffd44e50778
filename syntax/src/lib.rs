//! From source text to the core language, and what the core language means.

pub mod core;
pub mod diagnostic;
pub mod eval;
pub mod expand;
pub mod read;
pub mod source;
pub mod table;
pub mod text;
