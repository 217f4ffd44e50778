//! Between values and the types that the shared functions take and give. Characters, small numbers, byte strings,
//! names and short ASCII strings are passed without allocating.

use std::borrow::Cow;

use scvc_abi::kind;
use scvc_scalars::shared::typed::Numeral;
use scvc_scalars::{Datum, Number};

use super::Value;

/// Holds the converted form of one operand for the length of a call.
pub struct Scratch {
    ascii: [u8; 64],
    text: Option<String>,
    number: Option<Number>,
    datum: Option<Datum>,
}

impl Scratch {
    #[inline(always)]
    pub fn new() -> Scratch {
        Scratch { ascii: [0; 64], text: None, number: None, datum: None }
    }
}

/// The value has passed the checks of the primitive's row.
pub trait Operand<'s> {
    fn of(value: Value, scratch: &'s mut Scratch) -> Self;
}

macro_rules! operands {
    ($($type:ty: |$value:pat_param, $scratch:pat_param| $converted:expr;)*) => {$(
        impl<'s> Operand<'s> for $type {
            #[inline(always)]
            fn of($value: Value, $scratch: &'s mut Scratch) -> Self {
                $converted
            }
        }
    )*};
}

operands! {
    bool: |value, _| value.is_true();
    char: |value, _| value.as_char().unwrap_or_default();
    usize: |value, _| value.to_usize();
    &'s [u8]: |value, _| value.bytes();
    &'s Number: |value, scratch| scratch.number.insert(value.to_number());
    &'s Datum: |value, scratch| scratch.datum.insert(value.to_datum());
    &'s [Datum]: |value, scratch| match scratch.datum.insert(value.to_datum()) {
        Datum::List(items) => items,
        _ => &[],
    };
    &'s str: |value, scratch| match value.is_string() {
        true => value.as_ascii(&mut scratch.ascii).unwrap_or_else(|| scratch.text.insert(value.text())),
        false => value.name(),
    };
}

/// False stands for nothing.
impl<'s, T: Operand<'s>> Operand<'s> for Option<T> {
    fn of(value: Value, scratch: &'s mut Scratch) -> Self {
        value.is_true().then(|| T::of(value, scratch))
    }
}

macro_rules! results {
    ($($type:ty: |$result:ident| $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline(always)]
            fn from($result: $type) -> Value {
                $value
            }
        }
    )*};
}

results! {
    f64: |float| Value::float(float);
    String: |text| Value::string(&text);
    Numeral: |numeral| match numeral {
        Numeral::Decimal(integer) => Value::decimal_string(integer),
        Numeral::Text(text) => text.into(),
    };
    Vec<u8>: |bytes| Value::object(kind::BYTES, &bytes);
    Vec<Cow<'_, str>>: |texts| Value::list(texts.iter().map(|text| Value::string(text)));
    Datum: |datum| Value::from(&datum);
    Option<String>: |text| text.map_or(Value::FALSE, Value::from);
    Option<usize>: |count| count.map_or(Value::FALSE, Value::from);
    Option<Number>: |number| number.map_or(Value::FALSE, Value::from);
}
