//! Between numbers in the heap and [`Number`]s.

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use scvc_abi::{self as abi, FIXNUM_MAX, FIXNUM_MIN, kind, tag};
use scvc_scalars::Number;

use super::{Header, Value};

impl Value {
    pub fn float(float: f64) -> Value {
        abi::encode_float(float).map_or_else(|| Value::object(kind::FLOAT, &[float.to_bits()]), Value)
    }

    pub fn is_float(self) -> bool {
        self.0 & tag::FLOAT_MASK == tag::SMALL_FLOAT
    }

    pub fn as_float(self) -> Option<f64> {
        match self.tag() {
            tag::SMALL_FLOAT => Some(abi::decode_float(self.0)),
            tag::BOXED_FLOAT => Some(f64::from_bits(self.words()[0])),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn integer(integer: i128) -> Value {
        if (FIXNUM_MIN.into()..=FIXNUM_MAX.into()).contains(&integer) {
            return Value::fixnum(integer as i64);
        }
        let magnitude = integer.unsigned_abs();
        match [magnitude as u64, (magnitude >> 64) as u64] {
            [low, 0] => Value::object(big_kind(integer < 0), &[low]),
            limbs => Value::object(big_kind(integer < 0), &limbs),
        }
    }

    /// An integer whose magnitude `fill` writes, from the lowest limb. The highest may be zero.
    #[inline]
    pub fn from_limbs(negative: bool, length: usize, fill: impl FnOnce(&mut [u64])) -> Value {
        let value = Value::build(Header::new(big_kind(negative), length), fill);
        let limbs = value.words();
        if let [_, .., (1..)] = limbs {
            return value;
        }
        let used = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        match limbs[..used] {
            [] => Value::ZERO,
            [limb] => Value::integer(if negative { -i128::from(limb) } else { limb.into() }),
            _ => {
                value.shrink(Header::new(big_kind(negative), used));
                value
            }
        }
    }

    /// An exact integer of up to 127 bits.
    #[inline(always)]
    pub fn as_wide(self) -> Option<i128> {
        if let Some(small) = self.as_fixnum() {
            return Some(small.into());
        }
        let magnitude = match *self.is_big().then(|| self.words())? {
            [low] => low.into(),
            [low, high] => i128::try_from(u128::from(high) << 64 | u128::from(low)).ok()?,
            _ => return None,
        };
        Some(if self.kind() == kind::BIG_NEGATIVE { -magnitude } else { magnitude })
    }

    pub fn is_big(self) -> bool {
        matches!(self.kind(), kind::BIG_POSITIVE | kind::BIG_NEGATIVE)
    }

    pub fn is_exact_integer(self) -> bool {
        self.is_fixnum() || self.is_big()
    }

    pub fn is_exact_rational(self) -> bool {
        self.is_exact_integer() || self.kind() == kind::FRACTION
    }

    pub fn is_real(self) -> bool {
        self.is_float() || self.is_exact_rational()
    }

    pub fn is_number(self) -> bool {
        self.is_real() || self.kind() == kind::COMPLEX
    }

    /// Racket's `integer?`, which admits `2.0`.
    pub fn is_integer(self) -> bool {
        self.is_exact_integer() || self.as_float().is_some_and(|float| float.is_finite() && float.trunc() == float)
    }

    pub fn is_rational(self) -> bool {
        self.is_exact_rational() || self.as_float().is_some_and(f64::is_finite)
    }

    /// The value must be a number.
    #[inline]
    pub fn to_number(self) -> Number {
        self.as_fixnum().map_or_else(|| self.to_other_number(), Number::Small)
    }

    fn to_other_number(self) -> Number {
        if let Some(float) = self.as_float() {
            return Number::Float(float);
        }
        match self.kind() {
            kind::FRACTION => {
                Number::Fraction(Box::new(BigRational::new_raw(self.field(0).to_bigint(), self.field(1).to_bigint())))
            }
            kind::COMPLEX => Number::Complex(Box::new((self.field(0).to_number(), self.field(1).to_number()))),
            _ => self.to_bigint().into(),
        }
    }

    fn to_bigint(self) -> BigInt {
        if let Some(integer) = self.as_fixnum() {
            return integer.into();
        }
        let mut halves = Vec::with_capacity(2 * self.words().len());
        halves.extend(self.words().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]));
        let sign = if self.kind() == kind::BIG_NEGATIVE { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, BigUint::new(halves))
    }
}

fn big_kind(negative: bool) -> u8 {
    if negative { kind::BIG_NEGATIVE } else { kind::BIG_POSITIVE }
}

impl From<&BigInt> for Value {
    fn from(integer: &BigInt) -> Value {
        let digits = integer.iter_u64_digits();
        Value::from_limbs(integer.sign() == Sign::Minus, digits.len(), |limbs| {
            limbs.iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
        })
    }
}

impl From<&Number> for Value {
    fn from(number: &Number) -> Value {
        match number {
            Number::Small(integer) => Value::integer((*integer).into()),
            Number::Big(integer) => integer.into(),
            Number::Fraction(parts) => {
                Value::object::<Value>(kind::FRACTION, &[parts.numer().into(), parts.denom().into()])
            }
            Number::Float(float) => Value::float(*float),
            Number::Complex(parts) => Value::object::<Value>(kind::COMPLEX, &[(&parts.0).into(), (&parts.1).into()]),
        }
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        if let Number::Small(integer) = number { Value::integer(integer.into()) } else { Value::from(&number) }
    }
}
