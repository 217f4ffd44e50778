//! Racket's numeric tower.
//!
//! The methods rely on the checks of their rows in the table of primitives: `abs` wants a real
//! number, `quotient` two integers, and so on.

mod arithmetic;
mod complex;
mod elementary;
mod float;
mod fraction;
mod gcd;
mod integer;
mod parse;
mod powers;
mod print;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

pub use complex::complex_quotient;
pub use float::FloatFunction;
pub use gcd::word_gcd;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

/// A number in normal form: each value has exactly one representation. `==` is Racket's `eqv?`.
#[derive(Clone, Debug)]
pub enum Number {
    /// An exact integer that fits in 64 bits.
    Small(i64),
    /// Any other exact integer.
    Big(BigInt),
    /// An exact fraction whose denominator is above one.
    Fraction(Box<BigRational>),
    Float(f64),
    /// Real and imaginary part: both exact or both floats, the second never an exact zero.
    Complex(Box<(Number, Number)>),
}

use Number::*;

/// The most bits that shifting or raising to a power may give: more counts as running out of memory.
const MOST_BITS: u64 = 1 << 32;

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Small(value)
    }
}

impl From<i128> for Number {
    fn from(value: i128) -> Self {
        i64::try_from(value).map_or_else(|_| Big(value.into()), Small)
    }
}

impl From<usize> for Number {
    fn from(value: usize) -> Self {
        Number::from(value as i128)
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or(Big(value), Small)
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        if value.is_integer() { value.into_raw().0.into() } else { Fraction(Box::new(value)) }
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Float(value)
    }
}

impl Number {
    /// The size of its digits.
    pub fn words(&self) -> usize {
        match self {
            Small(_) | Float(_) => 0,
            Big(big) => big.bits() as usize / 64,
            Fraction(fraction) => (fraction.numer().bits() + fraction.denom().bits()) as usize / 64,
            Complex(parts) => parts.0.words() + parts.1.words(),
        }
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Float(_) => false,
            Complex(parts) => parts.0.is_exact(),
            _ => true,
        }
    }

    pub fn is_real(&self) -> bool {
        !matches!(self, Complex(_))
    }

    pub fn is_rational(&self) -> bool {
        match self {
            Float(value) => value.is_finite(),
            other => other.is_real(),
        }
    }

    /// Racket's `integer?`, which admits `2.0`.
    pub fn is_integer(&self) -> bool {
        match self {
            Float(value) => value.is_finite() && value.trunc() == *value,
            other => other.is_exact_integer(),
        }
    }

    pub fn is_exact_integer(&self) -> bool {
        matches!(self, Small(_) | Big(_))
    }

    pub fn is_natural(&self) -> bool {
        self.is_exact_integer() && !self.is_negative()
    }

    pub fn is_fixnum(&self) -> bool {
        matches!(self, Small(value) if (-(1 << 60)..1 << 60).contains(value))
    }

    pub fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    pub fn is_eqv(&self, other: &Number) -> bool {
        match (self, other) {
            (Small(left), Small(right)) => left == right,
            (Big(left), Big(right)) => left == right,
            (Fraction(left), Fraction(right)) => left.numer() == right.numer() && left.denom() == right.denom(),
            (Float(left), Float(right)) => identifying_bits(*left) == identifying_bits(*right),
            (Complex(left), Complex(right)) => left == right,
            _ => false,
        }
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Option<Ordering> {
        let of_nonzero = |negative| Some(if negative { Ordering::Less } else { Ordering::Greater });
        match self {
            Small(value) => Some(value.cmp(&0)),
            Big(value) => of_nonzero(value.is_negative()),
            Fraction(value) => of_nonzero(value.is_negative()),
            Float(value) => value.partial_cmp(&0.0),
            Complex(parts) => (parts.0.is_zero() && parts.1.is_zero()).then_some(Ordering::Equal),
        }
    }

    /// Compares without rounding. NaN has no order, and complex numbers none but equality.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Small(left), Small(right)) => Some(left.cmp(right)),
            (Float(left), Float(right)) => left.partial_cmp(right),
            (Big(left), Big(right)) => Some(left.cmp(right)),
            (Big(_), Small(_)) => self.sign(),
            (Complex(_), _) | (_, Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                (a.compare(c)?.is_eq() && b.compare(d)?.is_eq()).then_some(Ordering::Equal)
            }
            (Float(left), Small(right)) if right.unsigned_abs() <= 1 << 53 => left.partial_cmp(&(*right as f64)),
            (Float(left), _) if !left.is_finite() => left.partial_cmp(&0.0),
            (Small(_), Big(_)) | (_, Float(_)) => other.compare(self).map(Ordering::reverse),
            _ => {
                let (left, right) = (self.to_rational()?, other.to_rational()?);
                Some((left.numer() * right.denom()).cmp(&(right.numer() * left.denom())))
            }
        }
    }

    /// The nearest float; of a complex number, that to its real part.
    pub fn to_f64(&self) -> f64 {
        match self {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().unwrap_or(f64::NAN),
            Fraction(value) => value.to_f64().unwrap_or(f64::NAN),
            Float(value) => *value,
            Complex(parts) => parts.0.to_f64(),
        }
    }

    /// The value of an integer, exact or not.
    pub fn to_bigint(&self) -> Option<BigInt> {
        match self {
            Small(value) => Some((*value).into()),
            Big(value) => Some(value.clone()),
            Float(value) if self.is_integer() => BigInt::from_f64(*value),
            _ => None,
        }
    }

    /// The value of a rational number, exact or not.
    pub fn to_rational(&self) -> Option<BigRational> {
        match self {
            Fraction(value) => Some((**value).clone()),
            Float(value) => value.is_finite().then(|| fraction::of_float(*value)),
            other => other.to_bigint().map(BigRational::from_integer),
        }
    }

    pub fn to_inexact(&self) -> Number {
        match self {
            Complex(parts) => Number::complex(parts.0.to_inexact(), parts.1.to_inexact()),
            real => Float(real.to_f64()),
        }
    }

    /// Leaves infinities and NaN as they are.
    pub fn to_exact(&self) -> Number {
        match self {
            Float(value) if value.trunc() == *value && value.abs() < 9e18 => Small(*value as i64),
            Float(_) => self.to_rational().map_or_else(|| self.clone(), Number::from),
            Complex(parts) => Number::complex(parts.0.to_exact(), parts.1.to_exact()),
            exact => exact.clone(),
        }
    }
}

/// The bits of a float, the same for every NaN.
fn identifying_bits(value: f64) -> u64 {
    if value.is_nan() { f64::NAN } else { value }.to_bits()
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.is_eqv(other)
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Small(value) => value.hash(state),
            Big(value) => value.hash(state),
            Fraction(value) => (value.numer(), value.denom()).hash(state),
            Float(value) => identifying_bits(*value).hash(state),
            Complex(parts) => parts.hash(state),
        }
    }
}
