//! Twins of the runtime's functions on complex numbers, lists, vectors, tables and procedures.

use scvc_scalars::Number;
use scvc_scalars::print::Equality;

use super::{Operands, Twin};
use crate::table::Table;
use crate::{Container, Machine, Result, Signature, Value};

pub(super) fn twin(name: &str) -> Option<Twin> {
    Some(match name {
        "make_rectangular" => {
            |_, operands| Ok(Number::complex(operands.number(0).into_owned(), operands.number(1).into_owned()).into())
        }
        "real_part" => |_, operands| Ok(operands.number(0).parts().0.clone().into()),
        "imag_part" => |_, operands| Ok(operands.number(0).parts().1.clone().into()),
        "hypotenuse" => {
            |_, operands| Ok(Number::Float(operands.number(0).to_f64().hypot(operands.number(1).to_f64())).into())
        }
        "length" => |_, operands| Ok(operands[0].length().into()),
        "reverse" => {
            |_, operands| Ok(operands.items(0).into_iter().fold(Value::Null, |rest, item| Value::cons(item, rest)))
        }
        "append" => |_, operands| Ok(Value::list_onto(operands.items(0), operands.owned(1))),
        "list_ref" => list_ref,
        "make_vector" => make_vector,
        "list_to_vector" => |_, operands| Ok(Value::cells(Container::Vector, true, operands.items(0))),
        "list_to_immutable_vector" => |_, operands| Ok(Value::cells(Container::Vector, false, operands.items(0))),
        "box_immutable" => |_, operands| Ok(Value::cells(Container::Box, false, vec![operands.owned(0)])),
        "eq_hash_code" => |machine, operands| Ok(fixnum(machine.hash_code(Equality::Eq, &operands[0]))),
        "equal_hash_code" => |machine, operands| Ok(fixnum(machine.hash_code(Equality::Equal, &operands[0]))),
        "make_hash" => |_, _| Ok(Value::Table(Table::empty(Equality::Equal, true))),
        "make_hasheqv" => |_, _| Ok(Value::Table(Table::empty(Equality::Eqv, true))),
        "make_hasheq" => |_, _| Ok(Value::Table(Table::empty(Equality::Eq, true))),
        "empty_hash" => |_, _| Ok(Value::Table(Table::empty(Equality::Equal, false))),
        "empty_hasheqv" => |_, _| Ok(Value::Table(Table::empty(Equality::Eqv, false))),
        "empty_hasheq" => |_, _| Ok(Value::Table(Table::empty(Equality::Eq, false))),
        "hash_lookup" => |machine, operands| machine.table_read(&operands[0], operands.owned(1)),
        "hash_insert" => {
            |machine, operands| machine.table_write(&operands[0], operands.owned(1), Some(operands.owned(2)))
        }
        "hash_delete" => |machine, operands| machine.table_write(&operands[0], operands.owned(1), None),
        "hash_delete_all" => hash_delete_all,
        "hash_set" => {
            |machine, operands| Ok(machine.updated(operands[0].table(), operands.owned(1), Some(operands.owned(2))))
        }
        "hash_remove" => |machine, operands| Ok(machine.updated(operands[0].table(), operands.owned(1), None)),
        "hash_count" => |_, operands| Ok(operands[0].table().count().into()),
        "hash_keys" => |machine, operands| listed_keys(machine, &operands[0]).map(Value::list),
        "first_key" => |_, operands| Ok(operands[0].keys().into_iter().next().unwrap_or(Value::Absent)),
        "hash_to_list" => hash_to_list,
        "hash_is_equal" => |_, operands| Ok((operands[0].table().equality == Equality::Equal).into()),
        "hash_is_eqv" => |_, operands| Ok((operands[0].table().equality == Equality::Eqv).into()),
        "arity_mask" => |_, operands| Ok(operands[0].arity_mask().0.into()),
        "arity_includes" => {
            |_, operands| Ok(operands[0].covers(&Signature::exactly(operands.count(1).min(1 << 32))).into())
        }
        "object_name" => object_name,
        "procedure_keywords" => procedure_keywords,
        _ => return None,
    })
}

fn fixnum<'p>(code: u64) -> Value<'p> {
    Value::Small((code % (1 << 60)) as i64, None)
}

fn list_ref<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    machine.spend(operands.count(1) / 8)?;
    Ok(operands[0].elements().nth(operands.count(1)).unwrap_or_else(|| operands.unchecked()).clone())
}

fn make_vector<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    machine.make_room(operands.count(0).saturating_mul(size_of::<Value>()))?;
    Ok(Value::cells(Container::Vector, true, vec![operands.owned(1); operands.count(0)]))
}

fn hash_delete_all<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    for key in operands[0].keys() {
        machine.table_write(operands[0].unguarded(), key, None)?;
    }
    Ok(Value::Void)
}

fn listed_keys<'p>(machine: &mut Machine<'p>, table: &Value<'p>) -> Result<'p, Vec<Value<'p>>> {
    table.keys().into_iter().map(|key| machine.listed_key(table, key)).collect()
}

fn hash_to_list<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let table = &operands[0];
    let listed = |(key, value)| Ok(Value::cons(machine.listed_key(table, key)?, machine.listed_value(table, value)?));
    let entries = table.table().entries().into_iter().map(listed);
    entries.collect::<Result<_>>().map(Value::list)
}

fn object_name<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let name = match operands[0].as_cells().map(|cells| cells.container) {
        Some(Container::Struct(kind)) => Some(machine.program[kind].name.as_str()),
        _ => operands[0].procedure_name(),
    };
    Ok(name.map_or(false.into(), Value::symbol))
}

fn procedure_keywords<'p>(_: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let all: Vec<_> = operands[0].signatures().into_iter().flat_map(|signature| signature.keywords).collect();
    let keyword = |&(name, _): &(&str, bool)| Value::Keyword(std::rc::Rc::new(name.into()));
    let required = all.iter().filter(|(_, required)| *required).map(keyword).collect();
    Ok(Value::cons(Value::list(required), Value::list(all.iter().map(keyword).collect())))
}
