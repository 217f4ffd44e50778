//! Between data and the types that shared functions take and give.

use std::borrow::Cow;

use super::Outcome;
use super::numbers::Numeral;
use crate::{Datum, Failure, Number};

/// Only a program built without checks can get this.
#[cold]
pub(super) fn unchecked_operand() -> Failure {
    Failure::contract("a primitive was given the wrong kind of value")
}

pub(super) trait Operand<'d>: Sized {
    fn of(datum: &'d Datum) -> Option<Self>;
}

macro_rules! operands {
    ($($type:ty: $pattern:pat => $value:expr;)*) => {$(
        impl<'d> Operand<'d> for $type {
            #[inline]
            #[allow(unreachable_patterns)]
            fn of(datum: &'d Datum) -> Option<Self> {
                match datum {
                    $pattern => Some($value),
                    _ => None,
                }
            }
        }
    )*};
}

operands! {
    &'d Datum: any => any;
    &'d Number: Datum::Number(number) => number;
    &'d str: Datum::String(text) | Datum::Symbol(text) | Datum::Keyword(text) | Datum::Path(text) => text;
    &'d [u8]: Datum::Bytes(bytes) => bytes;
    &'d [Datum]: Datum::List(items) => items;
    char: Datum::Char(character) => *character;
    usize: Datum::Number(Number::Small(count @ 0..)) => *count as usize;
    bool: Datum::Boolean(truth) => *truth;
}

/// False stands for nothing.
impl<'d, T: Operand<'d>> Operand<'d> for Option<T> {
    fn of(datum: &'d Datum) -> Option<Self> {
        if *datum == Datum::Boolean(false) { Some(None) } else { T::of(datum).map(Some) }
    }
}

pub(super) trait Answer {
    fn outcome(self) -> Outcome;
}

macro_rules! answers {
    ($($type:ty => $datum:expr;)*) => {$(
        impl Answer for $type {
            #[inline]
            fn outcome(self) -> Outcome {
                Ok($datum(self))
            }
        }
    )*};
}

answers! {
    Datum => std::convert::identity;
    Number => Datum::Number;
    f64 => |float| Datum::Number(Number::Float(float));
    usize => |count| Datum::Number(Number::from(count));
    String => Datum::String;
    Numeral => |numeral| Datum::String(match numeral {
        Numeral::Decimal(integer) => integer.to_string(),
        Numeral::Text(text) => text,
    });
    Vec<u8> => Datum::Bytes;
    Vec<Cow<'_, str>> => |texts: Self| Datum::List(texts.into_iter().map(|text| Datum::String(text.into())).collect());
    char => Datum::Char;
    bool => Datum::Boolean;
}

/// Nothing becomes false.
impl<T: Answer> Answer for Option<T> {
    fn outcome(self) -> Outcome {
        self.map_or(Ok(Datum::Boolean(false)), T::outcome)
    }
}

impl<T: Answer> Answer for Result<T, Failure> {
    fn outcome(self) -> Outcome {
        self?.outcome()
    }
}
