//! The one table of primitives, which the expander, the evaluator, the verifier, the compiler and
//! the manual all read.
//!
//! A row has a fixed number of operands. A call with another number, and a use of the name as a
//! value, go to the prelude's definition of that name if it has one. Names that start with `%` are
//! visible only to the prelude. [`Callbacks`] says which can run the user's code.

mod callbacks;
mod control;
mod data;
mod drawing;
mod kind;
mod machine;
mod math;
mod numbers;
mod patterns;
mod ports;
mod row;
mod text;
mod unicode;

use std::sync::LazyLock;

pub use callbacks::Callbacks;
pub use kind::Kind;
pub use row::*;
use rustc_hash::FxHashMap;

/// The rows by topic, each with its heading in the manual.
pub static SECTIONS: &[(&str, &[Primitive])] = &[
    ("Numbers", numbers::ROWS),
    ("Powers, divisors and complex numbers", math::ROWS),
    ("Floats and fixnums", machine::ROWS),
    ("Data", data::ROWS),
    ("Text", text::ROWS),
    ("Unicode", unicode::ROWS),
    ("Patterns", patterns::ROWS),
    ("Ports and the system", ports::ROWS),
    ("Procedures and control", control::ROWS),
    ("Drawing", drawing::ROWS),
];

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    SECTIONS.iter().flat_map(|(_, rows)| *rows)
}

pub fn find(name: &str) -> Option<&'static Primitive> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Primitive>> =
        LazyLock::new(|| all().map(|row| (row.name, row)).collect());
    BY_NAME.get(name).copied()
}
