//! Twins of the runtime's functions on complex numbers, lists, vectors, tables and procedures.

use scvc_core::StructStyle;
use scvc_scalars::print::name_in_label;

use super::Operands;
use crate::{Container, Machine, Result, Value};

pub(super) fn fixnum<'p>(code: u64) -> Value<'p> {
    Value::Small((code % (1 << 60)) as i64, None)
}

pub(super) fn list_ref<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    machine.spend(operands.count(1) / 8)?;
    Ok(operands[0].elements().nth(operands.count(1)).unwrap_or_else(|| operands.unchecked()).clone())
}

pub(super) fn make_vector<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    machine.make_room(operands.count(0).saturating_mul(size_of::<Value>()))?;
    Ok(Value::cells(Container::Vector, true, vec![operands.owned(1); operands.count(0)]))
}

pub(super) fn hash_delete_all<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    for key in operands[0].keys() {
        machine.table_write(operands[0].unguarded(), key, None)?;
    }
    Ok(Value::Void)
}

pub(super) fn hash_to_list<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let entries = machine.listed_entries(&operands[0])?.into_iter();
    Ok(Value::list(entries.map(|(key, value)| Value::cons(key, value)).collect()))
}

pub(super) fn entry_after<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let Some(((key, value), position)) = operands[0].table().entry_after(operands.count(1)) else {
        return Ok(false.into());
    };
    let (key, value) = machine.listed(&operands[0], key, Some(value))?;
    Ok(Value::cons(Value::cons(key, value.unwrap_or(Value::Void)), position.into()))
}

pub(super) fn object_name<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let value = machine.underlying(&operands[0]);
    if let Some(name) =
        value.as_cells().and_then(|cells| machine.descriptor_field(cells, scvc_scalars::descriptor::NAME))
    {
        return Ok(name);
    }
    let name = match value.as_cells().map(|cells| cells.container) {
        Some(Container::Struct(kind)) if machine.program[kind].style == StructStyle::Labelled => {
            let label = value.as_cells().and_then(|cells| cells.items.borrow().last()?.atom());
            return Ok(name_in_label(label).map_or(false.into(), |name| Value::symbol(&name)));
        }
        Some(Container::Struct(kind)) => Some(machine.program[kind].name.as_str()),
        _ => value.procedure_name(),
    };
    Ok(name.map_or(false.into(), Value::symbol))
}

pub(super) fn procedure_keywords<'p>(_: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let all: Vec<_> = operands[0].signatures().into_iter().flat_map(|signature| signature.keywords).collect();
    let keyword = |&(name, _): &(&str, bool)| Value::Keyword(std::rc::Rc::new(name.into()));
    let required = all.iter().filter(|(_, required)| *required).map(keyword).collect();
    Ok(Value::cons(Value::list(required), Value::list(all.iter().map(keyword).collect())))
}
