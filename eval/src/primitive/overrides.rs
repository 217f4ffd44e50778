//! Twins of the runtime's functions for instances with a printer or a comparison of their own.

use scvc_core::StructId;
use scvc_scalars::Exception;
use scvc_scalars::descriptor::{EQUALS, HASH_CODE};
use scvc_scalars::print::{self, Mode, Piece};

use super::Operands;
use crate::{Container, Machine, Result, Value};

impl<'p> Machine<'p> {
    pub(crate) fn pieces(&self, template: Option<&str>, arguments: &[Value<'p>]) -> Option<Value<'p>> {
        let piece = |piece| match piece {
            Piece::Text(text) => Value::string(&text, true),
            Piece::Hole(instance, Mode::Plain(writes)) => {
                Value::cons(self.underlying(&instance).into_owned(), writes.into())
            }
            Piece::Hole(instance, Mode::Depth(depth)) => {
                Value::cons(self.underlying(&instance).into_owned(), depth.into())
            }
        };
        print::pieces(self, template, arguments).map(|all| Value::list(all.into_iter().map(piece).collect()))
    }
}

pub(super) fn printed_pieces<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let template = operands[0].is_true().then(|| operands.text(0));
    Ok(machine.pieces(template.as_deref(), &operands.items(1)).unwrap_or(false.into()))
}

pub(super) fn set_message<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    if let Some(exception) = machine.underlying(&operands[0]).as_cells()
        && matches!(exception.container, Container::Struct(kind) if machine.program.inherits(kind, StructId::exception(Exception::Any)))
    {
        exception.items.borrow_mut()[0] = operands.owned(1);
    }
    Ok(Value::Void)
}

pub(super) fn pairs_for_key<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let Value::Table(table) = &*machine.underlying(&operands[0]) else { return Ok(Value::Null) };
    let entries = machine.colliding(table, &operands[1]);
    Ok(Value::list(entries.iter().flat_map(|(stored, _)| machine.pairs_in(&operands[1], stored)).collect()))
}

pub(super) fn link_instances<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let halves = |pair| if let Value::Pair(pair) = pair { Some([pair.car.clone(), pair.cdr.clone()]) } else { None };
    let [pairs, equal] = [0, 1].map(|at| operands.items(at).into_iter().filter_map(halves));
    for (_, answers) in pairs.flatten().filter_map(|instance| machine.compared(&instance)) {
        answers.items.borrow_mut()[EQUALS] = Value::Null;
    }
    for [left, right] in equal {
        if let Some((_, answers)) = machine.compared(&left) {
            let others = Value::cons(right, answers.get(EQUALS));
            answers.items.borrow_mut()[EQUALS] = others;
        }
    }
    Ok(Value::Void)
}

pub(super) fn swap_hash_code<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let Some((_, answers)) = machine.compared(&operands[0]) else { return Ok(0_usize.into()) };
    Ok(std::mem::replace(&mut answers.items.borrow_mut()[HASH_CODE], operands.owned(1)))
}
