//! The operations that every stage knows by heart.

use std::cmp::Ordering;

use scvc_core::table::{Comparison, Op};
use scvc_scalars::Number;

use super::Operands;
use crate::procedure::Procedure;
use crate::suspension::Suspension;
use crate::{Container, Ending, Machine, Result, Stop, Value};

fn satisfies(comparison: Comparison, ordering: Option<Ordering>) -> bool {
    ordering.is_some_and(match comparison {
        Comparison::Less => Ordering::is_lt,
        Comparison::AtMost => Ordering::is_le,
        Comparison::Equal => Ordering::is_eq,
        Comparison::AtLeast => Ordering::is_ge,
        Comparison::Greater => Ordering::is_gt,
    })
}

impl<'p> Machine<'p> {
    pub(super) fn intrinsic(&mut self, op: Op, operands: Operands<'_, 'p>) -> Result<'p> {
        let container = |container| Value::cells(container, true, operands.values.to_vec());
        let pair = || if let Value::Pair(pair) = &operands[0] { pair } else { operands.unchecked() };
        Ok(match op {
            Op::Eq | Op::Eqv => {
                let is_same = operands[0].is_eqv(&operands[1]);
                if !is_same && operands[0].unwrapped().is_eqv(operands[1].unwrapped()) {
                    (0..2).for_each(|index| self.note_identity(&operands[index]));
                }
                is_same.into()
            }
            Op::Reflect(question) => self.reflect(question, &operands[0]),
            Op::Equal => self.equal(&operands[0], &operands[1]).into(),
            Op::Cons => Value::cons(operands.owned(0), operands.owned(1)),
            Op::Car => pair().car.clone(),
            Op::Cdr => pair().cdr.clone(),
            Op::MutableCons => container(Container::MutablePair),
            Op::Box => container(Container::Box),
            Op::Vector => container(Container::Vector),
            Op::MutableCar | Op::Unbox => self.read(&operands[0], 0)?,
            Op::MutableCdr => self.read(&operands[0], 1)?,
            Op::VectorRef => self.read(&operands[0], operands.count(1))?,
            Op::SetMutableCar | Op::SetBox => self.write(&operands[0], 0, operands.owned(1))?,
            Op::SetMutableCdr => self.write(&operands[0], 1, operands.owned(1))?,
            Op::VectorSet => self.write(&operands[0], operands.count(1), operands.owned(2))?,
            Op::VectorLength | Op::StringLength | Op::BytesLength => operands[0].length().into(),
            Op::StringRef => Value::Char(operands.chars(0).items.borrow()[operands.count(1)]),
            Op::BytesRef => usize::from(operands.bytes(0).items.borrow()[operands.count(1)]).into(),
            Op::StringSet => {
                operands.chars(0).items.borrow_mut()[operands.count(1)] = operands.char(2);
                Value::Void
            }
            Op::BytesSet => {
                operands.bytes(0).items.borrow_mut()[operands.count(1)] = operands.count(2) as u8;
                Value::Void
            }
            Op::CharToInteger => (operands.char(0) as usize).into(),
            Op::CompareChars(comparison) => satisfies(comparison, Some(operands.char(0).cmp(&operands.char(1)))).into(),
            Op::Raise => return Err(Stop::Raise(operands.owned(0))),
            Op::Delimit => self.delimit(&operands[0])?,
            Op::Suspend => return Err(Suspension::of(operands.owned(0))),
            Op::Resume => self.resume(&operands[0])?,
            Op::Place => self.place(operands.site),
            Op::AsGroups => operands[1].clone(),
            Op::ListToValues => Value::values(operands.items(0)),
            Op::Wrap => Procedure::Replaced {
                original: operands.owned(0),
                stand_in: operands.owned(1),
                checks: operands.owned(2),
            }
            .into(),
            Op::Wrapped => replaced(&operands[0]).map_or(operands.owned(0), |(original, _)| original.clone()),
            Op::WrapperChecks => replaced(&operands[0]).map_or(false.into(), |(_, checks)| checks.clone()),
            Op::ImmediateMark => self.mark.clone(),
            _ => self.arithmetic(op, operands)?,
        })
    }

    fn arithmetic(&mut self, op: Op, operands: Operands<'_, 'p>) -> Result<'p> {
        let (x, y) = (&*operands.number(0), &*operands.number(operands.values.len() - 1));
        self.spend(x.words() + y.words() + x.words() * y.words() / 64)?;
        let result = match op {
            Op::Compare(comparison) => return Ok(satisfies(comparison, x.compare(y)).into()),
            Op::Sign(comparison) => return Ok(satisfies(comparison, x.compare(&Number::Small(0))).into()),
            Op::IsEven => return Ok(x.is_even().into()),
            Op::IsOdd => return Ok((!x.is_even()).into()),
            Op::Add => x.add(y),
            Op::Subtract => x.subtract(y),
            Op::Multiply => x.multiply(y),
            Op::Divide => x.divide(y),
            Op::Negate => x.negate(),
            Op::Add1 => x.add(&Number::Small(1)),
            Op::Sub1 => x.subtract(&Number::Small(1)),
            Op::Quotient => x.quotient(y),
            Op::Remainder => x.remainder(y),
            Op::Modulo => x.modulo(y),
            Op::Abs => x.abs(),
            Op::Min => x.minimum(y),
            Op::Max => x.maximum(y),
            Op::Sqrt => x.sqrt(),
            Op::Floor => x.floor(),
            Op::Ceiling => x.ceiling(),
            Op::Round => x.round(),
            Op::Truncate => x.truncate(),
            Op::ToInexact => x.to_inexact(),
            Op::ToExact => x.to_exact(),
            Op::BitAnd => x.bit_and(y),
            Op::BitOr => x.bit_or(y),
            Op::BitXor => x.bit_xor(y),
            Op::Shift => {
                if y.is_natural() && !x.is_zero() {
                    self.make_room(operands.count(1) / 8)?;
                    self.spend(operands.count(1) / 64)?;
                }
                x.shift(y).ok_or(Ending::OutOfMemory)?
            }
            Op::Float(function) => Number::Float(function.apply(&[x.to_f64(), y.to_f64()][..operands.values.len()])),
            _ => unreachable!("{op:?} is not arithmetic"),
        };
        Ok(result.into())
    }
}

/// The first and third operand of the `Op::Wrap` that made a procedure.
fn replaced<'a, 'p>(procedure: &'a Value<'p>) -> Option<(&'a Value<'p>, &'a Value<'p>)> {
    let Value::Procedure(procedure) = procedure else { return None };
    if let Procedure::Replaced { original, checks, .. } = &**procedure { Some((original, checks)) } else { None }
}
