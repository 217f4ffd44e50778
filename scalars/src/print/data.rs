//! Printing a [`Datum`].

use std::fmt::{self, Display, Formatter};
use std::marker::PhantomData;

use super::{Inspect, Style, View};
use crate::Datum;

/// Shows data to the printer.
#[derive(Default)]
pub struct PlainData<'d>(PhantomData<&'d Datum>);

/// A datum or, of a list, what is left after some of its items.
#[derive(Clone, Copy)]
pub struct Part<'d> {
    datum: &'d Datum,
    skipped: usize,
}

impl<'d> From<&'d Datum> for Part<'d> {
    fn from(datum: &'d Datum) -> Self {
        Part { datum, skipped: 0 }
    }
}

impl<'d> Inspect for PlainData<'d> {
    type Value = Part<'d>;

    fn view(&self, &Part { datum, skipped }: &Part<'d>) -> View<Part<'d>> {
        match datum {
            Datum::List(items) | Datum::Dotted(items, _) if skipped < items.len() => {
                View::Pair((&items[skipped]).into(), Part { datum, skipped: skipped + 1 })
            }
            Datum::List(_) => View::Null,
            Datum::Dotted(_, tail) => self.view(&(&**tail).into()),
            Datum::Vector(items) => View::Vector(items.iter().map(Part::from).collect()),
            Datum::Box(content) => View::Box((&**content).into()),
            atom => View::Atom(atom.clone()),
        }
    }

    /// A pair is known by an address just inside its first item, where no datum starts.
    fn identity(&self, &Part { datum, skipped }: &Part<'d>) -> usize {
        match datum {
            Datum::List(items) | Datum::Dotted(items, _) => items[skipped..].as_ptr().addr() + 1,
            _ => std::ptr::from_ref(datum).addr(),
        }
    }
}

impl Datum {
    pub fn to_string_in(&self, style: Style) -> String {
        super::to_string(&PlainData::default(), &self.into(), style)
    }

    /// As an error message shows it.
    pub fn for_message(&self) -> String {
        super::for_message(&PlainData::default(), &self.into())
    }
}

/// As `write` shows it.
impl Display for Datum {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_string_in(Style::Write))
    }
}
