//! `racket/flonum` and `racket/fixnum`: the generic operations, for one kind of number.

use scvc_scalars::FloatFunction;

use super::Comparison::*;
use super::Requirement::*;
use super::Yield::*;
use super::*;

const FLOAT: &[Requirement] = &[Is(0, Kind::Float)];
const FLOATS: &[Requirement] = &[Is(0, Kind::Float), Is(1, Kind::Float)];
const FIXNUMS: &[Requirement] = &[Is(0, Kind::Fixnum), Is(1, Kind::Fixnum)];
const FIXNUM_DIVISION: &[Requirement] = &[Is(0, Kind::Fixnum), Is(1, Kind::Fixnum), IntegerDivisor(1)];

const fn folded(name: &'static str, op: Op, checks: &'static [Requirement]) -> Primitive {
    intrinsic(name, 2, op, ByRule).checks(checks).more(More::Fold)
}

const fn comparison(name: &'static str, comparison: Comparison, checks: &'static [Requirement]) -> Primitive {
    intrinsic(name, 2, Op::Compare(comparison), Of(Kind::Boolean)).checks(checks).more(More::Chain)
}

const fn function(name: &'static str, function: FloatFunction, checks: &'static [Requirement]) -> Primitive {
    intrinsic(name, checks.len(), Op::Float(function), Of(Kind::Float)).checks(checks)
}

pub(super) static ROWS: &[Primitive] = &[
    folded("fl+", Op::Add, FLOATS),
    folded("fl-", Op::Subtract, FLOATS),
    folded("fl*", Op::Multiply, FLOATS),
    folded("fl/", Op::Divide, FLOATS),
    folded("flmin", Op::Min, FLOATS),
    folded("flmax", Op::Max, FLOATS),
    comparison("fl<", Less, FLOATS),
    comparison("fl<=", AtMost, FLOATS),
    comparison("fl=", Equal, FLOATS),
    comparison("fl>=", AtLeast, FLOATS),
    comparison("fl>", Greater, FLOATS),
    intrinsic("flabs", 1, Op::Abs, ByRule).checks(FLOAT),
    intrinsic("flfloor", 1, Op::Floor, ByRule).checks(FLOAT),
    intrinsic("flceiling", 1, Op::Ceiling, ByRule).checks(FLOAT),
    intrinsic("flround", 1, Op::Round, ByRule).checks(FLOAT),
    intrinsic("fltruncate", 1, Op::Truncate, ByRule).checks(FLOAT),
    function("flsin", FloatFunction::Sin, FLOAT),
    function("flcos", FloatFunction::Cos, FLOAT),
    function("fltan", FloatFunction::Tan, FLOAT),
    function("flasin", FloatFunction::Asin, FLOAT),
    function("flacos", FloatFunction::Acos, FLOAT),
    function("flatan", FloatFunction::Atan, FLOAT),
    function("flexp", FloatFunction::Exp, FLOAT),
    function("fllog", FloatFunction::Log, FLOAT),
    function("flsqrt", FloatFunction::Sqrt, FLOAT),
    function("flexpt", FloatFunction::Power, FLOATS),
    function("%flatan2", FloatFunction::Atan2, FLOATS).who("atan"),
    intrinsic("->fl", 1, Op::ToInexact, ByRule).checks(&[Is(0, Kind::ExactInteger)]),
    intrinsic("fx->fl", 1, Op::ToInexact, ByRule).checks(&[Is(0, Kind::Fixnum)]),
    folded("fxand", Op::BitAnd, FIXNUMS),
    folded("fxior", Op::BitOr, FIXNUMS),
    folded("fxxor", Op::BitXor, FIXNUMS),
    folded("fxmin", Op::Min, FIXNUMS),
    folded("fxmax", Op::Max, FIXNUMS),
    intrinsic("fxremainder", 2, Op::Remainder, ByRule).checks(FIXNUM_DIVISION),
    intrinsic("fxmodulo", 2, Op::Modulo, ByRule).checks(FIXNUM_DIVISION),
    comparison("fx<", Less, FIXNUMS),
    comparison("fx<=", AtMost, FIXNUMS),
    comparison("fx=", Equal, FIXNUMS),
    comparison("fx>=", AtLeast, FIXNUMS),
    comparison("fx>", Greater, FIXNUMS),
];
