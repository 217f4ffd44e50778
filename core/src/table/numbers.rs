//! Arithmetic.

use super::Requirement::*;
use super::Yield::*;
use super::*;

pub(super) static ROWS: &[Primitive] = &[
    test("number?", Kind::Number),
    test("real?", Kind::Real),
    test("rational?", Kind::Rational),
    test("integer?", Kind::Integer),
    test("exact-integer?", Kind::ExactInteger),
    test("exact-nonnegative-integer?", Kind::Natural),
    test("exact-positive-integer?", Kind::PositiveInteger),
    test("fixnum?", Kind::Fixnum),
    test("byte?", Kind::Byte),
    test("flonum?", Kind::Float),
    intrinsic("+", 2, Op::Add, ByRule).checks(&[Is(0, Kind::Number), Is(1, Kind::Number)]).more(More::Fold),
    intrinsic("-", 2, Op::Subtract, ByRule).checks(&[Is(0, Kind::Number), Is(1, Kind::Number)]).more(More::Fold),
    intrinsic("*", 2, Op::Multiply, ByRule).checks(&[Is(0, Kind::Number), Is(1, Kind::Number)]).more(More::Fold),
    intrinsic("/", 2, Op::Divide, ByRule)
        .checks(&[Is(0, Kind::Number), Is(1, Kind::Number), Divisor(1)])
        .more(More::Fold),
    intrinsic("%negate", 1, Op::Negate, ByRule).checks(&[Is(0, Kind::Number)]).who("-"),
    intrinsic("add1", 1, Op::Add1, ByRule).checks(&[Is(0, Kind::Number)]),
    intrinsic("sub1", 1, Op::Sub1, ByRule).checks(&[Is(0, Kind::Number)]),
    intrinsic("quotient", 2, Op::Quotient, ByRule).checks(&[
        Is(0, Kind::Integer),
        Is(1, Kind::Integer),
        IntegerDivisor(1),
    ]),
    intrinsic("remainder", 2, Op::Remainder, ByRule).checks(&[
        Is(0, Kind::Integer),
        Is(1, Kind::Integer),
        IntegerDivisor(1),
    ]),
    intrinsic("modulo", 2, Op::Modulo, ByRule).checks(&[Is(0, Kind::Integer), Is(1, Kind::Integer), IntegerDivisor(1)]),
    intrinsic("abs", 1, Op::Abs, ByRule).checks(&[Is(0, Kind::Real)]),
    intrinsic("floor", 1, Op::Floor, ByRule).checks(&[Is(0, Kind::Real)]),
    intrinsic("ceiling", 1, Op::Ceiling, ByRule).checks(&[Is(0, Kind::Real)]),
    intrinsic("round", 1, Op::Round, ByRule).checks(&[Is(0, Kind::Real)]),
    intrinsic("truncate", 1, Op::Truncate, ByRule).checks(&[Is(0, Kind::Real)]),
    intrinsic("min", 2, Op::Min, ByRule).checks(&[Is(0, Kind::Real), Is(1, Kind::Real)]).more(More::Fold),
    intrinsic("max", 2, Op::Max, ByRule).checks(&[Is(0, Kind::Real), Is(1, Kind::Real)]).more(More::Fold),
    intrinsic("sqrt", 1, Op::Sqrt, ByRule).checks(&[Is(0, Kind::Number)]),
    intrinsic("exact->inexact", 1, Op::ToInexact, ByRule).checks(&[Is(0, Kind::Number)]),
    intrinsic("%real->exact", 1, Op::ToExact, ByRule).checks(&[Is(0, Kind::Rational)]).who("inexact->exact"),
    intrinsic("<", 2, Op::Compare(Comparison::Less), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real)])
        .more(More::Chain),
    intrinsic("<=", 2, Op::Compare(Comparison::AtMost), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real)])
        .more(More::Chain),
    intrinsic("=", 2, Op::Compare(Comparison::Equal), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Number), Is(1, Kind::Number)])
        .more(More::Chain),
    intrinsic(">=", 2, Op::Compare(Comparison::AtLeast), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real)])
        .more(More::Chain),
    intrinsic(">", 2, Op::Compare(Comparison::Greater), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real)])
        .more(More::Chain),
    intrinsic("zero?", 1, Op::Sign(Comparison::Equal), Of(Kind::Boolean)).checks(&[Is(0, Kind::Number)]),
    intrinsic("positive?", 1, Op::Sign(Comparison::Greater), Of(Kind::Boolean)).checks(&[Is(0, Kind::Real)]),
    intrinsic("negative?", 1, Op::Sign(Comparison::Less), Of(Kind::Boolean)).checks(&[Is(0, Kind::Real)]),
    intrinsic("even?", 1, Op::IsEven, Of(Kind::Boolean)).checks(&[Is(0, Kind::Integer)]),
    intrinsic("odd?", 1, Op::IsOdd, Of(Kind::Boolean)).checks(&[Is(0, Kind::Integer)]),
    intrinsic("bitwise-and", 2, Op::BitAnd, ByRule)
        .checks(&[Is(0, Kind::ExactInteger), Is(1, Kind::ExactInteger)])
        .more(More::Fold),
    intrinsic("bitwise-ior", 2, Op::BitOr, ByRule)
        .checks(&[Is(0, Kind::ExactInteger), Is(1, Kind::ExactInteger)])
        .more(More::Fold),
    intrinsic("bitwise-xor", 2, Op::BitXor, ByRule)
        .checks(&[Is(0, Kind::ExactInteger), Is(1, Kind::ExactInteger)])
        .more(More::Fold),
    intrinsic("arithmetic-shift", 2, Op::Shift, ByRule).checks(&[Is(0, Kind::ExactInteger), Is(1, Kind::ExactInteger)]),
    test("pseudo-random-generator?", Kind::Generator),
    runtime("make-pseudo-random-generator", Runtime::MakeGenerator, Of(Kind::Generator)).effect(Effect::World),
    runtime("%seed-generator!", Runtime::SeedGenerator, Of(Kind::Void))
        .checks(&[Is(0, Kind::Generator), Is(1, Kind::Natural)])
        .who("random-seed")
        .effect(Effect::Writes),
    runtime("%generator-state", Runtime::GeneratorState, List(&Between(0, 1 << 32)))
        .checks(&[Is(0, Kind::Generator)])
        .who("pseudo-random-generator->vector")
        .effect(Effect::Reads),
    runtime("%set-generator-state!", Runtime::SetGeneratorState, Of(Kind::Void))
        .checks(&[Is(0, Kind::Generator), Is(1, Kind::ListOf(&Kind::Natural))])
        .effect(Effect::Writes),
    runtime("%random-float", Runtime::RandomFloat, Of(Kind::Float))
        .checks(&[Is(0, Kind::Generator)])
        .who("random")
        .effect(Effect::Writes),
    runtime("%random-below", Runtime::RandomBelow, Below(0))
        .checks(&[Is(0, Kind::PositiveInteger), Is(1, Kind::Generator)])
        .who("random")
        .effect(Effect::Writes),
];
