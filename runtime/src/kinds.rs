//! The tests for kinds of value that compiled code does not make inline.

use scvc_abi::kind;

use crate::heap;
use crate::value::Value;

#[unsafe(no_mangle)]
pub extern "C" fn scvc_is_integer(value: Value) -> bool {
    value.is_integer()
}

#[unsafe(no_mangle)]
pub extern "C" fn scvc_is_rational(value: Value) -> bool {
    value.is_rational()
}

#[unsafe(no_mangle)]
pub extern "C" fn scvc_is_list(value: Value) -> bool {
    heap::is_list(value)
}

pub fn is_natural(value: Value) -> bool {
    matches!(value.as_fixnum(), Some(0..)) || value.kind() == kind::BIG_POSITIVE
}
