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

const fn of_a_number(name: &'static str, function: Shared, result: Kind) -> Primitive {
    shared(name, function, Of(result)).checks(NUMBER)
}

const fn power(name: &'static str, checks: &'static [Requirement], result: Kind) -> Primitive {
    shared(name, Shared::Power, Of(result)).checks(checks).who("expt")
}

pub(super) static ROWS: &[Primitive] = &[
    runtime("make-rectangular", Runtime::MakeRectangular, Of(Kind::Number)).checks(REALS),
    shared("make-polar", Shared::MakePolar, Of(Kind::Number)).checks(REALS),
    runtime("%real-part", Runtime::RealPart, Of(Kind::Real)).checks(NUMBER),
    runtime("%imag-part", Runtime::ImagPart, Of(Kind::Real)).checks(NUMBER),
    of_a_number("%magnitude", Shared::Magnitude, Kind::Real),
    runtime("%hypotenuse", Runtime::Hypotenuse, Of(Kind::Float)).checks(&[Is(0, Kind::Float), Is(1, Kind::Float)]),
    of_a_number("%angle", Shared::Angle, Kind::Real),
    of_a_number("%complex-exp", Shared::ComplexExp, Kind::Number),
    of_a_number("%complex-log", Shared::ComplexLog, Kind::Number),
    of_a_number("%complex-sin", Shared::ComplexSin, Kind::Number),
    of_a_number("%complex-cos", Shared::ComplexCos, Kind::Number),
    of_a_number("%complex-tan", Shared::ComplexTan, Kind::Number),
    of_a_number("%complex-asin", Shared::ComplexAsin, Kind::Number),
    of_a_number("%complex-acos", Shared::ComplexAcos, Kind::Number),
    of_a_number("%complex-atan", Shared::ComplexAtan, Kind::Number),
    of_a_number("%log-of-magnitude", Shared::LogOfMagnitude, Kind::Float),
    power("%power", &[Is(0, Kind::Number), Is(1, Kind::Number)], Kind::Number),
    power("%real-power", &[Is(0, Kind::Real), Is(1, Kind::Integer)], Kind::Real),
    power("%integer-power", &[Is(0, Kind::ExactInteger), Is(1, Kind::Natural)], Kind::ExactInteger),
    power("%natural-power", &[Is(0, Kind::Natural), Is(1, Kind::Natural)], Kind::Natural),
    power("%positive-power", &[Is(0, Kind::PositiveInteger), Is(1, Kind::Natural)], Kind::PositiveInteger),
    shared("%gcd", Shared::Gcd, Of(Kind::Real)).checks(RATIONALS),
    shared("%lcm", Shared::Lcm, Of(Kind::Real)).checks(RATIONALS),
    runtime("%integer-gcd", Runtime::IntegerGcd, Of(Kind::Natural)).checks(INTEGERS),
    runtime("%integer-lcm", Runtime::IntegerLcm, Of(Kind::Natural)).checks(INTEGERS),
    runtime("%numerator", Runtime::Numerator, Of(Kind::ExactInteger)).checks(&[Is(0, Kind::ExactRational)]),
    runtime("%denominator", Runtime::Denominator, Of(Kind::PositiveInteger)).checks(&[Is(0, Kind::ExactRational)]),
    shared("%float-numerator", Shared::FloatNumerator, Of(Kind::Float)).checks(FINITE_FLOAT),
    shared("%float-denominator", Shared::FloatDenominator, Of(Kind::Float)).checks(FINITE_FLOAT),
    runtime("%integer-sqrt", Runtime::IntegerSqrt, Of(Kind::Natural)).checks(&[Is(0, Kind::Natural)]),
    runtime("integer-length", Runtime::IntegerLength, Between(0, 1 << 48)).checks(&[Is(0, Kind::ExactInteger)]),
    shared("%number->string", Shared::NumberToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Number), Is(1, Kind::Byte)])
        .effect(Effect::Reads),
    shared("%string->number", Shared::StringToNumber, Either(&Of(Kind::Number), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String), Is(1, Kind::Byte)])
        .effect(Effect::Reads),
    shared("%float->bits", Shared::FloatToBits, Of(Kind::Natural)).checks(&[Is(0, Kind::Real), Is(1, Kind::Boolean)]),
    shared("%bits->float", Shared::BitsToFloat, Of(Kind::Float)).checks(&[Is(0, Kind::Natural), Is(1, Kind::Boolean)]),
];
