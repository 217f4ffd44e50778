//! The greatest common divisor of big integers, by Lehmer's method.
//!
//! `num-bigint` takes a pass over both numbers for each bit. This runs Euclid's algorithm on their
//! leading words for as long as those decide its quotients, so one pass removes about thirty bits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// Few enough that a leading part plus a cofactor fits in an `i64`.
const LEADING_BITS: u64 = 61;

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if let Some(word) = b.magnitude().to_u64() {
        return gcd_with_word(a, word);
    }
    let (mut greater, mut lesser) = (a.abs(), b.abs());
    loop {
        (greater, lesser) = match leading_steps(&greater, &lesser) {
            [_, 0, _, _] => {
                let rest = greater % &lesser;
                (lesser, rest)
            }
            [p, q, r, s] => (&greater * p + &lesser * q, greater * r + lesser * s),
        };
        if let Some(word) = lesser.to_u64() {
            return gcd_with_word(&greater, word);
        }
    }
}

fn gcd_with_word(big: &BigInt, word: u64) -> BigInt {
    if word == 0 {
        return big.abs();
    }
    (big.magnitude() % word).to_u64().unwrap_or(0).gcd(&word).into()
}

/// The binary method takes a step for each bit of the greater, so one division comes first.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let (greater, lesser) = (a.max(b), a.min(b));
    greater.checked_rem(lesser).map_or(greater, |rest| rest.gcd(&lesser))
}

/// The matrix of those steps of Euclid's algorithm that are the same whatever the lower bits are.
fn leading_steps(greater: &BigInt, lesser: &BigInt) -> [i64; 4] {
    let leading = |number: &BigInt| (number >> (greater.bits() - LEADING_BITS)).to_i64().unwrap_or(0);
    let (mut x, mut y) = (leading(greater), leading(lesser));
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while let Some(quotient) = (x + p).checked_div(y + r).filter(|&least| Some(least) == (x + q).checked_div(y + s)) {
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    [p, q, r, s]
}
