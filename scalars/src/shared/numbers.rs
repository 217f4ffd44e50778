//! Numeric functions.

use super::{Outcome, number};
use crate::{Datum, Number};

pub fn sin(operands: &[Datum]) -> Outcome {
    let (real, imaginary) = number(&operands[0])?.parts();
    let (x, y) = (real.to_f64(), imaginary.to_f64());
    Ok(Datum::Number(match imaginary.is_exact_zero() {
        true if real.is_exact_zero() => Number::Small(0),
        true => x.sin().into(),
        false => Number::complex((x.sin() * y.cosh()).into(), (x.cos() * y.sinh()).into()),
    }))
}
