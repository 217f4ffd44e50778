//! Ranges of exact integers, which may be open at either end.

use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN};

use crate::ir::{Atom, Identity, Kinds, Type};

/// Stands for every number too great to have an [`Atom`].
pub const INFINITE: i128 = 1 << 100;
const U64_MAX: i128 = u64::MAX as i128;

#[derive(Clone, Copy)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    /// Covers the exact integers of a type.
    pub fn of(known: &Type) -> Option<Interval> {
        let parts = [
            (Kinds::BIG_NEGATIVE, -INFINITE, i128::from(FIXNUM_MIN) - 1),
            (Kinds::FIXNUM, known.low.into(), known.high.into()),
            (Kinds::BIG_U64, i128::from(FIXNUM_MAX) + 1, U64_MAX),
            (Kinds::BIG_BEYOND_U64, U64_MAX + 1, INFINITE),
        ];
        let big = if let Identity::Constant(atom) = known.identity { atom.integer() } else { None };
        let narrowed = |(kind, low, high)| match big {
            Some(value) if kind != Kinds::FIXNUM => (kind, value, value),
            _ => (kind, low, high),
        };
        let present = parts.into_iter().filter(|&(kind, ..)| known.may_be(kind)).map(narrowed);
        present
            .map(|(_, low, high)| Interval { low, high })
            .reduce(|lower, upper| Interval { high: upper.high, ..lower })
    }

    pub fn around(numbers: &[i128]) -> Interval {
        let bound = |pick: fn(i128, i128) -> i128| numbers.iter().copied().reduce(pick).unwrap_or(0);
        Interval { low: bound(i128::min), high: bound(i128::max) }
    }

    pub fn to_type(self) -> Type {
        let (least, greatest) = (i128::from(FIXNUM_MIN), i128::from(FIXNUM_MAX));
        let mut big = Kinds::empty();
        big.set(Kinds::BIG_NEGATIVE, self.low < least);
        big.set(Kinds::BIG_U64, self.high > greatest && self.low <= U64_MAX);
        big.set(Kinds::BIG_BEYOND_U64, self.high > U64_MAX);
        if let Some(atom @ Atom::Big(..)) = self.constant().and_then(Atom::of_integer) {
            return Type::identified(big, Identity::Constant(atom));
        }
        let narrow = |bound: i128| bound.clamp(least - 1, greatest + 1) as i64;
        Type::fixnums(narrow(self.low), narrow(self.high)).join(&Type::of(big))
    }

    pub fn constant(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn negate(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }

    pub fn add(self, other: Interval) -> Interval {
        Interval { low: self.low + other.low, high: self.high + other.high }
    }

    pub fn multiply(self, other: Interval) -> Interval {
        let product = |first: i128, second: i128| first.saturating_mul(second).clamp(-INFINITE, INFINITE);
        let (a, b, c, d) = (self.low, self.high, other.low, other.high);
        Interval::around(&[product(a, c), product(a, d), product(b, c), product(b, d)])
    }

    /// The greatest distance from zero.
    pub fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }
}
