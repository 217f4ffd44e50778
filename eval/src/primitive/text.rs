//! Twins of the runtime's functions on characters, strings and symbols.

use std::cmp::Ordering;

use scvc_scalars::Failure;
use scvc_scalars::print::{self, Style};

use super::{Operands, Twin};
use crate::object::Object;
use crate::{Machine, Result, Value};

pub(super) fn twin(name: &str) -> Option<Twin> {
    Some(match name {
        "integer_to_char" => integer_to_char,
        "make_string" => |machine, operands| {
            machine.make_room(operands.count(0).saturating_mul(size_of::<char>()))?;
            Ok(Value::from_chars(vec![operands.char(1); operands.count(0)], true))
        },
        "make_bytes" => |machine, operands| {
            machine.make_room(operands.count(0))?;
            Ok(Value::from_bytes(vec![operands.count(1) as u8; operands.count(0)], true))
        },
        "copy_bytes" => |_, operands| {
            let part = operands.bytes(2).items.borrow()[operands.count(3)..operands.count(4)].to_vec();
            let mut target = operands.bytes(0).items.borrow_mut();
            target.iter_mut().skip(operands.count(1)).zip(part).for_each(|(slot, byte)| *slot = byte);
            Ok(Value::Void)
        },
        "fill_bytes" => |_, operands| {
            operands.bytes(0).items.borrow_mut().fill(operands.count(1) as u8);
            Ok(Value::Void)
        },
        "substring" => |_, operands| {
            Ok(Value::from_chars(operands.chars(0).items.borrow()[operands.count(1)..operands.count(2)].to_vec(), true))
        },
        "string_append" => |machine, operands| concatenate(machine, operands),
        "concatenate" => |machine, operands| concatenate(machine, Operands { values: &operands.items(0), ..operands }),
        "string_to_list" => |_, operands| Ok(Value::list(operands.text(0).chars().map(Value::Char).collect())),
        "list_to_string" => |_, operands| {
            let chars = Operands { values: &operands.items(0), ..operands };
            Ok(Value::from_chars((0..chars.values.len()).map(|at| chars.char(at)).collect(), true))
        },
        "string_to_immutable" => |_, operands| {
            Ok(if operands.chars(0).mutable { Value::string(&operands.text(0), false) } else { operands.owned(0) })
        },
        "string_less" => |_, operands| Ok(order(operands).is_lt().into()),
        "string_at_most" => |_, operands| Ok(order(operands).is_le().into()),
        "string_equal" => |_, operands| Ok(order(operands).is_eq().into()),
        "string_at_least" => |_, operands| Ok(order(operands).is_ge().into()),
        "string_greater" => |_, operands| Ok(order(operands).is_gt().into()),
        "string_to_symbol" => |_, operands| Ok(Value::symbol(&operands.text(0))),
        "symbol_to_string" => |_, operands| Ok(Value::string(&operands.text(0), true)),
        "uninterned_symbol" => |_, operands| Ok(Value::Uninterned(Object::new(operands.text(0)))),
        "format" => format,
        "display_string" => |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Display), true)),
        "write_string" => |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Write), true)),
        "print_string" => |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Print), true)),
        _ => return None,
    })
}

fn integer_to_char<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let char = u32::try_from(operands.count(0)).ok().and_then(char::from_u32);
    char.map(Value::Char)
        .ok_or_else(|| machine.fail_own(operands, Failure::bad_code_point(&machine.for_message(&operands[0]))))
}

fn concatenate<'p>(machine: &mut Machine<'p>, strings: Operands<'_, 'p>) -> Result<'p> {
    machine.make_room(strings.values.iter().map(Value::length).sum::<usize>() * size_of::<char>())?;
    Ok(Value::string(&(0..strings.values.len()).map(|at| strings.text(at)).collect::<String>(), true))
}

fn order(operands: Operands) -> Ordering {
    operands.chars(0).items.cmp(&operands.chars(1).items)
}

fn format<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let text = print::format(machine, &operands.text(0), &operands.text(1), &operands.items(2));
    Ok(Value::string(&text.map_err(|failure| machine.fail_own(operands, failure))?, true))
}
