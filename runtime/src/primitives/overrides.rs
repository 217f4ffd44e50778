//! Instances with a printer or a comparison of their own. The runtime cannot call those, so it lists the instances for the
//! prelude, which calls them and leaves the answers in the instances.

use std::cell::Cell;

use scvc_abi::{kind, struct_style};
use scvc_scalars::descriptor::{COMPARISON, EQUALS, HASH_CODE};
use scvc_scalars::print::{self, Mode, Piece};

use crate::global::Global;
use crate::table::Table;
use crate::value::{Heap, Value};
use crate::{equality, hashing, program};

/// The comparison of an instance that has one, and the vector for its answers.
pub fn compared(value: Value) -> Option<[Value; 2]> {
    let [kind, cells] =
        (value.is_struct() && value.struct_style() == struct_style::COMPARED).then(|| value.hidden_fields())??;
    Some([kind.field(COMPARISON), cells])
}

pub fn are_linked(a: Value, b: Value) -> bool {
    let lists =
        |owner, other| compared(owner).is_some_and(|[_, cells]| cells.field(EQUALS).elements().any(|it| it == other));
    lists(a, b) || lists(b, a)
}

pub fn printed_pieces(template: Value, arguments: Value) -> Value {
    pieces(template.is_string().then(|| template.text()).as_deref(), &Vec::from_iter(arguments.elements()))
}

fn pieces(template: Option<&str>, arguments: &[Value]) -> Value {
    let piece = |piece| match piece {
        Piece::Text(text) => Value::string(&text),
        Piece::Hole(instance, Mode::Plain(writes)) => Value::cons(Value::underlying(instance), writes.into()),
        Piece::Hole(instance, Mode::Depth(depth)) => Value::cons(Value::underlying(instance), depth.into()),
    };
    print::pieces(&Heap, template, arguments).map_or(Value::FALSE, |all| Value::list(all.into_iter().map(piece)))
}

/// The values with printers that the message of a new error shows, the last first: each as its text there and its pieces.
pub static SHOWN: Global<Cell<Value>> = Global(Cell::new(Value::NULL));

pub fn note_shown(value: Value, text: &str) {
    let pieces =
        if value.is_pointer() && program::has_carriers() { pieces(Some("~e"), &[value]) } else { Value::FALSE };
    if pieces.is_true() {
        SHOWN.set(Value::cons(Value::cons(Value::string(text), pieces), SHOWN.get()));
    }
}

pub fn take_shown_values() -> Value {
    SHOWN.replace(Value::NULL).elements().fold(Value::NULL, |rest, shown| Value::cons(shown, rest))
}

pub fn set_message(exception: Value, text: Value) {
    if program::is_exception(exception.underlying()) {
        exception.underlying().set_field(0, text);
    }
}

pub fn pairs_to_compare(a: Value, b: Value) -> Value {
    Value::list(equality::pairs_in(a, b))
}

pub fn pairs_for_key(table: Value, key: Value) -> Value {
    let table = table.underlying();
    let entries = if table.kind() == kind::HASH { Table(table).colliding(key) } else { Vec::new() };
    Value::list(entries.into_iter().flat_map(|(stored, _)| equality::pairs_in(key, stored)))
}

/// Forgets what the instances in `pairs` were equal to, and notes the pairs in `equal`.
pub fn link_instances(pairs: Value, equal: Value) {
    let halves = |list: Value| list.elements().filter(|pair| pair.is_pair()).map(|pair| [pair.car(), pair.cdr()]);
    for [_, cells] in halves(pairs).flatten().filter_map(compared) {
        cells.set_field(EQUALS, Value::NULL);
    }
    for [a, b] in halves(equal) {
        compared(a).into_iter().for_each(|[_, cells]| cells.set_field(EQUALS, Value::cons(b, cells.field(EQUALS))));
    }
}

pub fn hashed_instances(key: Value) -> Value {
    Value::list(hashing::instances_in(key))
}

pub fn swap_hash_code(instance: Value, code: Value) -> Value {
    let Some([_, cells]) = compared(instance) else { return Value::ZERO };
    let old = cells.field(HASH_CODE);
    cells.set_field(HASH_CODE, code);
    old
}
