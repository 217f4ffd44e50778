//! `display`, `write`, `print` and `format`, for any representation of values.

mod atoms;
mod data;
mod format;
mod layout;
mod order;
mod parts;
mod pieces;
mod survey;
#[cfg(test)]
mod tests;

pub use data::{Part, PlainData};
pub use format::{format, format_arity};
pub use parts::{shown_parts, shows_any};
pub use pieces::{Mode, Piece, Quotable, pieces};

use self::pieces::Printed;
use crate::{Datum, descriptor};

/// How the printer looks at values. Nothing may move or change while it works.
pub trait Inspect {
    type Value: Clone;

    fn view(&self, value: &Self::Value) -> View<Self::Value>;

    /// A number that no other object has, such as its address. Asked only of values with parts.
    fn identity(&self, value: &Self::Value) -> usize;

    /// A field of the [`descriptor`] that the value carries, unless that is false.
    fn described(&self, _value: &Self::Value, _field: usize) -> Option<Self::Value> {
        None
    }

    /// Hears of each value that a message shows, and of the text for it.
    fn note_shown(&self, _value: &Self::Value, _text: &str) {}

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
    /// An object of a class, which prints as such an instance with `...` for its fields.
    Object(String),
    /// An instance of a prefab type, with its key.
    Prefab(V, String, Vec<V>),
    /// An instance that prints itself. Only [`pieces`] sees one.
    Custom(Quotable),
    Procedure(Option<String>),
    /// Anything that prints as `#<name>`.
    Opaque(String),
}

/// What `object-name` gives for an instance of a labelled type. A symbol starts with the kind of thing that it names.
pub fn name_in_label(label: Option<Datum>) -> Option<String> {
    match label? {
        Datum::Symbol(text) => text.split_once(':').map(|(_, name)| name.into()),
        other => Some(other.to_string_in(Style::Display)),
    }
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
    layout::lay_out(inspect, value, style, usize::MAX).text
}

/// A value as an error message shows it.
pub fn for_message<I: Inspect>(inspect: &I, value: &I::Value) -> String {
    abridged(inspect, value, Style::Print).text
}

fn abridged<I: Inspect>(inspect: &I, value: &I::Value, style: Style) -> Printed<I::Value> {
    let mut out = layout::lay_out(inspect, value, style, MESSAGE_WIDTH * size_of::<char>());
    if let Some((end, _)) =
        out.text.char_indices().nth(MESSAGE_WIDTH - 3).filter(|_| out.text.chars().count() > MESSAGE_WIDTH)
    {
        out.text.replace_range(end.., "...");
        out.holes.retain(|hole| hole.0 <= end);
    }
    if style == Style::Print {
        inspect.note_shown(value, &out.text);
    }
    out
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
    /// An instance that carries its type's [`descriptor`]. `field` gives those fields of the descriptor that are not false.
    pub fn of_carrier(name: String, field: impl Fn(usize) -> Option<V>, fields: Vec<V>) -> View<V> {
        match (field(descriptor::KEY), field(descriptor::IS_TRANSPARENT), field(descriptor::APPLIER)) {
            (Some(key), ..) => View::Prefab(key, name, fields),
            (_, Some(_), _) => View::Struct(name, fields),
            (.., Some(_)) => View::Procedure(Some(name)),
            _ => View::Opaque(name),
        }
    }

    /// An instance of a labelled type.
    pub fn of_label(label: Option<Datum>) -> View<V> {
        match label {
            Some(Datum::String(name)) => View::Object(name),
            other => View::Opaque(other.map(|name| name.to_string_in(Style::Display)).unwrap_or_default()),
        }
    }

    fn has_parts(&self) -> bool {
        !matches!(self, View::Atom(_) | View::Null | View::Custom(_) | View::Procedure(_) | View::Opaque(_))
    }

    fn into_parts(self) -> Vec<V> {
        match self {
            View::Atom(_) | View::Null | View::Custom(_) | View::Procedure(_) | View::Opaque(_) => Vec::new(),
            View::Object(_) => Vec::new(),
            View::Pair(first, second) | View::MutablePair(first, second) => vec![first, second],
            View::Vector(parts) | View::Set(_, parts) | View::Struct(_, parts) | View::Prefab(_, _, parts) => parts,
            View::Box(content) => vec![content],
            View::Hash(_, entries) => entries.into_iter().flat_map(|(key, value)| [key, value]).collect(),
        }
    }
}
