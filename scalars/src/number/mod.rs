//! Racket's numeric tower.

use num_bigint::BigInt;
use num_rational::BigRational;

/// A number in normal form: each value has exactly one representation.
#[derive(Clone, Debug, PartialEq)]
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
