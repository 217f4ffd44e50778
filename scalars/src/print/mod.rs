//! `display`, `write`, `print` and `format`, for any representation of values.

mod atoms;
mod data;
mod format;
mod layout;
mod order;
mod survey;
#[cfg(test)]
mod tests;

pub use data::{Part, PlainData};
pub use format::{format, format_arity};

use crate::Datum;

/// How the printer looks at values. Nothing may move or change while it works.
pub trait Inspect {
    type Value: Clone;

    fn view(&self, value: &Self::Value) -> View<Self::Value>;

    /// A number that no other object has, such as its address. Asked only of values with parts.
    fn identity(&self, value: &Self::Value) -> usize;

    /// Whether [`Style::Print`] means [`Style::Write`], as in a program whose language is `scheme`.
    fn prints_as_written(&self) -> bool {
        false
    }

    /// Whether the reader keeps capitals in a name. If it does not, they are written in quotes.
    fn is_case_sensitive(&self) -> bool {
        true
    }
}

/// The outermost layer of a value.
pub enum View<V> {
    /// A datum without parts.
    Atom(Datum),
    Null,
    Pair(V, V),
    MutablePair(V, V),
    Vector(Vec<V>),
    Box(V),
    Hash(Equality, Vec<(V, V)>),
    Set(Equality, Vec<V>),
    /// An instance of a transparent struct type.
    Struct(String, Vec<V>),
    Procedure(Option<String>),
    /// Anything that prints as `#<name>`.
    Opaque(String),
}

/// How a table or set compares its keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equality {
    Equal,
    Eqv,
    Eq,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
    Print,
}

/// The most characters of a value that a message shows.
const MESSAGE_WIDTH: usize = 256;

pub fn to_string<I: Inspect>(inspect: &I, value: &I::Value, style: Style) -> String {
    layout::lay_out(inspect, value, style, usize::MAX)
}

/// A value as an error message shows it.
pub fn for_message<I: Inspect>(inspect: &I, value: &I::Value) -> String {
    abridged(inspect, value, Style::Print)
}

fn abridged<I: Inspect>(inspect: &I, value: &I::Value, style: Style) -> String {
    let text = layout::lay_out(inspect, value, style, MESSAGE_WIDTH * size_of::<char>());
    if text.chars().count() <= MESSAGE_WIDTH {
        return text;
    }
    text.chars().take(MESSAGE_WIDTH - 3).chain("...".chars()).collect()
}

impl Equality {
    /// What follows `hash` or `set` in the name of the constructor.
    fn suffix(self) -> &'static str {
        match self {
            Equality::Equal => "",
            Equality::Eqv => "eqv",
            Equality::Eq => "eq",
        }
    }
}

impl<V> View<V> {
    fn has_parts(&self) -> bool {
        !matches!(self, View::Atom(_) | View::Null | View::Procedure(_) | View::Opaque(_))
    }

    fn into_parts(self) -> Vec<V> {
        match self {
            View::Atom(_) | View::Null | View::Procedure(_) | View::Opaque(_) => Vec::new(),
            View::Pair(first, second) | View::MutablePair(first, second) => vec![first, second],
            View::Vector(parts) | View::Set(_, parts) | View::Struct(_, parts) => parts,
            View::Box(content) => vec![content],
            View::Hash(_, entries) => entries.into_iter().flat_map(|(key, value)| [key, value]).collect(),
        }
    }
}
