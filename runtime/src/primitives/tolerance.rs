//! The part of `check-within` that has to look inside structs.

use scvc_abi::{kind, struct_style};

use crate::equality::equal;
use crate::table::Table;
use crate::value::Value;

/// If two values are `equal?` but for their numbers, each of the first's paired with that in its place in the second.
pub fn paired_numbers(a: Value, b: Value) -> Value {
    let mut pairs = Value::NULL;
    if pair_up(a, b, &mut pairs) { pairs } else { Value::FALSE }
}

fn pair_up(a: Value, b: Value, pairs: &mut Value) -> bool {
    let (a, b) = (a.underlying(), b.underlying());
    if a.is_number() && b.is_number() {
        *pairs = Value::cons(Value::cons(a, b), *pairs);
        true
    } else if a.is_pair() && b.is_pair() {
        pair_up(a.car(), b.car(), pairs) && pair_up(a.cdr(), b.cdr(), pairs)
    } else if have_like_fields(a, b) {
        a.field_values().into_iter().zip(b.field_values()).all(|(a, b)| pair_up(a, b, pairs))
    } else if a.kind() == kind::HASH && b.kind() == kind::HASH {
        Table(a).same_entries(Table(b), &mut |a, b| pair_up(a, b, pairs))
    } else {
        equal(a, b)
    }
}

fn have_like_fields(a: Value, b: Value) -> bool {
    if a.is_struct() && b.is_struct() {
        return a.header().struct_number() == b.header().struct_number()
            && a.struct_style() == struct_style::TRANSPARENT;
    }
    matches!(a.kind(), kind::VECTOR | kind::BOX | kind::MUTABLE_PAIR)
        && a.kind() == b.kind()
        && a.fields().len() == b.fields().len()
}
