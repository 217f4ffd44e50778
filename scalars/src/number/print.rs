//! Numbers as text.

use std::fmt::{self, Display, Formatter};

use super::Number::{self, *};

impl Display for Number {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_string_in(10))
    }
}

impl Number {
    /// Floats are always written in decimal.
    pub fn to_string_in(&self, radix: u32) -> String {
        match self {
            Small(value) if radix == 10 => value.to_string(),
            Small(_) | Big(_) => self.as_bigint().to_str_radix(radix),
            Fraction(value) => format!("{}/{}", value.numer().to_str_radix(radix), value.denom().to_str_radix(radix)),
            Float(value) => float_text(*value),
            Complex(parts) => {
                let imaginary = parts.1.to_string_in(radix);
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                format!("{}{sign}{imaginary}i", parts.0.to_string_in(radix))
            }
        }
    }
}

/// The fewest digits that read back as the same float, laid out as Racket does.
fn float_text(value: f64) -> String {
    if value.is_nan() {
        return "+nan.0".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "+inf.0" } else { "-inf.0" }.into();
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let (digits, exponent) = shortest_digits(value.abs());
    let padding = exponent + 1 - digits.len() as i32;
    let zeros = |count: i32| "0".repeat(count as usize);
    if exponent < -4 || (exponent >= 14 && padding > 3) {
        let (first, rest) = digits.split_at(1);
        format!("{sign}{first}{}{rest}e{exponent:+}", if rest.is_empty() { "" } else { "." })
    } else if exponent < 0 {
        format!("{sign}0.{}{digits}", zeros(-exponent - 1))
    } else if padding >= 0 {
        format!("{sign}{digits}{}.0", zeros(padding))
    } else {
        let (whole, fraction) = digits.split_at(exponent as usize + 1);
        format!("{sign}{whole}.{fraction}")
    }
}

/// The significant digits, and the power of ten of the first.
fn shortest_digits(value: f64) -> (String, i32) {
    if value == 0.0 {
        return ("0".into(), 0);
    }
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(value);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let leading_zeros = digits.len() - digits.trim_start_matches('0').len();
    let exponent = exponent.parse().unwrap_or(0) + whole.len() as i32 - 1 - leading_zeros as i32;
    (digits.trim_matches('0').into(), exponent)
}
