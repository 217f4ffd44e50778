//! Numbers from text, in Racket's syntax.

use num_bigint::BigInt;

use super::Number::{self, *};

/// An exact number with a larger exponent is not read, since working it out would seem to hang.
const LARGEST_EXACT_EXPONENT: i64 = 100_000;

#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    /// What `#e` or `#i` asks for.
    exact: Option<bool>,
}

impl Number {
    /// `radix` applies unless the text has a prefix such as `#x`.
    pub fn parse(text: &str, radix: u32) -> Option<Number> {
        if let Ok(value) = i64::from_str_radix(text, radix) {
            return Some(Small(value));
        }
        // Rust reads a plain decimal as Racket does, but would also take `inf` and round a long integer.
        if radix == 10
            && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-'))
            && text.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
            && let Ok(value) = text.parse()
        {
            return Some(Float(value));
        }
        if !text.is_ascii() || !text.starts_with(|first: char| first.is_digit(radix) || "#+-.".contains(first)) {
            return None;
        }
        let text = text.to_ascii_lowercase();
        let (notation, body) = prefixes(&text, radix)?;
        notation.real(body).or_else(|| notation.rectangular(body)).or_else(|| notation.polar(body))
    }
}

fn prefixes(mut text: &str, default_radix: u32) -> Option<(Notation, &str)> {
    let (mut radix, mut exact) = (None, None);
    while let Some(rest) = text.strip_prefix('#') {
        let (letter, rest) = rest.split_at_checked(1)?;
        let repeated = match letter {
            "e" | "i" => exact.replace(letter == "e").is_some(),
            "b" => radix.replace(2).is_some(),
            "o" => radix.replace(8).is_some(),
            "d" => radix.replace(10).is_some(),
            "x" => radix.replace(16).is_some(),
            _ => return None,
        };
        if repeated {
            return None;
        }
        text = rest;
    }
    Some((Notation { radix: radix.unwrap_or(default_radix), exact }, text))
}

impl Notation {
    fn rectangular(self, text: &str) -> Option<Number> {
        let text = text.strip_suffix('i')?;
        // The last sign starts the imaginary part, unless it belongs to that part's exponent.
        text.rmatch_indices(['+', '-']).take(2).find_map(|(at, _)| {
            let (real, imaginary) = text.split_at(at);
            let real = self.real(if real.is_empty() { "0" } else { real })?;
            let imaginary =
                if imaginary.len() == 1 { self.real(&format!("{imaginary}1")) } else { self.real(imaginary) };
            Some(Number::complex(real, imaginary?))
        })
    }

    fn polar(self, text: &str) -> Option<Number> {
        let (magnitude, angle) = text.split_once('@')?;
        let number = Number::polar(&self.real(magnitude)?, &self.real(angle)?);
        Some(if self.exact == Some(true) { number.to_exact() } else { number })
    }

    fn real(self, text: &str) -> Option<Number> {
        let magnitude = match text.strip_prefix(['+', '-']) {
            Some("inf.0" | "inf.f") if self.exact != Some(true) => Float(f64::INFINITY),
            Some("nan.0" | "nan.f") if self.exact != Some(true) => Float(f64::NAN),
            rest => self.unsigned(rest.unwrap_or(text))?,
        };
        Some(if text.starts_with('-') { magnitude.negate() } else { magnitude })
    }

    fn unsigned(self, text: &str) -> Option<Number> {
        let split = text.split_once(|marker: char| "esdfl".contains(marker) && !marker.is_digit(self.radix));
        let mantissa = split.map_or(text, |(mantissa, _)| mantissa);
        let exponent = split.map_or(Some(0), |(_, exponent)| self.exponent(exponent))?;
        let exact = self.exact.unwrap_or(split.is_none() && !mantissa.contains(['.', '#']));
        if let Some((numerator, denominator)) = mantissa.split_once('/') {
            let (numerator, denominator) = (self.digits(numerator)?, self.digits(denominator)?);
            return if denominator.is_zero() {
                None
            } else {
                self.scale(numerator.divide(&denominator), exponent, exact)
            };
        }
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = self.digits(&[whole, fraction].concat())?;
        let exponent = exponent - fraction.len() as i64;
        if self.radix == 10 && !exact {
            return format!("{digits}e{exponent}").parse().ok().map(Float);
        }
        self.scale(digits, exponent, exact)
    }

    /// Digits, of which the last may be written `#` to say that they are not known.
    fn digits(self, text: &str) -> Option<Number> {
        let known = text.trim_end_matches('#');
        if known.is_empty() || !known.chars().all(|digit| digit.is_digit(self.radix)) {
            return None;
        }
        BigInt::parse_bytes(text.replace('#', "0").as_bytes(), self.radix).map(Number::from)
    }

    fn exponent(self, text: &str) -> Option<i64> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let size = self.digits(digits).filter(|_| !digits.contains('#'))?.to_f64().min(1e15) as i64;
        Some(if text.starts_with('-') { -size } else { size })
    }

    fn scale(self, value: Number, exponent: i64, exact: bool) -> Option<Number> {
        if exact && exponent.abs() > LARGEST_EXACT_EXPONENT {
            return None;
        }
        let factor = Small(self.radix.into()).natural_power(&Small(exponent.abs().min(LARGEST_EXACT_EXPONENT)))?;
        let value = if exponent < 0 { value.divide(&factor) } else { value.multiply(&factor) };
        Some(if exact { value } else { value.to_inexact() })
    }
}
