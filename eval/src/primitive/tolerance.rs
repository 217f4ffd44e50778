//! The twin of the runtime's `paired_numbers`.

use super::Operands;
use crate::{Machine, Result, Value};

pub(super) fn paired_numbers<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let (mut pending, mut pairs) = (vec![(operands.owned(0), operands.owned(1))], Vec::new());
    while let Some((left, right)) = pending.pop() {
        machine.spend(1)?;
        let (left, right) = (machine.underlying(&left).into_owned(), machine.underlying(&right).into_owned());
        match (&left, &right) {
            _ if left.as_number().is_some() && right.as_number().is_some() => pairs.push(Value::cons(left, right)),
            (Value::Pair(left), Value::Pair(right)) => {
                pending.extend([(left.car.clone(), right.car.clone()), (left.cdr.clone(), right.cdr.clone())]);
            }
            (Value::Cells(left), Value::Cells(right))
                if left.container == right.container
                    && machine.is_open(left)
                    && left.items.borrow().len() == right.items.borrow().len() =>
            {
                pending.extend(left.items.borrow().iter().cloned().zip(right.items.borrow().iter().cloned()));
            }
            (Value::Table(left), Value::Table(right))
                if (left.equality, left.mutable, left.count()) == (right.equality, right.mutable, right.count()) =>
            {
                for (key, value) in left.entries() {
                    let Some(other) = machine.look_up(right, &key) else { return Ok(false.into()) };
                    pending.push((value, other));
                }
            }
            _ if machine.equal(&left, &right) => {}
            _ => return Ok(false.into()),
        }
    }
    Ok(Value::list(pairs))
}
