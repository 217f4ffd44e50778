//! Fractions in lowest terms: sums, products, and the values of floats.
//!
//! Common factors are taken out before multiplying (Knuth, section 4.5.1). So no divisor is ever sought
//! of two large numbers unless both operands are large.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use num_traits::float::FloatCore;

use super::gcd::gcd;

pub fn sum(left: BigRational, right: BigRational) -> BigRational {
    let ((a, b), (c, d)) = (left.into_raw(), right.into_raw());
    let shared = gcd(&b, &d);
    if shared.is_one() {
        return BigRational::new_raw(a * &d + c * &b, b * d);
    }
    let rest_of_b = b / &shared;
    let numerator = a * (&d / &shared) + c * &rest_of_b;
    let common = gcd(&numerator, &shared);
    BigRational::new_raw(numerator / &common, rest_of_b * (d / common))
}

pub fn product(left: BigRational, right: BigRational) -> BigRational {
    let ((a, b), (c, d)) = (left.into_raw(), right.into_raw());
    let (first, second) = (gcd(&a, &d), gcd(&c, &b));
    BigRational::new_raw((a / &first) * (c / &second), (b / second) * (d / first))
}

/// The value of a finite float. Its denominator is a power of two, so shifting brings it to lowest terms.
pub fn of_float(float: f64) -> BigRational {
    let (digits, exponent, sign) = FloatCore::integer_decode(float);
    let Some(zeros) = std::num::NonZero::new(digits).map(|digits| digits.trailing_zeros()) else {
        return BigRational::default();
    };
    let (odd, exponent) =
        (BigInt::from((digits >> zeros) as i64 * i64::from(sign)), i32::from(exponent) + zeros as i32);
    BigRational::new_raw(odd << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
}
