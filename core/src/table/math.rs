//! What the prelude's numeric functions rest on. Several rows may share one implementation: each
//! asks more of its operands, and so can say more of its result.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const NUMBER: &[Requirement] = &[Is(0, Kind::Number)];
const REALS: &[Requirement] = &[Is(0, Kind::Real), Is(1, Kind::Real)];
const RATIONALS: &[Requirement] = &[Is(0, Kind::Rational), Is(1, Kind::Rational)];
const INTEGERS: &[Requirement] = &[Is(0, Kind::ExactInteger), Is(1, Kind::ExactInteger)];
const FINITE_FLOAT: &[Requirement] = &[Is(0, Kind::Float), Is(0, Kind::Rational)];

const fn of_a_number(name: &'static str, function: &'static str, result: Kind) -> Primitive {
    shared(name, 1, function, Of(result)).checks(NUMBER)
}

const fn power(name: &'static str, checks: &'static [Requirement], result: Kind) -> Primitive {
    shared(name, 2, "power", Of(result)).checks(checks).who("expt")
}

pub(super) static ROWS: &[Primitive] = &[
    runtime("make-rectangular", 2, "make_rectangular", Of(Kind::Number)).checks(REALS),
    shared("make-polar", 2, "make_polar", Of(Kind::Number)).checks(REALS),
    runtime("%real-part", 1, "real_part", Of(Kind::Real)).checks(NUMBER),
    runtime("%imag-part", 1, "imag_part", Of(Kind::Real)).checks(NUMBER),
    of_a_number("%magnitude", "magnitude", Kind::Real),
    runtime("%hypotenuse", 2, "hypotenuse", Of(Kind::Float)).checks(&[Is(0, Kind::Float), Is(1, Kind::Float)]),
    of_a_number("%angle", "angle", Kind::Real),
    of_a_number("%complex-exp", "complex_exp", Kind::Number),
    of_a_number("%complex-log", "complex_log", Kind::Number),
    of_a_number("%complex-sin", "complex_sin", Kind::Number),
    of_a_number("%complex-cos", "complex_cos", Kind::Number),
    of_a_number("%complex-tan", "complex_tan", Kind::Number),
    of_a_number("%complex-asin", "complex_asin", Kind::Number),
    of_a_number("%complex-acos", "complex_acos", Kind::Number),
    of_a_number("%complex-atan", "complex_atan", Kind::Number),
    of_a_number("%real-tanh", "real_tanh", Kind::Float),
    of_a_number("%log-of-magnitude", "log_of_magnitude", Kind::Float),
    power("%power", &[Is(0, Kind::Number), Is(1, Kind::Number)], Kind::Number),
    power("%real-power", &[Is(0, Kind::Real), Is(1, Kind::Integer)], Kind::Real),
    power("%integer-power", &[Is(0, Kind::ExactInteger), Is(1, Kind::Natural)], Kind::ExactInteger),
    power("%natural-power", &[Is(0, Kind::Natural), Is(1, Kind::Natural)], Kind::Natural),
    power("%positive-power", &[Is(0, Kind::PositiveInteger), Is(1, Kind::Natural)], Kind::PositiveInteger),
    shared("%gcd", 2, "gcd", Of(Kind::Real)).checks(RATIONALS),
    shared("%lcm", 2, "lcm", Of(Kind::Real)).checks(RATIONALS),
    shared("%integer-gcd", 2, "gcd", Of(Kind::Natural)).checks(INTEGERS),
    shared("%integer-lcm", 2, "lcm", Of(Kind::Natural)).checks(INTEGERS),
    shared("%numerator", 1, "numerator", Of(Kind::ExactInteger)).checks(&[Is(0, Kind::ExactRational)]),
    shared("%denominator", 1, "denominator", Of(Kind::PositiveInteger)).checks(&[Is(0, Kind::ExactRational)]),
    shared("%float-numerator", 1, "numerator", Of(Kind::Float)).checks(FINITE_FLOAT),
    shared("%float-denominator", 1, "denominator", Of(Kind::Float)).checks(FINITE_FLOAT),
    shared("%integer-sqrt", 1, "integer_sqrt", Of(Kind::Natural)).checks(&[Is(0, Kind::Natural)]),
    shared("integer-length", 1, "integer_length", Between(0, 1 << 48)).checks(&[Is(0, Kind::ExactInteger)]),
    shared("%number->string", 2, "number_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Number), Is(1, Kind::Byte)])
        .effect(Effect::Reads),
    shared("%string->number", 2, "string_to_number", Either(&Of(Kind::Number), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String), Is(1, Kind::Byte)])
        .effect(Effect::Reads),
    shared("%float->bits", 2, "float_to_bits", Of(Kind::Natural)).checks(&[Is(0, Kind::Real), Is(1, Kind::Boolean)]),
    shared("%bits->float", 2, "bits_to_float", Of(Kind::Float)).checks(&[Is(0, Kind::Natural), Is(1, Kind::Boolean)]),
];
