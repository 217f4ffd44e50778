//! What compiled code needs to print data as its proxies show it. The printer itself looks behind them.

use scvc_abi::struct_style;
use scvc_scalars::{descriptor, print};

use crate::value::{Heap, Value};

pub fn shows_proxy(value: Value) -> bool {
    let is_proxy = |part: &Value| part.is_struct() && part.struct_style() == struct_style::PROXY;
    value.is_pointer() && print::shows_any(&Heap, value, is_proxy)
}

pub fn shown_parts(value: Value) -> Value {
    Value::list(print::shown_parts(&Heap, &value))
}

/// A vector, box, mutable pair or struct that prints like this one, but with these parts.
pub fn with_parts(value: Value, parts: Value) -> Value {
    // No float is a proxy, so the parts are its own.
    if value.floats().is_some() {
        return value;
    }
    let mut fields = value.fields().to_vec();
    let hidden = if value.is_struct() && value.hidden_fields().is_some() { descriptor::HIDDEN_FIELDS } else { 0 };
    let shown = fields.len() - hidden;
    fields[..shown].iter_mut().zip(parts.elements()).for_each(|(field, part)| *field = part);
    if value.is_struct() {
        Value::new_struct(value.header().struct_number(), &fields)
    } else {
        Value::object(value.kind(), &fields)
    }
}
