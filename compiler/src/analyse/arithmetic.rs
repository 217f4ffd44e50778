//! The type of the result of arithmetic. Constants fold here, as types of one value; only numbers
//! that fit in an atom do, so folding takes constant time.

use scvc_core::table::Op;

use super::interval::{INFINITE, Interval};
use crate::ir::{Atom, COUNTER_BOUND, Identity, Kinds, Type};

/// `same` says that the two operands are one value. For one operand, `second` repeats it.
pub fn arithmetic_type(op: Op, first: &Type, second: &Type, same: bool) -> Type {
    let (first, second) = (first.only(Kinds::NUMBER), second.only(Kinds::NUMBER));
    if first.is_nothing() || second.is_nothing() {
        return Type::NOTHING;
    }
    if let Some(value) = fold_floats(op, first.constant(), second.constant()) {
        let kinds = if value < 0.0 { Kinds::MINUS_FLOAT } else { Kinds::PLUS_FLOAT };
        return Type::identified(kinds, Identity::Constant(Atom::Float(value.to_bits())));
    }
    let either = first.kinds | second.kinds;
    let mut result = match (Interval::of(&first), Interval::of(&second)) {
        (Some(left), Some(right)) => with_overflows_boxed(op, of_integers(op, left, right, same), &first),
        _ => Type::NOTHING,
    };
    if either.intersects(Kinds::FLOAT) {
        result = result.join(&with_a_float(op, &first, &second, same));
    }
    if either.contains(Kinds::FRACTION) && first.may_be(Kinds::EXACT_REAL) && second.may_be(Kinds::EXACT_REAL) {
        result = result.join(&Type::of(with_a_fraction(op)));
    }
    if either.contains(Kinds::COMPLEX) && takes_complex(op) {
        result = result.join(&Type::of(Kinds::NUMBER));
    }
    result
}

/// Whether an operation on fixnums of these types may give an integer that is no fixnum.
pub fn may_overflow(op: Op, first: &Type, second: &Type) -> bool {
    arithmetic_type(op, &first.only(Kinds::FIXNUM), &second.only(Kinds::FIXNUM), false).may_be(Kinds::BIG)
}

/// A sum of fixnums often fits in 64 bits, but is nearly always a fixnum, and would only lose by
/// [`Form::U64`](crate::ir::Form). So that form comes only from constants and from operations that cannot overflow.
fn with_overflows_boxed(op: Op, result: Type, first: &Type) -> Type {
    let can_overflow = match op {
        Op::BitAnd | Op::BitOr | Op::BitXor | Op::Remainder | Op::Modulo | Op::Min | Op::Max => false,
        Op::Shift | Op::Quotient => !first.may_be(Kinds::BIG_U64),
        _ => true,
    };
    let is_boxed = can_overflow && result.may_be(Kinds::BIG_U64) && result.constant().is_none();
    if is_boxed { result.join(&Type::of(Kinds::BIG_POSITIVE)) } else { result }
}

fn fold_floats(op: Op, first: Option<Atom>, second: Option<Atom>) -> Option<f64> {
    let (first, second) = match (first?, second?) {
        (Atom::Float(first), Atom::Float(second)) => (f64::from_bits(first), f64::from_bits(second)),
        (exact, _) if op == Op::ToInexact => return Some(exact.integer()? as f64),
        _ => return None,
    };
    match op {
        Op::Add => Some(first + second),
        Op::Subtract => Some(first - second),
        Op::Multiply => Some(first * second),
        Op::Divide => Some(first / second),
        Op::Negate => Some(-first),
        _ => None,
    }
}

fn takes_complex(op: Op) -> bool {
    matches!(op, Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Negate | Op::Sqrt | Op::ToInexact)
}

fn with_a_fraction(op: Op) -> Kinds {
    match op {
        Op::Floor | Op::Ceiling | Op::Round | Op::Truncate => Kinds::INTEGER,
        Op::ToInexact | Op::Float(_) => Kinds::FLOAT,
        Op::Sqrt => Kinds::NUMBER,
        _ => Kinds::EXACT_REAL,
    }
}

fn with_a_float(op: Op, first: &Type, second: &Type, same: bool) -> Type {
    let may_be_zero = |known: &Type| known.low <= 0 && known.high >= 0;
    let may_be_negative =
        |known: &Type| known.may_be(Kinds::MINUS_FLOAT | Kinds::BIG_NEGATIVE | Kinds::FRACTION) || known.low < 0;
    let any_negative = may_be_negative(first) || may_be_negative(second);
    let kinds = match op {
        Op::ToExact => Kinds::EXACT_REAL,
        Op::BitAnd | Op::BitOr | Op::BitXor | Op::Shift => Kinds::empty(),
        Op::Sqrt if any_negative => Kinds::PLUS_FLOAT | Kinds::COMPLEX,
        Op::Abs | Op::Sqrt => Kinds::PLUS_FLOAT,
        Op::Multiply if same => Kinds::PLUS_FLOAT,
        Op::Add | Op::Multiply | Op::Min | Op::Max | Op::ToInexact if !any_negative => Kinds::PLUS_FLOAT,
        _ => Kinds::FLOAT,
    };
    // An exact zero absorbs a float, and so may an exact divisor of one.
    let gives_zero = match op {
        Op::Multiply => !same && (may_be_zero(first) || may_be_zero(second)),
        Op::Divide => may_be_zero(first),
        Op::Quotient | Op::Remainder | Op::Modulo => first.may_be(Kinds::FIXNUM) || second.may_be(Kinds::FIXNUM),
        _ => false,
    };
    if gives_zero { Type::of(kinds).join(&Type::fixnums(0, 0)) } else { Type::of(kinds) }
}

fn of_integers(op: Op, left: Interval, right: Interval, same: bool) -> Type {
    let interval = match op {
        Op::Add => return sum(left, right),
        Op::Subtract => return sum(left, right.negate()),
        Op::Multiply if same => Interval { low: 0, ..left.multiply(left) },
        Op::Multiply => left.multiply(right),
        Op::Negate => left.negate(),
        Op::Abs => Interval { low: left.low.max(-left.high).max(0), high: left.magnitude() },
        Op::Min => Interval { low: left.low.min(right.low), high: left.high.min(right.high) },
        Op::Max => Interval { low: left.low.max(right.low), high: left.high.max(right.high) },
        Op::Floor | Op::Ceiling | Op::Round | Op::Truncate | Op::ToExact => left,
        Op::Quotient => quotient(left, right),
        Op::Remainder | Op::Modulo => remainder(op, left, right),
        Op::BitAnd | Op::BitOr | Op::BitXor => bitwise(op, left, right),
        Op::Shift => shift(left, right),
        Op::Divide => return divide(left, right),
        Op::Sqrt if left.low >= 0 => {
            return Interval { low: 0, high: left.high }.to_type().join(&Type::of(Kinds::PLUS_FLOAT));
        }
        Op::ToInexact if left.low >= 0 => return Type::of(Kinds::PLUS_FLOAT),
        Op::ToInexact | Op::Float(_) => return Type::of(Kinds::FLOAT),
        _ => return Type::of(Kinds::NUMBER),
    };
    interval.to_type()
}

/// A counter that moves by at most one is still a counter.
fn sum(left: Interval, right: Interval) -> Type {
    let mut result = left.add(right).to_type();
    for (counter, step) in [(left, right), (right, left)] {
        if step.magnitude() <= 1 {
            if counter.high == COUNTER_BOUND.into() {
                result.high = COUNTER_BOUND;
            }
            if -counter.low == COUNTER_BOUND.into() {
                result.low = -COUNTER_BOUND;
            }
        }
    }
    result
}

fn divide(left: Interval, right: Interval) -> Type {
    match (left.constant(), right.constant()) {
        (Some(left), Some(right)) if right != 0 && left % right == 0 => Interval::around(&[left / right]).to_type(),
        _ => Interval { low: -left.magnitude(), high: left.magnitude() }.to_type().join(&Type::of(Kinds::FRACTION)),
    }
}

fn quotient(left: Interval, right: Interval) -> Interval {
    let divide = |bound: i128, by: i128| if bound.abs() >= INFINITE { bound } else { bound / by };
    match right.constant() {
        Some(by) if by > 0 => Interval { low: divide(left.low, by), high: divide(left.high, by) },
        _ if right.low >= 0 => Interval::around(&[0, left.low, left.high]),
        _ => Interval { low: -left.magnitude(), high: left.magnitude() },
    }
}

fn remainder(op: Op, left: Interval, right: Interval) -> Interval {
    let most = (right.magnitude() - 1).max(0);
    match (left.constant(), right.constant()) {
        (Some(left), Some(right)) if left >= 0 && right > 0 => Interval::around(&[left % right]),
        _ if op == Op::Remainder || left.low >= 0 && right.low >= 0 => {
            Interval { low: left.low.clamp(-most, 0), high: left.high.clamp(0, most) }
        }
        _ => Interval { low: (right.low + 1).min(0), high: (right.high - 1).max(0) },
    }
}

fn bitwise(op: Op, left: Interval, right: Interval) -> Interval {
    if let (Some(left), Some(right)) = (left.constant(), right.constant()) {
        return Interval::around(&[match op {
            Op::BitAnd => left & right,
            Op::BitOr => left | right,
            _ => left ^ right,
        }]);
    }
    let masks = [left, right].into_iter().filter(|operand| op == Op::BitAnd && operand.low >= 0);
    if let Some(high) = masks.map(|mask| mask.high).min() {
        return Interval { low: 0, high };
    }
    let widest = left.high.max(right.high).max(!left.low).max(!right.low);
    let high = (widest.unsigned_abs() + 1).next_power_of_two() as i128 - 1;
    Interval { low: if left.low >= 0 && right.low >= 0 { 0 } else { !high }, high }
}

fn shift(value: Interval, count: Interval) -> Interval {
    let shifted = |bound: i128, count: i128| match count {
        _ if bound == 0 || bound.abs() >= INFINITE => bound,
        ..=0 => bound >> (-count).min(120),
        1..=100 => bound.saturating_mul(1 << count).clamp(-INFINITE, INFINITE),
        _ => bound.signum() * INFINITE,
    };
    let corners = [value.low, value.high].map(|bound| [shifted(bound, count.low), shifted(bound, count.high)]);
    Interval::around(corners.as_flattened())
}
