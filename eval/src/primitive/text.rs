//! Twins of the runtime's functions on characters, strings and symbols.

use std::cmp::Ordering;

use scvc_scalars::Failure;
use scvc_scalars::print::{self};

use super::Operands;
use crate::{Machine, Result, Value};

pub(super) fn integer_to_char<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let char = u32::try_from(operands.count(0)).ok().and_then(char::from_u32);
    char.map(Value::Char)
        .ok_or_else(|| machine.fail_own(operands, Failure::bad_code_point(&machine.for_message(&operands[0]))))
}

pub(super) fn concatenate<'p>(machine: &mut Machine<'p>, strings: Operands<'_, 'p>) -> Result<'p> {
    machine.make_room(strings.values.iter().map(Value::length).sum::<usize>() * size_of::<char>())?;
    Ok(Value::string(&(0..strings.values.len()).map(|at| strings.text(at)).collect::<String>(), true))
}

pub(super) fn order(operands: Operands) -> Ordering {
    operands.chars(0).items.cmp(&operands.chars(1).items)
}

pub(super) fn format<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let text = print::format(machine, &operands.text(0), &operands.text(1), &operands.items(2));
    Ok(Value::string(&text.map_err(|failure| machine.fail_own(operands, failure))?, true))
}
