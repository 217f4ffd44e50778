//! Numeric functions.

use num_traits::ToPrimitive;

use crate::{Failure, Number};

macro_rules! methods {
    ($($function:ident => $method:ident -> $result:ty),*) => {$(
        pub fn $function(z: &Number) -> $result {
            z.$method()
        }
    )*};
}

methods! {
    magnitude => magnitude -> Number, angle => angle -> Number, log_of_magnitude => log_of_magnitude -> f64,
    float_numerator => numerator -> Number, float_denominator => denominator -> Number,
    complex_exp => exp -> Number, complex_log => log -> Number,
    complex_sin => sin -> Number, complex_cos => cos -> Number, complex_tan => tan -> Number,
    complex_asin => asin -> Number, complex_acos => acos -> Number, complex_atan => atan -> Number
}

pub fn make_polar(magnitude: &Number, angle: &Number) -> Number {
    Number::polar(magnitude, angle)
}

#[inline]
pub fn power(base: &Number, exponent: &Number) -> Result<Number, Failure> {
    base.power(exponent).ok_or_else(|| Failure::out_of_memory("expt"))
}

pub fn gcd(a: &Number, b: &Number) -> Number {
    a.gcd(b)
}

pub fn lcm(a: &Number, b: &Number) -> Number {
    a.lcm(b)
}

/// The text of a number. A small integer in decimal is left for the caller to write where it is wanted.
pub enum Numeral {
    Decimal(i64),
    Text(String),
}

/// Racket prints in no radix above 16, but for `~r`.
#[inline]
pub fn number_to_string(z: &Number, radix: usize) -> Numeral {
    match z {
        Number::Small(integer) if radix == 10 => Numeral::Decimal(*integer),
        _ => Numeral::Text(z.to_string_in(radix.clamp(2, 36) as u32)),
    }
}

pub fn string_to_number(text: &str, radix: usize) -> Option<Number> {
    Number::parse(text, radix.clamp(2, 16) as u32)
}

pub fn float_to_bits(x: &Number, single: bool) -> Number {
    let float = x.to_f64();
    i128::from(if single { (float as f32).to_bits().into() } else { float.to_bits() }).into()
}

pub fn bits_to_float(n: &Number, single: bool) -> f64 {
    let bits = n.as_bigint().to_u64().unwrap_or(0);
    if single { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
}
