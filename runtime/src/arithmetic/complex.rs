//! Inexact complex numbers, alone or with a real. Each result has the bits that `scalars` would give.

use scvc_abi::kind;
use scvc_scalars::number::complex_quotient;

use super::ratio::parts;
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

    pub fn quotient(self) -> Value {
        let [real, imaginary] = match self {
            Both(first, second) => complex_quotient(first, second),
            First([a, b], c) => [a / c, b / c],
            Second(a, [c, d]) => {
                let scale = a / (c * c + d * d);
                [c * scale, -(d * scale)]
            }
        };
        complex(real, imaginary)
    }
}
