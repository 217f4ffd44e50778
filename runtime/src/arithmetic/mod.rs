//! Arithmetic on any values: what compiled code calls when its inline case does not apply.
//!
//! Each function tries floats, exact integers, small fractions and inexact complex numbers, which it
//! works on where they lie. Only then does it check its operands and convert them to the
//! [`Number`]s of `scalars`.

mod big;
mod complex;
mod integers;
mod ratio;

use std::cmp::Ordering;

use scvc_abi::kind;
use scvc_scalars::{Failure, Number};

use self::big::Integer;
use self::complex::Operands;
pub use self::integers::*;
use self::ratio::{Ratio, parts};
use crate::faults::wrong_argument;
use crate::value::Value;

type Answer<T = Value> = Result<T, Failure>;

/// What an operation asks of its operands.
struct Domain(&'static str, fn(Value) -> bool);

const NUMBER: Domain = Domain("number?", Value::is_number);
const REAL: Domain = Domain("real?", Value::is_real);
const RATIONAL: Domain = Domain("rational?", Value::is_rational);
const INTEGER: Domain = Domain("integer?", Value::is_integer);
const EXACT_INTEGER: Domain = Domain("exact-integer?", Value::is_exact_integer);

impl Domain {
    fn admit(&self, who: &str, value: Value) -> Answer<Number> {
        if self.1(value) { Ok(value.to_number()) } else { Err(wrong_argument(who, self.0, value)) }
    }

    #[inline(never)]
    fn unary(&self, who: &str, a: Value, operation: fn(&Number) -> Number) -> Answer {
        Ok(operation(&self.admit(who, a)?).into())
    }

    #[inline(never)]
    fn binary(&self, who: &str, a: Value, b: Value, operation: fn(&Number, &Number) -> Number) -> Answer {
        Ok(operation(&self.admit(who, a)?, &self.admit(who, b)?).into())
    }
}

/// Two operands as floats, if one is a float and the other is simply rounded to one. An exact zero is not,
/// since it makes products exact and has no sign.
#[inline]
fn floats(a: Value, b: Value) -> Option<(f64, f64)> {
    let convert =
        |value: Value| value.as_float().or_else(|| Ratio::of(value)?.to_float().filter(|&float| float != 0.0));
    if a.is_float() || b.is_float() { convert(a).zip(convert(b)) } else { None }
}

#[inline]
fn integers(a: Value, b: Value) -> Option<(Integer, Integer)> {
    Integer::of(a).zip(Integer::of(b))
}

#[inline]
fn ratios(a: Value, b: Value) -> Option<(Ratio, Ratio)> {
    Ratio::of(a).zip(Ratio::of(b))
}

pub fn make_rectangular(real: Value, imaginary: Value) -> Value {
    match floats(real, imaginary) {
        Some((real, imaginary)) => Value::object(kind::COMPLEX, &[Value::float(real), Value::float(imaginary)]),
        None => Number::complex(real.to_number(), imaginary.to_number()).into(),
    }
}

pub fn real_part(z: Value) -> Value {
    parts(z, kind::COMPLEX).map_or(z, |[real, _]| real)
}

pub fn imag_part(z: Value) -> Value {
    parts(z, kind::COMPLEX).map_or(Value::ZERO, |[_, imaginary]| imaginary)
}

pub fn hypotenuse(a: Value, b: Value) -> Value {
    Value::float(a.as_float().zip(b.as_float()).map_or(f64::NAN, |(a, b)| a.hypot(b)))
}

pub fn add(a: Value, b: Value) -> Answer {
    (floats(a, b).map(|(a, b)| Value::float(a + b)))
        .or_else(|| wide(a, b).and_then(|(a, b)| a.checked_add(b)).map(Value::integer))
        .or_else(|| integers(a, b).map(|(a, b)| a.add(&b)))
        .or_else(|| ratios(a, b).map(|(a, b)| a.add(b)))
        .or_else(|| Operands::of(a, b).map(Operands::sum))
        .map_or_else(|| NUMBER.binary("+", a, b, Number::add), Ok)
}

pub fn subtract(a: Value, b: Value) -> Answer {
    (floats(a, b).map(|(a, b)| Value::float(a - b)))
        .or_else(|| wide(a, b).and_then(|(a, b)| a.checked_sub(b)).map(Value::integer))
        .or_else(|| integers(a, b).map(|(a, b)| a.add(&b.negated())))
        .or_else(|| ratios(a, b).map(|(a, b)| a.add(b.negated())))
        .or_else(|| Operands::of(a, b).map(Operands::difference))
        .map_or_else(|| NUMBER.binary("-", a, b, Number::subtract), Ok)
}

pub fn multiply(a: Value, b: Value) -> Answer {
    (floats(a, b).map(|(a, b)| Value::float(a * b)))
        .or_else(|| integers(a, b).and_then(|(a, b)| a.multiply(&b)))
        .or_else(|| ratios(a, b).map(|(a, b)| a.multiply(b)))
        .or_else(|| Operands::of(a, b).map(Operands::product))
        .map_or_else(|| NUMBER.binary("*", a, b, Number::multiply), Ok)
}

pub fn divide(a: Value, b: Value) -> Answer {
    if let Some((a, b)) = floats(a, b) {
        return Ok(Value::float(a / b));
    }
    if let Some((a, inverse)) = Ratio::of(a).zip(Ratio::of(b).and_then(Ratio::inverse)) {
        return Ok(a.multiply(inverse));
    }
    if let Some(operands) = Operands::of(a, b) {
        return Ok(operands.quotient());
    }
    let (a, b) = (NUMBER.admit("/", a)?, NUMBER.admit("/", b)?);
    if b.is_exact_zero() { Err(Failure::zero_divisor("/", &b)) } else { Ok(a.divide(&b).into()) }
}

#[inline(never)]
fn integer_division(who: &str, a: Value, b: Value, operation: fn(&Number, &Number) -> Number) -> Answer {
    let (a, b) = (INTEGER.admit(who, a)?, INTEGER.admit(who, b)?);
    if b.is_zero() { Err(Failure::zero_divisor(who, &b)) } else { Ok(operation(&a, &b).into()) }
}

pub fn quotient(a: Value, b: Value) -> Answer {
    (wide(a, b).and_then(|(a, b)| a.checked_div(b)).map(Value::integer))
        .or_else(|| integers(a, b).and_then(|(a, b)| a.quotient(&b)))
        .map_or_else(|| integer_division("quotient", a, b, Number::quotient), Ok)
}

pub fn remainder(a: Value, b: Value) -> Answer {
    (integers(a, b).and_then(|(a, b)| a.remainder(&b)))
        .or_else(|| wide(a, b).and_then(|(a, b)| a.checked_rem(b)).map(Value::integer))
        .map_or_else(|| integer_division("remainder", a, b, Number::remainder), Ok)
}

pub fn modulo(a: Value, b: Value) -> Answer {
    (integers(a, b).and_then(|(a, b)| a.modulo(&b)))
        .or_else(|| wide(a, b).filter(|&(_, b)| b > 0).map(|(a, b)| Value::integer(a.rem_euclid(b))))
        .map_or_else(|| integer_division("modulo", a, b, Number::modulo), Ok)
}

#[inline(always)]
fn is_negative_integer(n: Value) -> bool {
    n.as_fixnum().map_or(n.kind() == kind::BIG_NEGATIVE, |small| small < 0)
}

#[inline(always)]
fn negated_integer(n: Value) -> Value {
    n.as_wide().map_or_else(|| Integer::of(n).map_or(n, |big| big.negated().to_value()), |n| Value::integer(-n))
}

macro_rules! unary {
    ($($name:ident: $who:literal, $domain:ident, $on_float:expr, $on_integer:expr;)*) => {$(
        #[inline(always)]
        pub fn $name(a: Value) -> Answer {
            #[inline(never)]
            fn other(a: Value) -> Answer {
                (a.as_float().map($on_float).map(Value::float))
                    .or_else(|| Ratio::of(a).map(Ratio::$name))
                    .map_or_else(|| $domain.unary($who, a, Number::$name), Ok)
            }
            if a.is_exact_integer() { Ok($on_integer(a)) } else { other(a) }
        }
    )*};
}

unary! {
    negate: "-", NUMBER, |float: f64| -float, negated_integer;
    abs: "abs", REAL, f64::abs, |n: Value| if is_negative_integer(n) { negated_integer(n) } else { n };
    floor: "floor", REAL, f64::floor, |same| same;
    ceiling: "ceiling", REAL, f64::ceil, |same| same;
    round: "round", REAL, f64::round_ties_even, |same| same;
    truncate: "truncate", REAL, f64::trunc, |same| same;
}

pub fn to_inexact(a: Value) -> Answer {
    (a.as_float().or_else(|| Integer::of(a).map(Integer::to_float)).or_else(|| Ratio::of(a)?.to_float()))
        .map(Value::float)
        .map_or_else(|| NUMBER.unary("exact->inexact", a, Number::to_inexact), Ok)
}

pub fn sqrt(a: Value) -> Answer {
    match (a.as_float(), a.as_fixnum()) {
        (Some(float), _) if float >= 0.0 => Ok(Value::float(float.sqrt())),
        (_, Some(integer @ 0..0x10_0000_0000_0000)) => {
            let root = (integer as f64).sqrt();
            Ok(if (root as i64).pow(2) == integer { Value::fixnum(root as i64) } else { Value::float(root) })
        }
        _ => NUMBER.unary("sqrt", a, Number::sqrt),
    }
}

pub fn to_exact(a: Value) -> Answer {
    match a.as_float() {
        Some(float) if float.abs() < 1e18 && float as i64 as f64 == float => Ok(Value::fixnum(float as i64)),
        Some(float) if let Some(ratio) = Ratio::of_float(float) => Ok(ratio.to_value()),
        _ => RATIONAL.unary("inexact->exact", a, Number::to_exact),
    }
}

/// The operand that is on this side of the other.
#[inline(always)]
fn extreme(who: &str, side: Ordering, a: Value, b: Value, operation: fn(&Number, &Number) -> Number) -> Answer {
    let exact = wide(a, b).map(|(a, b)| a.cmp(&b)).or_else(|| ratios(a, b).map(|(a, b)| a.compare(b)));
    exact.map_or_else(|| other_extreme(who, side, a, b, operation), |order| Ok(if order == side { a } else { b }))
}

#[inline(never)]
fn other_extreme(who: &str, side: Ordering, a: Value, b: Value, operation: fn(&Number, &Number) -> Number) -> Answer {
    if a.is_exact_rational() && b.is_exact_rational() {
        return Ok(if compare(who, &REAL, a, b)? == Some(side) { a } else { b });
    }
    match floats(a, b) {
        Some((a, b)) if a < b || b < a => Ok(Value::float(if a.total_cmp(&b) == side { a } else { b })),
        _ => REAL.binary(who, a, b, operation),
    }
}

#[inline(always)]
pub fn min(a: Value, b: Value) -> Answer {
    extreme("min", Ordering::Less, a, b, Number::minimum)
}

#[inline(always)]
pub fn max(a: Value, b: Value) -> Answer {
    extreme("max", Ordering::Greater, a, b, Number::maximum)
}

#[inline]
fn compare(who: &str, domain: &Domain, a: Value, b: Value) -> Answer<Option<Ordering>> {
    // An exact zero is as good as a float here, but a fraction is not, since it would be rounded.
    let unrounded = |value: Value| match value.as_fixnum() {
        Some(integer) => (integer.abs() < 1 << 53).then_some(integer as f64),
        None => value.as_float(),
    };
    match (unrounded(a).zip(unrounded(b)), integers(a, b)) {
        (Some((a, b)), _) => Ok(a.partial_cmp(&b)),
        (_, Some((a, b))) => Ok(Some(a.compare(&b))),
        _ => match ratios(a, b) {
            Some((a, b)) => Ok(Some(a.compare(b))),
            None => Ok(domain.admit(who, a)?.compare(&domain.admit(who, b)?)),
        },
    }
}

macro_rules! comparisons {
    ($($name:ident: $who:literal, $domain:ident, $holds:ident;)*) => {$(
        pub fn $name(a: Value, b: Value) -> Answer<bool> {
            Ok(compare($who, &$domain, a, b)?.is_some_and(Ordering::$holds))
        }
    )*};
}

comparisons! {
    less: "<", REAL, is_lt;
    at_most: "<=", REAL, is_le;
    number_equal: "=", NUMBER, is_eq;
    at_least: ">=", REAL, is_ge;
    greater: ">", REAL, is_gt;
}

fn is_even(who: &str, a: Value) -> Answer<bool> {
    match Integer::of(a) {
        Some(integer) => Ok(integer.low_bits() % 2 == 0),
        None => Ok(INTEGER.admit(who, a)?.is_even()),
    }
}

pub fn even(a: Value) -> Answer<bool> {
    is_even("even?", a)
}

pub fn odd(a: Value) -> Answer<bool> {
    is_even("odd?", a).map(|even| !even)
}

/// Integers of up to two limbs. Hashes and generators of random numbers overflow a fixnum by a word or so.
#[inline(always)]
fn wide(a: Value, b: Value) -> Option<(i128, i128)> {
    a.as_wide().zip(b.as_wide())
}

pub fn bit_and(a: Value, b: Value) -> Answer {
    if let Some((a, mask)) = Integer::of(a).zip(b.as_fixnum().filter(|&mask| mask >= 0)) {
        return Ok(Value::fixnum(a.low_bits() as i64 & mask));
    }
    bitwise("bitwise-and", a, b, |a, b| a & b, Number::bit_and)
}

pub fn bit_or(a: Value, b: Value) -> Answer {
    bitwise("bitwise-ior", a, b, |a, b| a | b, Number::bit_or)
}

pub fn bit_xor(a: Value, b: Value) -> Answer {
    bitwise("bitwise-xor", a, b, |a, b| a ^ b, Number::bit_xor)
}

#[inline(always)]
fn bitwise(
    who: &str,
    a: Value,
    b: Value,
    step: impl Fn(i128, i128) -> i128,
    operation: fn(&Number, &Number) -> Number,
) -> Answer {
    (wide(a, b).map(|(a, b)| Value::integer(step(a, b))))
        .or_else(|| integers(a, b).and_then(|(a, b)| a.bitwise(&b, |a, b| step(a.into(), b.into()) as u64)))
        .map_or_else(|| EXACT_INTEGER.binary(who, a, b, operation), Ok)
}

pub fn shift(a: Value, b: Value) -> Answer {
    match wide(a, b) {
        Some((a, by @ ..=0)) => return Ok(Value::integer(a >> by.unsigned_abs().min(127))),
        Some((a, by @ 1..127)) if a << by >> by == a => return Ok(Value::integer(a << by)),
        _ => {}
    }
    if let Some(shifted) = Integer::of(a).zip(b.as_fixnum()).and_then(|(a, by)| a.shift(by)) {
        return Ok(shifted);
    }
    let who = "arithmetic-shift";
    let shifted = EXACT_INTEGER.admit(who, a)?.shift(&EXACT_INTEGER.admit(who, b)?);
    shifted.map(Value::from).ok_or_else(|| Failure::out_of_memory(who))
}
