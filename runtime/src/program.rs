//! The tables that the compiler wrote into the program.

use std::cell::Cell;
use std::slice;

use scvc_abi::{Array, Check, Frames, NO_TEXT, Program, StructType, Text};
use scvc_scalars::Exception;

use crate::global::Global;
use crate::value::Value;

static PROGRAM: Global<Cell<Option<&'static Program>>> = Global(Cell::new(None));

/// # Safety
///
/// The program and all that it points to must be as `abi` describes.
pub unsafe fn install(program: &'static Program) {
    PROGRAM.set(Some(program));
}

fn program() -> &'static Program {
    PROGRAM.get().expect("the program is installed before it runs")
}

pub fn items<T>(array: &'static Array<T>) -> &'static [T] {
    // SAFETY: by the promise made to `install`. An empty array may have no address.
    if array.count == 0 { &[] } else { unsafe { slice::from_raw_parts(array.start, array.count) } }
}

pub fn entry() -> *const u8 {
    program().entry
}

pub fn text(text: Text) -> Option<&'static str> {
    if text == NO_TEXT {
        return None;
    }
    let (count, rest) = items(&program().texts).get(text as usize..)?.split_first_chunk()?;
    str::from_utf8(rest.get(..u32::from_ne_bytes(*count) as usize)?).ok()
}

/// The module-level variables.
pub fn roots() -> &'static [Cell<Value>] {
    let roots = &program().roots;
    // SAFETY: they are writable values, and a `Cell<Value>` is laid out as a `u64`.
    if roots.count == 0 { &[] } else { unsafe { slice::from_raw_parts(roots.start.cast(), roots.count) } }
}

pub fn names() -> impl Iterator<Item = Value> {
    items(&program().names).iter().map(|&bits| Value::from_bits(bits))
}

pub fn check(index: u32) -> &'static Check {
    &items(&program().checks)[index as usize]
}

pub fn frames() -> &'static [Frames] {
    items(&program().frames)
}

pub fn struct_type(instance: Value) -> &'static StructType {
    &items(&program().struct_types)[usize::from(instance.header().struct_number())]
}

pub fn has_carriers() -> bool {
    items(&program().struct_types).iter().any(|kind| kind.style == scvc_abi::struct_style::CARRIER)
}

pub fn struct_name(instance: Value) -> &'static str {
    text(struct_type(instance).name).unwrap_or("struct")
}

/// The number of a predefined exception type.
pub fn exception_number(exception: Exception) -> u16 {
    items(&program().predefined_structs)[exception as usize]
}

pub fn is_exception(value: Value) -> bool {
    let first = exception_number(Exception::Any);
    let end = items(&program().struct_types)[usize::from(first)].end;
    value.is_struct() && (first.into()..end).contains(&value.header().struct_number().into())
}
