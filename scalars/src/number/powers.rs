//! Roots and powers, exact wherever the result is.

use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use super::MOST_BITS;
use super::Number::{self, *};

impl Number {
    pub fn sqrt(&self) -> Number {
        match self {
            Complex(parts) => self.complex_root(&parts.0, &parts.1),
            real if real.is_negative() => Number::complex(Small(0), real.negate().sqrt()),
            Float(value) => Float(value.sqrt()),
            Fraction(_) => match self.numerator().sqrt().divide(&self.denominator().sqrt()) {
                Float(_) if self.to_f64().is_normal() => Float(self.to_f64().sqrt()),
                root => root,
            },
            integer => {
                let root = integer.integer_sqrt();
                if root.multiply(&root) == *integer {
                    root
                } else if integer.to_f64().is_finite() {
                    Float(integer.to_f64().sqrt())
                } else {
                    root.to_inexact()
                }
            }
        }
    }

    /// The root of an exact natural number, rounded down.
    pub fn integer_sqrt(&self) -> Number {
        match self {
            // A float holds these exactly, and the root of one less than a square does not round up.
            Small(value @ 0..0x10_0000_0000_0000) => Small((*value as f64).sqrt() as i64),
            Small(value) => Small(value.unsigned_abs().isqrt() as i64),
            other => BigInt::from(big_root(other.as_bigint().magnitude())).into(),
        }
    }

    /// Takes the root of the larger part first, so that nothing cancels.
    fn complex_root(&self, real: &Number, imaginary: &Number) -> Number {
        if matches!(imaginary, Float(height) if height.is_infinite()) {
            return Number::complex(Float(f64::INFINITY), imaginary.clone());
        }
        let larger = self.magnitude().add(&real.abs()).divide(&Small(2)).sqrt();
        let smaller = if larger.is_zero() { larger.clone() } else { imaginary.abs().divide(&larger.add(&larger)) };
        let (across, up) = if real.is_negative() { (smaller, larger) } else { (larger, smaller) };
        Number::complex(across, if imaginary.to_f64().is_sign_negative() { up.negate() } else { up })
    }

    /// Raises to the power of an exact natural number. Gives nothing if no memory could hold the result.
    pub fn natural_power(&self, exponent: &Number) -> Option<Number> {
        match self {
            _ if exponent.is_exact_zero() => Some(Small(1)),
            Small(0 | 1) => Some(self.clone()),
            Small(-1) => Some(Small(if exponent.is_even() { 1 } else { -1 })),
            Small(_) | Big(_) => {
                let exponent = if let Small(exponent) = exponent { exponent.to_u32()? } else { return None };
                if let Small(base) = self
                    && let Some(power) = i128::from(*base).checked_pow(exponent)
                {
                    return Some(power.into());
                }
                let fits = self.integer_length().saturating_mul(exponent.into()) <= MOST_BITS;
                fits.then(|| Pow::pow(&*self.as_bigint(), exponent).into())
            }
            Fraction(_) => {
                Some(self.numerator().natural_power(exponent)?.divide(&self.denominator().natural_power(exponent)?))
            }
            Float(_) | Complex(_) => Some(self.power_by_squaring(exponent.as_bigint().to_u32()?)),
        }
    }

    fn power_by_squaring(&self, exponent: u32) -> Number {
        if exponent == 1 {
            return self.clone();
        }
        let half = self.power_by_squaring(exponent / 2);
        let square = half.multiply(&half);
        if exponent.is_multiple_of(2) { square } else { square.multiply(self) }
    }
}

/// The root of the upper half of the bits has half of the result's. One step of Newton's method doubles those, and
/// lands on the root or just above it. `num-bigint` takes every step at full length.
fn big_root(square: &BigUint) -> BigUint {
    if let Some(short) = square.to_u128() {
        return short.isqrt().into();
    }
    let dropped = square.bits() / 4 - 1;
    let upper = big_root(&(square >> (2 * dropped)));
    let root = (&upper << (dropped - 1)) + (square >> (dropped + 1)) / upper;
    if &root * &root > *square { root - 1_u8 } else { root }
}
