//! The common operations on exact integers, straight from the operands' limbs into the result's.
//!
//! `num-bigint` owns its digits, so using it costs two copies in and one out. That is most of the
//! work of an operation that takes linear time. It still gets those that take longer: an operation
//! here gives `None` to leave the case to it.

use std::cmp::Ordering;

use scvc_abi::kind;

use crate::value::Value;

/// From this many limbs in both factors, Karatsuba's method is worth the copies.
const LONG_FACTOR: usize = 48;

/// A view of a fixnum or a big integer as a sign and a magnitude.
#[derive(Clone, Copy)]
pub struct Integer {
    negative: bool,
    /// Empty for a fixnum.
    big: &'static [u64],
    small: [u64; 1],
}

impl Integer {
    #[inline]
    pub fn of(value: Value) -> Option<Integer> {
        if let Some(integer) = value.as_fixnum() {
            return Some(Integer { negative: integer < 0, big: &[], small: [integer.unsigned_abs()] });
        }
        value.is_big().then(|| Integer { negative: value.kind() == kind::BIG_NEGATIVE, big: value.words(), small: [0] })
    }

    /// At least one.
    #[inline]
    fn limbs(&self) -> &[u64] {
        if self.big.is_empty() { &self.small } else { self.big }
    }

    pub fn negated(self) -> Integer {
        Integer { negative: !self.negative, ..self }
    }

    pub fn to_value(self) -> Value {
        Value::from_limbs(self.negative, self.limbs().len(), |limbs| limbs.copy_from_slice(self.limbs()))
    }

    /// Leaves out a negative number that is shifted right, which is rounded down, and a distance that memory may not hold.
    pub fn shift(&self, by: i64) -> Option<Value> {
        let by = i32::try_from(by).ok().filter(|&by| by < 1 << 20 && (by >= 0 || !self.negative))?;
        let (words, bits) = (by.div_euclid(64) as isize, by.rem_euclid(64));
        let limb = |index: isize| self.limbs().get(index as usize).copied().unwrap_or(0);
        let spills = limb(self.limbs().len() as isize - 1).leading_zeros() < bits as u32;
        let length = (self.limbs().len() + usize::from(spills)).saturating_add_signed(words);
        Some(Value::from_limbs(self.negative, length, |result| {
            let mut lower = limb(-words - 1);
            for (slot, index) in result.iter_mut().zip(-words..) {
                (*slot, lower) = (limb(index) << bits | lower >> 1 >> (63 - bits), limb(index));
            }
        }))
    }

    /// The bits in two's complement, not counting the sign.
    pub fn length(&self) -> usize {
        let (lower, top) = self.limbs().split_at(self.limbs().len() - 1);
        let is_least = self.negative && top[0].is_power_of_two() && lower.iter().all(|&limb| limb == 0);
        64 * self.limbs().len() - top[0].leading_zeros() as usize - usize::from(is_least)
    }

    /// The nearest float.
    pub fn to_float(self) -> f64 {
        let magnitude = match self.limbs().split_last_chunk() {
            None => self.limbs()[0] as f64,
            Some((lower, &[low, high])) => {
                // A word keeps eleven bits more than a float. Its last bit stands for all those that it drops.
                let (zeros, leading) = (high.leading_zeros(), join(high, low) << high.leading_zeros());
                let is_inexact = leading as u64 != 0 || lower.iter().any(|&limb| limb != 0);
                let exponent = (64 * lower.len() as u64 + 64 - u64::from(zeros)).min(1023);
                ((leading >> 64) as u64 | u64::from(is_inexact)) as f64 * f64::from_bits((1023 + exponent) << 52)
            }
        };
        if self.negative { -magnitude } else { magnitude }
    }

    /// Combines natural numbers limb by limb.
    #[inline(always)]
    pub fn bitwise(&self, other: &Integer, step: impl Fn(u64, u64) -> u64) -> Option<Value> {
        let (a, b) = (self.limbs(), other.limbs());
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let length = if step(1, 0) == 0 { short.len() } else { long.len() };
        (!self.negative && !other.negative).then(|| {
            Value::from_limbs(false, length, |result| {
                result.iter_mut().zip(long.iter().zip(short)).for_each(|(slot, (&a, &b))| *slot = step(a, b));
                result[short.len()..].copy_from_slice(&long[short.len()..length]);
            })
        })
    }

    /// The lowest word in two's complement.
    pub fn low_bits(&self) -> u64 {
        if self.negative { self.limbs()[0].wrapping_neg() } else { self.limbs()[0] }
    }

    #[inline]
    pub fn compare(&self, other: &Integer) -> Ordering {
        match (self.negative, other.negative) {
            (false, false) => compare_magnitudes(self.limbs(), other.limbs()),
            (true, true) => compare_magnitudes(other.limbs(), self.limbs()),
            _ => other.negative.cmp(&self.negative),
        }
    }

    pub fn add(&self, other: &Integer) -> Value {
        let swap = compare_magnitudes(self.limbs(), other.limbs()).is_lt();
        let (greater, lesser) = if swap { (other, self) } else { (self, other) };
        let (long, short) = (greater.limbs(), lesser.limbs());
        Value::from_limbs(greater.negative, long.len() + 1, |result| {
            result[long.len()] = if self.negative == other.negative {
                combine(result, long, short, u64::carrying_add).into()
            } else {
                combine(result, long, short, u64::borrowing_sub).into()
            };
        })
    }

    pub fn multiply(&self, other: &Integer) -> Option<Value> {
        let (a, b) = (self.limbs(), other.limbs());
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        (short.len() < LONG_FACTOR).then(|| {
            Value::from_limbs(self.negative != other.negative, long.len() + short.len(), |result| {
                let mut carry = 0;
                for (slot, &limb) in result.iter_mut().zip(long) {
                    (*slot, carry) = limb.carrying_mul(short[0], carry);
                }
                result[long.len()] = carry;
                for (row, &factor) in short.iter().enumerate().skip(1) {
                    carry = 0;
                    for (slot, &limb) in result[row..].iter_mut().zip(long) {
                        (*slot, carry) = limb.carrying_mul_add(factor, *slot, carry);
                    }
                    result[row + long.len()] = carry;
                }
            })
        })
    }

    /// The magnitude, if it is one limb and not zero.
    fn as_short_divisor(&self) -> Option<u64> {
        if let [limb @ (1..)] = *self.limbs() { Some(limb) } else { None }
    }

    pub fn quotient(&self, divisor: &Integer) -> Option<Value> {
        let negative = self.negative != divisor.negative;
        let Some(short) = divisor.as_short_divisor() else {
            let magnitude = i128::from(short_quotient(self.limbs(), divisor.limbs())?);
            return Some(Value::integer(if negative { -magnitude } else { magnitude }));
        };
        Some(Value::from_limbs(negative, self.limbs().len(), |result| {
            let mut rest = 0;
            for (slot, &limb) in result.iter_mut().zip(self.limbs()).rev() {
                *slot = (join(rest, limb) / u128::from(short)) as u64;
                rest = limb.wrapping_sub(slot.wrapping_mul(short));
            }
        }))
    }

    fn rest_of_magnitude(&self, divisor: u64) -> u64 {
        self.limbs().iter().rev().fold(0, |rest, &limb| (join(rest, limb) % u128::from(divisor)) as u64)
    }

    pub fn remainder(&self, divisor: &Integer) -> Option<Value> {
        let rest = i128::from(self.rest_of_magnitude(divisor.as_short_divisor()?));
        Some(Value::integer(if self.negative { -rest } else { rest }))
    }

    pub fn modulo(&self, divisor: &Integer) -> Option<Value> {
        let short = divisor.as_short_divisor()?;
        let rest = self.rest_of_magnitude(short);
        let rest = i128::from(if rest != 0 && self.negative != divisor.negative { short - rest } else { rest });
        Some(Value::integer(if divisor.negative { -rest } else { rest }))
    }
}

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

fn compare_magnitudes(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds or subtracts limb by limb, and gives the last carry.
#[inline(always)]
fn combine(result: &mut [u64], long: &[u64], short: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let mut carry = false;
    let (low, high) = result.split_at_mut(short.len());
    // Within a group the carry can stay in the processor's flag.
    let ((groups, last), (long_groups, _), (short_groups, short_last)) =
        (low.as_chunks_mut::<8>(), long.as_chunks::<8>(), short.as_chunks::<8>());
    for ((slots, a), b) in groups.iter_mut().zip(long_groups).zip(short_groups) {
        for index in 0..8 {
            (slots[index], carry) = step(a[index], b[index], carry);
        }
    }
    for ((slot, &a), &b) in last.iter_mut().zip(&long[short.len() - short_last.len()..]).zip(short_last) {
        (*slot, carry) = step(a, b, carry);
    }
    for (slot, &a) in high.iter_mut().zip(&long[short.len()..]) {
        (*slot, carry) = step(a, 0, carry);
    }
    carry
}

/// The quotient of magnitudes of about the same size, where their leading bits settle it.
fn short_quotient(dividend: &[u64], divisor: &[u64]) -> Option<u64> {
    if dividend.len() < divisor.len() {
        return Some(0);
    }
    let top = dividend.len().checked_sub(3)?;
    let shift = (dividend[top + 2] | divisor.get(top + 2).unwrap_or(&0)).leading_zeros();
    let leading = |limbs: &[u64]| {
        let limb = |index| limbs.get(top + index).copied().unwrap_or(0);
        (join(limb(2), limb(1)) << shift | u128::from(limb(0)) >> (64 - shift)) >> 1
    };
    let (a, b) = (leading(dividend), leading(divisor));
    let (least, most) = (a / (b + 1), (a + 1).checked_div(b)?);
    u64::try_from(least).ok().filter(|_| least == most)
}
