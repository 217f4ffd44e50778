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

    /// Scales by the larger part of the divisor, so that no square overflows.
    pub(super) fn divide_complex(&self, other: &Number) -> Number {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let over =
            |real: Number, imaginary: Number, by: &Number| Number::complex(real.divide(by), imaginary.divide(by));
        if other.is_real() {
            over(a.clone(), b.clone(), c)
        } else if c.abs().compare(&d.abs()).is_some_and(|order| order.is_ge()) {
            let ratio = d.divide(c);
            over(a.add(&b.multiply(&ratio)), b.subtract(&a.multiply(&ratio)), &c.add(&d.multiply(&ratio)))
        } else {
            let ratio = c.divide(d);
            over(a.multiply(&ratio).add(b), b.multiply(&ratio).subtract(a), &d.add(&c.multiply(&ratio)))
        }
    }
}
