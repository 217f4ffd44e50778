//! The parts of exact numbers, and their lengths, roots and divisors, without a copy where the number is short.

use scvc_abi::kind;
use scvc_scalars::Number;
use scvc_scalars::number::word_gcd;

use super::big::Integer;
use super::ratio::parts;
use super::wide;
use crate::value::Value;

pub fn numerator(q: Value) -> Value {
    parts(q, kind::FRACTION).map_or(q, |[numerator, _]| numerator)
}

pub fn denominator(q: Value) -> Value {
    parts(q, kind::FRACTION).map_or(Value::fixnum(1), |[_, denominator]| denominator)
}

#[inline(always)]
pub fn integer_length(n: Value) -> usize {
    match n.as_fixnum() {
        Some(small) => (i64::BITS - (small ^ small >> 63).leading_zeros()) as usize,
        None => long_length(n),
    }
}

#[inline(never)]
fn long_length(n: Value) -> usize {
    Integer::of(n).map_or(0, |big| big.length())
}

#[inline(always)]
pub fn integer_sqrt(n: Value) -> Value {
    match n.as_fixnum() {
        // A float holds these exactly, and the root of one less than a square does not round up.
        Some(small @ 0..0x10_0000_0000_0000) => Value::fixnum((small as f64).sqrt() as i64),
        _ => long_root(n),
    }
}

#[inline(never)]
fn long_root(n: Value) -> Value {
    n.to_number().integer_sqrt().into()
}

pub fn integer_gcd(a: Value, b: Value) -> Value {
    let Some((wide_a, wide_b)) = wide(a, b) else { return copied(a, b, Number::gcd) };
    let (mut a, mut b) = (wide_a.unsigned_abs(), wide_b.unsigned_abs());
    while (a | b) >> 64 != 0 && b != 0 {
        (a, b) = (b, a % b);
    }
    Value::integer(if b == 0 { a as i128 } else { word_gcd(a as u64, b as u64).into() })
}

pub fn integer_lcm(a: Value, b: Value) -> Value {
    match a.as_fixnum().zip(b.as_fixnum()).map(|(a, b)| (a.unsigned_abs(), b.unsigned_abs())) {
        Some((a, b)) => Value::integer(i128::from(a.checked_div(word_gcd(a, b)).unwrap_or(0)) * i128::from(b)),
        None => copied(a, b, Number::lcm),
    }
}

#[inline(never)]
fn copied(a: Value, b: Value, operation: fn(&Number, &Number) -> Number) -> Value {
    operation(&a.to_number(), &b.to_number()).into()
}
