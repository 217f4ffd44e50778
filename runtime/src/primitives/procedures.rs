//! What a procedure accepts, names, and multiple values.

use scvc_abi::kind;
use scvc_scalars::ArityMask;
use scvc_scalars::print::name_in_label;

use super::vectors::from_list;
use crate::program;
use crate::value::Value;

/// Why a procedure does not accept a call.
pub enum Mismatch {
    Missing(&'static str),
    Unexpected(&'static str),
    Count,
}

/// The names of a procedure's keywords, each with whether it is required.
fn keywords(procedure: Value) -> impl Iterator<Item = (&'static str, bool)> + Clone {
    let listed = program::text(procedure.descriptor().keywords).unwrap_or_default();
    listed.split_terminator('\0').map(|keyword| (&keyword[1..], keyword.starts_with('!')))
}

pub fn arity(procedure: Value) -> ArityMask {
    ArityMask(arity_mask(procedure).to_number())
}

/// `given` is a list of keywords.
pub fn mismatch(procedure: Value, count: usize, given: Value) -> Option<Mismatch> {
    let (given, known) = (given.elements().map(Value::name), keywords(procedure));
    let missing = known.clone().find(|&(name, required)| required && given.clone().all(|given| given != name));
    let unexpected = given.clone().find(|&given| known.clone().all(|(name, _)| name != given));
    (unexpected.map(Mismatch::Unexpected))
        .or_else(|| (!arity(procedure).accepts(count)).then_some(Mismatch::Count))
        .or_else(|| missing.map(|(name, _)| Mismatch::Missing(name)))
}

#[unsafe(no_mangle)]
pub extern "C" fn scvc_accepts_keywords(procedure: Value, count: Value, given: Value) -> bool {
    mismatch(procedure, count.to_usize(), given).is_none()
}

pub fn arity_mask(procedure: Value) -> Value {
    Value::from_bits(procedure.descriptor().arity_mask)
}

pub fn arity_includes(procedure: Value, count: Value) -> bool {
    arity(procedure).accepts(count.to_usize()) && keywords(procedure).all(|(_, required)| !required)
}

/// A pair of lists: the keywords that it requires, and all that it allows.
pub fn procedure_keywords(procedure: Value) -> Value {
    let all = keywords(procedure).map(|(name, required)| (Value::keyword(name), required));
    let required = all.clone().filter_map(|(keyword, required)| required.then_some(keyword));
    Value::cons(Value::list(required), Value::list(all.map(|(keyword, _)| keyword)))
}

pub fn is_struct_predicate(value: Value) -> bool {
    value.is_procedure() && value.unwrapped() == value && value.descriptor().is_struct_predicate != 0
}

pub fn object_name(value: Value) -> Value {
    let value = value.underlying();
    if let Some(label) = value.is_struct().then(|| value.label()).flatten() {
        return name_in_label(label.as_atom()).map_or(Value::FALSE, |name| Value::symbol(&name));
    }
    let name = match value {
        _ if value.is_procedure() => value.procedure_name(),
        _ if value.is_struct() => Some(value.struct_name()),
        _ => None,
    };
    name.map_or(Value::FALSE, Value::symbol)
}

/// The one or many values that an expression gave.
pub fn results(values: &Value) -> &[Value] {
    if values.kind() == kind::VALUES { values.fields() } else { std::slice::from_ref(values) }
}

pub fn list_to_values(list: Value) -> Value {
    if list.is_pair() && list.cdr() == Value::NULL { list.car() } else { from_list(kind::VALUES, list) }
}

pub fn values_to_list(values: Value) -> Value {
    Value::list(results(&values).iter().copied())
}
