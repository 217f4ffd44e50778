//! Exponentials, logarithms and trigonometry beyond the floats, in terms of the parts of a number.

use std::f64::consts::{FRAC_PI_2, LN_2};

use super::Number::{self, *};

fn inexact(real: f64, imaginary: f64) -> Number {
    Number::complex(Float(real), Float(imaginary))
}

/// A product in which a zero `factor` stays as it is, even if `size` has overflowed or is NaN.
fn scaled(factor: f64, size: f64) -> f64 {
    if factor == 0.0 { factor } else { factor * size }
}

impl Number {
    fn float_parts(&self) -> (f64, f64) {
        let (real, imaginary) = self.parts();
        (real.to_f64(), imaginary.to_f64())
    }

    pub fn exp(&self) -> Number {
        let (x, y) = self.float_parts();
        match self {
            Small(0) => Small(1),
            Complex(_) => inexact(x.exp() * y.cos(), scaled(y.sin(), x.exp())),
            _ => Float(x.exp()),
        }
    }

    /// The logarithm of its magnitude, also of an exact number that no float comes near.
    pub fn log_of_magnitude(&self) -> f64 {
        let size = self.magnitude();
        match size {
            Big(_) if size.to_f64().is_infinite() => {
                let excess = size.integer_length() as i64 - 64;
                size.shift(&Small(-excess)).map_or(f64::NAN, |top| top.to_f64().ln() + excess as f64 * LN_2)
            }
            Fraction(_) if !size.to_f64().is_normal() => {
                size.numerator().log_of_magnitude() - size.denominator().log_of_magnitude()
            }
            _ => size.to_f64().ln(),
        }
    }

    pub fn log(&self) -> Number {
        Number::complex(Float(self.log_of_magnitude()), self.angle())
    }

    pub fn sin(&self) -> Number {
        let (x, y) = self.float_parts();
        inexact(scaled(x.sin(), y.cosh()), x.cos() * y.sinh())
    }

    pub fn cos(&self) -> Number {
        let (x, y) = self.float_parts();
        let imaginary = if x == 0.0 && !y.sinh().is_finite() { 0.0 } else { -(x.sin() * y.sinh()) };
        inexact(x.cos() * y.cosh(), imaginary)
    }

    pub fn tan(&self) -> Number {
        let (x, y) = self.float_parts();
        if y.abs() > f64::MAX.ln() / 4.0 {
            return inexact(0.0_f64.copysign(if x.is_nan() { 1.0 } else { x }), y.signum());
        }
        let (tangent, sinh) = (x.tan(), y.sinh());
        let secant_squared = 1.0 + tangent * tangent;
        let divisor = 1.0 + secant_squared * sinh * sinh;
        inexact(tangent / divisor, secant_squared * (1.0 + sinh * sinh).sqrt() * sinh / divisor)
    }

    /// The parts of the roots of `1 - self` and of `1 + self`, from which Kahan's formulas give the
    /// inverse sine and cosine on the right side of each branch cut.
    fn roots_around_one(&self) -> [(f64, f64); 2] {
        let (x, y) = self.float_parts();
        let y = if self.is_real() { 0.0_f64.copysign(-x) } else { y };
        [inexact(1.0 - x, -y), inexact(1.0 + x, y)].map(|square| square.sqrt().float_parts())
    }

    pub fn asin(&self) -> Number {
        let (x, y) = self.float_parts();
        if self.is_real() && x.is_infinite() {
            return inexact(FRAC_PI_2.copysign(x), -x);
        }
        if y.is_infinite() {
            return inexact(x.atan2(f64::INFINITY), y);
        }
        let [(a, b), (c, d)] = self.roots_around_one();
        inexact(self.to_f64().atan2(a * c - b * d), (a * d - b * c).asinh())
    }

    pub fn acos(&self) -> Number {
        if let (_, y @ (f64::INFINITY | f64::NEG_INFINITY)) = self.float_parts() {
            return inexact(FRAC_PI_2, -y);
        }
        let [(a, b), (c, d)] = self.roots_around_one();
        inexact(2.0 * a.atan2(c), (c * b - d * a).asinh())
    }

    pub fn atan(&self) -> Number {
        let (x, y) = self.float_parts();
        if x.is_infinite() || y.is_infinite() {
            return inexact(FRAC_PI_2.copysign(x), 0.0_f64.copysign(y));
        }
        let imaginary = (4.0 * y / ((1.0 - y) * (1.0 - y) + x * x)).ln_1p() / 4.0;
        inexact((2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0, imaginary)
    }

    /// Racket's `expt`, but that an exact zero to any power is an exact zero or one. It is real for a
    /// real base and an integer, and for two reals of which the base is not negative. Gives nothing
    /// if no memory could hold the result.
    #[inline]
    pub fn power(&self, exponent: &Number) -> Option<Number> {
        if let (Small(base), Small(exponent @ 0..64)) = (self, exponent)
            && let Some(power) =
                if *base == 2 { Some(1 << exponent).filter(|&it| it > 0) } else { base.checked_pow(*exponent as u32) }
        {
            return Some(Small(power));
        }
        self.other_power(exponent)
    }

    fn other_power(&self, exponent: &Number) -> Option<Number> {
        Some(match (self, exponent) {
            (_, Small(0)) | (Small(1), _) => Small(1),
            (Small(0), Float(power)) if power.is_nan() || *power == 0.0 => Float(0.0_f64.powf(*power)),
            (Small(0), _) => Small(0),
            (Float(base), Small(_) | Big(_)) => {
                let size = base.abs().powf(exponent.to_f64());
                Float(if exponent.is_even() { size } else { size.copysign(*base) })
            }
            (Complex(_), _) if !self.is_exact() && exponent.to_f64().abs() > 1e9 => self.log().multiply(exponent).exp(),
            (_, Small(_) | Big(_)) if exponent.is_negative() => {
                Small(1).divide(&self.natural_power(&exponent.negate())?)
            }
            (_, Small(_) | Big(_)) => self.natural_power(exponent)?,
            (_, Fraction(_)) if *exponent == Small(1).divide(&Small(2)) => self.sqrt(),
            (Float(0.0), Complex(parts)) if parts.0.to_f64() > 0.0 => Float(0.0),
            (Complex(_), _) | (_, Complex(_)) => self.log().multiply(exponent).exp(),
            _ => self.real_power(exponent),
        })
    }

    fn real_power(&self, exponent: &Number) -> Number {
        let (base, power) = (self.to_f64(), exponent.to_f64());
        if self.is_negative() && !exponent.is_integer() {
            self.log().multiply(exponent).exp()
        } else if self.is_exact() && !base.is_normal() && !self.is_negative() {
            Float((self.log_of_magnitude() * power).exp())
        } else {
            Float(base.powf(power))
        }
    }
}
