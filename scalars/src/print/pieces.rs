//! Printing a value in which some instances print themselves. The printer leaves a hole for each, which the prelude fills.

use super::{Inspect, Style, View, format, layout};
use crate::{Datum, descriptor};

/// What `prop:custom-print-quotable` says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotable {
    /// It prints the same inside a quote and outside.
    Itself,
    Never,
    Always,
}

/// The last argument of an instance's printer.
#[derive(Clone, Copy)]
pub enum Mode {
    /// Whether to write rather than display.
    Plain(bool),
    /// To print, with this many quotes around.
    Depth(usize),
}

pub enum Piece<V> {
    Text(String),
    Hole(V, Mode),
}

pub(super) struct Printed<V> {
    pub text: String,
    /// In order, each with its offset in the text.
    pub holes: Vec<(usize, V, Mode)>,
}

impl<V> Printed<V> {
    pub fn new(text: String) -> Self {
        Printed { text, holes: Vec::new() }
    }

    pub fn append(&mut self, more: Printed<V>) {
        self.holes.extend(more.holes.into_iter().map(|(at, value, mode)| (self.text.len() + at, value, mode)));
        self.text += &more.text;
    }
}

/// What `format` makes, unless it fails or leaves no hole. Without a template, the first argument is printed as it
/// is inside a quote.
pub fn pieces<I: Inspect>(inspect: &I, template: Option<&str>, arguments: &[I::Value]) -> Option<Vec<Piece<I::Value>>> {
    let inspect = &WithPrinters(inspect);
    let Printed { text, holes } = match template {
        Some(template) => format::formatted(inspect, "", template, arguments).ok().filter(|it| !it.holes.is_empty())?,
        None => layout::lay_out_within(inspect, arguments.first()?, Style::Print, usize::MAX, true),
    };
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (end, value, mode) in holes {
        pieces.extend([Piece::Text(text[start..end].into()), Piece::Hole(value, mode)]);
        start = end;
    }
    pieces.push(Piece::Text(text[start..].into()));
    Some(pieces)
}

struct WithPrinters<'i, I>(&'i I);

impl<I: Inspect> Inspect for WithPrinters<'_, I> {
    type Value = I::Value;

    fn view(&self, value: &I::Value) -> View<I::Value> {
        if self.0.described(value, descriptor::WRITER).is_none() {
            return self.0.view(value);
        }
        View::Custom(match self.0.described(value, descriptor::QUOTABLE).map(|word| self.0.view(&word)) {
            Some(View::Atom(Datum::Symbol(word))) if word == "never" => Quotable::Never,
            Some(View::Atom(Datum::Symbol(word))) if word != "self" => Quotable::Always,
            _ => Quotable::Itself,
        })
    }

    fn identity(&self, value: &I::Value) -> usize {
        self.0.identity(value)
    }

    fn prints_as_written(&self) -> bool {
        self.0.prints_as_written()
    }

    fn is_case_sensitive(&self) -> bool {
        self.0.is_case_sensitive()
    }
}
