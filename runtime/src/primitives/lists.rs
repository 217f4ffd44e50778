//! Lists.

use scvc_scalars::Failure;

use crate::value::{Heap, Value};

pub fn length(list: Value) -> usize {
    list.elements().count()
}

pub fn reverse(list: Value) -> Value {
    list.elements().fold(Value::NULL, |reversed, element| Value::cons(element, reversed))
}

pub fn append(front: Value, back: Value) -> Value {
    Value::list_onto(front.elements(), back)
}

pub fn list_ref(list: Value, index: Value) -> Result<Value, Failure> {
    list.elements()
        .nth(index.to_usize())
        .ok_or_else(|| Failure::bad_index(&Heap, "list-ref", &list, &index.to_number()))
}
