//! The tests for kinds of value that compiled code does not make inline.

use scvc_abi::kind;

use crate::heap;
use crate::value::Value;

macro_rules! tests {
    ($($symbol:ident: $test:expr,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $symbol(value: Value) -> bool {
            $test(value)
        }
    )*};
}

tests! {
    scvc_is_number: Value::is_number,
    scvc_is_real: Value::is_real,
    scvc_is_rational: Value::is_rational,
    scvc_is_integer: Value::is_integer,
    scvc_is_exact_integer: Value::is_exact_integer,
    scvc_is_natural: is_natural,
    scvc_is_positive_integer: |value| is_natural(value) && value != Value::ZERO,
    scvc_is_exact_rational: Value::is_exact_rational,
    scvc_is_byte: |value: Value| matches!(value.as_fixnum(), Some(0..=255)),
    scvc_is_float: Value::is_float,
    scvc_is_list: heap::is_list,
    scvc_is_pair: Value::is_pair,
    scvc_is_char: |value: Value| value.as_char().is_some(),
    scvc_is_string: Value::is_string,
    scvc_is_bytes: |value: Value| value.kind() == kind::BYTES,
    scvc_is_symbol: |value: Value| value.kind() == kind::SYMBOL,
}

pub fn is_natural(value: Value) -> bool {
    matches!(value.as_fixnum(), Some(0..)) || value.kind() == kind::BIG_POSITIVE
}

#[unsafe(no_mangle)]
extern "C" fn scvc_is_list_of(mut value: Value, test: extern "C" fn(Value) -> bool) -> bool {
    while value.is_pair() && test(value.car()) {
        value = value.cdr();
    }
    value == Value::NULL
}
