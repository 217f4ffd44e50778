//! Sums and products of fractions in lowest terms.
//!
//! Common factors are taken out before multiplying (Knuth, section 4.5.1). So no divisor is ever sought
//! of two large numbers unless both operands are large.

use num_rational::BigRational;
use num_traits::One;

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
