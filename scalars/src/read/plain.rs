//! Reading plain data, without places.

use std::ops::Range;

use super::{Builder, Equality, Input, ReadError};
use crate::Datum;

/// Reads one datum, or nothing at the end of the input.
pub fn read_datum(input: &mut impl Input) -> Result<Option<Datum>, ReadError> {
    super::read(input, &mut Plain)
}

struct Plain;

impl Builder for Plain {
    type Node = Datum;

    fn atom(&mut self, datum: Datum, _: Range<usize>) -> Datum {
        datum
    }

    fn list(&mut self, mut items: Vec<Datum>, tail: Option<Datum>, _: Range<usize>) -> Datum {
        match tail {
            None => Datum::List(items),
            Some(Datum::List(more)) => {
                items.extend(more);
                Datum::List(items)
            }
            Some(Datum::Dotted(more, tail)) => {
                items.extend(more);
                Datum::Dotted(items, tail)
            }
            Some(tail) => Datum::Dotted(items, Box::new(tail)),
        }
    }

    fn vector(&mut self, items: Vec<Datum>, _: Range<usize>) -> Datum {
        Datum::Vector(items)
    }

    fn boxed(&mut self, content: Datum, _: Range<usize>) -> Datum {
        Datum::Box(Box::new(content))
    }

    fn hash(&mut self, _: Equality, _: Vec<Datum>, _: Range<usize>) -> Result<Datum, String> {
        Err("a hash table is not plain data".into())
    }
}
