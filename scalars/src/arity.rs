//! The numbers of arguments that a procedure accepts.

use crate::Number;

/// An exact integer with bit `n` set if `n` arguments are accepted. It is negative if all great counts are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArityMask(pub Number);

impl ArityMask {
    /// Each way to call is the least count, and the greatest if there is one.
    pub fn of(ways: impl IntoIterator<Item = (usize, Option<usize>)>) -> ArityMask {
        let from = |count: usize| Number::from(num_bigint::BigInt::from(-1) << count);
        let mask = |(least, most): (usize, Option<usize>)| {
            from(least).subtract(&most.map_or(Number::Small(0), |most| from(most + 1)))
        };
        ArityMask(ways.into_iter().map(mask).fold(Number::Small(0), |all, mask| all.bit_or(&mask)))
    }

    pub fn accepts(&self, count: usize) -> bool {
        match &self.0 {
            Number::Small(mask) => mask >> count.min(63) & 1 == 1,
            large => large.as_bigint().bit(count as u64),
        }
    }

    pub fn least(&self) -> Option<usize> {
        self.0.as_bigint().trailing_zeros().map(|count| count as usize)
    }
}
