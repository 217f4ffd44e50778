//! Vectors, boxes and byte strings.

use scvc_abi::kind;
use scvc_scalars::{Exception, Failure};

use crate::heap;
use crate::value::{Element, Header, Value};

/// A length that an object can have. `what` names the object for the message.
pub fn possible_length(what: &str, length: Value) -> Result<usize, Failure> {
    let too_long =
        || Failure::new(Exception::Fail, format!("out of memory making {what}\n  length: {}", length.to_number()));
    Some(length.to_usize()).filter(|&length| u32::try_from(length).is_ok()).ok_or_else(too_long)
}

pub fn make_vector(length: Value, element: Value) -> Result<Value, Failure> {
    let vector = Value::filled(kind::VECTOR, possible_length("vector", length)?, element);
    if !element.is_pointer() {
        heap::holds_no_pointer(vector);
    }
    Ok(vector)
}

pub fn make_float_vector(length: Value, element: Value) -> Result<Value, Failure> {
    let float = element.as_float().expect("the compiler has found it to be a float");
    Ok(Value::filled(kind::FLOAT_VECTOR, possible_length("vector", length)?, float))
}

pub fn make_byte_vector(length: Value, element: Value) -> Result<Value, Failure> {
    Ok(Value::filled(kind::BYTE_VECTOR, possible_length("vector", length)?, element.bits() as u8))
}

pub fn make_bytes(length: Value, byte: Value) -> Result<Value, Failure> {
    Ok(Value::filled(kind::BYTES, possible_length("byte string", length)?, byte.to_usize() as u8))
}

/// Copies as much of a part of a string or byte string as the target has room for.
pub fn copy_part<T: Element>(target: Value, at: Value, source: Value, start: Value, end: Value) {
    target.update(|slots: &mut [T]| {
        let (at, start) = (at.to_usize().min(slots.len()), start.to_usize());
        let count = (end.to_usize() - start).min(slots.len() - at);
        if source == target {
            slots.copy_within(start..start + count, at);
        } else {
            slots[at..at + count].copy_from_slice(&source.contents()[start..start + count]);
        }
    });
}

pub fn copy_bytes(target: Value, at: Value, source: Value, start: Value, end: Value) {
    copy_part::<u8>(target, at, source, start, end);
}

pub fn list_to_bytes(list: Value) -> Value {
    Value::build(Header::new(kind::BYTES, list.elements().count()), |slots| {
        slots.iter_mut().zip(list.elements()).for_each(|(slot, byte)| *slot = byte.to_usize() as u8);
    })
}

pub fn fill_bytes(target: Value, byte: Value) {
    target.update(|bytes: &mut [u8]| bytes.fill(byte.to_usize() as u8));
}

pub fn from_list(kind: u8, list: Value) -> Value {
    Value::build(Header::new(kind, list.elements().count()), |slots| {
        slots.iter_mut().zip(list.elements()).for_each(|(slot, element)| *slot = element);
    })
}

pub fn list_to_vector(list: Value) -> Value {
    from_list(kind::VECTOR, list)
}

pub fn list_to_immutable_vector(list: Value) -> Value {
    from_list(kind::VECTOR | kind::IMMUTABLE, list)
}

pub fn immutable_copy(vector: Value) -> Value {
    let elements = vector.fields();
    Value::build(Header::new(kind::VECTOR | kind::IMMUTABLE, elements.len()), |slots| slots.copy_from_slice(elements))
}

pub fn box_immutable(content: Value) -> Value {
    Value::filled(kind::BOX | kind::IMMUTABLE, 1, content)
}
