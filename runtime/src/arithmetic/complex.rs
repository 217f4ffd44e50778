//! Inexact complex numbers, alone or with a real. Each result has the bits that `scalars` would give.

use super::ratio::parts;
use crate::abi::kind;
use crate::value::Value;

/// Two operands of which at least one is an inexact complex number, by their parts.
pub enum Operands {
    Both([f64; 2], [f64; 2]),
    /// The real has an exact zero as its imaginary part, and so leaves signs and infinities alone.
    First([f64; 2], f64),
    Second(f64, [f64; 2]),
}

use Operands::*;

#[inline]
fn float_parts(number: Value) -> Option<[f64; 2]> {
    let [real, imaginary] = parts(number, kind::COMPLEX)?;
    Some([real.as_float()?, imaginary.as_float()?])
}

fn real(number: Value) -> Option<f64> {
    number.as_float().or_else(|| number.as_fixnum().filter(|&integer| integer != 0).map(|integer| integer as f64))
}

fn complex(real: f64, imaginary: f64) -> Value {
    Value::object(kind::COMPLEX, &[Value::float(real), Value::float(imaginary)])
}

impl Operands {
    #[inline]
    pub fn of(first: Value, second: Value) -> Option<Operands> {
        Some(match (float_parts(first), float_parts(second)) {
            (Some(first), Some(second)) => Both(first, second),
            (Some(first), None) => First(first, real(second)?),
            (None, Some(second)) => Second(real(first)?, second),
            (None, None) => return None,
        })
    }

    pub fn sum(self) -> Value {
        match self {
            Both([a, b], [c, d]) => complex(a + c, b + d),
            First([a, b], c) | Second(c, [a, b]) => complex(a + c, b),
        }
    }

    pub fn difference(self) -> Value {
        match self {
            Both([a, b], [c, d]) => complex(a - c, b - d),
            First([a, b], c) => complex(a - c, b),
            Second(a, [c, d]) => complex(a - c, -d),
        }
    }

    pub fn product(self) -> Value {
        match self {
            Both([a, b], [c, d]) => complex(a * c - b * d, a * d + b * c),
            First([a, b], c) | Second(c, [a, b]) => complex(a * c, b * c),
        }
    }

    /// Scales by the larger part of the divisor, so that no square overflows.
    pub fn quotient(self) -> Value {
        let over = |real: f64, imaginary: f64, by: f64| complex(real / by, imaginary / by);
        match self {
            First([a, b], c) => over(a, b, c),
            Both([a, b], [c, d]) if c.abs() >= d.abs() => over(a + b * (d / c), b - a * (d / c), c + d * (d / c)),
            Both([a, b], [c, d]) => over(a * (c / d) + b, b * (c / d) - a, d + c * (c / d)),
            Second(a, [c, d]) if c.abs() >= d.abs() => over(a, -(a * (d / c)), c + d * (d / c)),
            Second(a, [c, d]) => over(a * (c / d), -a, d + c * (c / d)),
        }
    }
}
