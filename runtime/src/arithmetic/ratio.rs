//! Fractions whose parts are fixnums, which most are. They need no memory outside the heap.

use std::cmp::Ordering;

use num_integer::Integer;
use scvc_abi::kind;
use scvc_scalars::number::word_gcd;

use crate::value::Value;

/// In lowest terms, with a positive denominator. A fixnum is one too.
#[derive(Clone, Copy)]
pub struct Ratio {
    numerator: i64,
    denominator: i64,
}

impl Ratio {
    #[inline]
    pub fn of(value: Value) -> Option<Ratio> {
        if let Some(numerator) = value.as_fixnum() {
            return Some(Ratio { numerator, denominator: 1 });
        }
        let [numerator, denominator] = parts(value, kind::FRACTION)?;
        Some(Ratio { numerator: numerator.as_fixnum()?, denominator: denominator.as_fixnum()? })
    }

    /// The value of a float that is no integer, if its denominator is small enough.
    pub fn of_float(float: f64) -> Option<Ratio> {
        let (digits, exponent) = (float.to_bits() & ((1 << 52) - 1) | 1 << 52, (float.to_bits() >> 52 & 0x7FF) as i64);
        let (zeros, sign) = (digits.trailing_zeros(), if float < 0.0 { -1 } else { 1 });
        let places = 1075 - exponent - i64::from(zeros);
        (1..60)
            .contains(&places)
            .then(|| Ratio { numerator: sign * (digits >> zeros) as i64, denominator: 1 << places })
    }

    pub fn to_value(self) -> Value {
        number(self.numerator.into(), self.denominator.into())
    }

    pub fn negated(self) -> Ratio {
        Ratio { numerator: -self.numerator, ..self }
    }

    pub fn inverse(self) -> Option<Ratio> {
        let Ratio { numerator, denominator } = self;
        (numerator != 0).then(|| Ratio { numerator: denominator * numerator.signum(), denominator: numerator.abs() })
    }

    pub fn add(self, other: Ratio) -> Value {
        let shared = gcd(self.denominator, other.denominator);
        let rest = self.denominator / shared;
        let numerator = times(self.numerator, other.denominator / shared) + times(other.numerator, rest);
        let common = if shared == 1 { 1 } else { gcd((numerator % i128::from(shared)) as i64, shared) };
        number(numerator / i128::from(common), times(rest, other.denominator / common))
    }

    pub fn multiply(self, other: Ratio) -> Value {
        // Neither numerator has a factor in common with its own denominator.
        if self.denominator == other.denominator {
            return number(times(self.numerator, other.numerator), times(self.denominator, other.denominator));
        }
        let (first, second) = (gcd(self.numerator, other.denominator), gcd(other.numerator, self.denominator));
        number(
            times(self.numerator / first, other.numerator / second),
            times(self.denominator / second, other.denominator / first),
        )
    }

    pub fn compare(self, other: Ratio) -> Ordering {
        times(self.numerator, other.denominator).cmp(&times(other.numerator, self.denominator))
    }

    pub fn abs(self) -> Value {
        number(self.numerator.abs().into(), self.denominator.into())
    }

    pub fn negate(self) -> Value {
        number((-self.numerator).into(), self.denominator.into())
    }

    pub fn floor(self) -> Value {
        Value::fixnum(self.numerator.div_euclid(self.denominator))
    }

    pub fn ceiling(self) -> Value {
        Value::fixnum(-(-self.numerator).div_euclid(self.denominator))
    }

    pub fn truncate(self) -> Value {
        Value::fixnum(self.numerator / self.denominator)
    }

    /// Ties go to the even integer.
    pub fn round(self) -> Value {
        let (below, rest) = self.numerator.div_mod_floor(&self.denominator);
        Value::fixnum(below + i64::from(2 * rest + (below & 1) > self.denominator))
    }

    /// The nearest float, where both parts are floats without rounding.
    pub fn to_float(self) -> Option<f64> {
        (self.numerator.abs().max(self.denominator) < 1 << 53).then(|| self.numerator as f64 / self.denominator as f64)
    }
}

/// The two parts of a fraction or of a complex number.
#[inline]
pub fn parts(value: Value, kind: u8) -> Option<[Value; 2]> {
    (value.kind() == kind).then(|| [value.field(0), value.field(1)])
}

fn gcd(any: i64, positive: i64) -> i64 {
    if positive == 1 { 1 } else { word_gcd(any.unsigned_abs(), positive as u64) as i64 }
}

fn times(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn number(numerator: i128, denominator: i128) -> Value {
    if denominator == 1 {
        return Value::integer(numerator);
    }
    Value::object(kind::FRACTION, &[Value::integer(numerator), Value::integer(denominator)])
}
