//! The four operations, extremes and rounding.

use std::cmp::Ordering;

use num_integer::Integer;
use num_rational::BigRational;

use super::Number::{self, *};
use super::fraction;
use super::gcd::word_gcd;

impl Number {
    pub fn add(&self, other: &Number) -> Number {
        match (self, other) {
            (Small(left), Small(right)) => (i128::from(*left) + i128::from(*right)).into(),
            (Small(0), only) | (only, Small(0)) => only.clone(),
            (Big(left), Big(right)) => (left + right).into(),
            (Big(big), Small(small)) | (Small(small), Big(big)) => (big + small).into(),
            (Complex(_), _) | (_, Complex(_)) => self.part_by_part(other, Number::add),
            _ => self.combine(other, |left, right| left + right, fraction::sum),
        }
    }

    pub fn subtract(&self, other: &Number) -> Number {
        match (self, other) {
            (Small(left), Small(right)) => (i128::from(*left) - i128::from(*right)).into(),
            (Small(0), _) => other.negate(),
            (Big(left), Big(right)) => (left - right).into(),
            (Big(left), Small(right)) => (left - right).into(),
            (Small(left), Big(right)) => (left - right).into(),
            (Complex(_), _) | (_, Complex(_)) => self.part_by_part(other, Number::subtract),
            _ => self.combine(other, |left, right| left - right, |left, right| fraction::sum(left, -right)),
        }
    }

    /// An exact zero times anything is an exact zero.
    pub fn multiply(&self, other: &Number) -> Number {
        match (self, other) {
            (Small(left), Small(right)) => (i128::from(*left) * i128::from(*right)).into(),
            (Small(0), _) | (_, Small(0)) => Small(0),
            (Big(left), Big(right)) => (left * right).into(),
            (Big(big), Small(small)) | (Small(small), Big(big)) => (big * small).into(),
            (Complex(_), _) | (_, Complex(_)) => self.multiply_complex(other),
            _ => self.combine(other, |left, right| left * right, fraction::product),
        }
    }

    /// An exact zero over anything is an exact zero.
    pub fn divide(&self, other: &Number) -> Number {
        match (self, other) {
            (_, Small(0)) => Float(f64::NAN),
            (Small(0), _) => Small(0),
            (Small(left), Small(right)) => small_fraction(*left, *right),
            (Complex(_), _) | (_, Complex(_)) => self.divide_complex(other),
            _ => self.combine(other, |left, right| left / right, |left, right| fraction::product(left, right.recip())),
        }
    }

    /// An operation on two reals. An exact operand that no float comes near is not rounded first.
    fn combine(
        &self,
        other: &Number,
        inexact: fn(f64, f64) -> f64,
        exact: fn(BigRational, BigRational) -> BigRational,
    ) -> Number {
        let exactly = || Some(Number::from(exact(self.to_rational()?, other.to_rational()?)));
        if self.is_exact() && other.is_exact() {
            return exactly().unwrap_or(Float(f64::NAN));
        }
        let (left, right) = (self.to_f64(), other.to_f64());
        let is_lost = |number: &Number, float: f64| matches!(number, Big(_) | Fraction(_)) && !float.is_normal();
        if !is_lost(self, left) && !is_lost(other, right) {
            return Float(inexact(left, right));
        }
        let nonzero = !self.is_zero() && !other.is_zero();
        if let Some(result) = nonzero.then(exactly).flatten() {
            return result.to_inexact();
        }
        // The float operand is zero, infinite or NaN, so the other matters only for its sign.
        let stand_in = |number: &Number, float: f64| if number.is_exact() { float.signum() } else { float };
        let rough = inexact(stand_in(self, left), stand_in(other, right));
        Float(if rough.abs() == 1.0 { inexact(left, right) } else { rough })
    }

    pub fn negate(&self) -> Number {
        match self {
            Small(value) => (-i128::from(*value)).into(),
            Big(value) => (-value).into(),
            Fraction(value) => (-&**value).into(),
            Float(value) => Float(-value),
            Complex(parts) => Number::complex(parts.0.negate(), parts.1.negate()),
        }
    }

    pub fn abs(&self) -> Number {
        match self {
            Float(value) => Float(value.abs()),
            exact if exact.is_negative() => exact.negate(),
            exact => exact.clone(),
        }
    }

    /// NaN if either is, a float if either is, and the second if they are equal.
    pub fn minimum(&self, other: &Number) -> Number {
        self.extreme(other, Ordering::Less)
    }

    /// See [`Number::minimum`].
    pub fn maximum(&self, other: &Number) -> Number {
        self.extreme(other, Ordering::Greater)
    }

    fn extreme(&self, other: &Number, wanted: Ordering) -> Number {
        let Some(order) = self.compare(other) else { return Float(f64::NAN) };
        let winner = if order == wanted { self } else { other };
        if self.is_exact() && other.is_exact() { winner.clone() } else { winner.to_inexact() }
    }

    pub fn floor(&self) -> Number {
        self.rounded(f64::floor, BigRational::floor)
    }

    pub fn ceiling(&self) -> Number {
        self.rounded(f64::ceil, BigRational::ceil)
    }

    pub fn truncate(&self) -> Number {
        self.rounded(f64::trunc, BigRational::trunc)
    }

    /// Ties go to the even integer.
    pub fn round(&self) -> Number {
        self.rounded(f64::round_ties_even, |fraction| {
            let away = fraction.round();
            if *fraction.denom() == 2.into() && away.numer().is_odd() { fraction.trunc() } else { away }
        })
    }

    fn rounded(&self, inexact: fn(f64) -> f64, exact: fn(&BigRational) -> BigRational) -> Number {
        match self {
            Float(value) => Float(inexact(*value)),
            Fraction(value) => exact(value).into(),
            integer => integer.clone(),
        }
    }
}

fn small_fraction(numerator: i64, denominator: i64) -> Number {
    let common = i128::from(word_gcd(numerator.unsigned_abs(), denominator.unsigned_abs()));
    let common = if denominator < 0 { -common } else { common };
    match (i128::from(numerator) / common, i128::from(denominator) / common) {
        (whole, 1) => whole.into(),
        (numerator, denominator) => Fraction(Box::new(BigRational::new_raw(numerator.into(), denominator.into()))),
    }
}
