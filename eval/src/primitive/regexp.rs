//! Twins of the runtime's functions that match regular expressions.

use std::rc::Rc;

use scvc_scalars::regexp::{Match, Regexp, Wanted};

use super::{Operands, port};
use crate::{Machine, Result, Value};

fn compiled(operands: Operands) -> Rc<Regexp> {
    let regexp = if let Value::Literal(datum) = &operands[0] { Regexp::of(datum) } else { None };
    regexp.unwrap_or_else(|| operands.unchecked())
}

fn positions<'p>(matches: impl IntoIterator<Item = Match>, offset: usize) -> Value<'p> {
    let position =
        |group: std::ops::Range<usize>| Value::cons((offset + group.start).into(), (offset + group.end).into());
    let groups = |found: Match| Value::list(found.into_iter().map(|it| it.map_or(false.into(), position)).collect());
    Value::list(matches.into_iter().map(groups).collect())
}

pub(super) fn search<'p>(operands: Operands<'_, 'p>, wanted: Wanted) -> Result<'p> {
    let (regexp, indices) = (compiled(operands), [2, 3, 4].map(|at| operands.count(at)));
    let matches = match &operands[1] {
        Value::String(text) => regexp.search_part(&text.items.borrow(), indices, wanted),
        _ => regexp.search_part(&operands.bytes(1).items.borrow(), indices, wanted),
    };
    Ok(positions(matches, indices[0]))
}

pub(super) fn peek<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let (port, prefix) = (port::source(machine, operands)?, operands.bytes(1).items.borrow());
    let found = compiled(operands).search_ahead(&prefix, operands.count(2)..operands.count(3), |at| port.byte(at));
    Ok(positions(found, 0))
}

pub(super) fn encoding<'p>(operands: Operands<'_, 'p>) -> Result<'p> {
    let (prefix, text) = (operands.bytes(1).items.borrow(), operands.chars(4).items.borrow());
    let part = text.get(operands.count(2)..operands.count(3)).unwrap_or_default();
    Ok(positions(compiled(operands).search_encoding(&prefix, part.iter().copied()), 0))
}
