//! Division with remainder, and bits.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::MOST_BITS;
use super::Number::{self, *};
use super::gcd::{gcd, word_gcd};

impl Number {
    /// The value of an integer, without copying a big one.
    pub(crate) fn as_bigint(&self) -> Cow<'_, BigInt> {
        match self {
            Big(value) => Cow::Borrowed(value),
            other => Cow::Owned(other.to_bigint().unwrap_or_default()),
        }
    }

    pub fn is_even(&self) -> bool {
        match self {
            Small(value) => value.is_even(),
            other => other.as_bigint().is_even(),
        }
    }

    /// Exact if the dividend is an exact zero.
    pub fn quotient(&self, other: &Number) -> Number {
        match (self, other) {
            (Small(left), Small(right)) if *right != 0 => (i128::from(*left) / i128::from(*right)).into(),
            (Float(_), _) | (_, Float(_) | Small(0)) => self.divide(other).truncate(),
            _ => (&*self.as_bigint() / &*other.as_bigint()).into(),
        }
    }

    /// Has the sign of the dividend. An exact zero if that is one, or the divisor is an exact 1 or -1.
    pub fn remainder(&self, other: &Number) -> Number {
        self.left_over(other, i64::wrapping_rem, |left, right| left % right)
    }

    /// Has the sign of the divisor. Exact where [`Number::remainder`] is.
    pub fn modulo(&self, other: &Number) -> Number {
        self.left_over(other, |left, right| left.mod_floor(&right), Integer::mod_floor)
    }

    fn left_over(&self, other: &Number, small: fn(i64, i64) -> i64, big: fn(&BigInt, &BigInt) -> BigInt) -> Number {
        match (self, other) {
            _ if other.is_zero() => Float(f64::NAN),
            (Small(0), _) | (_, Small(1 | -1)) => Small(0),
            (Small(left), Small(right)) => Small(small(*left, *right)),
            (Float(_), _) | (_, Float(_)) => {
                let rounded = |n: &Number| if n.to_f64().is_finite() { n.to_inexact().to_exact() } else { n.clone() };
                rounded(self).left_over(&rounded(other), small, big).to_inexact()
            }
            _ => big(&self.as_bigint(), &other.as_bigint()).into(),
        }
    }

    /// The greatest common divisor of two rationals.
    pub fn gcd(&self, other: &Number) -> Number {
        match (self, other) {
            (Small(left), Small(right)) => i128::from(word_gcd(left.unsigned_abs(), right.unsigned_abs())).into(),
            (Float(_), _) | (_, Float(_)) => self.to_exact().gcd(&other.to_exact()).to_inexact(),
            (Fraction(_), _) | (_, Fraction(_)) => {
                self.numerator().gcd(&other.numerator()).divide(&self.denominator().lcm(&other.denominator()))
            }
            _ => gcd(&self.as_bigint(), &other.as_bigint()).into(),
        }
    }

    /// The least common multiple of two rationals.
    pub fn lcm(&self, other: &Number) -> Number {
        if self.is_zero() || other.is_zero() {
            return if self.is_exact() && other.is_exact() { Small(0) } else { Float(0.0) };
        }
        let divisor = self.gcd(other);
        if divisor.is_exact_integer() { self.quotient(&divisor) } else { self.divide(&divisor) }.multiply(other).abs()
    }

    pub fn numerator(&self) -> Number {
        match self {
            Fraction(value) => value.numer().clone().into(),
            Float(_) if !self.is_integer() && self.is_rational() => self.to_exact().numerator().to_inexact(),
            integer => integer.clone(),
        }
    }

    pub fn denominator(&self) -> Number {
        match self {
            Fraction(value) => value.denom().clone().into(),
            Float(_) if self.is_rational() => self.to_exact().denominator().to_inexact(),
            _ => Small(1),
        }
    }

    pub fn bit_and(&self, other: &Number) -> Number {
        self.bitwise(other, |left, right| left & right, |left, right| left & right)
    }

    pub fn bit_or(&self, other: &Number) -> Number {
        self.bitwise(other, |left, right| left | right, |left, right| left | right)
    }

    pub fn bit_xor(&self, other: &Number) -> Number {
        self.bitwise(other, |left, right| left ^ right, |left, right| left ^ right)
    }

    fn bitwise(&self, other: &Number, small: fn(i64, i64) -> i64, big: fn(&BigInt, &BigInt) -> BigInt) -> Number {
        match (self, other) {
            (Small(left), Small(right)) => Small(small(*left, *right)),
            _ => big(&self.as_bigint(), &other.as_bigint()).into(),
        }
    }

    /// Shifts left, or right for a negative count. Gives nothing if no memory could hold the result.
    pub fn shift(&self, count: &Number) -> Option<Number> {
        let distance = count.abs().as_bigint().to_u64().filter(|&distance| distance <= MOST_BITS);
        Some(match (self, distance, count.is_negative()) {
            (Small(0), _, _) => Small(0),
            (_, None, false) => return None,
            (_, None, true) => Small(-i64::from(self.is_negative())),
            (Small(value), Some(distance), true) => Small(value >> distance.min(63)),
            (Small(value), Some(distance @ ..64), false) => (i128::from(*value) << distance).into(),
            (_, Some(distance), true) => (&*self.as_bigint() >> distance).into(),
            (_, Some(distance), false) => (&*self.as_bigint() << distance).into(),
        })
    }

    /// The bits of an exact integer in two's complement, not counting the sign.
    pub fn integer_length(&self) -> u64 {
        match self {
            Small(value) => (i64::BITS - (value ^ (value >> 63)).leading_zeros()).into(),
            _ if self.is_negative() => (!&*self.as_bigint()).bits(),
            _ => self.as_bigint().bits(),
        }
    }
}
