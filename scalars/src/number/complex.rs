//! Complex numbers in terms of their parts.

use std::f64::consts::PI;

use super::Number::{self, *};

static ZERO: Number = Small(0);

impl Number {
    /// The number with these two real parts.
    pub fn complex(real: Number, imaginary: Number) -> Number {
        if imaginary.is_exact_zero() {
            real
        } else if real.is_exact() && imaginary.is_exact() {
            Complex(Box::new((real, imaginary)))
        } else {
            Complex(Box::new((real.to_inexact(), imaginary.to_inexact())))
        }
    }

    pub fn polar(magnitude: &Number, angle: &Number) -> Number {
        if angle.is_exact_zero() {
            return magnitude.clone();
        }
        let angle = angle.to_f64();
        Number::complex(magnitude.multiply(&Float(angle.cos())), magnitude.multiply(&Float(angle.sin())))
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (&Number, &Number) {
        match self {
            Complex(parts) => (&parts.0, &parts.1),
            real => (real, &ZERO),
        }
    }

    pub fn magnitude(&self) -> Number {
        match self {
            Complex(_) if self.is_exact() => self.magnitude_squared().sqrt(),
            Complex(parts) => Float(parts.0.to_f64().hypot(parts.1.to_f64())),
            real => real.abs(),
        }
    }

    fn magnitude_squared(&self) -> Number {
        let (real, imaginary) = self.parts();
        real.multiply(real).add(&imaginary.multiply(imaginary))
    }

    pub fn angle(&self) -> Number {
        match self {
            Complex(parts) => Float(parts.1.to_f64().atan2(parts.0.to_f64())),
            Float(value) if value.is_nan() => Float(f64::NAN),
            real if real.to_f64().is_sign_negative() => Float(PI),
            _ => Small(0),
        }
    }

    pub(super) fn part_by_part(&self, other: &Number, operation: fn(&Number, &Number) -> Number) -> Number {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Number::complex(operation(a, c), operation(b, d))
    }

    pub(super) fn multiply_complex(&self, other: &Number) -> Number {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Number::complex(a.multiply(c).subtract(&b.multiply(d)), a.multiply(d).add(&b.multiply(c)))
    }

    pub(super) fn divide_complex(&self, other: &Number) -> Number {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        if other.is_real() {
            Number::complex(a.divide(c), b.divide(c))
        } else if self.is_real() {
            let scale = a.divide(&other.magnitude_squared());
            Number::complex(c.multiply(&scale), d.multiply(&scale).negate())
        } else if self.is_exact() && other.is_exact() {
            self.multiply(&Small(1).divide(other))
        } else {
            let [real, imaginary] = complex_quotient([a.to_f64(), b.to_f64()], [c.to_f64(), d.to_f64()]);
            Number::complex(Float(real), Float(imaginary))
        }
    }
}

/// Divides two inexact complex numbers, given by their parts. It rounds as Racket 8.7 does, which
/// scales by the ratio of the divisor's larger part to its smaller one, if that is finite.
pub fn complex_quotient([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    let is_steep = c.abs() < d.abs();
    let ratio = if is_steep { d / c } else { c / d };
    let (real, imaginary, by) = match is_steep {
        _ if ratio.is_infinite() => (a * c + b * d, b * c - a * d, c * c + d * d),
        true => (a + b * ratio, b - a * ratio, c + d * ratio),
        false => (b + a * ratio, b * ratio - a, d + c * ratio),
    };
    [real / by, imaginary / by]
}
